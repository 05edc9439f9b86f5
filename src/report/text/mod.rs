//! The report as text: a line per case, its findings below it, and the verdict last.

mod batch;
mod digest;
mod findings;
mod grid;
mod notifications;
mod page;
mod places;
mod run;

use self::page::{DIM, Page, verdict_style};
use self::run::Cases;
use super::{Report, Run, Verdict};

/// How the text format is laid out.
#[derive(Clone, Copy, Default)]
pub(crate) struct TextOptions {
    /// The columns of the terminal. Without it, no line is wrapped.
    pub width: Option<usize>,
    /// Whether to show only what is wrong. A pass without warnings is then no text at all.
    pub quiet: bool,
    /// Whether to say of blocked cases that `--keep-going` would run them.
    pub suggests_keep_going: bool,
}

/// The whole text, with its colours.
pub(super) fn render(report: &Report, options: TextOptions) -> String {
    let mut page = Page::new(report, options);
    if report.is_batch {
        batch::write(&mut page);
    } else if options.quiet {
        for run in report.runs.iter().filter(|run| is_worth_a_look(run)) {
            run::write(&mut page, run, Cases::Faulty);
        }
    } else {
        for run in &report.runs {
            run::write(&mut page, run, Cases::All);
        }
    }
    notifications::write(&mut page);
    if options.quiet && page.is_empty() && report.verdict == Verdict::Pass {
        return String::new();
    }

    page.line(0, &format!("{DIM}{}{DIM:#}", report.origin()));
    let style = verdict_style(report.verdict);
    let verdict = report.verdict.as_str().to_uppercase();
    let summary = report.summary();
    page.paragraph(
        0,
        verdict.len() + 2,
        &format!("{style}{verdict}{style:#}  {summary}"),
    );
    page.into_text()
}

fn is_worth_a_look(run: &Run) -> bool {
    run.verdict != Verdict::Pass || run.warnings() > 0
}
