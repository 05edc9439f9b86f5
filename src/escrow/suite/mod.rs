//! Suites: which findings belong to which case, and which case waits for which.

pub(super) mod describe;
mod integrity;
mod pdt;
mod rst2;
#[cfg(test)]
mod tests;
mod unclaimed;

use std::path::Path;

use super::examine::Examination;
use super::setup::Setup;
use crate::report::catalogue::Rule;
use crate::report::catalogue::envelope::UNREADABLE;
use crate::report::catalogue::integrity::REPORT;
use crate::report::{Case, Detail, Findings, Reach, Run, Severity, Status};

/// A set of test cases for deposits.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Suite {
    /// ICANN's Pre-Delegation Testing: names, envelope, profile and content
    Pdt,
    /// Whether the registry could be rebuilt: counts, uniqueness, references, values, chains
    Integrity,
    /// ICANN's Registry System Testing v2.0: rde-01 to rde-15
    Rst2,
}

/// Families of rules from the catalogue.
type Families = &'static [&'static &'static [&'static Rule]];

static REPORT_CASE: (&str, Families) = ("DepositReport", &[&REPORT]);

/// Weighs an examination by the chosen suites.
pub(crate) fn run(examination: &Examination, setup: &Setup) -> Run {
    let mut cases = Cases {
        examination,
        keep_going: setup.keep_going,
        cases: Vec::new(),
        failed: None,
        shown: Vec::new(),
    };
    let after_pdt = setup.runs(Suite::Pdt) && pdt::add(&mut cases);
    if setup.runs(Suite::Integrity) {
        integrity::add(&mut cases, after_pdt);
    } else if setup.runs(Suite::Pdt) && !after_pdt {
        integrity::add_failed_outer_cases(&mut cases);
    }
    if setup.runs(Suite::Rst2) {
        rst2::add(&mut cases);
    }
    if let Some(reach) = &examination.report {
        cases.failed = None;
        cases.add(REPORT_CASE.0, reach.clone(), REPORT_CASE.1);
    }
    Run::new(
        examination.subject.clone(),
        Some(examination.facts.clone()),
        cases.cases,
    )
}

/// A folder that cannot be searched may hide a deposit, so it fails as one.
pub(crate) fn unreadable_folder(folder: &Path, cause: &str) -> Run {
    let (mut findings, name) = (Findings::new(1), folder.display().to_string());
    findings.add(
        &UNREADABLE,
        Detail::new(format!("the folder cannot be read: {cause}")).file(&name),
    );
    let case = findings.case(integrity::ENVELOPE.0, Reach::Done, |rule| {
        Some((rule.code, rule.severity))
    });
    Run::new(name, None, vec![case])
}

/// A run's cases, in the making.
struct Cases<'a> {
    examination: &'a Examination,
    keep_going: bool,
    cases: Vec<Case>,
    /// The failed case that blocks those after it.
    failed: Option<String>,
    /// The rules whose findings some case shows.
    shown: Vec<&'static Rule>,
}

impl Cases<'_> {
    /// Adds a case of the findings of these families, as they are.
    fn add(&mut self, id: &str, reach: Reach, families: Families) {
        self.claim(id, reach, |rule| {
            families
                .iter()
                .any(|family| family.contains(&rule))
                .then_some((rule.code, rule.severity))
        });
    }

    /// Adds a case of the findings to which `claim` gives a code and a severity.
    fn claim(
        &mut self,
        id: &str,
        reach: Reach,
        claim: impl Fn(&'static Rule) -> Option<(&'static str, Severity)>,
    ) {
        if let Some(failed) = self.failed.as_ref().filter(|_| !self.keep_going) {
            let reach = Reach::Blocked(format!("{failed} failed"));
            return self.cases.push(Case::not_run(id, reach));
        }
        let findings = &self.examination.findings;
        self.shown
            .extend(findings.rules().filter(|rule| claim(rule).is_some()));
        self.cases.push(findings.case(id, reach, claim));
    }

    /// Makes the case just added a prerequisite of those that follow.
    fn require(&mut self) {
        if let Some(case) = self.cases.last().filter(|case| case.status == Status::Fail) {
            self.failed.get_or_insert_with(|| case.id.clone());
        }
    }
}

/// The reach of a case that covers both signatures and decryption.
fn envelope_reach(examination: &Examination) -> Reach {
    match (&examination.signatures, &examination.decryption) {
        (Reach::Unable(outer), Reach::Unable(inner)) => Reach::Unable(format!("{outer}; {inner}")),
        (Reach::Done, inner) => inner.clone(),
        (outer, _) => outer.clone(),
    }
}
