//! What the XML model demands of the values in a row, which no manifest can switch off.
//!
//! RFC 9022 §4.6.2.1 lets a manifest override a field's `type` and `isRequired`. A file that keeps
//! to such a definition is valid CSV, but no registry can be rebuilt from it.

use crate::escrow::cases::{integrity, rst2};
use crate::escrow::content::object::{Field, Kind};
use crate::report::Reported::{ErrorAs, In};
use crate::report::{Rule, Severity};

pub(crate) static RULES: &[&Rule] = &[
    &DOMAIN_HAS_MALFORMED_ROID,
    &HOST_HAS_MALFORMED_ROID,
    &CONTACT_HAS_MALFORMED_ROID,
    &DOMAIN_HAS_MALFORMED_STATUS,
    &HOST_HAS_MALFORMED_STATUS,
    &CONTACT_HAS_MALFORMED_STATUS,
    &DOMAIN_HAS_MALFORMED_CRDATE,
    &DOMAIN_HAS_MALFORMED_EXDATE,
    &CONTACT_HAS_MALFORMED_CC,
    &CONTACT_HAS_MISSING_EMAIL,
    &REGISTRAR_HAS_INVALID_ID,
    &REGISTRAR_HAS_INVALID_NAME,
    &REGISTRAR_HAS_MALFORMED_GURID,
    &DOMAIN_HAS_INVALID_ROWS,
    &HOST_HAS_INVALID_ROWS,
    &CONTACT_HAS_INVALID_ROWS,
    &REGISTRAR_HAS_INVALID_ROWS,
    &IDN_TABLE_HAS_INVALID_ROWS,
    &NNDN_HAS_INVALID_ROWS,
];

static DOMAIN_HAS_MALFORMED_ROID: Rule = Rule {
    code: "RDE_DOMAIN_HAS_INVALID_ROID",
    severity: Severity::Error,
    statement: "A domain's ROID has the form that EPP gives it. A CSV manifest cannot relax this.",
    source: "RFC 5730 §2.8",
    remedy: "Write the ROID like D123-EXAMPLE.",
    cases: &[In(&integrity::VALUES), In(&rst2::RDE_07)],
};

static HOST_HAS_MALFORMED_ROID: Rule = Rule {
    code: "RDE_HOST_HAS_INVALID_ROID",
    severity: Severity::Error,
    statement: "A host's ROID has the form that EPP gives it. A CSV manifest cannot relax this.",
    source: "RFC 5730 §2.8",
    remedy: "Write the ROID like D123-EXAMPLE.",
    cases: &[In(&integrity::VALUES), In(&rst2::RDE_08)],
};

static CONTACT_HAS_MALFORMED_ROID: Rule = Rule {
    code: "RDE_CONTACT_HAS_INVALID_ROID",
    severity: Severity::Error,
    statement: "A contact's ROID has the form that EPP gives it. A CSV manifest cannot relax this.",
    source: "RFC 5730 §2.8",
    remedy: "Write the ROID like D123-EXAMPLE.",
    cases: &[In(&integrity::VALUES), In(&rst2::RDE_09)],
};

pub(crate) static DOMAIN_HAS_MALFORMED_STATUS: Rule = Rule {
    code: "RDE_DOMAIN_HAS_INVALID_STATUS",
    severity: Severity::Error,
    statement: "A domain has at most 11 statuses, each one that EPP defines. A CSV manifest cannot relax this.",
    source: "RFC 9022 §5.1.1.1",
    remedy: "Escrow the statuses that an EPP info command would show.",
    cases: &[In(&integrity::VALUES), In(&rst2::RDE_07)],
};

pub(crate) static HOST_HAS_MALFORMED_STATUS: Rule = Rule {
    code: "RDE_HOST_HAS_INVALID_STATUS",
    severity: Severity::Error,
    statement: "A host has at most 7 statuses, each one that EPP defines. A CSV manifest cannot relax this.",
    source: "RFC 9022 §5.2.1.1",
    remedy: "Escrow the statuses that an EPP info command would show.",
    cases: &[In(&integrity::VALUES), In(&rst2::RDE_08)],
};

pub(crate) static CONTACT_HAS_MALFORMED_STATUS: Rule = Rule {
    code: "RDE_CONTACT_HAS_INVALID_STATUS",
    severity: Severity::Error,
    statement: "A contact has at most 7 statuses, each one that EPP defines. A CSV manifest cannot relax this.",
    source: "RFC 9022 §5.3.1.1",
    remedy: "Escrow the statuses that an EPP info command would show.",
    cases: &[
        In(&integrity::VALUES),
        ErrorAs(&rst2::RDE_09, "RDE_INVALID_CSV"),
    ],
};

static DOMAIN_HAS_MALFORMED_CRDATE: Rule = Rule {
    code: "RDE_DOMAIN_HAS_INVALID_CRDATE",
    severity: Severity::Error,
    statement: "A domain's creation date is a date and time. A CSV manifest cannot relax this.",
    source: "RFC 9022 §5.1.1.1",
    remedy: "Write the date like 2026-01-31T12:00:00Z.",
    cases: &[In(&integrity::VALUES), In(&rst2::RDE_07)],
};

static DOMAIN_HAS_MALFORMED_EXDATE: Rule = Rule {
    code: "RDE_DOMAIN_HAS_INVALID_EXDATE",
    severity: Severity::Error,
    statement: "A domain's expiry date is a date and time. A CSV manifest cannot relax this.",
    source: "RFC 9022 §5.1.1.1",
    remedy: "Write the date like 2026-01-31T12:00:00Z.",
    cases: &[In(&integrity::VALUES), In(&rst2::RDE_07)],
};

static CONTACT_HAS_MALFORMED_CC: Rule = Rule {
    code: "RDE_CONTACT_HAS_INVALID_CC",
    severity: Severity::Error,
    statement: "Each address of a contact has a country code of two characters. A CSV manifest cannot relax this.",
    source: "RFC 9022 §5.3.1.1",
    remedy: "Use the country's two capital letters, such as GB.",
    cases: &[In(&integrity::VALUES), In(&rst2::RDE_09)],
};

static CONTACT_HAS_MISSING_EMAIL: Rule = Rule {
    code: "RDE_CONTACT_HAS_INVALID_EMAIL",
    severity: Severity::Error,
    statement: "A contact has an e-mail address. A CSV manifest cannot relax this.",
    source: "RFC 9022 §5.3.1.1",
    remedy: "Fill in the contact's fEmail.",
    cases: &[In(&integrity::VALUES), In(&rst2::RDE_09)],
};

static REGISTRAR_HAS_INVALID_ID: Rule = Rule {
    code: "RDE_REGISTRAR_HAS_INVALID_ID",
    severity: Severity::Error,
    statement: "A registrar's id has 3 to 16 characters. A CSV manifest cannot relax this.",
    source: "RFC 9022 §5.4.1.1",
    remedy: "Use the registrar's EPP client id.",
    cases: &[In(&integrity::VALUES), In(&rst2::RDE_10)],
};

static REGISTRAR_HAS_INVALID_NAME: Rule = Rule {
    code: "RDE_REGISTRAR_HAS_INVALID_NAME",
    severity: Severity::Error,
    statement: "A registrar's name has 1 to 255 characters. A CSV manifest cannot relax this.",
    source: "RFC 9022 §5.4.1.1",
    remedy: "Escrow the registrar's name, shortened if need be.",
    cases: &[In(&integrity::VALUES), In(&rst2::RDE_10)],
};

static REGISTRAR_HAS_MALFORMED_GURID: Rule = Rule {
    code: "RDE_REGISTRAR_HAS_INVALID_GURID",
    severity: Severity::Error,
    statement: "A registrar's IANA id is a whole number from 1. A CSV manifest cannot relax this.",
    source: "RFC 9022 §5.4.1.1",
    remedy: "Write only the number.",
    cases: &[In(&integrity::VALUES), In(&rst2::RDE_10)],
};

pub(crate) static DOMAIN_HAS_INVALID_ROWS: Rule = Rule {
    code: "RDE_DOMAIN_HAS_INVALID_ROWS",
    severity: Severity::Error,
    statement: "A domain's CSV rows meet the XML model's rules: the required values are present, have the right type, and do not occur too often. The manifest cannot relax this.",
    source: "RFC 9022 §5.1.1.1",
    remedy: "Write the same values as an XML deposit would need. RFC 9022 §5 lists them.",
    cases: &[
        In(&integrity::VALUES),
        ErrorAs(&rst2::RDE_07, "RDE_INVALID_CSV"),
    ],
};

pub(crate) static HOST_HAS_INVALID_ROWS: Rule = Rule {
    code: "RDE_HOST_HAS_INVALID_ROWS",
    severity: Severity::Error,
    statement: "A host's CSV rows meet the XML model's rules: the required values are present, have the right type, and do not occur too often. The manifest cannot relax this.",
    source: "RFC 9022 §5.2.1.1",
    remedy: "Write the same values as an XML deposit would need. RFC 9022 §5 lists them.",
    cases: &[
        In(&integrity::VALUES),
        ErrorAs(&rst2::RDE_08, "RDE_INVALID_CSV"),
    ],
};

pub(crate) static CONTACT_HAS_INVALID_ROWS: Rule = Rule {
    code: "RDE_CONTACT_HAS_INVALID_ROWS",
    severity: Severity::Error,
    statement: "A contact's CSV rows meet the XML model's rules: the required values are present, have the right type, and do not occur too often. The manifest cannot relax this.",
    source: "RFC 9022 §5.3.1.1",
    remedy: "Write the same values as an XML deposit would need. RFC 9022 §5 lists them.",
    cases: &[
        In(&integrity::VALUES),
        ErrorAs(&rst2::RDE_09, "RDE_INVALID_CSV"),
    ],
};

static REGISTRAR_HAS_INVALID_ROWS: Rule = Rule {
    code: "RDE_REGISTRAR_HAS_INVALID_ROWS",
    severity: Severity::Error,
    statement: "A registrar's CSV rows meet the XML model's rules: the required values are present, have the right type, and do not occur too often. The manifest cannot relax this.",
    source: "RFC 9022 §5.4.1.1",
    remedy: "Write the same values as an XML deposit would need. RFC 9022 §5 lists them.",
    cases: &[
        In(&integrity::VALUES),
        ErrorAs(&rst2::RDE_10, "RDE_INVALID_CSV"),
    ],
};

static IDN_TABLE_HAS_INVALID_ROWS: Rule = Rule {
    code: "RDE_IDN_OBJECT_INVALID",
    severity: Severity::Error,
    statement: "An IDN table's CSV rows meet the XML model's rules: the required values are present, have the right type, and do not occur too often. The manifest cannot relax this.",
    source: "RFC 9022 §5.5.1.1",
    remedy: "Write the same values as an XML deposit would need. RFC 9022 §5 lists them.",
    cases: &[In(&integrity::VALUES), In(&rst2::RDE_11)],
};

static NNDN_HAS_INVALID_ROWS: Rule = Rule {
    code: "RDE_NNDN_HAS_INVALID_ROWS",
    severity: Severity::Error,
    statement: "An NNDN's CSV rows meet the XML model's rules: the required values are present, have the right type, and do not occur too often. The manifest cannot relax this.",
    source: "RFC 9022 §5.6.1.1",
    remedy: "Write the same values as an XML deposit would need. RFC 9022 §5 lists them.",
    cases: &[
        In(&integrity::VALUES),
        ErrorAs(&rst2::RDE_12, "RDE_INVALID_CSV"),
    ],
};

/// The rule that a missing or malformed value of this meaning breaks.
pub(super) fn rule_for(kind: Kind, meaning: Option<Field>) -> &'static Rule {
    match (kind, meaning) {
        (Kind::Domain, Some(Field::Roid)) => &DOMAIN_HAS_MALFORMED_ROID,
        (Kind::Domain, Some(Field::Status | Field::RgpStatus)) => &DOMAIN_HAS_MALFORMED_STATUS,
        (Kind::Domain, Some(Field::Created)) => &DOMAIN_HAS_MALFORMED_CRDATE,
        (Kind::Domain, Some(Field::Expires)) => &DOMAIN_HAS_MALFORMED_EXDATE,
        (Kind::Domain, _) => &DOMAIN_HAS_INVALID_ROWS,
        (Kind::Host, Some(Field::Roid)) => &HOST_HAS_MALFORMED_ROID,
        (Kind::Host, Some(Field::Status)) => &HOST_HAS_MALFORMED_STATUS,
        (Kind::Host, _) => &HOST_HAS_INVALID_ROWS,
        (Kind::Contact, Some(Field::Roid)) => &CONTACT_HAS_MALFORMED_ROID,
        (Kind::Contact, Some(Field::Status)) => &CONTACT_HAS_MALFORMED_STATUS,
        (Kind::Contact, Some(Field::Country)) => &CONTACT_HAS_MALFORMED_CC,
        (Kind::Contact, Some(Field::Email)) => &CONTACT_HAS_MISSING_EMAIL,
        (Kind::Contact, _) => &CONTACT_HAS_INVALID_ROWS,
        (Kind::Registrar, Some(Field::Key)) => &REGISTRAR_HAS_INVALID_ID,
        (Kind::Registrar, Some(Field::RegistrarName)) => &REGISTRAR_HAS_INVALID_NAME,
        (Kind::Registrar, Some(Field::Gurid)) => &REGISTRAR_HAS_MALFORMED_GURID,
        (Kind::Registrar, _) => &REGISTRAR_HAS_INVALID_ROWS,
        (Kind::IdnTable, _) => &IDN_TABLE_HAS_INVALID_ROWS,
        (Kind::Nndn, _) => &NNDN_HAS_INVALID_ROWS,
        (Kind::Other, _) => unreachable!("an extension's object has no standard table"),
    }
}
