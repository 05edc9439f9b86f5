//! Writes the tar of a deposit's files, which must not have changed since they were checked.

use std::fs;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use flate2::read::MultiGzDecoder;

use crate::Error;
use crate::escrow::envelope::parts::Joined;
use crate::support::progress::Progress;

const BUFFER_SIZE: usize = 256 << 10;
/// Only its owner may read an extracted file.
const MEMBER_MODE: u32 = 0o600;

/// A file to archive, as it was when it was validated.
pub(super) struct Member {
    name: String,
    path: PathBuf,
    state: FileState,
    /// The size of the content, if the file is gzipped and that is archived in its place.
    inflated_size: Option<u64>,
}

/// What shows that a file has changed.
#[derive(PartialEq)]
struct FileState {
    size: u64,
    modified: SystemTime,
}

impl FileState {
    fn of(path: &Path) -> io::Result<Self> {
        let metadata = fs::metadata(path)?;
        Ok(Self {
            size: metadata.len(),
            modified: metadata.modified()?,
        })
    }
}

impl Member {
    /// `validated` is when the validation began.
    pub fn new(name: String, path: PathBuf, validated: SystemTime) -> Result<Self, Error> {
        let state = FileState::of(&path).map_err(|error| Error::file(&path, error))?;
        if (validated..SystemTime::now()).contains(&state.modified) {
            return Err(Error::file(&path, "changed while it was being checked"));
        }
        Ok(Self {
            name,
            path,
            state,
            inflated_size: None,
        })
    }

    /// Archives a gzipped file's content. A tar states the size first, so this reads the file once.
    pub fn inflate(&mut self, progress: &Progress) -> Result<(), Error> {
        progress.expect(self.state.size);
        let mut content = MultiGzDecoder::new(Joined::new(vec![&self.path], progress));
        let size = io::copy(&mut content, &mut io::sink());
        self.inflated_size = Some(size.map_err(|error| Error::file(&self.path, error))?);
        Ok(())
    }

    fn size(&self) -> u64 {
        self.inflated_size.unwrap_or(self.state.size)
    }

    fn header(&self) -> tar::Header {
        let modified = self.state.modified.duration_since(UNIX_EPOCH);
        let mut header = tar::Header::new_gnu();
        header.set_entry_type(tar::EntryType::Regular);
        header.set_size(self.size());
        header.set_mode(MEMBER_MODE);
        header.set_uid(0);
        header.set_gid(0);
        header.set_mtime(modified.unwrap_or_default().as_secs());
        header
    }

    fn open<'a>(&'a self, progress: &'a Progress) -> impl Read + 'a {
        let file = Joined::new(vec![&self.path], progress);
        let data: Box<dyn Read + 'a> = match self.inflated_size {
            Some(_) => Box::new(MultiGzDecoder::new(file)),
            None => Box::new(file),
        };
        data.take(self.size())
    }
}

pub(super) fn write_tar(
    members: &[Member],
    out: impl Write,
    progress: &Progress,
) -> io::Result<()> {
    let mut archive = tar::Builder::new(BufWriter::with_capacity(BUFFER_SIZE, out));
    for member in members {
        archive.append_data(&mut member.header(), &member.name, member.open(progress))?;
        if FileState::of(&member.path)? != member.state {
            let message = format!("{} changed after it was checked", member.path.display());
            return Err(io::Error::other(message));
        }
    }
    archive.into_inner()?.flush()
}
