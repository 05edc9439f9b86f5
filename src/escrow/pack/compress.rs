//! Writes a file as a literal packet inside a compressed one, on the threads of the pool.
//!
//! Each piece of the file is deflated alone, and ends on a whole byte. So the pieces join into one
//! stream of RFC 1951, which is hardly longer than if it had been made in one go.

use std::io::{Cursor, Read, Write};
use std::ops::ControlFlow;
use std::time::{SystemTime, UNIX_EPOCH};

use flate2::Compression;
use flate2::write::DeflateEncoder;
use sequoia_openpgp::Result;
use sequoia_openpgp::packet::Tag;
use sequoia_openpgp::packet::header::{BodyLength, CTB};
use sequoia_openpgp::serialize::Marshal;
use sequoia_openpgp::serialize::stream::{ArbitraryWriter, Message};
use sequoia_openpgp::types::{CompressionAlgorithm, DataFormat};

use crate::support::filling::{Rest, fill};
use crate::support::parallel::in_order;

/// Each piece is a partial body of the literal packet, so this is a power of two (RFC 4880 §4.2.2.4).
const PIECE_SIZE: usize = 1 << 20;

/// Part of the literal packet's body.
struct Piece {
    bytes: Vec<u8>,
    is_first: bool,
    rest: Rest,
}

/// Writes `file` to `message` under this name, compressed with ZIP, and ends the message.
pub(super) fn write(name: &str, file: impl Read, message: Message<'_>) -> Result<()> {
    let mut compressed = ArbitraryWriter::new(message, Tag::CompressedData)?;
    compressed.write_all(&[CompressionAlgorithm::Zip.into()])?;
    let body = Cursor::new(literal_fields(name)?).chain(file);
    let mut outcome = Ok(());
    in_order(pieces(body), deflate, |deflated| {
        outcome = deflated.and_then(|bytes| Ok(compressed.write_all(&bytes)?));
        match outcome {
            Ok(()) => ControlFlow::Continue(()),
            Err(_) => ControlFlow::Break(()),
        }
    });
    outcome?;
    compressed.finalize()
}

/// What a literal packet says before its data: a format, a name and a date (RFC 4880 §5.9).
fn literal_fields(name: &str) -> Result<Vec<u8>> {
    let seconds = SystemTime::now().duration_since(UNIX_EPOCH)?.as_secs();
    let mut fields = vec![DataFormat::Binary.into(), u8::try_from(name.len())?];
    fields.extend(name.as_bytes());
    fields.extend(u32::try_from(seconds)?.to_be_bytes());
    Ok(fields)
}

fn pieces(mut body: impl Read) -> impl Iterator<Item = Piece> {
    let mut is_first = true;
    let mut has_ended = false;
    std::iter::from_fn(move || {
        if has_ended {
            return None;
        }
        let mut bytes = Vec::new();
        let rest = fill(&mut bytes, PIECE_SIZE, &mut body);
        has_ended = !matches!(rest, Rest::MayFollow);
        Some(Piece {
            bytes,
            is_first: std::mem::take(&mut is_first),
            rest,
        })
    })
}

/// A piece with its length before it, deflated. Only the last ends the stream.
fn deflate(piece: Piece) -> Result<Vec<u8>> {
    let size = u32::try_from(piece.bytes.len())?;
    let length = match piece.rest {
        Rest::MayFollow => BodyLength::Partial(size),
        Rest::Nothing => BodyLength::Full(size),
        Rest::Error(error) => return Err(error.into()),
    };
    let mut encoder = DeflateEncoder::new(Vec::new(), Compression::default());
    if piece.is_first {
        CTB::new(Tag::Literal).serialize(&mut encoder)?;
    }
    length.serialize(&mut encoder)?;
    encoder.write_all(&piece.bytes)?;
    if let BodyLength::Full(_) = length {
        return Ok(encoder.finish()?);
    }
    Ok(encoder.flush_finish()?)
}

#[cfg(test)]
mod tests {
    use sequoia_openpgp::parse::Parse;

    use super::*;
    use crate::support::parallel::on_pool;

    #[test]
    fn a_file_comes_out_whole_wherever_it_ends_in_a_piece() {
        let fields = literal_fields("a.tar").unwrap().len();
        for size in [0, PIECE_SIZE - fields, 2 * PIECE_SIZE + 5] {
            let file = Vec::from_iter((0..size).map(|at| (at / 1000) as u8));
            let mut bytes = Vec::new();
            let written = on_pool(3, || write("a.tar", &file[..], Message::new(&mut bytes)));
            written.unwrap().unwrap();
            let message = sequoia_openpgp::Message::from_bytes(&bytes).unwrap();
            let literal = message.body().unwrap();
            assert_eq!(literal.filename().unwrap(), b"a.tar");
            assert!(literal.body() == file, "{size}");
        }
    }
}
