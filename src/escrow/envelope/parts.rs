//! Checks that a deposit's parts are all there, and joins them as one stream.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::escrow::cases::{pdt, rst2};
use crate::escrow::deposit::discover::{self, Part, file_name};
use crate::report::Reported::{ErrorAs, In};
use crate::report::{Detail, Findings, Rule, Severity};
use crate::support::limits::Limits;
use crate::support::progress::Progress;
use crate::support::words::number;

pub(crate) static RULES: &[&Rule] = &[&PART_MISSING, &PART_TWICE, &UNREADABLE, &ENVELOPE_LIMIT];

static PART_MISSING: Rule = Rule {
    code: "RDE_PART_MISSING",
    severity: Severity::Error,
    statement: "The parts form a sequence from S1, and each signature has its part.",
    source: "ICANN PDT, DataEscrowVerify01",
    remedy: "Send every part, with its signature.",
    cases: &[
        In(&pdt::VERIFY),
        ErrorAs(&rst2::RDE_03, "RDE_DECRYPTION_FAILED"),
    ],
};

static PART_TWICE: Rule = Rule {
    code: "RDE_PART_DUPLICATED",
    severity: Severity::Error,
    statement: "No two files have the same name but for case.",
    source: "ICANN PDT, DataEscrowVerify01",
    remedy: "Remove the file that does not belong to the deposit.",
    cases: &[
        In(&pdt::VERIFY),
        ErrorAs(&rst2::RDE_03, "RDE_DECRYPTION_FAILED"),
    ],
};

pub(crate) static UNREADABLE: Rule = Rule {
    code: "RDE_FILE_UNREADABLE",
    severity: Severity::Error,
    statement: "Every file of a deposit is a regular file that can be read.",
    source: "ICANN PDT, DataEscrowVerify01",
    remedy: "Check the file and its permissions.",
    cases: &[
        In(&pdt::VERIFY),
        ErrorAs(&rst2::RDE_03, "RDE_DECRYPTION_FAILED"),
    ],
};

pub(crate) static ENVELOPE_LIMIT: Rule = Rule {
    code: "RDE_LIMIT_EXCEEDED",
    severity: Severity::Error,
    statement: "The parts, the expanded size, nested compression and tar members stay within the limits.",
    source: "rdecheck's limits",
    remedy: "If the deposit is really that large, raise the limit with --limit NAME=VALUE.",
    cases: &[
        In(&pdt::VERIFY),
        ErrorAs(&rst2::RDE_03, "RDE_DECRYPTION_FAILED"),
    ],
};

/// Reports parts that are missing, doubled or unreadable. Tells whether the rest can be joined.
pub(crate) fn check(parts: &[Part], limits: &Limits, findings: &mut Findings) -> bool {
    if parts.len() as u64 > limits.parts {
        let message = format!(
            "the deposit has more than {} parts (limit parts)",
            number(limits.parts)
        );
        findings.add(&ENVELOPE_LIMIT, Detail::new(message));
        return false;
    }
    let (mut sound, mut next) = (true, 1);
    for (index, part) in parts.iter().enumerate() {
        let Some(path) = part.data.as_ref().or(part.signature.as_ref()) else {
            continue;
        };
        let (number, mut fault) = (part.number.unwrap_or(next), |rule, detail: Detail| {
            findings.add(rule, detail);
            sound = false;
        });
        if number > next {
            let message = match number - 1 {
                last if last == next => format!("part S{next} is missing"),
                last => format!("parts S{next} to S{last} are missing"),
            };
            fault(&PART_MISSING, Detail::new(message));
        }
        if index > 0 && parts[index - 1].number == part.number {
            fault(
                &PART_TWICE,
                Detail::new(format!("part S{number} has another file like this one"))
                    .file(file_name(path)),
            );
        } else if part.data.is_none() {
            let message = format!("part S{number} is missing: this signature has no .ryde file");
            fault(&PART_MISSING, Detail::new(message).file(file_name(path)));
        } else if let Err(error) = discover::open(path) {
            fault(&UNREADABLE, unreadable(path, &error));
        }
        next = number.saturating_add(1);
    }
    sound
}

pub(crate) fn unreadable(path: &Path, error: &io::Error) -> Detail {
    Detail::new(format!("the file cannot be read: {error}")).file(file_name(path))
}

/// Files read one after the other, each opened in its turn.
pub(crate) struct Joined<'a> {
    paths: std::vec::IntoIter<&'a Path>,
    current: Option<File>,
    progress: &'a Progress,
}

impl<'a> Joined<'a> {
    pub fn new(paths: Vec<&'a Path>, progress: &'a Progress) -> Self {
        Self {
            paths: paths.into_iter(),
            current: None,
            progress,
        }
    }
}

impl Read for Joined<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let length = self
                .current
                .as_mut()
                .map_or(Ok(0), |file| file.read(buffer))?;
            if length > 0 || buffer.is_empty() {
                return self.progress.advance(length as u64).map(|()| length);
            }
            let Some(path) = self.paths.next() else {
                return Ok(0);
            };
            self.current = Some(discover::open(path)?);
        }
    }
}
