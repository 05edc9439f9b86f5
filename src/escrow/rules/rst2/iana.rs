//! The rules that repository ids and registrar ids are in IANA's lists, if those were given.

use crate::escrow::cases::rst2;
use crate::escrow::config::rst2_inputs::Rst2Inputs;
use crate::escrow::content::metadata::canonical_number;
use crate::escrow::content::object::{Kind, Record, Value};
use crate::report::Reported::In;
use crate::report::{Findings, Rule, Severity};
use crate::support::words::quote;

pub(crate) static RULES: &[&Rule] = &[
    &DOMAIN_HAS_INVALID_ROID,
    &HOST_HAS_INVALID_ROID,
    &CONTACT_HAS_INVALID_ROID,
    &REGISTRAR_HAS_INVALID_GURID,
];

const REGISTER_REPOSITORY: &str =
    "Register the repository id with IANA, or use the registered one.";

static DOMAIN_HAS_INVALID_ROID: Rule = Rule {
    code: "RDE_DOMAIN_HAS_INVALID_ROID",
    severity: Severity::Error,
    statement: "A domain's ROID ends in a repository id that IANA has registered.",
    source: "ICANN RST v2.0, rde-07",
    remedy: REGISTER_REPOSITORY,
    cases: &[In(&rst2::RDE_07)],
};

static HOST_HAS_INVALID_ROID: Rule = Rule {
    code: "RDE_HOST_HAS_INVALID_ROID",
    severity: Severity::Error,
    statement: "A host's ROID ends in a repository id that IANA has registered.",
    source: "ICANN RST v2.0, rde-08",
    remedy: REGISTER_REPOSITORY,
    cases: &[In(&rst2::RDE_08)],
};

static CONTACT_HAS_INVALID_ROID: Rule = Rule {
    code: "RDE_CONTACT_HAS_INVALID_ROID",
    severity: Severity::Error,
    statement: "A contact's ROID ends in a repository id that IANA has registered.",
    source: "ICANN RST v2.0, rde-09",
    remedy: REGISTER_REPOSITORY,
    cases: &[In(&rst2::RDE_09)],
};

pub(super) fn check_roid(
    record: &Record<'_>,
    roid: &Value<'_>,
    inputs: &Rst2Inputs,
    findings: &mut Findings,
) {
    if let Some(registered) = &inputs.repository_ids
        && let Some((_, repository)) = roid.text.split_once('-')
        && !registered.contains(repository)
    {
        let rule = match record.kind {
            Kind::Domain => &DOMAIN_HAS_INVALID_ROID,
            Kind::Host => &HOST_HAS_INVALID_ROID,
            _ => &CONTACT_HAS_INVALID_ROID,
        };
        findings.add_with(rule, || {
            let text = quote(roid.text);
            let message = format!("{text} ends in a repository id that IANA has not registered");
            record.detail(Some(roid), message)
        });
    }
}

static REGISTRAR_HAS_INVALID_GURID: Rule = Rule {
    code: "RDE_REGISTRAR_HAS_INVALID_GURID",
    severity: Severity::Error,
    statement: "A registrar's IANA id is in IANA's list.",
    source: "ICANN RST v2.0, rde-10",
    remedy: "Correct the id, or supply a current list with --iana-registrar-ids.",
    cases: &[In(&rst2::RDE_10)],
};

pub(super) fn check_gurid(
    record: &Record<'_>,
    gurid: &Value<'_>,
    inputs: &Rst2Inputs,
    findings: &mut Findings,
) {
    if let Some(registered) = &inputs.registrar_ids
        && !registered.contains(canonical_number(gurid.text))
    {
        findings.add_with(&REGISTRAR_HAS_INVALID_GURID, || {
            let text = quote(gurid.text);
            let message = format!("{text} is not in IANA's list of registrar ids");
            record.detail(Some(gurid), message)
        });
    }
}
