//! The rules of epp-16 on the commands that must be refused.

use crate::epp::suites::rst2::domains::updated;
use crate::epp::suites::rst2::rules::COMMAND_SUCCEEDED;
use crate::report::{Rule, Severity};

pub(super) static RULES: &[&Rule] = &[
    &INVALID_STATUS,
    &INVALID_ATTRIBUTES,
    &NO_GLUE,
    &INVALID_DNSSEC,
    &UNKNOWN_CONTACT,
    &UNKNOWN_HOST,
    &HOST_ATTRIBUTES,
    &HOST_OBJECTS,
    &updated::UNEXPECTED_STATUS,
    &updated::MISSING_STATUS,
    &updated::UNEXPECTED_HOST_OBJECT,
    &updated::MISSING_HOST_OBJECT,
    &updated::UNEXPECTED_HOST_ATTRIBUTE,
    &updated::MISSING_HOST_ATTRIBUTE,
    &updated::UNEXPECTED_DNSSEC,
    &updated::MISSING_DNSSEC,
    &updated::UNEXPECTED_REGISTRANT,
    &updated::MISSING_REGISTRANT,
    &COMMAND_SUCCEEDED,
];

static INVALID_STATUS: Rule = Rule {
    code: "EPP_DOMAIN_UPDATE_SERVER_ACCEPTS_INVALID_STATUS_CODE",
    severity: Severity::Error,
    statement: "A registrar can add only the client statuses to a domain.",
    source: "ICANN RST v2.0, epp-16",
    remedy: "Refuse every status that does not begin with client (RFC 5731 §2.3).",
    cases: &[],
};

static INVALID_ATTRIBUTES: Rule = Rule {
    code: "EPP_DOMAIN_UPDATE_SERVER_ACCEPTS_INVALID_HOST_ATTRIBUTES",
    severity: Severity::Error,
    statement: "An update cannot add a host attribute whose glue is missing, malformed, of another IP version, unspecified or loopback.",
    source: "ICANN RST v2.0, epp-16",
    remedy: "Parse each hostAddr as the IP version in its ip attribute. Refuse addresses that cannot be reached.",
    cases: &[],
};

static NO_GLUE: Rule = Rule {
    code: "EPP_DOMAIN_UPDATE_SERVER_ACCEPTS_HOST_ATTRIBUTES_WITHOUT_GLUE",
    severity: Severity::Error,
    statement: "An update cannot add a subordinate name server that has no address.",
    source: "ICANN RST v2.0, epp-16",
    remedy: "Require a hostAddr in a hostAttr that is below the domain.",
    cases: &[],
};

static INVALID_DNSSEC: Rule = Rule {
    code: "EPP_DOMAIN_UPDATE_SERVER_ACCEPTS_INVALID_DNSSEC_DATA",
    severity: Severity::Error,
    statement: "An update cannot add an invalid DS record or key.",
    source: "ICANN RST v2.0, epp-16",
    remedy: "Check each field. ICANN wants assigned algorithms and digest types, the flags 257 and the protocol 3.",
    cases: &[],
};

pub(super) static UNKNOWN_CONTACT: Rule = Rule {
    code: "EPP_DOMAIN_UPDATE_SERVER_ACCEPTS_NON_EXISTENT_CONTACT_OBJECT",
    severity: Severity::Error,
    statement: "An update cannot give a domain a registrant or a contact that does not exist.",
    source: "ICANN RST v2.0, epp-16",
    remedy: "Look the contact up, and answer 2303.",
    cases: &[],
};

pub(super) static UNKNOWN_HOST: Rule = Rule {
    code: "EPP_DOMAIN_UPDATE_SERVER_ACCEPTS_NON_EXISTENT_HOST_OBJECT",
    severity: Severity::Error,
    statement: "An update cannot add a host object that does not exist.",
    source: "ICANN RST v2.0, epp-16",
    remedy: "Answer 2303, and do not create the host.",
    cases: &[],
};

pub(super) static HOST_ATTRIBUTES: Rule = Rule {
    code: "EPP_DOMAIN_UPDATE_SERVER_INCORRECTLY_ACCEPTS_HOST_ATTRIBUTES",
    severity: Severity::Error,
    statement: "A registry with host objects refuses an update with host attributes.",
    source: "ICANN RST v2.0, epp-16",
    remedy: "Refuse hostAttr (RFC 5731 §1.1), or correct epp.hostModel.",
    cases: &[],
};

pub(super) static HOST_OBJECTS: Rule = Rule {
    code: "EPP_DOMAIN_UPDATE_SERVER_INCORRECTLY_ACCEPTS_HOST_OBJECTS",
    severity: Severity::Error,
    statement: "A registry with host attributes refuses an update with host objects.",
    source: "ICANN RST v2.0, epp-16",
    remedy: "Refuse hostObj (RFC 5731 §1.1), or correct epp.hostModel.",
    cases: &[],
};
