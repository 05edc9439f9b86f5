//! Reads a message up to its encrypted packet, and names a file that is no such message.

use std::io::Read;

use sequoia_openpgp::Packet;
use sequoia_openpgp::packet::{PKESK, Tag};
use sequoia_openpgp::parse::{
    Dearmor, PacketParser, PacketParserBuilder, PacketParserResult, Parse,
};

use super::halt::Halt;
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::deposit::magic::Magic;
use crate::report::Reported::In;
use crate::report::{Rule, Severity};

pub(crate) static RULES: &[&Rule] = &[&NOT_ENCRYPTED];

static NOT_ENCRYPTED: Rule = Rule {
    code: "RDE_DECRYPTION_FAILED",
    severity: Severity::Error,
    statement: "The joined parts are an OpenPGP message, encrypted to a public key.",
    source: "ICANN PDT, DataEscrowVerify01",
    remedy: "Encrypt the tar to the agent's public key. Split it after encrypting, not before.",
    cases: &[In(&pdt::VERIFY), In(&rst2::RDE_03)],
};

/// Each hidden recipient costs a secret-key operation, so their number is bounded.
const MAX_RECIPIENTS: usize = 256;

pub(super) enum Encoding {
    Binary,
    Armored,
}

/// The packets outside the encryption.
pub(super) struct OuterPackets<'a> {
    /// The session key, encrypted for each recipient. There is at least one.
    pub recipients: Vec<PKESK>,
    /// The parser, at the start of the encrypted packet's body.
    pub encrypted: PacketParser<'a>,
}

/// Tells from its first bytes how a message is encoded.
pub(super) fn encoding(head: &[u8]) -> Result<Encoding, Halt> {
    // A packet's first byte holds its tag, in the old or the new format (RFC 4880 §4.2).
    match head.first() {
        // A session key or a marker. Only these can start an encrypted message.
        Some(0x84..=0x86 | 0x8c..=0x8e | 0xa8..=0xaa | 0xc1 | 0xc3 | 0xca) => Ok(Encoding::Binary),
        // A one-pass signature, compressed data or literal data.
        Some(0x90 | 0xa0..=0xa3 | 0xac..=0xaf | 0xc4 | 0xc8 | 0xcb) => {
            Err(not_encrypted("unencrypted OpenPGP data"))
        }
        _ => match Magic::of(&head[..head.len().min(Magic::HEAD_SIZE)]) {
            Magic::Armored => Ok(Encoding::Armored),
            other => Err(not_encrypted(&other.describe())),
        },
    }
}

/// Collects the recipients, and stops at the encrypted packet.
pub(super) fn read<'a>(input: impl Read + Send + Sync + 'a) -> Result<OuterPackets<'a>, Halt> {
    let mut next = PacketParserBuilder::from_reader(input)?
        .dearmor(Dearmor::Disabled)
        .build()?;
    let mut recipients: Vec<PKESK> = Vec::new();
    while let PacketParserResult::Some(parser) = next {
        if let Packet::PKESK(packet) = &parser.packet {
            if recipients.len() == MAX_RECIPIENTS {
                let cause = format!("it has more than {MAX_RECIPIENTS} recipients");
                return Err(Halt::Damage(cause));
            }
            recipients.push(packet.clone());
        }
        match parser.packet.tag() {
            Tag::PKESK | Tag::SKESK | Tag::Marker => {}
            Tag::SEIP | Tag::SED | Tag::AED => {
                if recipients.is_empty() {
                    return Err(not_encrypted("encrypted with a passphrase"));
                }
                return Ok(OuterPackets {
                    recipients,
                    encrypted: parser,
                });
            }
            tag if recipients.is_empty() => {
                return Err(not_encrypted(&format!("an OpenPGP {tag}")));
            }
            _ => return Err(Halt::damage("no encrypted data follows its session key")),
        }
        (_, next) = parser.next()?;
    }
    Err(Halt::CutShort)
}

fn not_encrypted(what: &str) -> Halt {
    let message = format!("the file is {what}, not a message encrypted to a public key");
    Halt::Fault(&NOT_ENCRYPTED, message)
}
