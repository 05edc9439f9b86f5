//! The rules that a manifest agrees with the profile, with its own type and with its file name.

use super::Manifest;
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::content::located;
use crate::escrow::deposit::name::{DepositType, FileName};
use crate::report::Reported::{ErrorAs, In, WarningIn};
use crate::report::{Findings, Rule, Severity};
use crate::support::words::{clip, quote};
use crate::xml::Schema;

pub(crate) static RULES: &[&Rule] = &[
    &UNAPPROVED_MENU_ENTRY,
    &TYPE_MISMATCH,
    &INCREMENTAL_AS_DIFF,
    &WATERMARK_MISMATCH,
    &DELETES_IN_FULL,
    &PREV_ID_MISSING,
];

static UNAPPROVED_MENU_ENTRY: Rule = Rule {
    code: "RDE_UNAPPROVED_EXTENSION",
    severity: Severity::Error,
    statement: "Every menu entry is a namespace of the approved profile.",
    source: "ICANN PDT, DataEscrowProfile; RFC 9022 §7",
    remedy: "Remove the extension. If ICANN has approved it, give its schema with --schemas.",
    cases: &[In(&pdt::PROFILE), WarningIn(&rst2::RDE_04)],
};

static TYPE_MISMATCH: Rule = Rule {
    code: "RDE_DEPOSIT_TYPE_MISMATCH",
    severity: Severity::Error,
    statement: "The deposit's type is the one in its file name: FULL for full and thin, DIFF for diff.",
    source: "ICANN PDT, DataEscrowContent01 step 3a",
    remedy: "Make the type attribute and the file name agree.",
    cases: &[
        In(&pdt::CONTENT),
        ErrorAs(&rst2::RDE_01, "RDE_INVALID_FILENAME"),
    ],
};

static INCREMENTAL_AS_DIFF: Rule = Rule {
    code: "RDE_INCREMENTAL_NAMED_DIFF",
    severity: Severity::Warning,
    statement: "A file named diff has the type DIFF. ICANN's test does not accept INCR there.",
    source: "ICANN PDT, DataEscrowContent02 step 3a",
    remedy: "Ask the escrow agent whether it accepts incremental deposits, and how to name them.",
    cases: &[In(&pdt::CONTENT)],
};

pub(crate) static WATERMARK_MISMATCH: Rule = Rule {
    code: "RDE_WATERMARK_DATE_MISMATCH",
    severity: Severity::Error,
    statement: "The date part of the watermark is the date in the file name.",
    source: "ICANN PDT, DataEscrowContent01 step 3b",
    remedy: "Use the watermark's date in the file names, not the day on which the files are made.",
    cases: &[In(&pdt::CONTENT), WarningIn(&rst2::RDE_01)],
};

static DELETES_IN_FULL: Rule = Rule {
    code: "RDE_DELETES_IN_FULL_DEPOSIT",
    severity: Severity::Error,
    statement: "A full deposit has no deletes element, not even an empty one.",
    source: "RFC 8909 §5.1.3",
    remedy: "Remove the <deletes> element from the full deposit.",
    cases: &[In(&pdt::CONTENT), WarningIn(&rst2::RDE_04)],
};

static PREV_ID_MISSING: Rule = Rule {
    code: "RDE_PREVID_MISSING",
    severity: Severity::Error,
    statement: "A differential deposit has a prevId.",
    source: "RFC 8909 §5.1",
    remedy: "Set prevId to the id of the deposit before this one.",
    cases: &[In(&pdt::CONTENT), WarningIn(&rst2::RDE_04)],
};

pub(crate) fn check(
    manifest: &Manifest,
    name: &FileName,
    schema: &Schema,
    findings: &mut Findings,
) {
    check_menu(manifest, schema, findings);
    // Without a valid type the deposit breaks the schema, and that has been reported.
    let Some(stated) = manifest.stated_type() else {
        return;
    };
    let at_type = |message: &str| {
        let location = manifest.locations.type_attribute.clone();
        located(manifest.at(manifest.line, message), location)
    };
    let deposit_type = manifest.deposit_type(name.deposit_type).unwrap_or(stated);
    if deposit_type.attribute() != stated.attribute() {
        let message = format!(
            "the type is {}, but the file name says {}",
            stated.attribute(),
            deposit_type.attribute()
        );
        findings.add(&TYPE_MISMATCH, at_type(&message));
    } else if deposit_type == DepositType::Incr && name.deposit_type == Some(DepositType::Diff) {
        let message = "the type is INCR, but the file name says DIFF";
        findings.add(&INCREMENTAL_AS_DIFF, at_type(message));
    }
    check_watermark(manifest, name, findings);
    if deposit_type.is_whole()
        && let Some(line) = manifest.deletes_line
    {
        let message = "a full deposit has a <deletes> element";
        let location = manifest.locations.deletes.clone();
        findings.add(
            &DELETES_IN_FULL,
            located(manifest.at(line, message), location),
        );
    }
    if deposit_type == DepositType::Diff && manifest.prev_id.is_none() {
        let message = "a differential deposit has no prevId attribute";
        findings.add(&PREV_ID_MISSING, at_type(message));
    }
}

fn check_menu(manifest: &Manifest, schema: &Schema, findings: &mut Findings) {
    for entry in &manifest.menu {
        if !schema.covers(&entry.uri) {
            findings.add_of_kind(&UNAPPROVED_MENU_ENTRY, &entry.uri, || {
                let uri = clip(&entry.uri);
                let message = format!("the menu lists {uri}, which is not in the approved profile");
                manifest.at(entry.line, message)
            });
        }
    }
}

fn check_watermark(manifest: &Manifest, name: &FileName, findings: &mut Findings) {
    if let Some(date) = name.date
        && let Some(watermark) = &manifest.watermark
        && !watermark.starts_with(&date.to_string())
    {
        let watermark = quote(watermark);
        let message = format!("the watermark is {watermark}, but the file name's date is {date}");
        let detail = manifest.at(manifest.watermark_line, message);
        let location = manifest.locations.watermark.clone();
        findings.add(&WATERMARK_MISMATCH, located(detail, location));
    }
}
