//! The rules on the header, the menu and the watermark.

use super::Dataset;
use super::refusals::{self, Reason};
use crate::escrow::cases::{integrity, rst2};
use crate::escrow::content::metadata::{HEADER, Header, POLICY};
use crate::escrow::content::object::{Kind, Model};
use crate::escrow::content::{Manifest, ObjectType};
use crate::escrow::deposit::clock::Clock;
use crate::escrow::deposit::name::DepositType;
use crate::escrow::deposit::tld::a_label;
use crate::report::Reported::{In, WarningIn};
use crate::report::{Findings, Rule, Severity};
use crate::support::words::{clip, quote};

pub(crate) static RULES: &[&Rule] = &[
    &HEADER_MISSING,
    &HEADER_TLD,
    &HEADER_TWICE,
    &EPP_PARAMS_TWICE,
    &NOT_IN_MENU,
    &MIXED_MODELS,
    &WATERMARK_IN_FUTURE,
    &HEADER_UNFIT_FOR_REPORT,
];

pub(super) fn check(dataset: &Dataset<'_>, clock: Clock, findings: &mut Findings) {
    let manifest = dataset.manifest;
    check_header(manifest, dataset.tld, findings);
    check_repetitions(manifest, findings);
    check_menu(manifest, findings);
    check_models(manifest, findings);
    check_watermark(manifest, clock, findings);
    // Bulk registration data has no report.
    if dataset.deposit_type != DepositType::Thin {
        check_fitness_for_report(manifest, findings);
    }
}

static HEADER_MISSING: Rule = Rule {
    code: "RDE_HEADER_MISSING",
    severity: Severity::Error,
    statement: "A deposit has a header.",
    source: "RFC 9022 §5.9",
    remedy: "Add an rdeHeader:header with the TLD and a count per object type.",
    cases: &[In(&integrity::HEADER), WarningIn(&rst2::RDE_05)],
};

static HEADER_TLD: Rule = Rule {
    code: "RDE_HEADER_TLD_MISMATCH",
    severity: Severity::Error,
    statement: "The header names the deposit's TLD, as an A-label.",
    source: "RFC 9022 §5.9.1",
    remedy: "Write the TLD's A-label in the header, without a dot.",
    cases: &[In(&integrity::HEADER), In(&rst2::RDE_05)],
};

fn check_header(manifest: &Manifest, tld: Option<&str>, findings: &mut Findings) {
    let Some(header) = manifest.headers.first() else {
        let detail = manifest.at(manifest.line, "the deposit has no header");
        findings.add(&HEADER_MISSING, detail);
        return;
    };
    if let Some(message) = tld_fault(header, tld) {
        findings.add(&HEADER_TLD, manifest.at(header.line, message));
    }
}

fn tld_fault(header: &Header, expected: Option<&str>) -> Option<String> {
    let Some(stated) = header.tld() else {
        return Some(format!(
            "the header names no TLD: it names the {} {}, so this is not a registry's deposit",
            clip(&header.repository_kind),
            clip(&header.repository)
        ));
    };
    match expected {
        Some(tld) if !stated.eq_ignore_ascii_case(tld) => {
            Some(format!("the header's TLD is {}, not {tld}", quote(stated)))
        }
        None if a_label(stated).is_none() => {
            Some(format!("the header's {} is not a TLD", quote(stated)))
        }
        _ => None,
    }
}

static HEADER_TWICE: Rule = Rule {
    code: "RDE_HEADER_DUPLICATED",
    severity: Severity::Error,
    statement: "A deposit has only one header.",
    source: "RFC 9022 §5.9",
    remedy: "Merge the headers into one.",
    cases: &[In(&integrity::HEADER), WarningIn(&rst2::RDE_05)],
};

static EPP_PARAMS_TWICE: Rule = Rule {
    code: "RDE_MULTIPLE_EPP_PARAMS_OBJECTS",
    severity: Severity::Error,
    statement: "There is at most one EPP parameters object.",
    source: "RFC 9022 §5.7",
    remedy: "Escrow one eppParams object.",
    cases: &[In(&integrity::HEADER), In(&rst2::RDE_13)],
};

fn check_repetitions(manifest: &Manifest, findings: &mut Findings) {
    for header in manifest.headers.iter().skip(1) {
        let detail = manifest.at(header.line, "the deposit has more than one header");
        findings.add(&HEADER_TWICE, detail);
    }
    for params in manifest.epp_params.iter().skip(1) {
        let detail = manifest.at(
            params.line,
            "the deposit has more than one EPP parameters object",
        );
        findings.add(&EPP_PARAMS_TWICE, detail);
    }
}

static NOT_IN_MENU: Rule = Rule {
    code: "RDE_UNEXPECTED_OBJECT",
    severity: Severity::Error,
    statement: "The menu lists the namespace of every object in <contents> and <deletes>. The header and policies may be left out.",
    source: "RFC 8909 §5.1.2",
    remedy: "Add the namespace to rdeMenu.",
    cases: &[In(&integrity::HEADER), In(&rst2::RDE_06)],
};

fn check_menu(manifest: &Manifest, findings: &mut Findings) {
    for (position, object_type) in manifest.object_types.iter().enumerate() {
        let namespace = object_type.namespace.as_str();
        let earlier = &manifest.object_types[..position];
        let is_checked = earlier.iter().any(|other| other.namespace == namespace);
        if is_checked || matches!(namespace, HEADER | POLICY) {
            continue;
        }
        if !manifest
            .menu
            .iter()
            .any(|entry| object_type.is_named_by(&entry.uri))
        {
            let message = format!("the menu does not list {namespace}");
            findings.add(&NOT_IN_MENU, manifest.at(object_type.line, message));
        }
    }
}

static MIXED_MODELS: Rule = Rule {
    code: "RDE_OBJECT_HAS_MIXED_TYPES",
    severity: Severity::Error,
    statement: "Each type of object is escrowed either as XML or as CSV, not both.",
    source: "RFC 9022 §2",
    remedy: "Escrow all objects of this type in the same way: as XML or as CSV.",
    cases: &[In(&integrity::HEADER), In(&rst2::RDE_04)],
};

fn check_models(manifest: &Manifest, findings: &mut Findings) {
    for kind in Kind::ALL {
        let is_escrowed_as = |model: Model| manifest.count(kind, Some(model)) > 0;
        if is_escrowed_as(Model::Xml) && is_escrowed_as(Model::Csv) {
            let mut tables = manifest.tables.iter();
            let table = tables.find(|table| table.kind == kind && table.is_counted);
            let line = table.map_or(manifest.line, |table| table.line);
            let message = format!("{}s are escrowed both as XML and as CSV", kind.noun());
            findings.add(&MIXED_MODELS, manifest.at(line, message));
        }
    }
}

static WATERMARK_IN_FUTURE: Rule = Rule {
    code: "RDE_WATERMARK_IN_FUTURE",
    severity: Severity::Error,
    statement: "The watermark is at most 15 minutes ahead of this machine's clock. With --as-of, the watermark's UTC day is not after the day given.",
    source: "RFC 9022 §8",
    remedy: "Set the watermark to the moment of the database snapshot.",
    cases: &[In(&integrity::HEADER), WarningIn(&rst2::RDE_05)],
};

fn check_watermark(manifest: &Manifest, clock: Clock, findings: &mut Findings) {
    if let Some(watermark) = &manifest.watermark
        && clock.is_future(watermark)
    {
        let message = format!("the watermark {watermark} is in the future: {clock}");
        findings.add(
            &WATERMARK_IN_FUTURE,
            manifest.at(manifest.watermark_line, message),
        );
    }
}

static HEADER_UNFIT_FOR_REPORT: Rule = Rule {
    code: "RDE_HEADER_UNFIT_FOR_REPORT",
    severity: Severity::Warning,
    statement: "ICANN would accept this header in a report. It counts domains as XML or as CSV, but not both. No count is repeated, and each rcdn is a valid name in the TLD.",
    source: "draft-lozano-icann-registry-interfaces",
    remedy: "Correct the header's counts. ICANN would refuse a report that copies them.",
    cases: &[In(&integrity::HEADER)],
};

/// The registry's report repeats the header, and ICANN refuses some headers that RFC 9022 allows.
fn check_fitness_for_report(manifest: &Manifest, findings: &mut Findings) {
    let Some(header) = manifest.headers.first() else {
        return;
    };
    let has_xml_domains = has_standard_domains(manifest, Model::Xml);
    let has_csv_domains = has_standard_domains(manifest, Model::Csv);
    for refusal in refusals::of_counts(header) {
        let is_an_error_too = match refusal.reason {
            Reason::NoDomainCount => has_xml_domains || has_csv_domains,
            Reason::BothDomainModels => has_xml_domains && has_csv_domains,
            _ => false,
        };
        if !is_an_error_too {
            let detail = manifest.at(refusal.line, refusal.to_string());
            findings.add_of_kind(&HEADER_UNFIT_FOR_REPORT, refusal.reason, || detail);
        }
    }
}

/// Whether the deposit holds domains in RFC 9022's own namespace for this model.
fn has_standard_domains(manifest: &Manifest, model: Model) -> bool {
    let namespace = Kind::Domain.namespace(model);
    let is_domains = |object_type: &ObjectType| {
        object_type.count > 0 && namespace == Some(&object_type.namespace)
    };
    manifest.object_types.iter().any(is_domains)
}
