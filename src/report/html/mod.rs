//! The report as one self-contained page: what failed and what to do, and then the facts.
//!
//! The files here prepare what the templates show. The templates escape every value.

mod cases;
mod facts;
mod faults;
mod overview;
mod prose;

use std::io::{self, Write};

use askama::Template;
use data_encoding::BASE64;
use sha2::{Digest, Sha256};

use self::cases::CaseRow;
use self::faults::Fault;
use self::overview::Problem;
use self::prose::prose;
use super::{Report, Run, TextOptions, Verdict};
use crate::support::words::number;

const SCRIPT: &str = include_str!("../../../templates/report.js");
/// With more runs than this, the facts of each are folded away.
const MOST_UNFOLDED: usize = 2;

#[derive(Template)]
#[template(path = "report.html")]
struct Page<'a> {
    report: &'a Report,
    runs: Vec<RunView<'a>>,
    /// For a batch, which deposits have which problem.
    overview: Vec<Problem<'a>>,
    script: &'static str,
    /// Lets the page's own script run, and no other.
    script_hash: String,
}

/// One deposit or EPP suite.
struct RunView<'a> {
    run: &'a Run,
    /// Its place in the report, from 1. The ids `faults-N` and `run-N` are made of it.
    number: usize,
    faults: Vec<Fault<'a>>,
    cases: Vec<CaseRow<'a>>,
    /// Whether its faults open the page. If not, they stand beside its facts.
    comes_first: bool,
}

pub(super) fn write(report: &Report, options: TextOptions, out: &mut dyn Write) -> io::Result<()> {
    let runs: Vec<RunView<'_>> = (0..report.runs.len())
        .map(|index| RunView::new(report, index, options))
        .collect();
    let overview = if report.is_batch {
        overview::problems(&runs)
    } else {
        Vec::new()
    };
    let page = Page {
        report,
        runs,
        overview,
        script: SCRIPT,
        script_hash: BASE64.encode(&Sha256::digest(SCRIPT)),
    };
    writeln!(out, "{}", page.render().map_err(io::Error::other)?)
}

impl Page<'_> {
    fn has_table(&self) -> bool {
        let deposits = self.report.runs.iter().filter(|run| run.facts.is_some());
        self.report.is_batch || deposits.count() > 1
    }

    fn folds_runs(&self) -> bool {
        self.runs.len() > MOST_UNFOLDED
    }

    /// The runs whose faults open the page, the worst first.
    fn first_runs(&self) -> Vec<&RunView<'_>> {
        let mut runs: Vec<_> = self.runs.iter().filter(|view| view.comes_first).collect();
        runs.sort_by_key(|view| std::cmp::Reverse(view.run.verdict));
        runs
    }

    fn first_heading(&self) -> &'static str {
        match self.report.verdict {
            Verdict::Fail => "What failed",
            Verdict::Incomplete => "What was not checked",
            Verdict::Pass => "Warnings",
        }
    }
}

impl<'a> RunView<'a> {
    fn new(report: &'a Report, index: usize, options: TextOptions) -> Self {
        let run = &report.runs[index];
        let faults = faults::of_run(report, index);
        // The warnings of hundreds of sound deposits would bury the rest of a batch's page.
        let comes_first = if report.is_batch {
            run.verdict == Verdict::Fail
        } else {
            run.verdict != Verdict::Pass || !faults.is_empty()
        };
        Self {
            run,
            number: index + 1,
            faults,
            cases: cases::rows(run, options),
            comes_first,
        }
    }

    /// The cases that should have run, and did not.
    fn unchecked(&self) -> Vec<&CaseRow<'a>> {
        let rows = self.cases.iter();
        let unchecked: Vec<_> = rows.clone().filter(|row| row.is_unchecked()).collect();
        // A run is also incomplete if none of its cases applies.
        if unchecked.is_empty() && self.run.verdict == Verdict::Incomplete {
            return rows.collect();
        }
        unchecked
    }
}

/// For the templates, which pass a number by value or by reference.
fn figure(value: impl std::borrow::Borrow<u64>) -> String {
    number(*value.borrow())
}
