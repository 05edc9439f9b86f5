//! Reads the packets inside the encryption: any compression, and then exactly one file.

use std::io::{self, Read};

use sequoia_openpgp::Packet;
use sequoia_openpgp::parse::{
    Dearmor, PacketParser, PacketParserBuilder, PacketParserResult, Parse,
};
use sequoia_openpgp::types::CompressionAlgorithm;

use super::Consumer;
use super::cipher::Stream;
use super::halt::{Halt, check_length};
use super::text::TextMode;
use crate::escrow::envelope::parts::{ENVELOPE_LIMIT, too_large};
use crate::escrow::envelope::{Metered, algorithms};
use crate::support::limits::Limits;

/// The bytes of a literal packet's format, name length and date (RFC 4880 §5.9).
const LITERAL_FIELDS_SIZE: u64 = 6;

const NOT_ONE_FILE: &str = "the encrypted data is not a single file";
const STRAY_BYTES: &str =
    "inside the encryption, the file is followed by bytes that cannot be read";

/// Gives the file in `plaintext` to `consume`. Returns the names of the compression algorithms,
/// outermost first.
pub(super) fn read(
    plaintext: Stream<'_>,
    limits: &Limits,
    consume: Consumer<'_>,
) -> Result<Vec<&'static str>, Halt> {
    let mut plaintext = Metered::new(plaintext, u64::MAX);
    let outcome = read_packets(&mut plaintext, limits, consume);
    if !outcome.as_ref().is_err_and(Halt::is_final) {
        // The integrity check is at the end of the stream.
        plaintext.finish()?;
    }
    outcome
}

fn read_packets(
    plaintext: impl Read + Send + Sync,
    limits: &Limits,
    consume: Consumer<'_>,
) -> Result<Vec<&'static str>, Halt> {
    let mut compression = Vec::new();
    let mut has_file = false;
    let mut next = PacketParserBuilder::from_reader(plaintext)?
        .dearmor(Dearmor::Disabled)
        .build()?;
    while let PacketParserResult::Some(mut parser) = next {
        match &parser.packet {
            Packet::CompressedData(packet) if !has_file => {
                compression.push(compression_name(packet.algo())?);
                check_depth(compression.len(), limits)?;
            }
            Packet::Literal(literal) if !has_file => {
                let file = InnerFile {
                    name: literal.filename().unwrap_or_default().to_vec(),
                    is_text: matches!(u8::from(literal.format()), b't' | b'u'),
                };
                file.deliver(&mut parser, limits, consume)?;
                has_file = true;
            }
            Packet::OnePassSig(_)
            | Packet::Signature(_)
            | Packet::Marker(_)
            | Packet::Padding(_) => {}
            Packet::Unknown(_) if has_file => return Err(Halt::damage(STRAY_BYTES)),
            _ => return Err(Halt::damage(NOT_ONE_FILE)),
        }
        next = match parser.recurse() {
            Ok((_, next)) => next,
            // The file was whole. If the message around it is not, an outer layer finds that out.
            Err(_) if has_file => return Err(Halt::damage(STRAY_BYTES)),
            Err(error) => return Err(error.into()),
        };
    }
    if !has_file {
        return Err(Halt::damage(NOT_ONE_FILE));
    }
    Ok(compression)
}

fn compression_name(algorithm: CompressionAlgorithm) -> Result<&'static str, Halt> {
    algorithms::compression(algorithm)
        .ok_or_else(|| Halt::Damage(format!("its compression is unknown ({algorithm})")))
}

fn check_depth(depth: usize, limits: &Limits) -> Result<(), Halt> {
    let limit = limits.compression_depth;
    if depth as u64 > limit {
        let message =
            format!("compression is nested more than {limit} deep (limit compression-depth)");
        return Err(Halt::Fault(&ENVELOPE_LIMIT, message));
    }
    Ok(())
}

/// What a literal packet says of the file in it.
struct InnerFile {
    name: Vec<u8>,
    is_text: bool,
}

impl InnerFile {
    /// Gives the file to `consume`, and checks that it was all there.
    fn deliver(
        &self,
        parser: &mut PacketParser<'_>,
        limits: &Limits,
        consume: Consumer<'_>,
    ) -> Result<(), Halt> {
        let name = String::from_utf8_lossy(&self.name);
        let mut data = Metered::new(&mut *parser, limits.expanded_size);
        let flow = if self.is_text {
            consume(&name, &mut TextMode(&mut data))
        } else {
            consume(&name, &mut data)
        };
        if flow.is_break() {
            return Err(Halt::Abandoned);
        }
        let length = match data.finish() {
            Ok(length) => length,
            Err(error) if error.kind() == io::ErrorKind::FileTooLarge => {
                let message = too_large(limits.expanded_size);
                return Err(Halt::Fault(&ENVELOPE_LIMIT, message));
            }
            Err(error) => return Err(error.into()),
        };
        let header_size = LITERAL_FIELDS_SIZE + self.name.len() as u64;
        check_length(parser, header_size + length)
    }
}
