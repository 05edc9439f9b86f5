//! Turns an examination into cases: which cases run, how far each got, and which waits for which.

mod integrity;
mod pdt;
mod rst2;
#[cfg(test)]
mod tests;

use std::path::Path;

use crate::escrow::cases::{self, DEPOSIT_REPORT};
use crate::escrow::config::Suite;
use crate::escrow::config::setup::Setup;
use crate::escrow::envelope::parts::UNREADABLE;
use crate::escrow::examine::Examination;
use crate::report::{Case, CaseDefinition, Coverage, Detail, Findings, Label, Rule, Run, Status};

/// Judges an examination by the chosen suites.
pub(crate) fn run(examination: &Examination, setup: &Setup) -> Run {
    let is_chosen = |suite: Suite| setup.suites.contains(&suite);
    let mut list = CaseList::new(examination, setup.keep_going);
    if is_chosen(Suite::Pdt) {
        pdt::add_cases(&mut list);
    }
    if !is_chosen(Suite::Pdt) || !pdt::covers(examination.deposit_type) {
        if is_chosen(Suite::Integrity) {
            integrity::add_outer_cases(&mut list);
        } else if is_chosen(Suite::Pdt) {
            integrity::add_failed_outer_cases(&mut list);
        }
    }
    if is_chosen(Suite::Integrity) {
        integrity::add_object_cases(&mut list);
    }
    // Nothing blocks the cases that follow. Only its critical errors stop a run of ICANN's v2.0
    // tests, and those leave nothing to read anyway.
    list.failed_prerequisite = None;
    if is_chosen(Suite::Rst2) {
        rst2::add_cases(&mut list);
    }
    if let Some(coverage) = &examination.report {
        list.add(&DEPOSIT_REPORT, coverage.clone());
    }
    Run::new(
        examination.subject.clone(),
        Some(examination.facts.clone()),
        list.cases,
    )
}

/// Judges the envelope alone, for a deposit whose content was not looked at.
pub(crate) fn run_envelope(examination: &Examination) -> Run {
    let mut cases = outer_cases(examination);
    cases.retain(|case| case.id == cases::integrity::ENVELOPE.id);
    let facts = examination.facts.clone();
    Run::new(examination.subject.clone(), Some(facts), cases)
}

/// The cases on the envelope and on the content, whichever suites are chosen.
pub(crate) fn outer_cases(examination: &Examination) -> Vec<Case> {
    let keep_going = false;
    let mut list = CaseList::new(examination, keep_going);
    integrity::add_outer_cases(&mut list);
    list.cases
}

/// A folder that cannot be searched may hide a deposit, so it fails as one.
pub(crate) fn unreadable_folder(folder: &Path, cause: &str) -> Run {
    let name = folder.display().to_string();
    let detail = Detail::new(format!("the folder cannot be read: {cause}")).file(&name);
    let mut findings = Findings::new(1);
    findings.add(&UNREADABLE, detail);
    let id = cases::integrity::ENVELOPE.id;
    let case = findings.case(id, Coverage::Done, |rule| Some(rule.label()));
    Run::new(name, None, vec![case])
}

/// The cases of a run, while they are being added.
struct CaseList<'a> {
    examination: &'a Examination,
    keep_going: bool,
    cases: Vec<Case>,
    /// The id of the failed case that blocks those after it.
    failed_prerequisite: Option<&'static str>,
    /// The rules whose findings some case shows.
    shown: Vec<&'static Rule>,
}

impl<'a> CaseList<'a> {
    fn new(examination: &'a Examination, keep_going: bool) -> Self {
        Self {
            examination,
            keep_going,
            cases: Vec::new(),
            failed_prerequisite: None,
            shown: Vec::new(),
        }
    }

    /// Adds a case with the findings of the rules that name it.
    fn add(&mut self, case: &CaseDefinition, coverage: Coverage) {
        self.add_labelled(case, coverage, |rule| {
            Some(rule.reported_in(case)?.label(rule))
        });
    }

    /// Adds a case that, if it fails, blocks those after it.
    fn add_prerequisite(&mut self, case: &CaseDefinition, coverage: Coverage) {
        self.add(case, coverage);
        if self
            .cases
            .last()
            .is_some_and(|added| added.status == Status::Fail)
        {
            self.failed_prerequisite.get_or_insert(case.id);
        }
    }

    /// Adds a case with the findings to which `label` gives a code and a severity.
    fn add_labelled(
        &mut self,
        case: &CaseDefinition,
        coverage: Coverage,
        label: impl Fn(&'static Rule) -> Option<Label>,
    ) {
        if let Some(failed) = self.failed_prerequisite.filter(|_| !self.keep_going) {
            return self.add_not_run(case, Coverage::Blocked(format!("{failed} failed")));
        }
        let findings = &self.examination.findings;
        self.shown
            .extend(findings.rules().filter(|rule| label(rule).is_some()));
        self.cases.push(findings.case(case.id, coverage, label));
    }

    fn add_not_run(&mut self, case: &CaseDefinition, reason: Coverage) {
        self.cases.push(Case::not_run(case.id, reason));
    }
}

/// How far a case got that covers both the signatures and the decryption.
fn envelope_coverage(examination: &Examination) -> Coverage {
    match (&examination.signatures, &examination.decryption) {
        (Coverage::Unable(outer), Coverage::Unable(inner)) if outer != inner => {
            Coverage::Unable(format!("{outer}; {inner}"))
        }
        // From outside, the case is on all that shows without a secret key.
        (Coverage::Done, Coverage::Inapplicable(_)) if examination.is_envelope_only => {
            Coverage::Done
        }
        (Coverage::Done, inner) => inner.clone(),
        (outer, _) => outer.clone(),
    }
}
