//! Why a message was not read to a good end, and how that is reported.

use std::io;

use sequoia_openpgp::packet::header::BodyLength;
use sequoia_openpgp::parse::PacketParser;

use crate::escrow::cases::{pdt, rst2};
use crate::escrow::envelope::file_findings::FileFindings;
use crate::report::Reported::In;
use crate::report::{Coverage, Rule, Severity};

pub(crate) static RULES: &[&Rule] = &[&MESSAGE_DAMAGED, &TRAILING_DATA];

static MESSAGE_DAMAGED: Rule = Rule {
    code: "RDE_DECRYPTION_FAILED",
    severity: Severity::Error,
    statement: "The OpenPGP message is intact: it decrypts, decompresses and passes its integrity check.",
    source: "RFC 4880 §5.13, §11.3",
    remedy: "Check that no part is missing or cut short, then make the deposit again.",
    cases: &[In(&pdt::VERIFY), In(&rst2::RDE_03)],
};

static TRAILING_DATA: Rule = Rule {
    code: "RDE_DECRYPTION_FAILED",
    severity: Severity::Error,
    statement: "The joined parts are one OpenPGP message, and nothing follows it.",
    source: "RFC 4880 §11.3",
    remedy: "Write the message to a new, empty file. Split it after encrypting, and transfer the parts in binary mode.",
    cases: &[In(&pdt::VERIFY), In(&rst2::RDE_03)],
};

/// Why the reading of a message stopped.
pub(super) enum Halt {
    /// The message breaks this rule.
    Fault(&'static Rule, String),
    /// The message cannot be parsed, decrypted or inflated.
    Damage(String),
    /// The input ends before the message does.
    CutShort,
    /// Something follows the end of the message. The text says what.
    Trailing(&'static str),
    /// The message may be sound, but we lack the key or the algorithm to open it.
    Unable(String),
    /// The consumer has seen enough.
    Abandoned,
}

impl Halt {
    pub fn damage(cause: impl Into<String>) -> Self {
        Self::Damage(cause.into())
    }

    /// Whether the outer layers pass this on as it is. After any other halt they read their own
    /// data to the end, because a fault of theirs may be its cause.
    pub fn is_final(&self) -> bool {
        matches!(self, Self::Abandoned | Self::Fault(..))
    }

    /// Reports the fault, if it is one, and returns how far the decryption got.
    pub fn report(self, part_count: usize, findings: &mut FileFindings<'_>) -> Coverage {
        match self {
            Self::Unable(reason) => return Coverage::Unable(reason),
            Self::Abandoned => {
                return Coverage::Blocked(
                    "reading stopped before the end of the deposit".to_owned(),
                );
            }
            Self::Fault(rule, message) => findings.add(rule, message),
            Self::Damage(cause) => {
                let message = format!("the OpenPGP message is damaged: {cause}");
                findings.add(&MESSAGE_DAMAGED, message);
            }
            Self::Trailing(what) => {
                let message = format!("more data follows the end of the OpenPGP message: {what}");
                findings.add(&TRAILING_DATA, message);
            }
            Self::CutShort => {
                let cause = format!(
                    "a file was cut short, or part S{} is missing",
                    part_count + 1
                );
                let message = format!("the OpenPGP message ends early: {cause}");
                findings.add(&MESSAGE_DAMAGED, message);
            }
        }
        Coverage::Blocked("the deposit could not be decrypted".to_owned())
    }
}

/// Checks that a packet's body was as long as its header says. Sequoia does not: it takes a packet
/// that ends early for a shorter packet.
pub(super) fn check_length(parser: &PacketParser<'_>, read: u64) -> Result<(), Halt> {
    match parser.header().length() {
        BodyLength::Full(stated) if u64::from(*stated) != read => Err(Halt::CutShort),
        _ => Ok(()),
    }
}

impl From<io::Error> for Halt {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::UnexpectedEof {
            Self::CutShort
        } else {
            Self::Damage(error.to_string())
        }
    }
}

impl From<sequoia_openpgp::anyhow::Error> for Halt {
    fn from(error: sequoia_openpgp::anyhow::Error) -> Self {
        error
            .downcast::<io::Error>()
            .map_or_else(|error| Self::Damage(error.to_string()), Self::from)
    }
}
