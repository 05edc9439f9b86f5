//! The rules of epp-14 on the commands that must be refused.

use crate::epp::suites::rst2::domains::created;
use crate::epp::suites::rst2::roid;
use crate::report::{Rule, Severity};

pub(super) static RULES: &[&Rule] = &[
    &INVALID_NAME,
    &INVALID_PERIOD,
    &INVALID_HOST,
    &NO_GLUE,
    &INVALID_GLUE,
    &INVALID_DNSSEC,
    &INVALID_DNSSEC_WITH_OBJECTS,
    &UNKNOWN_REGISTRANT,
    &EMPTY_REGISTRANT,
    &UNKNOWN_HOST,
    &NEEDLESS_REGISTRANT,
    &NO_REGISTRANT,
    &HOST_ATTRIBUTES,
    &HOST_OBJECTS,
    &WEAK_PASSWORD,
    &created::INVALID_ROID,
    &created::MISSING_PROPERTIES,
    &roid::NOT_LOOKED_UP,
];

static INVALID_NAME: Rule = Rule {
    code: "EPP_DOMAIN_CREATE_SERVER_ACCEPTS_INVALID_DOMAIN_NAME",
    severity: Severity::Error,
    statement: "A domain with an invalid name cannot be created.",
    source: "ICANN RST v2.0, epp-14",
    remedy: "Refuse a label of over 63 characters. Refuse a label with hyphens in places 3 and 4, unless it is a valid A-label.",
    cases: &[],
};

static INVALID_PERIOD: Rule = Rule {
    code: "EPP_DOMAIN_CREATE_SERVER_ACCEPTS_INVALID_PERIOD",
    severity: Severity::Error,
    statement: "A domain is created only for a whole number of years from 1 to 10.",
    source: "ICANN RST v2.0, epp-14",
    remedy: "Validate the period and its unit. Do not round an invalid period, or replace it with a default.",
    cases: &[],
};

pub(super) static INVALID_HOST: Rule = Rule {
    code: "EPP_DOMAIN_CREATE_SERVER_ACCEPTS_INVALID_HOST_OBJECT",
    severity: Severity::Error,
    statement: "A domain cannot be created with a hostObj that is not a valid host name.",
    source: "ICANN RST v2.0, epp-14",
    remedy: "Refuse the command. Do not just drop the name server.",
    cases: &[],
};

static NO_GLUE: Rule = Rule {
    code: "EPP_DOMAIN_CREATE_SERVER_ACCEPTS_HOST_ATTRIBUTES_WITHOUT_GLUE",
    severity: Severity::Error,
    statement: "A domain cannot be created with a subordinate name server that has no address.",
    source: "ICANN RST v2.0, epp-14",
    remedy: "Require a hostAddr in a hostAttr that is below the domain.",
    cases: &[],
};

static INVALID_GLUE: Rule = Rule {
    code: "EPP_DOMAIN_CREATE_SERVER_ACCEPTS_HOST_ATTRIBUTES_WITH_INVALID_GLUE",
    severity: Severity::Error,
    statement: "A domain cannot be created with glue that is malformed, of the other IP version, unspecified or loopback.",
    source: "ICANN RST v2.0, epp-14",
    remedy: "Parse each hostAddr as the IP version in its ip attribute. Refuse addresses that cannot be reached.",
    cases: &[],
};

static INVALID_DNSSEC: Rule = Rule {
    code: "EPP_DOMAIN_CREATE_SERVER_ACCEPTS_INVALID_DNSSEC_DATA",
    severity: Severity::Error,
    statement: "A domain cannot be created with an invalid DS record or key.",
    source: "ICANN RST v2.0, epp-14",
    remedy: "Check each field. ICANN wants assigned algorithms and digest types, the flags 257 and the protocol 3.",
    cases: &[],
};

pub(super) static INVALID_DNSSEC_WITH_OBJECTS: Rule = Rule {
    code: "EPP_DOMAIN_CREATE_SERVER_ACCEPTS_INVALID_DNSSEC_DATA",
    severity: Severity::Warning,
    statement: "A domain cannot be created with an invalid DS record or key. If the registry has host objects, this is only a warning, because ICANN then skips these tests.",
    source: "ICANN RST v2.0, epp-14",
    remedy: "Check each field. epp-16 fails for the same values in an update.",
    cases: &[],
};

static UNKNOWN_REGISTRANT: Rule = Rule {
    code: "EPP_DOMAIN_CREATE_SERVER_ACCEPTS_NON_EXISTENT_REGISTRANT",
    severity: Severity::Error,
    statement: "A domain cannot be created with a registrant that does not exist.",
    source: "ICANN RST v2.0, epp-14",
    remedy: "Look the contact up, and answer 2303.",
    cases: &[],
};

static EMPTY_REGISTRANT: Rule = Rule {
    code: "EPP_DOMAIN_CREATE_SERVER_ACCEPTS_MISSING_REGISTRANT",
    severity: Severity::Error,
    statement: "A domain cannot be created with an empty registrant element.",
    source: "ICANN RST v2.0, epp-14",
    remedy: "Validate commands against the schema.",
    cases: &[],
};

pub(super) static UNKNOWN_HOST: Rule = Rule {
    code: "EPP_DOMAIN_CREATE_SERVER_ACCEPTS_NON_EXISTENT_HOST_OBJECT",
    severity: Severity::Error,
    statement: "A domain cannot be created with a host object that does not exist.",
    source: "ICANN RST v2.0, epp-14",
    remedy: "Answer 2303, and do not create the host.",
    cases: &[],
};

pub(super) static NEEDLESS_REGISTRANT: Rule = Rule {
    code: "EPP_DOMAIN_CREATE_SERVER_ACCEPTS_REGISTRANT_FOR_THIN_REGISTRY",
    severity: Severity::Error,
    statement: "Under the minimum data model, a domain cannot be created with a registrant.",
    source: "ICANN RST v2.0, epp-14",
    remedy: "Refuse the registrant rather than ignore it, or correct the data model in the inputs.",
    cases: &[],
};

pub(super) static NO_REGISTRANT: Rule = Rule {
    code: "EPP_DOMAIN_CREATE_SERVER_ACCEPTS_NO_REGISTRANT_FOR_THICK_REGISTRY",
    severity: Severity::Error,
    statement: "Under the maximum data model, a domain cannot be created without a registrant.",
    source: "ICANN RST v2.0, epp-14",
    remedy: "Require a registrant, or correct the data model in the inputs.",
    cases: &[],
};

pub(super) static HOST_ATTRIBUTES: Rule = Rule {
    code: "EPP_DOMAIN_CREATE_SERVER_INCORRECTLY_ACCEPTS_HOST_ATTRIBUTES",
    severity: Severity::Error,
    statement: "A registry with host objects refuses to create a domain with host attributes.",
    source: "ICANN RST v2.0, epp-14",
    remedy: "Refuse hostAttr (RFC 5731 §1.1), or correct epp.hostModel.",
    cases: &[],
};

pub(super) static HOST_OBJECTS: Rule = Rule {
    code: "EPP_DOMAIN_CREATE_SERVER_INCORRECTLY_ACCEPTS_HOST_OBJECTS",
    severity: Severity::Error,
    statement: "A registry with host attributes refuses to create a domain with host objects.",
    source: "ICANN RST v2.0, epp-14",
    remedy: "Refuse hostObj (RFC 5731 §1.1), or correct epp.hostModel.",
    cases: &[],
};

pub(super) static WEAK_PASSWORD: Rule = Rule {
    code: "EPP_DOMAIN_CREATE_SERVER_ACCEPTS_AUTHINFO",
    severity: Severity::Error,
    statement: "If the server offers RFC 9154, a domain cannot be created with a weak password.",
    source: "ICANN RST v2.0, epp-14",
    remedy: "Accept only an empty password, or one of at least 128 bits.",
    cases: &[],
};
