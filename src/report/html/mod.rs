//! The report as one self-contained page: what failed and what to do, and then the facts.
//!
//! The files here prepare what the templates show. The templates escape every value.

mod cases;
mod facts;
mod faults;
mod grid;
mod overview;
mod prose;
mod run;
#[cfg(test)]
mod tests;
mod trend;

use std::io::{self, Write};

use askama::Template;
use data_encoding::BASE64;
use sha2::{Digest, Sha256};

use self::grid::Grid;
use self::overview::Problem;
use self::prose::prose;
use self::run::RunView;
use super::{Report, TextOptions, Verdict};
use crate::support::words::number;

const SCRIPT: &str = include_str!("../../../templates/report.js");
/// With more runs than this, the facts of each are folded away.
const MOST_UNFOLDED: usize = 2;
/// The same for the list of notifications.
const MOST_UNFOLDED_NOTIFICATIONS: usize = 15;

#[derive(Template)]
#[template(path = "report.html")]
struct Page<'a> {
    report: &'a Report,
    runs: Vec<RunView<'a>>,
    /// For a batch, which deposits have which problem.
    overview: Vec<Problem<'a>>,
    days: Option<Grid<'a>>,
    script: &'static str,
    /// Lets the page's own script run, and no other.
    script_hash: String,
}

pub(super) fn write(report: &Report, options: TextOptions, out: &mut dyn Write) -> io::Result<()> {
    let mut runs = RunView::all(report, options);
    let overview = if report.is_batch {
        overview::problems(&runs)
    } else {
        Vec::new()
    };
    RunView::place_by(&mut runs, &overview);
    let page = Page {
        report,
        days: Grid::new(&runs),
        runs,
        overview,
        script: SCRIPT,
        script_hash: BASE64.encode(&Sha256::digest(SCRIPT)),
    };
    writeln!(out, "{}", page.render().map_err(io::Error::other)?)
}

impl Page<'_> {
    /// The rows of the table of deposits. It is left out if it would lack some.
    fn table_rows(&self) -> Vec<&RunView<'_>> {
        let rows: Vec<_> = (self.runs.iter())
            .filter(|view| view.run.facts.is_some())
            .collect();
        let is_wanted = self.report.is_batch || rows.len() > 1;
        if is_wanted && rows.iter().all(|view| view.is_shown()) {
            rows
        } else {
            Vec::new()
        }
    }

    fn shown_runs(&self) -> Vec<&RunView<'_>> {
        self.runs.iter().filter(|view| view.is_shown()).collect()
    }

    fn folds_notifications(&self) -> bool {
        self.report.notifications.len() > MOST_UNFOLDED_NOTIFICATIONS
    }

    fn folds_runs(&self) -> bool {
        self.runs.len() > MOST_UNFOLDED
    }

    /// The runs whose faults open the page, the worst first.
    fn first_runs(&self) -> Vec<&RunView<'_>> {
        let mut runs: Vec<_> = self.runs.iter().filter(|view| view.comes_first()).collect();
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

/// For the templates, which pass a number by value or by reference.
fn figure(value: impl std::borrow::Borrow<u64>) -> String {
    number(*value.borrow())
}
