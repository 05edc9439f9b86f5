//! Recognises a plain deposit that is compressed with gzip, and inflates it.

use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use flate2::bufread::GzDecoder;

use super::files::{self, HEAD_SIZE};
use super::magic::Magic;

const BUFFER_SIZE: usize = 32 << 10;
/// The first byte of each member (RFC 1952 §2.3.1).
const MEMBER_START: u8 = 0x1f;

/// Whether an XML file is inflated as it is read. One that is named `.xml` must be XML as it is,
/// since that is what a tar of it would hold.
pub(crate) fn is_gzipped(xml: &Path) -> bool {
    files::extension(xml) != "xml"
        && files::head(xml).is_ok_and(|head| Magic::of(&head) == Magic::Gzip)
}

/// The first bytes of a file, after inflation if it is gzipped.
pub(super) fn plain_head(path: &Path) -> io::Result<Vec<u8>> {
    if is_gzipped(path) {
        Ok(inflated_head(files::open(path)?))
    } else {
        files::head(path)
    }
}

/// The first bytes in a gzip stream, as far as it can be inflated.
pub(super) fn inflated_head(gzip: impl Read) -> Vec<u8> {
    let mut bytes: Vec<u8> = Vec::new();
    // The examination reports any damage.
    let _ = Inflater::new(gzip).take(HEAD_SIZE).read_to_end(&mut bytes);
    bytes
}

/// Inflates a stream of any number of members. Like gzip, it ignores zeros after the last one,
/// which tapes and `dd` add. Any other bytes there are an error.
pub(crate) struct Inflater<R> {
    /// `None` after the last member.
    member: Option<GzDecoder<BufReader<R>>>,
}

impl<R: Read> Inflater<R> {
    pub fn new(gzip: R) -> Self {
        let input = BufReader::with_capacity(BUFFER_SIZE, gzip);
        Self {
            member: Some(GzDecoder::new(input)),
        }
    }
}

impl<R: Read> Read for Inflater<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let length = member.read(buffer)?;
            if length > 0 || buffer.is_empty() {
                return Ok(length);
            }
            let has_next = has_next_member(member.get_mut())?;
            let ended = self.member.take().filter(|_| has_next);
            self.member = ended.map(|ended| GzDecoder::new(ended.into_inner()));
        }
        Ok(0)
    }
}

/// If no member follows, this reads the rest and checks that it is padding.
fn has_next_member(rest: &mut impl BufRead) -> io::Result<bool> {
    if rest.fill_buf()?.first() == Some(&MEMBER_START) {
        return Ok(true);
    }
    for byte in rest.bytes() {
        if byte? != 0 {
            let cause = "other bytes follow its end";
            return Err(io::Error::new(io::ErrorKind::InvalidData, cause));
        }
    }
    Ok(false)
}
