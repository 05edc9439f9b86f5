//! The catalogue of rules on deposits, and their cases as `rdecheck explain` describes them.

use crate::escrow::cases::{DEPOSIT_REPORT, NOTIFICATION, SCHEDULE, UPLOADS, integrity, pdt, rst2};
use crate::escrow::{content, deposit, envelope, examine, interfaces, rules};
use crate::report::reference::{CaseInfo, LabeledRule};
use crate::report::{CaseDefinition, Rule};

/// Every rule on deposits, from the outside inwards.
pub(crate) fn rules() -> impl Iterator<Item = &'static Rule> {
    let folders = [
        deposit::CATALOGUE,
        envelope::CATALOGUE,
        content::CATALOGUE,
        examine::CATALOGUE,
        rules::CATALOGUE,
        super::CATALOGUE,
        interfaces::CATALOGUE,
    ];
    folders
        .into_iter()
        .flatten()
        .flat_map(|file| *file)
        .copied()
}

pub(crate) fn cases() -> Vec<CaseInfo> {
    let suites: [(&str, &[&CaseDefinition]); 5] = [
        ("pdt", &pdt::ALL),
        ("integrity", &integrity::ALL),
        ("rst2", &rst2::ALL),
        ("validate --report", &[&DEPOSIT_REPORT]),
        ("batch", &[&SCHEDULE, &UPLOADS, &NOTIFICATION]),
    ];
    let mut described: Vec<CaseInfo> = Vec::new();
    for (suite, cases) in suites {
        described.extend(cases.iter().map(|case| describe(suite, case)));
    }
    described
}

fn describe(suite: &str, case: &CaseDefinition) -> CaseInfo {
    let reported = rules().filter_map(|rule| {
        let label = rule.reported_in(case)?.label(rule);
        Some(LabeledRule { rule, label })
    });
    CaseInfo {
        suite: suite.to_owned(),
        id: case.id.to_owned(),
        summary: case.summary.to_owned(),
        source: case.source.to_owned(),
        rules: reported.collect(),
    }
}
