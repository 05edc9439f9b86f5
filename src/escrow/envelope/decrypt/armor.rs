//! Takes the ASCII armor off a message (RFC 4880 §6).
//!
//! Sequoia reads the first block of armor only, and does not say when its last line is missing.
//! So the first and last lines of the blocks are counted here.

use std::io::{self, Read};

use sequoia_openpgp::armor;

use super::halt::Halt;
use crate::escrow::cases::pdt;
use crate::escrow::envelope::file_findings::FileFindings;
use crate::report::Reported::In;
use crate::report::{Rule, Severity};

pub(crate) static RULES: &[&Rule] = &[&ARMORED];

static ARMORED: Rule = Rule {
    code: "RDE_ARMORED_DEPOSIT",
    severity: Severity::Warning,
    statement: "A .ryde file is binary, not ASCII-armored.",
    source: "RFC 4880 §6",
    remedy: "Encrypt without --armor.",
    cases: &[In(&pdt::VERIFY)],
};

pub(super) fn report(findings: &mut FileFindings<'_>) {
    findings.add(&ARMORED, "the deposit is ASCII-armored");
}

/// Gives the binary message to `read_binary`, and checks that the armor is one whole block.
pub(super) fn read(
    input: impl Read + Send + Sync,
    read_binary: impl FnOnce(armor::Reader<'_>) -> Result<(), Halt>,
) -> Result<(), Halt> {
    let mut blocks = BlockCounter {
        inner: input,
        starts: Occurrences::of(b"BEGIN PGP "),
        ends: Occurrences::of(b"END PGP MESSAGE-----"),
    };
    let outcome = read_binary(armor::Reader::from_reader(&mut blocks, None));
    if outcome.as_ref().is_err_and(Halt::is_final) {
        return outcome;
    }
    io::copy(&mut blocks, &mut io::sink())?;
    match outcome {
        Ok(()) | Err(Halt::Unable(_)) if blocks.starts.count > 1 => {
            Err(Halt::Trailing("a second block of armor"))
        }
        Err(Halt::Damage(_) | Halt::Trailing(_)) if blocks.ends.count == 0 => Err(Halt::CutShort),
        outcome => outcome,
    }
}

/// A reader that counts the lines that start and end a block of armor.
struct BlockCounter<R> {
    inner: R,
    starts: Occurrences,
    ends: Occurrences,
}

impl<R: Read> Read for BlockCounter<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.inner.read(buffer)?;
        for byte in &buffer[..length] {
            self.starts.feed(*byte);
            self.ends.feed(*byte);
        }
        Ok(length)
    }
}

/// Counts a text in a stream of bytes.
struct Occurrences {
    text: &'static [u8],
    /// How many bytes of the text the stream has just matched.
    matched: usize,
    count: u64,
}

impl Occurrences {
    fn of(text: &'static [u8]) -> Self {
        Self {
            text,
            matched: 0,
            count: 0,
        }
    }

    fn feed(&mut self, byte: u8) {
        if byte != self.text[self.matched] {
            self.matched = 0;
            return;
        }
        self.matched += 1;
        if self.matched == self.text.len() {
            self.matched = 0;
            self.count += 1;
        }
    }
}
