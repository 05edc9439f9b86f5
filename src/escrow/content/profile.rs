//! The rule that a deposit keeps to the approved profile. The XML and the CSV reader both raise it.

use crate::escrow::cases::{pdt, rst2};
use crate::report::Reported::{ErrorAs, In};
use crate::report::{Rule, Severity};

pub(super) static RULES: &[&Rule] = &[&UNAPPROVED_EXTENSION];

pub(super) static UNAPPROVED_EXTENSION: Rule = Rule {
    code: "RDE_UNAPPROVED_EXTENSION",
    severity: Severity::Error,
    statement: "Every element and CSV field belongs to a namespace of the approved profile.",
    source: "ICANN PDT, DataEscrowProfile; RFC 9022 §7",
    remedy: "Remove the extension. If ICANN has approved it, give its schema with --schemas.",
    cases: &[
        In(&pdt::PROFILE),
        ErrorAs(&rst2::RDE_04, "RDE_SCHEMA_VALIDATION_ERROR"),
    ],
};
