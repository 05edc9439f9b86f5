//! Reads the signatures in a `.sig` file, and names a file that holds something else.

use std::path::Path;

use sequoia_openpgp::Packet;
use sequoia_openpgp::packet::Signature;
use sequoia_openpgp::parse::{PacketParser, PacketParserResult, Parse};
use sequoia_openpgp::types::SignatureType;

use super::Fault;
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::config::keys;
use crate::escrow::deposit::files;
use crate::escrow::deposit::magic::Magic;
use crate::report::Reported::In;
use crate::report::{Rule, Severity};
use crate::support::userfile;

pub(crate) static RULES: &[&Rule] = &[&SIGNATURE_MALFORMED, &SIGNATURE_COMPRESSED];

static SIGNATURE_MALFORMED: Rule = Rule {
    code: "RDE_INVALID_SIGNATURE",
    severity: Severity::Error,
    statement: "A .sig file holds a detached signature of a document, and nothing else.",
    source: "RFC 4880 §11.4",
    remedy: "Sign with gpg --detach-sign, not with --sign or --clear-sign.",
    cases: &[In(&pdt::VERIFY), In(&rst2::RDE_02)],
};

static SIGNATURE_COMPRESSED: Rule = Rule {
    code: "RDE_INVALID_SIGNATURE",
    severity: Severity::Error,
    statement: "A detached signature is not compressed.",
    source: "RFC 4880 §11.4",
    remedy: "Write the signature directly to the .sig file, not through your OpenPGP library's compression stream.",
    cases: &[In(&pdt::VERIFY), In(&rst2::RDE_02)],
};

/// Each signature costs a reading of its part, so their number in a file is bounded.
const MAX_SIGNATURES: usize = 16;

/// The signatures in a file of at most `limit` bytes. There is at least one.
pub(super) fn read(path: &Path, limit: u64) -> Result<Vec<Signature>, Fault> {
    let head = files::head(path).map_err(Fault::unreadable)?;
    let magic = Magic::of(&head);
    if matches!(magic, Magic::Empty | Magic::ClearSigned | Magic::Key) {
        return Err(malformed(&magic.describe()));
    }
    let bytes =
        userfile::bytes(path, limit).map_err(|_| malformed("larger than the limit key-size"))?;
    let mut signatures = Vec::new();
    for block in keys::blocks(bytes) {
        read_block(&block, &mut signatures)?;
    }
    if signatures.is_empty() {
        return Err(malformed(&magic.describe()));
    }
    Ok(signatures)
}

fn read_block(block: &[u8], signatures: &mut Vec<Signature>) -> Result<(), Fault> {
    let mut next = PacketParser::from_bytes(block).map_err(|_| unparsable(signatures))?;
    while let PacketParserResult::Some(parser) = next {
        match &parser.packet {
            Packet::Signature(signature) if signs_a_document(signature) => {
                signatures.push(signature.clone());
            }
            Packet::Marker(_) => {}
            Packet::CompressedData(_) if holds_only_signatures(block) => {
                let message = "the signature is compressed, and a detached signature must not be";
                return Err(Fault::new(&SIGNATURE_COMPRESSED, message));
            }
            Packet::OnePassSig(_) | Packet::CompressedData(_) | Packet::Literal(_) => {
                return Err(malformed("a signed message that includes its data"));
            }
            Packet::PKESK(_) | Packet::SKESK(_) => return Err(malformed("an encrypted message")),
            _ => return Err(unparsable(signatures)),
        }
        if signatures.len() > MAX_SIGNATURES {
            let what = format!("a series of more than {MAX_SIGNATURES} signatures");
            return Err(malformed(&what));
        }
        (_, next) = parser.next().map_err(|_| unparsable(signatures))?;
    }
    Ok(())
}

fn signs_a_document(signature: &Signature) -> bool {
    matches!(signature.typ(), SignatureType::Binary | SignatureType::Text)
}

/// Whether there are signatures and nothing else, once they are inflated.
fn holds_only_signatures(packets: &[u8]) -> bool {
    let mut next = PacketParser::from_bytes(packets);
    let mut has_signature = false;
    // The bound keeps a small file from inflating to endless packets.
    for _ in 0..2 * MAX_SIGNATURES {
        let Ok(PacketParserResult::Some(parser)) = next else {
            return has_signature && next.is_ok();
        };
        match parser.packet {
            Packet::Signature(_) => has_signature = true,
            Packet::CompressedData(_) if parser.recursion_depth() == 0 => {}
            _ => return false,
        }
        next = parser.recurse().map(|(_, next)| next);
    }
    false
}

fn malformed(what: &str) -> Fault {
    let message = format!("the file is {what}, not a detached signature");
    Fault::new(&SIGNATURE_MALFORMED, message)
}

fn unparsable(read_so_far: &[Signature]) -> Fault {
    if read_so_far.is_empty() {
        return malformed("damaged or of another kind");
    }
    let message = "the file is damaged: other bytes follow the signature";
    Fault::new(&SIGNATURE_MALFORMED, message)
}
