//! The rules on references to registrars. ICANN has a code for each kind of object and field.

use super::Reference;
use crate::escrow::cases::{integrity, rst2};
use crate::escrow::content::object::{Field, Kind};
use crate::report::Reported::{ErrorAs, In, WarningIn};
use crate::report::{Rule, Severity};

pub(crate) static RULES: &[&Rule] = &[
    &DOMAIN_HAS_INVALID_CLID,
    &DOMAIN_HAS_INVALID_CRRR,
    &DOMAIN_HAS_INVALID_UPRR,
    &DOMAIN_HAS_INVALID_RERR,
    &DOMAIN_HAS_INVALID_ACRR,
    &HOST_HAS_INVALID_CLID,
    &HOST_HAS_INVALID_CRRR,
    &HOST_HAS_INVALID_UPRR,
    &CONTACT_HAS_UNKNOWN_CLID,
    &CONTACT_HAS_UNKNOWN_CRRR,
    &CONTACT_HAS_UNKNOWN_UPRR,
    &CONTACT_HAS_UNKNOWN_RERR,
    &CONTACT_HAS_UNKNOWN_ACRR,
    &REGISTRAR_REFERENCE,
];

/// The reference to a registrar that `field` makes in an object of `kind`.
pub(super) fn reference(kind: Kind, field: Field) -> Reference {
    Reference {
        role: role(field),
        rule: rule(kind, field),
    }
}

fn role(field: Field) -> &'static str {
    match field {
        Field::Sponsor => "sponsoring registrar",
        Field::SponsorByGurid => "sponsoring registrar with the IANA id",
        Field::Creator => "creating registrar",
        Field::Updater => "updating registrar",
        Field::TransferRequester => "requesting registrar",
        _ => "acting registrar",
    }
}

fn rule(kind: Kind, field: Field) -> &'static Rule {
    match (kind, field) {
        (Kind::Domain, Field::Sponsor | Field::SponsorByGurid) => &DOMAIN_HAS_INVALID_CLID,
        (Kind::Domain, Field::Creator) => &DOMAIN_HAS_INVALID_CRRR,
        (Kind::Domain, Field::Updater) => &DOMAIN_HAS_INVALID_UPRR,
        (Kind::Domain, Field::TransferRequester) => &DOMAIN_HAS_INVALID_RERR,
        (Kind::Domain, Field::TransferActor) => &DOMAIN_HAS_INVALID_ACRR,
        (Kind::Host, Field::Sponsor | Field::SponsorByGurid) => &HOST_HAS_INVALID_CLID,
        (Kind::Host, Field::Creator) => &HOST_HAS_INVALID_CRRR,
        (Kind::Host, Field::Updater) => &HOST_HAS_INVALID_UPRR,
        (Kind::Contact, Field::Sponsor | Field::SponsorByGurid) => &CONTACT_HAS_UNKNOWN_CLID,
        (Kind::Contact, Field::Creator) => &CONTACT_HAS_UNKNOWN_CRRR,
        (Kind::Contact, Field::Updater) => &CONTACT_HAS_UNKNOWN_UPRR,
        (Kind::Contact, Field::TransferRequester) => &CONTACT_HAS_UNKNOWN_RERR,
        (Kind::Contact, Field::TransferActor) => &CONTACT_HAS_UNKNOWN_ACRR,
        _ => &REGISTRAR_REFERENCE,
    }
}

const ESCROW_REGISTRARS: &str =
    "Escrow every registrar that an object refers to, including terminated registrars.";

static DOMAIN_HAS_INVALID_CLID: Rule = Rule {
    code: "RDE_DOMAIN_HAS_INVALID_CLID",
    severity: Severity::Error,
    statement: "The registrar that sponsors a domain is escrowed.",
    source: "RFC 9022 §8",
    remedy: ESCROW_REGISTRARS,
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_07)],
};

static DOMAIN_HAS_INVALID_CRRR: Rule = Rule {
    code: "RDE_DOMAIN_HAS_INVALID_CRRR",
    severity: Severity::Error,
    statement: "The registrar that created a domain is escrowed.",
    source: "RFC 9022 §8",
    remedy: ESCROW_REGISTRARS,
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_07)],
};

static DOMAIN_HAS_INVALID_UPRR: Rule = Rule {
    code: "RDE_DOMAIN_HAS_INVALID_UPRR",
    severity: Severity::Error,
    statement: "The registrar that last updated a domain is escrowed.",
    source: "RFC 9022 §8",
    remedy: ESCROW_REGISTRARS,
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_07)],
};

static DOMAIN_HAS_INVALID_RERR: Rule = Rule {
    code: "RDE_DOMAIN_HAS_INVALID_RERR",
    severity: Severity::Error,
    statement: "The registrar that requested the transfer of a domain is escrowed.",
    source: "RFC 9022 §8",
    remedy: ESCROW_REGISTRARS,
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_07)],
};

static DOMAIN_HAS_INVALID_ACRR: Rule = Rule {
    code: "RDE_DOMAIN_HAS_INVALID_ACRR",
    severity: Severity::Error,
    statement: "The registrar that acts on the transfer of a domain is escrowed.",
    source: "RFC 9022 §8",
    remedy: ESCROW_REGISTRARS,
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_07)],
};

static HOST_HAS_INVALID_CLID: Rule = Rule {
    code: "RDE_HOST_HAS_INVALID_CLID",
    severity: Severity::Error,
    statement: "The registrar that sponsors a host is escrowed.",
    source: "RFC 9022 §8",
    remedy: ESCROW_REGISTRARS,
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_08)],
};

static HOST_HAS_INVALID_CRRR: Rule = Rule {
    code: "RDE_HOST_HAS_INVALID_CRRR",
    severity: Severity::Error,
    statement: "The registrar that created a host is escrowed.",
    source: "RFC 9022 §8",
    remedy: ESCROW_REGISTRARS,
    cases: &[
        In(&integrity::REFERENCES),
        ErrorAs(&rst2::RDE_08, "RDE_HOST_HAS_INVALID_CLID"),
    ],
};

static HOST_HAS_INVALID_UPRR: Rule = Rule {
    code: "RDE_HOST_HAS_INVALID_UPRR",
    severity: Severity::Error,
    statement: "The registrar that last updated a host is escrowed.",
    source: "RFC 9022 §8",
    remedy: ESCROW_REGISTRARS,
    cases: &[
        In(&integrity::REFERENCES),
        ErrorAs(&rst2::RDE_08, "RDE_HOST_HAS_INVALID_CLID"),
    ],
};

static CONTACT_HAS_UNKNOWN_CLID: Rule = Rule {
    code: "RDE_CONTACT_HAS_UNKNOWN_CLID",
    severity: Severity::Error,
    statement: "The registrar that sponsors a contact is escrowed.",
    source: "RFC 9022 §8",
    remedy: ESCROW_REGISTRARS,
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_09)],
};

static CONTACT_HAS_UNKNOWN_CRRR: Rule = Rule {
    code: "RDE_CONTACT_HAS_UNKNOWN_CRRR",
    severity: Severity::Error,
    statement: "The registrar that created a contact is escrowed.",
    source: "RFC 9022 §8",
    remedy: ESCROW_REGISTRARS,
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_09)],
};

static CONTACT_HAS_UNKNOWN_UPRR: Rule = Rule {
    code: "RDE_CONTACT_HAS_UNKNOWN_UPRR",
    severity: Severity::Error,
    statement: "The registrar that last updated a contact is escrowed.",
    source: "RFC 9022 §8",
    remedy: ESCROW_REGISTRARS,
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_09)],
};

static CONTACT_HAS_UNKNOWN_RERR: Rule = Rule {
    code: "RDE_CONTACT_HAS_UNKNOWN_RERR",
    severity: Severity::Error,
    statement: "The registrar that requested the transfer of a contact is escrowed.",
    source: "RFC 9022 §8",
    remedy: ESCROW_REGISTRARS,
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_09)],
};

static CONTACT_HAS_UNKNOWN_ACRR: Rule = Rule {
    code: "RDE_CONTACT_HAS_UNKNOWN_ACRR",
    severity: Severity::Error,
    statement: "The registrar that acts on the transfer of a contact is escrowed.",
    source: "RFC 9022 §8",
    remedy: ESCROW_REGISTRARS,
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_09)],
};

static REGISTRAR_REFERENCE: Rule = Rule {
    code: "RDE_REGISTRAR_REFERENCE_MISSING",
    severity: Severity::Error,
    statement: "A registrar that any other field refers to is escrowed.",
    source: "RFC 9022 §8",
    remedy: ESCROW_REGISTRARS,
    cases: &[In(&integrity::REFERENCES), WarningIn(&rst2::RDE_10)],
};
