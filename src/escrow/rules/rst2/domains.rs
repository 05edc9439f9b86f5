//! The rules of rde-07 that a domain has its dates, and fits the registry's models.

use super::{AGREE_WITH_MODEL, Profile, require};
use crate::escrow::cases::rst2;
use crate::escrow::config::rst2_inputs::{DataModel, HostModel};
use crate::escrow::content::object::{Field, Kind, Record};
use crate::escrow::index::{Flags, ObjectIndex, WholeObject};
use crate::report::Reported::In;
use crate::report::{Findings, Rule, Severity};

pub(crate) static RULES: &[&Rule] = &[
    &DOMAIN_HAS_MISSING_CRDATE,
    &DOMAIN_HAS_MISSING_EXDATE,
    &DOMAIN_HAS_UNEXPECTED_HOST_OBJECTS,
    &DOMAIN_HAS_UNEXPECTED_HOST_ATTRIBUTES,
    &DOMAIN_HAS_MISSING_REGISTRANT,
];

static DOMAIN_HAS_MISSING_CRDATE: Rule = Rule {
    code: "RDE_DOMAIN_HAS_MISSING_CRDATE",
    severity: Severity::Error,
    statement: "A domain has a creation date.",
    source: "ICANN RST v2.0, rde-07",
    remedy: "Add crDate to the domain.",
    cases: &[In(&rst2::RDE_07)],
};

static DOMAIN_HAS_MISSING_EXDATE: Rule = Rule {
    code: "RDE_DOMAIN_HAS_MISSING_EXDATE",
    severity: Severity::Error,
    statement: "A domain has an expiry date.",
    source: "ICANN RST v2.0, rde-07",
    remedy: "Add exDate to the domain.",
    cases: &[In(&rst2::RDE_07)],
};

pub(super) fn check_record(domain: &Record<'_>, findings: &mut Findings) {
    let mut require = |field, element, rule| require(domain, field, element, rule, findings);
    require(Field::Created, "crDate", &DOMAIN_HAS_MISSING_CRDATE);
    require(Field::Expires, "exDate", &DOMAIN_HAS_MISSING_EXDATE);
}

pub(super) fn check(index: &ObjectIndex, profile: Profile, findings: &mut Findings) {
    for object in index.whole_objects() {
        if object.kind() == Kind::Domain {
            check_host_model(index, &object, profile.host_model, findings);
            check_data_model(index, &object, profile.data_model, findings);
        }
    }
}

static DOMAIN_HAS_UNEXPECTED_HOST_OBJECTS: Rule = Rule {
    code: "RDE_DOMAIN_HAS_UNEXPECTED_HOST_OBJECTS",
    severity: Severity::Error,
    statement: "If the host model is attributes, no domain uses host objects.",
    source: "ICANN RST v2.0, rde-07",
    remedy: AGREE_WITH_MODEL,
    cases: &[In(&rst2::RDE_07)],
};

static DOMAIN_HAS_UNEXPECTED_HOST_ATTRIBUTES: Rule = Rule {
    code: "RDE_DOMAIN_HAS_UNEXPECTED_HOST_ATTRIBUTES",
    severity: Severity::Error,
    statement: "If the host model is objects, no domain uses host attributes.",
    source: "ICANN RST v2.0, rde-07",
    remedy: AGREE_WITH_MODEL,
    cases: &[In(&rst2::RDE_07)],
};

fn check_host_model(
    index: &ObjectIndex,
    domain: &WholeObject<'_>,
    model: HostModel,
    findings: &mut Findings,
) {
    let mut report = |rule: &'static Rule, used: &str| {
        findings.add_with(rule, || {
            let model = model.as_str();
            let message = format!("the domain uses host {used}, but the host model is {model}");
            index.detail(&domain.entry, message)
        });
    };
    match model {
        HostModel::Objects if domain.flags.contains(Flags::HOST_ATTRIBUTES) => {
            report(&DOMAIN_HAS_UNEXPECTED_HOST_ATTRIBUTES, "attributes");
        }
        HostModel::Attributes if domain.flags.contains(Flags::HOST_OBJECTS) => {
            report(&DOMAIN_HAS_UNEXPECTED_HOST_OBJECTS, "objects");
        }
        _ => {}
    }
}

static DOMAIN_HAS_MISSING_REGISTRANT: Rule = Rule {
    code: "RDE_DOMAIN_HAS_MISSING_REGISTRANT",
    severity: Severity::Error,
    statement: "If the data model is maximum, every domain has a registrant.",
    source: "ICANN RST v2.0, rde-07",
    remedy: AGREE_WITH_MODEL,
    cases: &[In(&rst2::RDE_07)],
};

fn check_data_model(
    index: &ObjectIndex,
    domain: &WholeObject<'_>,
    model: DataModel,
    findings: &mut Findings,
) {
    if model == DataModel::Maximum && !domain.flags.contains(Flags::REGISTRANT) {
        findings.add_with(&DOMAIN_HAS_MISSING_REGISTRANT, || {
            let message = "the domain has no registrant, but the data model is maximum";
            index.detail(&domain.entry, message)
        });
    }
}
