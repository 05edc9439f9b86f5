//! What a report holds. The JSON format is these types as they are.

use std::collections::BTreeMap;

use chrono::{SecondsFormat, Utc};
use serde::Serialize;

use super::{AddedNotification, Coverage, Day};
use crate::support::excerpt::Excerpt;

/// The version of the JSON layout.
const JSON_FORMAT: u32 = 1;

/// The outcome of one command.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The version of the JSON layout.
    pub format: u32,
    /// The version of rdecheck that made the report.
    pub version: String,
    /// When it was made, in UTC, such as `2026-01-04T06:00:00Z`.
    pub time: String,
    /// The worst verdict of any run.
    pub verdict: Verdict,
    /// Whether the command was stopped before every run had finished.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub interrupted: bool,
    /// One run per deposit, or per EPP suite.
    pub runs: Vec<Run>,
    /// The files that the command wrote, such as the parts of a packed deposit.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub written: Vec<String>,
    /// The notifications that this run has added.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) notifications: Vec<AddedNotification>,
    /// Whether it is an agent's daily run, in which each TLD has a run of its days.
    #[serde(skip)]
    pub(crate) is_daily: bool,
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
    /// The subject of the later revision that takes this deposit's place.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub superseded_by: Option<String>,
    /// For the run of a TLD's schedule, each day of the window.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) days: Vec<Day>,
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
    /// The domains of the whole registry: in a full deposit, or as rebuilt up to a differential one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub registry_domains: Option<u64>,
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
    /// The findings that were kept, errors first. Each kind has some.
    pub findings: Vec<Finding>,
    /// The kinds that those findings are examples of.
    pub kinds: Vec<FindingKind>,
    /// How many findings each code had, kept or not.
    pub counts: BTreeMap<String, u64>,
}

/// The same fault in the same element or field, whatever the value or the object.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FindingKind {
    /// The code of its findings.
    pub code: String,
    /// Their severity.
    pub severity: Severity,
    /// How many there were, kept or not.
    pub count: u64,
}

/// One fault or remark, with its place and its remedy.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// The stable code that `rdecheck explain` describes.
    pub code: String,
    /// Whether it fails its case.
    pub severity: Severity,
    /// Its kind, as an index into its case's `kinds`.
    pub kind: usize,
    /// What was found.
    pub message: String,
    /// The file that it was found in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// The line of an XML file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<u64>,
    /// The place in the line or the record, in characters from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub column: Option<u64>,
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
    /// The source around the fault, clipped, and with passwords masked.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub excerpt: Option<String>,
    /// The subject of the earlier deposit that first had this fault, if this one only inherits it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub inherited_from: Option<String>,
    /// The excerpt with the place of the fault in it.
    #[serde(skip)]
    pub(crate) marked_excerpt: Option<Excerpt>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) differences: Vec<Difference>,
    /// The further facts that a long message ends in. A person gets each on a line of its own.
    #[serde(skip)]
    pub(crate) particulars: Vec<String>,
}

/// A field in which a client's command departs from the one that was expected.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub(crate) struct Difference {
    pub field: String,
    /// `None` if the field was to be left out.
    pub expected: Option<String>,
    /// `None` if the field was left out.
    pub sent: Option<String>,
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
            version: env!("CARGO_PKG_VERSION").to_owned(),
            time: Utc::now().to_rfc3339_opts(SecondsFormat::Secs, true),
            written: Vec::new(),
            verdict,
            interrupted,
            runs,
            notifications: Vec::new(),
            is_daily: false,
            is_batch: false,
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
            superseded_by: None,
            days: Vec::new(),
        }
    }
}

impl Case {
    /// A case fails if it has an error. Otherwise its coverage decides its status.
    pub(crate) fn new(
        id: &str,
        coverage: Coverage,
        findings: Vec<Finding>,
        kinds: Vec<FindingKind>,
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
            kinds,
            counts,
        }
    }

    /// A case that did not run.
    pub(crate) fn not_run(id: &str, coverage: Coverage) -> Self {
        Self::new(id, coverage, Vec::new(), Vec::new(), BTreeMap::new())
    }
}
