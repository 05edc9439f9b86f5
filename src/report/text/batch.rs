//! A batch as text: its days or its deposits at a glance, and then what is wrong.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::page::Align::{Left, Right};
use super::page::{BOLD, Page, table, verdict_style};
use super::places::Places;
use super::run::{self, Cases};
use super::{digest, grid};
use crate::report::{Run, Verdict};
use crate::support::words::{number, printable, size};

const HEADINGS: [&str; 7] = [
    "VERDICT", "DEPOSIT", "TYPE", "SIZE", "DOMAINS", "WARNINGS", "",
];

pub(super) fn write(page: &mut Page<'_>) {
    let report = page.report;
    // A daily run that was interrupted has no schedules.
    if report.runs.iter().any(Run::is_schedule) {
        grid::write(page);
    } else if !page.options.quiet {
        write_table(page);
    }

    let all = Places::of_deposits(report.deposits());
    digest::write_not_received(page, &all);
    for run in &report.runs {
        if run.verdict == Verdict::Fail && !run.is_schedule() && report.counts(run) {
            run::write(page, run, Cases::Failed);
        }
    }
    write_incomplete(page, &all);
    if !page.options.quiet {
        write_superseded(page);
    }
    digest::write_warnings(page, &all);
}

/// A line per deposit, the worst verdicts first.
fn write_table(page: &mut Page<'_>) {
    let mut deposits: Vec<&Run> = page.report.deposits().collect();
    deposits.sort_by_key(|run| Reverse(run.verdict));
    let mut rows = vec![HEADINGS.map(str::to_owned)];
    rows.extend(deposits.into_iter().map(row));
    let lines = table(&rows, [Left, Left, Left, Right, Right, Right, Left]);
    page.line(0, &format!("{BOLD}{}{BOLD:#}", lines[0]));
    for line in &lines[1..] {
        page.line(0, line);
    }
    page.blank_line();
}

fn row(run: &Run) -> [String; HEADINGS.len()] {
    let facts = run.facts.clone().unwrap_or_default();
    let style = verdict_style(run.verdict);
    let verdict = match run.verdict {
        Verdict::Fail => "FAIL",
        other => other.as_str(),
    };
    // The domains in a differential deposit are only those that have changed.
    let is_full = facts.deposit_type.as_deref() == Some("FULL");
    let own_domains = facts.objects.get("domain").copied().filter(|_| is_full);
    let domains = facts.registry_domains.or(own_domains);
    let mut remark = run.remark();
    if let Some(later) = &run.superseded_by {
        let separator = if remark.is_empty() { "" } else { "; " };
        remark += &format!("{separator}superseded by {later}");
    }
    [
        format!("{style}{verdict}{style:#}"),
        printable(&run.subject).into_owned(),
        printable(facts.deposit_type.as_deref().unwrap_or("-")).into_owned(),
        size(facts.size),
        domains.map_or("-".to_owned(), number),
        number(run.warnings()),
        printable(&remark).into_owned(),
    ]
}

/// Each reason once, with the deposits that it holds for.
fn write_incomplete(page: &mut Page<'_>, all: &Places<'_>) {
    let report = page.report;
    let mut by_reason: BTreeMap<String, Vec<&Run>> = BTreeMap::new();
    for run in &report.runs {
        if run.verdict == Verdict::Incomplete && report.counts(run) {
            by_reason.entry(run.remark()).or_default().push(run);
        }
    }
    if by_reason.is_empty() {
        return;
    }
    page.title("Incomplete");
    for (reason, runs) in by_reason {
        if let [only] = runs[..] {
            page.item(&printable(&format!("{}: {reason}", only.subject)));
            continue;
        }
        page.item(&printable(&reason));
        for place in Places::of_deposits(runs).lines(all) {
            page.subitem(&printable(&format!("in {place}")));
        }
    }
    page.blank_line();
}

/// The failures that a later revision has taken out of a daily run's verdict.
fn write_superseded(page: &mut Page<'_>) {
    let report = page.report;
    let is_listed = |run: &&Run| run.verdict == Verdict::Fail && !report.counts(run);
    let (repaired, others): (Vec<&Run>, Vec<&Run>) = report
        .deposits()
        .filter(is_listed)
        .partition(|run| report.is_repaired(run));
    for (title, runs) in [("Repaired", repaired), ("Superseded", others)] {
        if runs.is_empty() {
            continue;
        }
        page.title(title);
        for run in runs {
            let later = run.superseded_by.as_deref().unwrap_or_default();
            let line = format!("{} ({}), by {later}", run.subject, run.remark());
            page.item(&printable(&line));
        }
        page.blank_line();
    }
}
