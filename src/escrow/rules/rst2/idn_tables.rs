//! The rules of rde-11 on IDN tables.

use url::Url;

use crate::escrow::cases::rst2;
use crate::escrow::content::object::{Kind, Record, Value};
use crate::escrow::index::Entry;
use crate::escrow::rules::Dataset;
use crate::report::Reported::In;
use crate::report::{Detail, Findings, Rule, Severity};
use crate::support::words::quote;

pub(crate) static RULES: &[&Rule] = &[
    &IDN_OBJECT_INVALID,
    &IDN_OBJECT_MISSING,
    &IDN_OBJECT_UNEXPECTED,
];

static IDN_OBJECT_INVALID: Rule = Rule {
    code: "RDE_IDN_OBJECT_INVALID",
    severity: Severity::Error,
    statement: "An IDN table's url and urlPolicy are absolute URLs.",
    source: "ICANN RST v2.0, rde-11",
    remedy: "Write the whole URL, with scheme and host.",
    cases: &[In(&rst2::RDE_11)],
};

pub(super) fn check_url(record: &Record<'_>, value: &Value<'_>, findings: &mut Findings) {
    // The parser would escape a space, and not refuse it.
    let is_url =
        !value.text.contains(' ') && Url::parse(value.text).is_ok_and(|url| url.has_host());
    if !is_url {
        findings.add_with(&IDN_OBJECT_INVALID, || {
            record.detail(Some(value), format!("{} is not a URL", quote(value.text)))
        });
    }
}

static IDN_OBJECT_MISSING: Rule = Rule {
    code: "RDE_IDN_OBJECT_MISSING",
    severity: Severity::Error,
    statement: "Each IDN table of the TLD is in the deposit, with its language tag as id.",
    source: "ICANN RST v2.0, rde-11",
    remedy: "Escrow an idnTableRef for each table, or correct --idn-table.",
    cases: &[In(&rst2::RDE_11)],
};

static IDN_OBJECT_UNEXPECTED: Rule = Rule {
    code: "RDE_IDN_OBJECT_UNEXPECTED",
    severity: Severity::Error,
    statement: "Each IDN table in the deposit is one that --idn-table names.",
    source: "ICANN RST v2.0, rde-11",
    remedy: "Use the table's language tag as its id, or correct --idn-table.",
    cases: &[In(&rst2::RDE_11)],
};

/// Compares the deposit's tables with the language tags of the TLD's.
pub(super) fn check(dataset: &Dataset<'_>, tags: &[String], findings: &mut Findings) {
    let index = dataset.index;
    let tables: Vec<Entry<'_>> = index
        .current_objects()
        .filter(|object| object.head.kind == Kind::IdnTable)
        .collect();
    // Language tags compare without regard to case (RFC 5646 §2.1.1).
    let has_tag = |table: &Entry<'_>, tag: &str| tag.eq_ignore_ascii_case(index.name(table));
    for table in &tables {
        if !tags.iter().any(|tag| has_tag(table, tag)) {
            let id = quote(index.name(table));
            let message = format!("{id} is not one of the TLD's IDN tables");
            findings.add_with(&IDN_OBJECT_UNEXPECTED, || index.detail(table, message));
        }
    }
    for tag in tags {
        if !tables.iter().any(|table| has_tag(table, tag)) {
            let message = format!("the TLD's IDN table {} is not in the deposit", quote(tag));
            let detail = Detail::new(message).file(&dataset.manifest.file);
            findings.add_with(&IDN_OBJECT_MISSING, || detail);
        }
    }
}
