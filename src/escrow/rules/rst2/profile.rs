//! Works out what sort of registry a deposit is from, as far as the inputs do not say.

use crate::escrow::cases::rst2;
use crate::escrow::config::rst2_inputs::{DataModel, HostModel, Rst2Inputs};
use crate::escrow::content::Manifest;
use crate::escrow::content::object::{Kind, Model, StandardObject};
use crate::escrow::index::{Flags, ObjectIndex};
use crate::escrow::rules::Dataset;
use crate::escrow::rules::policy::PolicyOutcome;
use crate::report::Reported::In;
use crate::report::{Detail, Findings, Rule, Severity};

pub(crate) static RULES: &[&Rule] = &[&MODEL_INFERRED];

/// What decides which of ICANN's cases apply.
#[derive(Clone, Copy)]
pub(crate) struct Profile {
    pub data_model: DataModel,
    pub host_model: HostModel,
    pub has_idn_tables: bool,
    pub has_nndns: bool,
    pub has_xml_domains: bool,
    pub has_csv_domains: bool,
}

impl Profile {
    pub(super) fn has_hosts(self) -> bool {
        self.host_model == HostModel::Objects
    }

    pub(super) fn has_contacts(self) -> bool {
        self.data_model != DataModel::Minimum
    }
}

pub(super) fn determine(
    dataset: &Dataset<'_>,
    inputs: &Rst2Inputs,
    policies: &PolicyOutcome,
    findings: &mut Findings,
) -> Profile {
    let manifest = dataset.manifest;
    let domains = DomainFlags::of(dataset.index);
    let data_model = inputs.data_model.unwrap_or_else(|| {
        let model = infer_data_model(manifest, &domains, policies);
        note_inference("--data-model", model.as_str(), findings);
        model
    });
    let host_model = inputs.host_model.unwrap_or_else(|| {
        let model = infer_host_model(manifest, &domains);
        note_inference("--host-model", model.as_str(), findings);
        model
    });
    let has_csv_domains = manifest
        .tables
        .iter()
        .any(|table| table.kind == Kind::Domain && table.is_counted);
    let expects_idn_tables = inputs
        .idn_tables
        .as_ref()
        .is_some_and(|tags| !tags.is_empty());
    Profile {
        data_model,
        host_model,
        has_idn_tables: expects_idn_tables || manifest.count(Kind::IdnTable, None) > 0,
        has_nndns: manifest.count(Kind::Nndn, None) > 0,
        has_xml_domains: manifest.count(Kind::Domain, Some(Model::Xml)) > 0 || !has_csv_domains,
        has_csv_domains,
    }
}

/// The flags that at least one domain has, and those that all have.
struct DomainFlags {
    of_any: Flags,
    of_all: Flags,
}

impl DomainFlags {
    fn of(index: &ObjectIndex) -> Self {
        let mut of_any = Flags::empty();
        let mut of_all = Flags::all();
        for object in index.whole_objects() {
            if object.kind() == Kind::Domain {
                of_any |= object.flags;
                of_all &= object.flags;
            }
        }
        Self { of_any, of_all }
    }
}

fn infer_data_model(
    manifest: &Manifest,
    domains: &DomainFlags,
    policies: &PolicyOutcome,
) -> DataModel {
    let has_contacts = manifest.count(Kind::Contact, None) > 0;
    if !has_contacts && !domains.of_any.contains(Flags::REGISTRANT) {
        DataModel::Minimum
    } else if policies.registrant_line.is_some() || domains.of_all.contains(Flags::REGISTRANT) {
        DataModel::Maximum
    } else {
        DataModel::PerRegistrar
    }
}

fn infer_host_model(manifest: &Manifest, domains: &DomainFlags) -> HostModel {
    let has_objects =
        manifest.count(Kind::Host, None) > 0 || domains.of_any.contains(Flags::HOST_OBJECTS);
    let has_attributes = domains.of_any.contains(Flags::HOST_ATTRIBUTES);
    let is_in_menu = manifest
        .menu
        .iter()
        .filter_map(|entry| StandardObject::of(&entry.uri))
        .any(|standard| standard.kind == Kind::Host);
    if has_objects || (is_in_menu && !has_attributes) {
        HostModel::Objects
    } else {
        HostModel::Attributes
    }
}

static MODEL_INFERRED: Rule = Rule {
    code: "RDE_MODEL_INFERRED",
    severity: Severity::Note,
    statement: "Without --data-model or --host-model, the model is inferred from the deposit, and the report says so.",
    source: "ICANN RST v2.0, rde-05",
    remedy: "",
    cases: &[In(&rst2::RDE_05)],
};

fn note_inference(option: &str, model: &str, findings: &mut Findings) {
    let note = format!("no {option} was given, so it is inferred from the deposit: {model}");
    findings.add(&MODEL_INFERRED, Detail::new(note));
}
