//! The rules on the header, the menu and the watermark.

use super::Dataset;
use crate::escrow::content::object::{Kind, Model};
use crate::escrow::content::pseudo::{HEADER, POLICY};
use crate::escrow::interfaces::refusals::{self, Reason};
use crate::escrow::name::{Class, a_label};
use crate::report::Findings;
use crate::report::catalogue::integrity::*;
use crate::words::{clip, quote};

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
    for (index, presence) in manifest.present.iter().enumerate() {
        let reported = manifest.present[..index]
            .iter()
            .any(|earlier| earlier.namespace == presence.namespace);
        if !reported
            && ![HEADER, POLICY].contains(&&*presence.namespace)
            && !manifest
                .menu
                .iter()
                .any(|(uri, _)| presence.answers_to(uri))
        {
            findings.add(
                &NOT_IN_MENU,
                manifest.at(
                    presence.line,
                    format!("the menu does not list {}", presence.namespace),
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
    let clock = dataset.setup.clock;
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
    if dataset.class == Class::Thin {
        return;
    }
    let holds_domains_as = |model: Model| {
        let mut present = manifest.present.iter();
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
