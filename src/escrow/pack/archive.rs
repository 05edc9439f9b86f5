//! Makes the tar of a deposit's files, which must hold the very bytes that were checked.

use std::collections::VecDeque;
use std::fs;
use std::io::{self, Cursor, Read};
use std::path::PathBuf;
use std::time::UNIX_EPOCH;

use crate::Error;
use crate::escrow::deposit::gzip::Inflater;
use crate::escrow::envelope::parts::Joined;
use crate::escrow::examine::fingerprint::{Fingerprint, FingerprintReader, Fingerprints};
use crate::support::progress::Progress;

/// Only its owner may read an extracted file.
const MEMBER_MODE: u32 = 0o600;
/// Each member is padded to whole blocks, and two empty blocks end the archive.
const BLOCK_SIZE: u64 = 512;

/// A file to archive.
pub(super) struct Member {
    name: String,
    path: PathBuf,
    /// What the check has read of it.
    checked: Fingerprint,
    /// In seconds since 1970.
    modified: u64,
    /// Whether it is gzipped, and its content is archived in its place.
    pub is_inflated: bool,
}

impl Member {
    pub fn new(name: String, path: PathBuf, checked: &Fingerprints) -> Result<Self, Error> {
        let Some(&checked) = checked.get(&path) else {
            return Err(Error::file(&path, "was not read by the check"));
        };
        let modified = fs::metadata(&path)
            .and_then(|metadata| metadata.modified())
            .map_err(|error| Error::file(&path, error))?;
        let modified = modified.duration_since(UNIX_EPOCH).unwrap_or_default();
        Ok(Self {
            name,
            path,
            checked,
            modified: modified.as_secs(),
            is_inflated: false,
        })
    }

    /// The blocks before its data. A long name takes more than one.
    fn header(&self) -> io::Result<Vec<u8>> {
        let mut header = tar::Header::new_gnu();
        header.set_entry_type(tar::EntryType::Regular);
        header.set_size(self.checked.size);
        header.set_mode(MEMBER_MODE);
        header.set_uid(0);
        header.set_gid(0);
        header.set_mtime(self.modified);
        let mut builder = tar::Builder::new(Vec::new());
        builder.append_data(&mut header, &self.name, io::empty())?;
        Ok(std::mem::take(builder.get_mut()))
    }

    /// Its header, its data and its padding.
    fn open<'a>(&'a self, progress: &'a Progress) -> io::Result<impl Read + 'a> {
        let file = Joined::new(vec![&self.path], progress);
        let content: Box<dyn Read + 'a> = if self.is_inflated {
            Box::new(Inflater::new(file))
        } else {
            Box::new(file)
        };
        let data = Unchanged {
            member: self,
            content: FingerprintReader::new(content),
        };
        let size = self.checked.size;
        let padding = io::repeat(0).take(size.next_multiple_of(BLOCK_SIZE) - size);
        Ok(Cursor::new(self.header()?).chain(data).chain(padding))
    }
}

/// A member's data. The stream ends in an error unless they are those that were checked.
struct Unchanged<'a> {
    member: &'a Member,
    content: FingerprintReader<Box<dyn Read + 'a>>,
}

impl Read for Unchanged<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.content.read(buffer)?;
        let Member { checked, path, .. } = self.member;
        let read = self.content.fingerprint;
        let is_at_end = length == 0 && !buffer.is_empty();
        if read.size > checked.size || (is_at_end && read != *checked) {
            let message = format!("{} changed after it was checked", path.display());
            return Err(io::Error::other(message));
        }
        Ok(length)
    }
}

/// The archive as a stream. Each file is opened in its turn.
pub(super) fn tar<'a>(members: &'a [Member], progress: &'a Progress) -> io::Result<impl Read + 'a> {
    let streams = members.iter().map(|member| member.open(progress));
    let members = Concatenation(streams.collect::<io::Result<_>>()?);
    Ok(members.chain(io::repeat(0).take(2 * BLOCK_SIZE)))
}

/// Several streams as one.
struct Concatenation<R>(VecDeque<R>);

impl<R: Read> Read for Concatenation<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(stream) = self.0.front_mut() {
            let length = stream.read(buffer)?;
            if length > 0 || buffer.is_empty() {
                return Ok(length);
            }
            self.0.pop_front();
        }
        Ok(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The tar of a file that held `checked` when it was checked, and holds `now` when it is packed.
    fn packed(checked: &str, now: &str) -> io::Result<Vec<u8>> {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("deposit.xml");
        fs::write(&path, now).unwrap();
        let mut reader = FingerprintReader::new(checked.as_bytes());
        io::copy(&mut reader, &mut io::sink()).unwrap();
        let fingerprints = Fingerprints::from([(path.clone(), reader.fingerprint)]);
        let members = [Member::new("long".repeat(40), path, &fingerprints).unwrap()];
        let mut bytes = Vec::new();
        tar(&members, &Progress::default())?.read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    #[test]
    fn a_file_is_packed_only_as_it_was_checked() {
        let bytes = packed("<a/>", "<a/>").unwrap();
        let mut archive = tar::Archive::new(&bytes[..]);
        let entry = archive.entries().unwrap().next().unwrap().unwrap();
        assert_eq!(entry.path_bytes(), "long".repeat(40).as_bytes());
        assert_eq!(io::read_to_string(entry).unwrap(), "<a/>");

        for changed in ["<b/>", "<a/>\n", "<a"] {
            let error = packed("<a/>", changed).unwrap_err().to_string();
            assert!(error.ends_with("changed after it was checked"), "{error}");
        }
    }
}
