//! The report that every check ends in. Each output format is a view of it.

mod coverage;
mod findings;
mod group;
mod html;
mod json;
mod junit;
mod overview;
pub(crate) mod reference;
mod rule;
mod summary;
mod text;

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde::Serialize;

pub(crate) use coverage::Coverage;
pub(crate) use findings::{Detail, Findings};
pub(crate) use rule::{CaseDefinition, Label, Reported, Rule};

/// The version of the JSON layout.
const JSON_FORMAT: u32 = 1;

/// The outcome of one command.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The version of the JSON layout.
    pub format: u32,
    /// The worst verdict of any run.
    pub verdict: Verdict,
    /// Whether the command was stopped before every run had finished.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub interrupted: bool,
    /// One run per deposit, or per EPP suite.
    pub runs: Vec<Run>,
    /// Whether the text format shows a table of the runs, followed by their failures only.
    #[serde(skip)]
    pub(crate) is_batch: bool,
}

/// The cases of one deposit, or of one EPP suite.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Run {
    /// What was checked.
    pub subject: String,
    /// What the cases add up to.
    pub verdict: Verdict,
    /// What is known of the deposit, where the subject is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub facts: Option<Facts>,
    /// The cases, in the order of their documents.
    pub cases: Vec<Case>,
}

/// What a deposit says of itself, and what was counted in it.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Facts {
    /// The deposit's first file.
    pub path: String,
    /// Bytes on disk, over all parts.
    pub size: u64,
    /// The TLD, as an A-label.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tld: Option<String>,
    /// The deposit's `id`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<String>,
    /// `FULL`, `DIFF` or `INCR`.
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    pub deposit_type: Option<String>,
    /// The watermark, as written.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub watermark: Option<String>,
    /// Objects in this deposit's `contents`, by type.
    pub objects: BTreeMap<String, u64>,
    /// Domains in this deposit's `contents`, by sponsor.
    pub domains_per_registrar: BTreeMap<String, u64>,
}

/// One test case and what it found.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Case {
    /// The case's stable id.
    pub id: String,
    /// How it ended.
    pub status: Status,
    /// Why it was skipped or blocked.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// Whether it was skipped although it applies, which leaves the run incomplete.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub incomplete: bool,
    /// The first findings of each code, errors first.
    pub findings: Vec<Finding>,
    /// How many findings each code had, kept or not.
    pub counts: BTreeMap<String, u64>,
}

/// One fault or remark, with its place and its remedy.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// The stable code that `rdecheck explain` describes.
    pub code: String,
    /// Whether it fails its case.
    pub severity: Severity,
    /// What was found.
    pub message: String,
    /// The file that it was found in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// The line of an XML file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<u64>,
    /// The record of a CSV file, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub row: Option<u64>,
    /// The field of a CSV record or of an EPP frame.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub field: Option<String>,
    /// The object concerned, such as `domain one.example`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub object: Option<String>,
    /// What to do about it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub help: Option<String>,
}

/// What a run or a report adds up to. A worse verdict compares greater.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// Every case that applies passed.
    Pass,
    /// Nothing failed, but a case that applies could not run.
    Incomplete,
    /// A case failed.
    Fail,
}

/// How one case ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// It ran and found no error.
    Pass,
    /// It found an error.
    Fail,
    /// It does not apply, or lacked an input.
    Skip,
    /// A prerequisite failed.
    Blocked,
}

/// How much a finding weighs. Only an error fails a case.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// A fault.
    Error,
    /// Allowed, but weak or untidy.
    Warning,
    /// A fact about the run.
    Note,
}

/// The ways to write a report.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// For a person
    Text,
    /// For a program
    Json,
    /// JUnit XML, for a CI server
    Junit,
    /// One self-contained page
    Html,
}

impl Report {
    pub(crate) fn new(runs: Vec<Run>, interrupted: bool) -> Self {
        let best_possible = if interrupted || runs.is_empty() {
            Verdict::Incomplete
        } else {
            Verdict::Pass
        };
        let verdict = runs
            .iter()
            .map(|run| run.verdict)
            .fold(best_possible, Verdict::max);
        Self {
            format: JSON_FORMAT,
            verdict,
            interrupted,
            runs,
            is_batch: false,
        }
    }

    /// Writes the report, without colour.
    pub fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Text => {
                let mut styled = Vec::new();
                self.write_styled(&mut styled)?;
                let styled = String::from_utf8_lossy(&styled);
                write!(out, "{}", anstream::adapter::strip_str(&styled))
            }
            Format::Json => json::write(self, out),
            Format::Junit => junit::write(self, out),
            Format::Html => html::write(self, out),
        }
    }

    /// Writes the text format with its colours.
    pub(crate) fn write_styled(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.is_batch {
            overview::write(self, out)
        } else {
            text::write(self, out)
        }
    }
}

impl Run {
    pub(crate) fn new(subject: String, facts: Option<Facts>, cases: Vec<Case>) -> Self {
        let any = |status: Status| cases.iter().any(|case| case.status == status);
        let verdict = if any(Status::Fail) {
            Verdict::Fail
        } else if any(Status::Blocked)
            || !any(Status::Pass)
            || cases.iter().any(|case| case.incomplete)
        {
            Verdict::Incomplete
        } else {
            Verdict::Pass
        };
        Self {
            subject,
            verdict,
            facts,
            cases,
        }
    }
}

impl Case {
    /// A case fails if it has an error. Otherwise its coverage decides its status.
    pub(crate) fn new(
        id: &str,
        coverage: Coverage,
        findings: Vec<Finding>,
        counts: BTreeMap<String, u64>,
    ) -> Self {
        let failed = findings
            .iter()
            .any(|finding| finding.severity == Severity::Error);
        let status = match coverage {
            _ if failed => Status::Fail,
            Coverage::Done => Status::Pass,
            Coverage::Inapplicable(_) | Coverage::Unable(_) => Status::Skip,
            Coverage::Blocked(_) => Status::Blocked,
        };
        let incomplete = !failed && matches!(coverage, Coverage::Unable(_));
        let reason = if failed { None } else { coverage.into_reason() };
        Self {
            id: id.to_owned(),
            status,
            reason,
            incomplete,
            findings,
            counts,
        }
    }

    /// A case that did not run.
    pub(crate) fn not_run(id: &str, coverage: Coverage) -> Self {
        Self::new(id, coverage, Vec::new(), BTreeMap::new())
    }
}
