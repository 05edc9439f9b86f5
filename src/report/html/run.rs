//! What the page shows of each run, and where.

use super::cases::{self, CaseRow};
use super::faults::{self, Body, Fault};
use super::overview::{Problem, Weight};
use crate::report::{Report, Run, TextOptions, Verdict};

/// A daily run with more deposits than this leaves out those that give nothing to read.
const MOST_DEPOSITS_SHOWN: usize = 200;

/// One deposit, one TLD's schedule, or one EPP suite.
pub(super) struct RunView<'a> {
    pub run: &'a Run,
    /// Its place in the report, from 1. The ids `faults-N` and `run-N` are made of it.
    pub number: usize,
    pub faults: Vec<Fault<'a>>,
    pub cases: Vec<CaseRow<'a>>,
    /// Whether it has a say in the verdict. In a daily run, a superseded revision has none.
    pub counts: bool,
    /// Whether it has a warning that is not routine in its batch.
    pub has_rare_warning: bool,
    placement: Placement,
}

/// The most prominent comes last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Placement {
    LeftOut,
    /// Its faults stand beside its facts.
    Details,
    /// Its faults open the page.
    First,
}

impl<'a> RunView<'a> {
    pub fn all(report: &'a Report, options: TextOptions) -> Vec<Self> {
        let deposits = report.runs.iter().filter(|run| run.facts.is_some());
        let shows_all = !report.is_daily || deposits.count() <= MOST_DEPOSITS_SHOWN;
        let view = |(index, run): (usize, &'a Run)| {
            let faults = faults::of_run(report, index);
            let counts = report.counts(run);
            let has_failed = run.verdict == Verdict::Fail;
            // The warnings of hundreds of sound deposits would bury the rest of a batch's page.
            let needs_a_look = run.verdict != Verdict::Pass || !faults.is_empty();
            let placement = if counts && (has_failed || (needs_a_look && !report.is_batch)) {
                Placement::First
            } else if has_failed || (shows_all && !run.is_schedule()) {
                Placement::Details
            } else {
                Placement::LeftOut
            };
            Self {
                run,
                number: index + 1,
                faults,
                cases: cases::rows(run, options),
                counts,
                has_rare_warning: false,
                placement,
            }
        };
        report.runs.iter().enumerate().map(view).collect()
    }

    /// Brings rare warnings to the front, and keeps every run that a link leads to.
    pub fn place_by(runs: &mut [Self], problems: &[Problem<'_>]) {
        for problem in problems {
            let is_rare_warning = problem.weight == Weight::Warning && !problem.is_routine;
            for link in problem.named().iter().chain(problem.folded()) {
                let view = &mut runs[link.number - 1];
                view.raise_to(Placement::Details);
                if is_rare_warning {
                    view.has_rare_warning = true;
                    view.raise_to(Placement::First);
                }
            }
        }
        let faults = runs.iter().flat_map(|view| &view.faults);
        let referred_to: Vec<usize> = faults
            .filter_map(|fault| match &fault.body {
                Body::Inherited(earlier) => Some(earlier.number),
                _ => None,
            })
            .collect();
        for number in referred_to {
            runs[number - 1].raise_to(Placement::Details);
        }
    }

    pub fn comes_first(&self) -> bool {
        self.placement == Placement::First
    }

    pub fn is_shown(&self) -> bool {
        self.placement != Placement::LeftOut
    }

    /// The cases that should have run, and did not.
    pub fn unchecked(&self) -> Vec<&CaseRow<'a>> {
        let rows = self.cases.iter();
        let unchecked: Vec<_> = rows.clone().filter(|row| row.is_unchecked()).collect();
        // A run is also incomplete if none of its cases applies.
        if unchecked.is_empty() && self.run.verdict == Verdict::Incomplete {
            return rows.collect();
        }
        unchecked
    }

    fn raise_to(&mut self, placement: Placement) {
        self.placement = self.placement.max(placement);
    }
}
