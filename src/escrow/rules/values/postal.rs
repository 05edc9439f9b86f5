//! The rules on the postal and e-mail addresses of contacts and registrars.

use crate::escrow::cases::{integrity, rst2};
use crate::escrow::content::object::{Kind, Record, Value};
use crate::escrow::index::{Flags, ObjectIndex, WholeObject};
use crate::escrow::rules::syntax::{is_country, is_email};
use crate::report::Reported::{ErrorIn, In};
use crate::report::{Findings, Rule, Severity};
use crate::support::words::quote;

pub(crate) static RULES: &[&Rule] = &[
    &CONTACT_HAS_MULTIPLE_POSTALINFO_TYPES,
    &INT_ADDRESS_NOT_ASCII,
    &CONTACT_HAS_INVALID_CC,
    &REGISTRAR_HAS_INVALID_CC,
    &CONTACT_HAS_INVALID_EMAIL,
    &REGISTRAR_HAS_INVALID_EMAIL,
];

static CONTACT_HAS_MULTIPLE_POSTALINFO_TYPES: Rule = Rule {
    code: "RDE_CONTACT_HAS_MULTIPLE_POSTALINFO_TYPES",
    severity: Severity::Warning,
    statement: "A contact has at most one address of each type, int and loc.",
    source: "RFC 5733 §2.4",
    remedy: "Keep one address per type.",
    cases: &[In(&integrity::VALUES), ErrorIn(&rst2::RDE_09)],
};

pub(super) fn check_address_types(
    index: &ObjectIndex,
    object: &WholeObject<'_>,
    findings: &mut Findings,
) {
    if object.kind() == Kind::Contact && object.flags.contains(Flags::POSTAL_TWICE) {
        findings.add_with(&CONTACT_HAS_MULTIPLE_POSTALINFO_TYPES, || {
            let message = "the contact has two addresses of the same type";
            index.detail(&object.entry, message)
        });
    }
}

static INT_ADDRESS_NOT_ASCII: Rule = Rule {
    code: "RDE_INT_ADDRESS_NOT_ASCII",
    severity: Severity::Warning,
    statement: "A postal address of type int contains only ASCII.",
    source: "RFC 9022 §4.6.3",
    remedy: "Escrow the address as type loc, or transliterate it.",
    cases: &[In(&integrity::VALUES)],
};

pub(super) fn check_int_text(record: &Record<'_>, value: &Value<'_>, findings: &mut Findings) {
    if !value.text.is_ascii() {
        findings.add_of_kind(&INT_ADDRESS_NOT_ASCII, record.kind, || {
            let text = quote(value.text);
            let message = format!("{text} is not ASCII, but is in an address of type int");
            record.detail(Some(value), message)
        });
    }
}

const USE_COUNTRY_CODE: &str = "Use the country's two capital letters, such as GB.";

static CONTACT_HAS_INVALID_CC: Rule = Rule {
    code: "RDE_CONTACT_HAS_INVALID_CC",
    severity: Severity::Warning,
    statement: "A contact's country code is in ISO 3166-1.",
    source: "RFC 9022 §4.2",
    remedy: USE_COUNTRY_CODE,
    cases: &[In(&integrity::VALUES), ErrorIn(&rst2::RDE_09)],
};

static REGISTRAR_HAS_INVALID_CC: Rule = Rule {
    code: "RDE_REGISTRAR_HAS_INVALID_CC",
    severity: Severity::Warning,
    statement: "A registrar's country code is in ISO 3166-1.",
    source: "RFC 9022 §4.2",
    remedy: USE_COUNTRY_CODE,
    cases: &[In(&integrity::VALUES)],
};

pub(super) fn check_country(record: &Record<'_>, value: &Value<'_>, findings: &mut Findings) {
    if is_country(value.text) {
        return;
    }
    let rule = match record.kind {
        Kind::Registrar => &REGISTRAR_HAS_INVALID_CC,
        _ => &CONTACT_HAS_INVALID_CC,
    };
    findings.add_with(rule, || {
        let message = format!("{} is not a country code of ISO 3166-1", quote(value.text));
        record.detail(Some(value), message)
    });
}

static CONTACT_HAS_INVALID_EMAIL: Rule = Rule {
    code: "RDE_CONTACT_HAS_INVALID_EMAIL",
    severity: Severity::Warning,
    statement: "A contact's e-mail address is well-formed.",
    source: "RFC 5322 §3.4.1",
    remedy: "Correct the address.",
    cases: &[In(&integrity::VALUES), ErrorIn(&rst2::RDE_09)],
};

static REGISTRAR_HAS_INVALID_EMAIL: Rule = Rule {
    code: "RDE_REGISTRAR_HAS_INVALID_EMAIL",
    severity: Severity::Warning,
    statement: "A registrar's e-mail address is well-formed.",
    source: "RFC 5322 §3.4.1",
    remedy: "Correct the address.",
    cases: &[In(&integrity::VALUES)],
};

pub(super) fn check_email(record: &Record<'_>, value: &Value<'_>, findings: &mut Findings) {
    if is_email(value.text) {
        return;
    }
    let rule = match record.kind {
        Kind::Registrar => &REGISTRAR_HAS_INVALID_EMAIL,
        _ => &CONTACT_HAS_INVALID_EMAIL,
    };
    findings.add_with(rule, || {
        let message = format!("{} is not an e-mail address", quote(value.text));
        record.detail(Some(value), message)
    });
}
