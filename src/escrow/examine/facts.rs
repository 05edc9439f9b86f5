//! Collects what the report says of a deposit besides its findings.

use std::collections::BTreeMap;

use super::Examination;
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::config::setup::Setup;
use crate::escrow::content::metadata::{HEADER, POLICY};
use crate::escrow::content::object::Kind;
use crate::escrow::content::{Manifest, ObjectType};
use crate::escrow::deposit::tld::a_label;
use crate::report::Reported::In;
use crate::report::{Coverage, Detail, Rule, Severity};

pub(super) static RULES: &[&Rule] = &[&TLD_ASSUMED];

static TLD_ASSUMED: Rule = Rule {
    code: "RDE_TLD_ASSUMED",
    severity: Severity::Note,
    statement: "Without --tld, rdecheck expects the TLD that the deposit itself names.",
    source: "ICANN PDT, DataEscrowFileName01 step 1",
    remedy: "",
    cases: &[In(&pdt::FILE_NAME), In(&rst2::RDE_01)],
};

/// Takes the facts from the examination's manifest.
pub(super) fn note(setup: &Setup, examination: &mut Examination) {
    // A sealed deposit's TLD was settled when its names were checked.
    if setup.tld.is_none() && examination.names != Coverage::Done {
        if examination.facts.tld.is_some() {
            note_assumed_tld("file name", examination);
        } else {
            examination.facts.tld = tld_of_header(&examination.manifest);
            note_assumed_tld("header", examination);
        }
    }

    let manifest = &examination.manifest;
    let facts = &mut examination.facts;
    facts.id = manifest.id.clone();
    facts.deposit_type = manifest.type_attribute.clone();
    facts.watermark = manifest.watermark.clone();
    if manifest.complete {
        facts.objects = objects_by_type(manifest);
        if examination.deposit_type.is_whole() {
            examination.domains = Some(manifest.count(Kind::Domain, None));
        }
    }
}

/// Says that the TLD in the facts is the deposit's own. `source` is where the deposit gives it.
pub(super) fn note_assumed_tld(source: &str, examination: &mut Examination) {
    if let Some(tld) = &examination.facts.tld {
        let message = format!("no --tld was given, so the {source}'s TLD is used: {tld}");
        examination.findings.add(&TLD_ASSUMED, Detail::new(message));
    }
}

fn tld_of_header(manifest: &Manifest) -> Option<String> {
    let stated = manifest.headers.first()?.tld()?;
    a_label(stated.trim_matches('.'))
}

fn objects_by_type(manifest: &Manifest) -> BTreeMap<String, u64> {
    let mut objects: BTreeMap<String, u64> = BTreeMap::new();
    for object_type in &manifest.object_types {
        let is_metadata = [HEADER, POLICY].contains(&object_type.namespace.as_str());
        if object_type.count > 0 && !is_metadata {
            *objects
                .entry(key_in_report(object_type).to_owned())
                .or_default() += object_type.count;
        }
    }
    objects
}

fn key_in_report(object_type: &ObjectType) -> &str {
    match object_type.standard {
        Some(standard) if standard.kind == Kind::IdnTable => "idnTable",
        Some(standard) => standard.kind.noun(),
        // In the CSV model, every type's element has this name.
        None if object_type.local == "contents" => &object_type.namespace,
        None => &object_type.local,
    }
}
