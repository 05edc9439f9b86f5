//! The rules on references to contacts, hosts, IDN tables and original domains.

use super::Reference;
use crate::escrow::cases::{integrity, rst2};
use crate::escrow::content::object::{Field, Kind};
use crate::report::Reported::In;
use crate::report::{Rule, Severity};

pub(crate) static RULES: &[&Rule] = &[
    &DOMAIN_HAS_INVALID_REGISTRANT,
    &DOMAIN_HAS_MISSING_CONTACT,
    &DOMAIN_HAS_MISSING_NAMESERVER,
    &DOMAIN_IDN_TABLE,
    &NNDN_IDN_TABLE,
    &ORIGINAL_NAME_MISSING,
];

/// The reference that `field` makes in an object of `kind`, unless it names a registrar.
pub(super) fn reference(kind: Kind, field: Field) -> Option<Reference> {
    let reference = |role, rule| Some(Reference { role, rule });
    match field {
        Field::Registrant => reference("registrant", &DOMAIN_HAS_INVALID_REGISTRANT),
        Field::Contact => reference("contact", &DOMAIN_HAS_MISSING_CONTACT),
        Field::HostByName => reference("name server", &DOMAIN_HAS_MISSING_NAMESERVER),
        Field::HostByRoid => reference("name server with the ROID", &DOMAIN_HAS_MISSING_NAMESERVER),
        Field::IdnTable if kind == Kind::Nndn => reference("IDN table", &NNDN_IDN_TABLE),
        Field::IdnTable => reference("IDN table", &DOMAIN_IDN_TABLE),
        Field::OriginalName => reference("original domain", &ORIGINAL_NAME_MISSING),
        _ => None,
    }
}

const ESCROW_CONTACTS: &str = "Escrow every contact that a domain uses.";
const ESCROW_IDN_TABLES: &str = "Escrow an idnTableRef for every table in use.";

static DOMAIN_HAS_INVALID_REGISTRANT: Rule = Rule {
    code: "RDE_DOMAIN_HAS_INVALID_REGISTRANT",
    severity: Severity::Error,
    statement: "A domain's registrant is escrowed.",
    source: "RFC 9022 §8",
    remedy: ESCROW_CONTACTS,
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_07)],
};

static DOMAIN_HAS_MISSING_CONTACT: Rule = Rule {
    code: "RDE_DOMAIN_HAS_MISSING_CONTACT",
    severity: Severity::Error,
    statement: "A domain's admin, tech and billing contacts are escrowed.",
    source: "RFC 9022 §8",
    remedy: ESCROW_CONTACTS,
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_07)],
};

static DOMAIN_HAS_MISSING_NAMESERVER: Rule = Rule {
    code: "RDE_DOMAIN_HAS_MISSING_NAMESERVER",
    severity: Severity::Error,
    statement: "The host objects that a domain uses, by name or by ROID, are escrowed.",
    source: "RFC 5731 §1.1",
    remedy: "Escrow every host that a domain uses.",
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_07)],
};

static DOMAIN_IDN_TABLE: Rule = Rule {
    code: "RDE_IDN_OBJECT_MISSING",
    severity: Severity::Error,
    statement: "A domain's IDN table is escrowed.",
    source: "RFC 9022 §8",
    remedy: ESCROW_IDN_TABLES,
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_07)],
};

static NNDN_IDN_TABLE: Rule = Rule {
    code: "RDE_IDN_OBJECT_MISSING",
    severity: Severity::Error,
    statement: "An NNDN's IDN table is escrowed.",
    source: "RFC 9022 §8",
    remedy: ESCROW_IDN_TABLES,
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_12)],
};

static ORIGINAL_NAME_MISSING: Rule = Rule {
    code: "RDE_ORIGINAL_NAME_MISSING",
    severity: Severity::Warning,
    statement: "The originalName of a domain or an NNDN refers to an escrowed domain.",
    source: "RFC 9022 §5.1.1.1, §5.6.1.1",
    remedy: "Escrow the original domain. If it no longer exists, release its variants.",
    cases: &[In(&integrity::REFERENCES)],
};
