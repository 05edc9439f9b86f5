//! Feeds a part to the digest of its signature (RFC 4880 §5.2.4).

use std::io::{self, BufRead, BufReader};
use std::path::Path;

use sequoia_openpgp::crypto::hash::Context;
use sequoia_openpgp::packet::Signature;
use sequoia_openpgp::types::SignatureType;

use crate::escrow::envelope::BUFFER_SIZE;
use crate::escrow::envelope::parts::Joined;
use crate::support::progress::Progress;

pub(super) fn hash_part(
    path: &Path,
    signature: &Signature,
    hash: &mut Context,
    progress: &Progress,
) -> io::Result<()> {
    hash.update(signature.salt().unwrap_or_default());
    let is_text = signature.typ() == SignatureType::Text;
    let mut part = BufReader::with_capacity(BUFFER_SIZE, Joined::new(vec![path], progress));
    let mut previous = None;
    loop {
        let bytes = part.fill_buf()?;
        if bytes.is_empty() {
            return Ok(());
        }
        if is_text {
            hash_text(bytes, previous, hash);
        } else {
            hash.update(bytes);
        }
        previous = bytes.last().copied();
        let length = bytes.len();
        part.consume(length);
    }
}

/// Hashes `bytes` with CRLF at every line end, as text mode has it (RFC 4880 §5.2.1). `previous`
/// is the byte that came before them.
fn hash_text(bytes: &[u8], previous: Option<u8>, hash: &mut Context) {
    let mut start = 0;
    for line_feed in memchr::memchr_iter(b'\n', bytes) {
        let before = bytes[..line_feed].last().copied().or(previous);
        if before != Some(b'\r') {
            hash.update(&bytes[start..line_feed]);
            hash.update(b"\r");
            start = line_feed;
        }
    }
    hash.update(&bytes[start..]);
}
