//! Collects what happens in a case, and makes the report.

use crate::epp::plan::{Plan, TestCase};
use crate::report::{Case, Coverage, Detail, Findings, Report, Run, Severity};

/// The most findings of one code that a case keeps.
const MOST_FINDINGS: u64 = 100;

/// A case under way, or done.
pub(crate) struct CaseRun<'p> {
    pub case: &'p TestCase,
    pub findings: Findings,
    pub coverage: Coverage,
}

impl<'p> CaseRun<'p> {
    pub fn new(case: &'p TestCase) -> Self {
        Self {
            case,
            findings: Findings::new(MOST_FINDINGS),
            coverage: case.shortfall.clone().unwrap_or(Coverage::Done),
        }
    }

    /// Adds the case's remarks, which a case that never starts does not get.
    pub fn begin(&mut self) {
        for remark in &self.case.remarks {
            self.findings.add(remark.rule, Detail::new(&remark.message));
        }
    }

    pub fn has_failed(&self) -> bool {
        self.findings.any(|rule| rule.severity == Severity::Error)
    }

    pub(super) fn to_case(&self) -> Case {
        self.findings
            .case(&self.case.id, self.coverage.clone(), |rule| {
                Some(rule.label())
            })
    }
}

pub(crate) fn report(plan: &Plan, runs: Vec<CaseRun<'_>>, was_interrupted: bool) -> Report {
    let cases: Vec<Case> = runs.iter().map(CaseRun::to_case).collect();
    let run = Run::new(plan.suite.clone(), None, cases);
    Report::new(vec![run], was_interrupted)
}

/// The coverage of a case that Ctrl-C has cut short.
pub(crate) fn interrupted() -> Coverage {
    Coverage::Unable("the run was interrupted".to_owned())
}
