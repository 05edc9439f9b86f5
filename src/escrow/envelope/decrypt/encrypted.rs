//! Reads the encrypted packet, and checks that it is whole and that the message ends with it.

use sequoia_openpgp::Packet;
use sequoia_openpgp::crypto::SessionKey;
use sequoia_openpgp::packet::seip::SEIP2;
use sequoia_openpgp::packet::{SEIP, Tag};
use sequoia_openpgp::parse::{PacketParser, PacketParserResult};
use sequoia_openpgp::types::SymmetricAlgorithm;

use super::cipher::{self, Stream};
use super::halt::{Halt, check_length};
use super::session::Session;
use crate::escrow::cases::pdt;
use crate::escrow::envelope::Metered;
use crate::escrow::envelope::algorithms::NOT_RFC_4880;
use crate::escrow::envelope::file_findings::FileFindings;
use crate::report::Reported::In;
use crate::report::{Rule, Severity};

pub(crate) static RULES: &[&Rule] = &[&NO_INTEGRITY_PACKET];

static NO_INTEGRITY_PACKET: Rule = Rule {
    code: "RDE_NO_INTEGRITY_PROTECTION",
    severity: Severity::Warning,
    statement: "The encrypted data has integrity protection. A message without it is valid, but current GnuPG refuses it by default.",
    source: "RFC 4880 §5.7, §5.13",
    remedy: "Turn on the integrity packet (MDC) in the program that encrypts.",
    cases: &[In(&pdt::VERIFY)],
};

const SECOND_MESSAGE: &str = "a second message; split a deposit after encrypting it, not before";
const SIGNATURE: &str = "a signature, which belongs in the .sig file";
const STRAY_BYTES: &str = "stray bytes, such as a line end, padding or the rest of an older file";

/// The kinds of packet that hold encrypted data.
pub(super) enum EncryptedPacket {
    /// Tag 18, version 1: the usual kind, which ends in an integrity packet.
    Protected,
    /// Tag 18, version 2: RFC 9580's authenticated encryption.
    Authenticated(SEIP2),
    /// Tag 9, which has no integrity protection.
    Unprotected,
    /// Tag 20: GnuPG's OCB packet.
    Ocb,
}

impl EncryptedPacket {
    /// Tells a packet's kind, and reports any but the usual one.
    pub fn identify(packet: &Packet, findings: &mut FileFindings<'_>) -> Result<Self, Halt> {
        match packet {
            Packet::SEIP(SEIP::V1(_)) => Ok(Self::Protected),
            Packet::SEIP(SEIP::V2(header)) => {
                let message = "the encrypted packet is version 2 (AEAD), \
                    which belongs to RFC 9580, not to RFC 4880";
                findings.add(&NOT_RFC_4880, message);
                Ok(Self::Authenticated(header.clone()))
            }
            _ if packet.tag() == Tag::SED => {
                let message = "the encrypted data has no integrity protection (packet tag 9)";
                findings.add(&NO_INTEGRITY_PACKET, message);
                Ok(Self::Unprotected)
            }
            _ if packet.tag() == Tag::AED => {
                let message =
                    "the data is in GnuPG's OCB packet (tag 20), which is not part of RFC 4880";
                findings.add(&NOT_RFC_4880, message);
                Ok(Self::Ocb)
            }
            _ => Err(Halt::damage("the encrypted packet has an unknown version")),
        }
    }

    /// Gives the ciphertext to `read_ciphertext`. Then it checks that the packet is all there and
    /// that nothing follows it, which takes no key.
    pub fn read_body<T>(
        &self,
        mut parser: PacketParser<'_>,
        read_ciphertext: impl FnOnce(Stream<'_>) -> Result<T, Halt>,
    ) -> Result<T, Halt> {
        let mut body = Metered::new(&mut parser, u64::MAX);
        let outcome = read_ciphertext(Box::new(&mut body));
        if !outcome.as_ref().is_err_and(Halt::is_final) {
            let length = body.finish()?;
            check_length(&parser, self.header_size() + length)?;
            check_nothing_follows(parser)?;
        }
        outcome
    }

    /// The cipher, which a version 2 packet names itself. For the others, the session key does.
    pub fn cipher(&self, session: &Session) -> Result<SymmetricAlgorithm, Halt> {
        match self {
            Self::Authenticated(header) => Ok(header.symmetric_algo()),
            _ => session
                .cipher
                .ok_or_else(|| Halt::damage("it names no cipher")),
        }
    }

    /// The plaintext of `body`, as a stream.
    pub fn decrypt<'a>(
        &self,
        body: Stream<'a>,
        algorithm: SymmetricAlgorithm,
        key: &SessionKey,
    ) -> Result<Stream<'a>, Halt> {
        let plaintext = match self {
            Self::Protected => cipher::protected(body, algorithm, key),
            Self::Authenticated(header) => cipher::authenticated(body, header, key),
            Self::Unprotected => cipher::unprotected(body, algorithm, key),
            Self::Ocb => cipher::ocb(body, key),
        };
        plaintext.map_err(Halt::from)
    }

    /// How many bytes of the body Sequoia has already read, as the packet's own fields.
    fn header_size(&self) -> u64 {
        match self {
            // The version.
            Self::Protected => 1,
            // The version, the cipher, the mode and the chunk size, and then the salt.
            Self::Authenticated(header) => 4 + header.salt().len() as u64,
            Self::Unprotected | Self::Ocb => 0,
        }
    }
}

/// Only markers may follow the encrypted packet. RFC 4880 §5.8 has them ignored everywhere.
fn check_nothing_follows(mut parser: PacketParser<'_>) -> Result<(), Halt> {
    loop {
        parser = match parser.next() {
            Ok((_, PacketParserResult::EOF(_))) => return Ok(()),
            Ok((_, PacketParserResult::Some(next))) => match next.packet {
                Packet::Marker(_) => next,
                Packet::PKESK(_) | Packet::SKESK(_) => return Err(Halt::Trailing(SECOND_MESSAGE)),
                Packet::Signature(_) => return Err(Halt::Trailing(SIGNATURE)),
                _ => return Err(Halt::Trailing(STRAY_BYTES)),
            },
            Err(_) => return Err(Halt::Trailing(STRAY_BYTES)),
        };
    }
}
