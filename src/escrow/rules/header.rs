//! The rules on the header, the menu and the watermark.

use super::Dataset;
use super::refusals::{self, Reason};
use crate::escrow::cases::{integrity, rst2};
use crate::escrow::content::metadata::{HEADER, POLICY};
use crate::escrow::content::object::{Kind, Model};
use crate::escrow::deposit::name::{DepositType, a_label};
use crate::report::Reported::{In, WarningIn};
use crate::report::{Findings, Rule, Severity};
use crate::support::words::{clip, quote};

pub(crate) static RULES: &[&Rule] = &[
    &HEADER_MISSING,
    &HEADER_TWICE,
    &HEADER_TLD,
    &NOT_IN_MENU,
    &WATERMARK_IN_FUTURE,
    &EPP_PARAMS_TWICE,
    &MIXED_MODELS,
    &HEADER_UNFIT_FOR_REPORT,
];

static HEADER_MISSING: Rule = Rule {
    code: "RDE_HEADER_MISSING",
    severity: Severity::Error,
    statement: "A deposit has a header.",
    source: "RFC 9022 §5.9",
    remedy: "Add an rdeHeader:header with the TLD and a count per object type.",
    cases: &[In(&integrity::HEADER), WarningIn(&rst2::RDE_05)],
};

static HEADER_TWICE: Rule = Rule {
    code: "RDE_HEADER_DUPLICATED",
    severity: Severity::Error,
    statement: "A deposit has only one header.",
    source: "RFC 9022 §5.9",
    remedy: "Merge the headers into one.",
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

static NOT_IN_MENU: Rule = Rule {
    code: "RDE_UNEXPECTED_OBJECT",
    severity: Severity::Error,
    statement: "The menu lists the namespace of every object in contents and deletes; header and policy may be left out.",
    source: "RFC 8909 §5.1.2",
    remedy: "Add the namespace to rdeMenu.",
    cases: &[In(&integrity::HEADER), In(&rst2::RDE_06)],
};

static WATERMARK_IN_FUTURE: Rule = Rule {
    code: "RDE_WATERMARK_IN_FUTURE",
    severity: Severity::Error,
    statement: "The watermark is at most 15 minutes ahead of the clock. With --as-of, its UTC day is no later than that day.",
    source: "RFC 9022 §8",
    remedy: "Set the watermark to the moment of the database snapshot.",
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

static MIXED_MODELS: Rule = Rule {
    code: "RDE_OBJECT_HAS_MIXED_TYPES",
    severity: Severity::Error,
    statement: "Each type of object is escrowed in one model, XML or CSV.",
    source: "RFC 9022 §2",
    remedy: "Move all objects of this type to one model.",
    cases: &[In(&integrity::HEADER), In(&rst2::RDE_04)],
};

static HEADER_UNFIT_FOR_REPORT: Rule = Rule {
    code: "RDE_HEADER_UNFIT_FOR_REPORT",
    severity: Severity::Warning,
    statement: "ICANN accepts a report with this header: it counts domains in one model, repeats no count, and each rcdn is a valid name in the TLD.",
    source: "draft-lozano-icann-registry-interfaces",
    remedy: "Correct the header's counts. ICANN refuses a report that copies them as they are.",
    cases: &[In(&integrity::HEADER)],
};

pub(super) fn check(dataset: &Dataset<'_>, findings: &mut Findings) {
    let manifest = dataset.manifest;
    match manifest.headers.first() {
        None => findings.add(
            &HEADER_MISSING,
            manifest.at(manifest.line, "the deposit has no header"),
        ),
        Some(header) => {
            let fault = match (header.tld(), dataset.tld) {
                (None, _) => Some(format!(
                    "the header names no TLD, but the {} {}: this is not a registry's deposit",
                    clip(&header.repository_kind),
                    clip(&header.repository)
                )),
                (Some(stated), Some(tld)) => (!stated.eq_ignore_ascii_case(tld))
                    .then(|| format!("the header's TLD is {}, not {tld}", quote(stated))),
                (Some(stated), None) => a_label(stated)
                    .is_none()
                    .then(|| format!("the header's {} is not a TLD", quote(stated))),
            };
            if let Some(message) = fault {
                findings.add(&HEADER_TLD, manifest.at(header.line, message));
            }
        }
    }
    for header in manifest.headers.iter().skip(1) {
        findings.add(
            &HEADER_TWICE,
            manifest.at(header.line, "this is a further header"),
        );
    }
    for params in manifest.epp_params.iter().skip(1) {
        findings.add(
            &EPP_PARAMS_TWICE,
            manifest.at(params.line, "this is a further EPP parameters object"),
        );
    }
    for (index, object_type) in manifest.object_types.iter().enumerate() {
        let reported = manifest.object_types[..index]
            .iter()
            .any(|earlier| earlier.namespace == object_type.namespace);
        if !reported
            && ![HEADER, POLICY].contains(&&*object_type.namespace)
            && !manifest
                .menu
                .iter()
                .any(|entry| object_type.is_named_by(&entry.uri))
        {
            findings.add(
                &NOT_IN_MENU,
                manifest.at(
                    object_type.line,
                    format!("the menu does not list {}", object_type.namespace),
                ),
            );
        }
    }
    for kind in Kind::ALL.into_iter().filter(|kind| {
        [Model::Xml, Model::Csv]
            .iter()
            .all(|model| manifest.count(*kind, Some(*model)) > 0)
    }) {
        let line = manifest
            .tables
            .iter()
            .find(|table| table.kind == kind && table.is_counted)
            .map_or(manifest.line, |table| table.line);
        findings.add(
            &MIXED_MODELS,
            manifest.at(
                line,
                format!("{}s are escrowed both as XML and as CSV", kind.noun()),
            ),
        );
    }
    let clock = dataset.options.clock;
    if let Some(watermark) = &manifest.watermark
        && clock.is_future(watermark)
    {
        let message = format!("the watermark {watermark} is in the future: {clock}");
        findings.add(
            &WATERMARK_IN_FUTURE,
            manifest.at(manifest.watermark_line, message),
        );
    }
    fitness_for_report(dataset, findings);
}

/// The registry's report repeats the header, and ICANN refuses some headers that RFC 9022 allows.
fn fitness_for_report(dataset: &Dataset<'_>, findings: &mut Findings) {
    let manifest = dataset.manifest;
    let Some(header) = manifest.headers.first() else {
        return;
    };
    // Bulk registration data has no report.
    if dataset.deposit_type == DepositType::Thin {
        return;
    }
    let holds_domains_as = |model: Model| {
        let mut present = manifest.object_types.iter();
        present.any(|its| its.count > 0 && Kind::Domain.namespace(model) == Some(&its.namespace))
    };
    for refusal in refusals::of_counts(header) {
        let is_an_error_too = match refusal.reason {
            Reason::NoDomainCount => holds_domains_as(Model::Xml) || holds_domains_as(Model::Csv),
            Reason::BothDomainModels => {
                holds_domains_as(Model::Xml) && holds_domains_as(Model::Csv)
            }
            _ => false,
        };
        if !is_an_error_too {
            findings.add(
                &HEADER_UNFIT_FOR_REPORT,
                manifest.at(refusal.line, refusal.to_string()),
            );
        }
    }
}
