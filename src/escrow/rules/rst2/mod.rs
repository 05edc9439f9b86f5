//! The rules that only ICANN's Registry System Testing v2.0 has. Most need what ICANN is told
//! about the registry.

pub(super) mod domains;
pub(super) mod epp_params;
pub(super) mod iana;
pub(super) mod idn_tables;
pub(super) mod object_types;
pub(super) mod profile;
pub(super) mod registrant;
pub(super) mod registrars;
pub(super) mod required_objects;
pub(super) mod unchecked;

pub(crate) use self::profile::Profile;
use super::Dataset;
use super::policy::PolicyOutcome;
use crate::escrow::config::rst2_inputs::Rst2Inputs;
use crate::escrow::content::object::{Field, Kind, Record};
use crate::report::{Findings, Rule};

/// The remedy of several rules.
const AGREE_WITH_MODEL: &str =
    "Correct the deposit. If it is right, correct --data-model or --host-model.";

// Why a registry has no hosts, or no contacts.
const NO_HOSTS: &str = "the host model is attributes";
const NO_CONTACTS: &str = "the data model is minimum";

/// Runs the rules that one object answers by itself.
pub(super) fn check_record(record: &Record<'_>, inputs: &Rst2Inputs, findings: &mut Findings) {
    match record.kind {
        Kind::Domain => domains::check_record(record, findings),
        Kind::Registrar => registrars::check_record(record, findings),
        _ => {}
    }
    for value in record.values {
        match value.field {
            Field::Roid => iana::check_roid(record, value, inputs, findings),
            Field::Gurid => iana::check_gurid(record, value, inputs, findings),
            Field::Url => idn_tables::check_url(record, value, findings),
            _ => {}
        }
    }
}

/// Runs the rules on a whole full deposit, and returns the profile that they went by.
pub(super) fn check(
    dataset: &Dataset<'_>,
    inputs: &Rst2Inputs,
    policies: &PolicyOutcome,
    findings: &mut Findings,
) -> Profile {
    let manifest = dataset.manifest;
    let profile = profile::determine(dataset, inputs, policies, findings);
    object_types::check(manifest, inputs, profile, findings);
    domains::check(dataset.index, profile, findings);
    if let Some(tags) = &inputs.idn_tables {
        idn_tables::check(dataset, tags, findings);
    }
    epp_params::check(manifest, inputs, profile, findings);
    registrant::check(manifest, profile.data_model, policies, findings);
    required_objects::check(manifest, profile, findings);
    unchecked::report(inputs, findings);
    profile
}

/// Reports under `rule` if the record lacks `field`, which the XML model calls `element`.
fn require(
    record: &Record<'_>,
    field: Field,
    element: &str,
    rule: &'static Rule,
    findings: &mut Findings,
) {
    if record.get(field).is_none() {
        findings.add_with(rule, || {
            record.detail(None, format!("the {} has no {element}", record.kind.noun()))
        });
    }
}
