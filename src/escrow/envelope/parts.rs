//! Checks that a deposit's parts are all there, and joins them as one stream.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::escrow::cases::{pdt, rst2};
use crate::escrow::deposit::Part;
use crate::escrow::deposit::files::{self, file_name};
use crate::report::Reported::{ErrorAs, In};
use crate::report::{Detail, Findings, Rule, Severity};
use crate::support::limits::Limits;
use crate::support::progress::Progress;
use crate::support::words::{number, size};

pub(crate) static RULES: &[&Rule] = &[&PART_MISSING, &PART_TWICE, &UNREADABLE, &ENVELOPE_LIMIT];

static PART_MISSING: Rule = Rule {
    code: "RDE_PART_MISSING",
    severity: Severity::Error,
    statement: "The parts are numbered from S1 without a gap, and each signature has its part.",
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
    statement: "No two files have names that differ only in upper and lower case.",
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
    statement: "The number of parts, the expanded size, the depth of compression and the number of files in the tar stay within rdecheck's limits.",
    source: "rdecheck's limits",
    remedy: "If the deposit is really that large, raise the limit with --limit NAME=VALUE.",
    cases: &[
        In(&pdt::VERIFY),
        ErrorAs(&rst2::RDE_03, "RDE_DECRYPTION_FAILED"),
    ],
};

/// Reports parts that are missing, doubled or unreadable. Returns whether they can be joined.
pub(crate) fn check(parts: &[Part], limits: &Limits, findings: &mut Findings) -> bool {
    if parts.len() as u64 > limits.parts {
        let message = format!(
            "the deposit has more than {} parts (limit parts)",
            number(limits.parts)
        );
        findings.add(&ENVELOPE_LIMIT, Detail::new(message));
        return false;
    }
    let mut can_join = true;
    let mut fault = |rule: &'static Rule, kind: &str, detail: Detail| {
        findings.add_of_kind(rule, kind, || detail);
        can_join = false;
    };
    let mut expected = 1;
    for (index, part) in parts.iter().enumerate() {
        let Some(path) = part.data.as_ref().or(part.signature.as_ref()) else {
            continue;
        };
        let number = part.number.unwrap_or(expected);
        if number > expected {
            let message = match number - 1 {
                last if last == expected => format!("part S{expected} is missing"),
                last => format!("parts S{expected} to S{last} are missing"),
            };
            fault(&PART_MISSING, "gap", Detail::new(message));
        }
        if index > 0 && parts[index - 1].number == part.number {
            let message = format!("part S{number} has a second file with almost the same name");
            let detail = Detail::new(message).file(file_name(path));
            fault(&PART_TWICE, "twice", detail);
        } else if part.data.is_none() {
            let message = format!("part S{number} is missing: this signature has no .ryde file");
            let detail = Detail::new(message).file(file_name(path));
            fault(&PART_MISSING, "signature alone", detail);
        } else if let Err(error) = files::open(path) {
            fault(&UNREADABLE, &error.to_string(), unreadable(path, &error));
        }
        expected = number.saturating_add(1);
    }
    can_join
}

/// A finding for [`UNREADABLE`].
pub(crate) fn unreadable(path: &Path, error: &io::Error) -> Detail {
    Detail::new(describe_unreadable(error)).file(file_name(path))
}

pub(super) fn describe_unreadable(error: &io::Error) -> String {
    format!("the file cannot be read: {error}")
}

/// The message for data that passes the limit `expanded-size`.
pub(crate) fn too_large(limit: u64) -> String {
    format!(
        "the data expands to more than {} (limit expanded-size)",
        size(limit)
    )
}

/// Several files as one stream. Each is opened in its turn, and what is read counts as progress.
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
            let length = match &mut self.current {
                Some(file) => file.read(buffer)?,
                None => 0,
            };
            if length > 0 || buffer.is_empty() {
                self.progress.advance(length as u64)?;
                return Ok(length);
            }
            let Some(path) = self.paths.next() else {
                return Ok(0);
            };
            self.current = Some(files::open(path)?);
        }
    }
}
