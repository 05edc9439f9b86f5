//! A batch as text: a line per deposit, and then the failures.

use super::page::Align::{Left, Right};
use super::page::{BOLD, Page, table, verdict_style};
use super::run::{self, Cases};
use crate::report::{Run, Verdict};
use crate::support::words::{number, printable, size};

const HEADINGS: [&str; 7] = [
    "VERDICT", "DEPOSIT", "TYPE", "SIZE", "DOMAINS", "WARNINGS", "",
];

pub(super) fn write(page: &mut Page<'_>) {
    let runs = &page.report.runs;
    let mut rows = vec![HEADINGS.map(str::to_owned)];
    rows.extend(runs.iter().map(row));
    let lines = table(&rows, [Left, Left, Left, Right, Right, Right, Left]);
    page.line(0, &format!("{BOLD}{}{BOLD:#}", lines[0]));
    for line in &lines[1..] {
        page.line(0, line);
    }
    page.blank_line();
    for run in runs.iter().filter(|run| run.verdict == Verdict::Fail) {
        run::write(page, run, Cases::Failed);
    }
}

fn row(run: &Run) -> [String; HEADINGS.len()] {
    let facts = run.facts.clone().unwrap_or_default();
    let style = verdict_style(run.verdict);
    let verdict = match run.verdict {
        Verdict::Fail => "FAIL",
        other => other.as_str(),
    };
    let domains = facts.objects.get("domain");
    [
        format!("{style}{verdict}{style:#}"),
        printable(&run.subject).into_owned(),
        printable(facts.deposit_type.as_deref().unwrap_or("-")).into_owned(),
        size(facts.size),
        domains.map_or("-".to_owned(), |domains| number(*domains)),
        number(run.warnings()),
        printable(&run.remark()).into_owned(),
    ]
}
