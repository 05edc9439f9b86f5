//! The rules of rde-10 that a registrar has an id, a name and an IANA id.

use super::require;
use crate::escrow::cases::rst2;
use crate::escrow::content::object::{Field, Record};
use crate::report::Reported::In;
use crate::report::{Findings, Rule, Severity};

pub(crate) static RULES: &[&Rule] = &[
    &REGISTRAR_HAS_MISSING_ID,
    &REGISTRAR_HAS_MISSING_NAME,
    &REGISTRAR_HAS_MISSING_GURID,
];

static REGISTRAR_HAS_MISSING_ID: Rule = Rule {
    code: "RDE_REGISTRAR_HAS_MISSING_ID",
    severity: Severity::Error,
    statement: "A registrar has an id, and not only an IANA id.",
    source: "ICANN RST v2.0, rde-10",
    remedy: "Add fId to the registrar table.",
    cases: &[In(&rst2::RDE_10)],
};

static REGISTRAR_HAS_MISSING_NAME: Rule = Rule {
    code: "RDE_REGISTRAR_HAS_MISSING_NAME",
    severity: Severity::Error,
    statement: "A registrar has a name that is not blank.",
    source: "ICANN RST v2.0, rde-10",
    remedy: "Escrow the registrar's name.",
    cases: &[In(&rst2::RDE_10)],
};

static REGISTRAR_HAS_MISSING_GURID: Rule = Rule {
    code: "RDE_REGISTRAR_HAS_MISSING_GURID",
    severity: Severity::Error,
    statement: "A registrar has an IANA id.",
    source: "ICANN RST v2.0, rde-10",
    remedy: "Add gurid to the registrar. For the registry's own accounts, use the ids that IANA has reserved.",
    cases: &[In(&rst2::RDE_10)],
};

pub(super) fn check_record(registrar: &Record<'_>, findings: &mut Findings) {
    let mut require = |field, element, rule| require(registrar, field, element, rule, findings);
    require(Field::Key, "id", &REGISTRAR_HAS_MISSING_ID);
    require(Field::RegistrarName, "name", &REGISTRAR_HAS_MISSING_NAME);
    require(Field::Gurid, "gurid", &REGISTRAR_HAS_MISSING_GURID);
}
