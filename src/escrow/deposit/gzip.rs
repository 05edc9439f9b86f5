//! Recognises a plain deposit that is compressed with gzip.

use std::io::{self, Read};
use std::path::Path;

use flate2::read::MultiGzDecoder;

use super::files::{self, HEAD_SIZE};
use super::magic::Magic;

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
    let _ = MultiGzDecoder::new(gzip)
        .take(HEAD_SIZE)
        .read_to_end(&mut bytes);
    bytes
}
