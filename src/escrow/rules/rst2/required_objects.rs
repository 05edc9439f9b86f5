//! The rules that the deposit holds at least one object of each kind that the registry uses.

use super::Profile;
use crate::escrow::cases::rst2;
use crate::escrow::content::Manifest;
use crate::escrow::content::object::Kind;
use crate::report::Reported::In;
use crate::report::{Detail, Findings, Rule, Severity};

pub(crate) static RULES: &[&Rule] = &[
    &DOMAIN_OBJECT_MISSING,
    &HOST_OBJECT_MISSING,
    &CONTACT_OBJECT_MISSING,
    &REGISTRAR_OBJECT_MISSING,
];

static DOMAIN_OBJECT_MISSING: Rule = Rule {
    code: "RDE_DOMAIN_OBJECT_MISSING",
    severity: Severity::Error,
    statement: "The deposit holds at least one domain.",
    source: "ICANN RST v2.0, rde-07",
    remedy: "Create a domain before making the test deposit.",
    cases: &[In(&rst2::RDE_07)],
};

static HOST_OBJECT_MISSING: Rule = Rule {
    code: "RDE_HOST_OBJECT_MISSING",
    severity: Severity::Error,
    statement: "The deposit holds at least one host, if the registry has host objects.",
    source: "ICANN RST v2.0, rde-08",
    remedy: "Create a host before making the test deposit.",
    cases: &[In(&rst2::RDE_08)],
};

static CONTACT_OBJECT_MISSING: Rule = Rule {
    code: "RDE_CONTACT_OBJECT_MISSING",
    severity: Severity::Error,
    statement: "The deposit holds at least one contact, unless the data model is minimum.",
    source: "ICANN RST v2.0, rde-09",
    remedy: "Create a contact before making the test deposit.",
    cases: &[In(&rst2::RDE_09)],
};

static REGISTRAR_OBJECT_MISSING: Rule = Rule {
    code: "RDE_REGISTRAR_OBJECT_MISSING",
    severity: Severity::Error,
    statement: "The deposit holds at least one registrar.",
    source: "ICANN RST v2.0, rde-10",
    remedy: "Create a registrar before making the test deposit.",
    cases: &[In(&rst2::RDE_10)],
};

pub(super) fn check(manifest: &Manifest, profile: Profile, findings: &mut Findings) {
    let mut require = |kind: Kind, rule: &'static Rule| {
        if manifest.count(kind, None) == 0 {
            let message = format!("the deposit holds no {}", kind.noun());
            findings.add(rule, Detail::new(message).file(&manifest.file));
        }
    };
    require(Kind::Domain, &DOMAIN_OBJECT_MISSING);
    if profile.has_hosts() {
        require(Kind::Host, &HOST_OBJECT_MISSING);
    }
    if profile.has_contacts() {
        require(Kind::Contact, &CONTACT_OBJECT_MISSING);
    }
    require(Kind::Registrar, &REGISTRAR_OBJECT_MISSING);
}
