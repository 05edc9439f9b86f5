//! The rules on values that belong to the deposit itself, and to none of its objects.

use crate::escrow::cases::integrity;
use crate::escrow::content::Manifest;
use crate::escrow::content::object::Kind;
use crate::escrow::deposit::name::DepositType;
use crate::escrow::rules::Dataset;
use crate::report::Reported::In;
use crate::report::{Detail, Findings, Rule, Severity};
use crate::support::words::{clip, count};

pub(crate) static RULES: &[&Rule] = &[
    &CONTACTS_IN_THIN_FILE,
    &PREVID_IN_FULL_DEPOSIT,
    &WATERMARK_NOT_UTC,
    &ENCODING_NOT_UTF8,
];

pub(super) fn check(dataset: &Dataset<'_>, findings: &mut Findings) {
    let manifest = dataset.manifest;
    if dataset.deposit_type == DepositType::Thin {
        check_no_contacts(manifest, findings);
    }
    if dataset.deposit_type.is_whole() {
        check_no_prev_id(manifest, findings);
    }
    check_watermark_zone(manifest, findings);
    check_encodings(manifest, findings);
}

static CONTACTS_IN_THIN_FILE: Rule = Rule {
    code: "RDE_CONTACTS_IN_THIN_FILE",
    severity: Severity::Warning,
    statement: "A thin file (bulk registration data) has no contacts. They are personal data, and it does not need them.",
    source: "Registry Agreement, Specification 4 §3.1.1",
    remedy: "Leave the contacts out of a thin file.",
    cases: &[In(&integrity::VALUES)],
};

fn check_no_contacts(manifest: &Manifest, findings: &mut Findings) {
    let contacts = manifest.count(Kind::Contact, None);
    if contacts > 0 {
        let message = format!("a thin file holds {}", count(contacts, "contact"));
        let detail = Detail::new(message).file(&manifest.file);
        findings.add(&CONTACTS_IN_THIN_FILE, detail);
    }
}

static PREVID_IN_FULL_DEPOSIT: Rule = Rule {
    code: "RDE_PREVID_IN_FULL_DEPOSIT",
    severity: Severity::Warning,
    statement: "A full deposit has no prevId.",
    source: "RFC 8909 §5.1",
    remedy: "Leave prevId out of a full deposit.",
    cases: &[In(&integrity::VALUES)],
};

fn check_no_prev_id(manifest: &Manifest, findings: &mut Findings) {
    if let Some(prev_id) = &manifest.prev_id {
        let message = format!("a full deposit has the prevId {prev_id}");
        findings.add(&PREVID_IN_FULL_DEPOSIT, manifest.at(manifest.line, message));
    }
}

static WATERMARK_NOT_UTC: Rule = Rule {
    code: "RDE_WATERMARK_NOT_UTC",
    severity: Severity::Warning,
    statement: "The watermark is in UTC, and ends in Z.",
    source: "RFC 8909 §4.1",
    remedy: "Write the watermark like 2026-01-31T00:00:00Z.",
    cases: &[In(&integrity::VALUES)],
};

fn check_watermark_zone(manifest: &Manifest, findings: &mut Findings) {
    if let Some(watermark) = &manifest.watermark
        && !watermark.ends_with('Z')
    {
        let message = format!("the watermark {watermark} does not end in Z");
        let detail = manifest.at(manifest.watermark_line, message);
        findings.add(&WATERMARK_NOT_UTC, detail);
    }
}

static ENCODING_NOT_UTF8: Rule = Rule {
    code: "RDE_ENCODING_NOT_UTF8",
    severity: Severity::Warning,
    statement: "The XML and CSV files are in UTF-8.",
    source: "RFC 8909 §7",
    remedy: "Write the file in UTF-8.",
    cases: &[In(&integrity::VALUES)],
};

fn check_encodings(manifest: &Manifest, findings: &mut Findings) {
    let mut report = |file: &str, encoding: &str| {
        let message = format!("the file is in {}, not in UTF-8", clip(encoding));
        findings.add_with(&ENCODING_NOT_UTF8, || Detail::new(message).file(file));
    };
    if let Some(encoding) = &manifest.encoding {
        report(&manifest.file, encoding);
    }
    for file in manifest.csv_files() {
        // ASCII is a subset of UTF-8.
        if file.encoding != encoding_rs::UTF_8 && !file.label.ends_with("ASCII") {
            report(&file.name, &file.label);
        }
    }
}
