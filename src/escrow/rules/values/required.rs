//! The rules that a domain, host or contact in the CSV model has a ROID and a sponsor.
//!
//! The schemas of the XML model require both, but a CSV manifest can make them optional.

use crate::escrow::cases::{integrity, rst2};
use crate::escrow::content::object::{Field, Kind, Model, Record, Role};
use crate::report::Reported::{ErrorAs, In};
use crate::report::{Findings, Rule, Severity};

pub(crate) static RULES: &[&Rule] = &[
    &DOMAIN_HAS_MISSING_ROID,
    &HOST_HAS_MISSING_ROID,
    &CONTACT_HAS_MISSING_ROID,
    &DOMAIN_HAS_MISSING_CLID,
    &HOST_HAS_MISSING_CLID,
    &CONTACT_HAS_MISSING_CLID,
];

pub(super) fn check(record: &Record<'_>, findings: &mut Findings) {
    if record.origin.model == Model::Csv && record.role == Role::Object {
        check_roid(record, findings);
        check_sponsor(record, findings);
    }
}

static DOMAIN_HAS_MISSING_ROID: Rule = Rule {
    code: "RDE_DOMAIN_HAS_MISSING_ROID",
    severity: Severity::Error,
    statement: "A domain has a ROID.",
    source: "RFC 5730 §2.8",
    remedy: "Fill in fRoid.",
    cases: &[In(&integrity::VALUES), In(&rst2::RDE_07)],
};

static HOST_HAS_MISSING_ROID: Rule = Rule {
    code: "RDE_HOST_HAS_MISSING_ROID",
    severity: Severity::Error,
    statement: "A host has a ROID.",
    source: "RFC 5730 §2.8",
    remedy: "Fill in fRoid.",
    cases: &[In(&integrity::VALUES), In(&rst2::RDE_08)],
};

static CONTACT_HAS_MISSING_ROID: Rule = Rule {
    code: "RDE_CONTACT_HAS_MISSING_ROID",
    severity: Severity::Error,
    statement: "A contact has a ROID.",
    source: "RFC 5730 §2.8",
    remedy: "Fill in fRoid.",
    cases: &[
        In(&integrity::VALUES),
        ErrorAs(&rst2::RDE_09, "RDE_CONTACT_HAS_INVALID_ROID"),
    ],
};

fn check_roid(record: &Record<'_>, findings: &mut Findings) {
    let rule = match record.kind {
        Kind::Domain => &DOMAIN_HAS_MISSING_ROID,
        Kind::Host => &HOST_HAS_MISSING_ROID,
        Kind::Contact => &CONTACT_HAS_MISSING_ROID,
        _ => return,
    };
    if record.get(Field::Roid).is_none() {
        findings.add_with(rule, || {
            record.detail(None, format!("the {} has no ROID", record.kind.noun()))
        });
    }
}

static DOMAIN_HAS_MISSING_CLID: Rule = Rule {
    code: "RDE_DOMAIN_HAS_MISSING_CLID",
    severity: Severity::Error,
    statement: "A domain has a sponsoring registrar.",
    source: "RFC 9022 §5.1.2.1.1",
    remedy: "Fill in fClID or fGurid.",
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_07)],
};

static HOST_HAS_MISSING_CLID: Rule = Rule {
    code: "RDE_HOST_HAS_MISSING_CLID",
    severity: Severity::Error,
    statement: "A host has a sponsoring registrar, even though the CSV schema makes the field optional.",
    source: "RFC 9022 §5.2.1.1",
    remedy: "Add fClID or fGurid to the host table.",
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_08)],
};

static CONTACT_HAS_MISSING_CLID: Rule = Rule {
    code: "RDE_CONTACT_HAS_MISSING_CLID",
    severity: Severity::Error,
    statement: "A contact has a sponsoring registrar.",
    source: "RFC 9022 §5.3.2.1.1",
    remedy: "Fill in fClID or fGurid.",
    cases: &[
        In(&integrity::REFERENCES),
        ErrorAs(&rst2::RDE_09, "RDE_CONTACT_HAS_UNKNOWN_CLID"),
    ],
};

fn check_sponsor(record: &Record<'_>, findings: &mut Findings) {
    let rule = match record.kind {
        Kind::Domain => &DOMAIN_HAS_MISSING_CLID,
        Kind::Host => &HOST_HAS_MISSING_CLID,
        Kind::Contact => &CONTACT_HAS_MISSING_CLID,
        _ => return,
    };
    if record.get(Field::Sponsor).is_none() && record.get(Field::SponsorByGurid).is_none() {
        findings.add_with(rule, || {
            let message = format!("the {} has no sponsoring registrar", record.kind.noun());
            record.detail(None, message)
        });
    }
}
