//! Reads a large piece of a stream at once.

use std::io::{self, Read};

/// The room starts this small, since most streams are.
const FIRST_READ: usize = 4 << 10;

/// What follows the bytes that were read.
#[derive(Debug)]
pub(crate) enum Rest {
    MayFollow,
    Nothing,
    /// The stream has failed. The bytes before the failure still count.
    Error(io::Error),
}

/// Reads until `bytes` holds `size` bytes, or the stream ends.
///
/// Unlike `read_to_end`, it asks for as much at once as `bytes` has room for. A buffered reader
/// passes so large a read on without a copy.
pub(crate) fn fill(bytes: &mut Vec<u8>, size: usize, input: &mut dyn Read) -> Rest {
    let mut filled = bytes.len();
    let rest = loop {
        if filled >= size {
            break Rest::MayFollow;
        }
        if filled == bytes.len() {
            let room = bytes.capacity().max(2 * filled).max(FIRST_READ).min(size);
            bytes.reserve_exact(room - filled);
            bytes.resize(room, 0);
        }
        match input.read(&mut bytes[filled..]) {
            Ok(0) => break Rest::Nothing,
            Ok(length) => filled += length,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => break Rest::Error(error),
        }
    };
    bytes.truncate(filled);
    rest
}
