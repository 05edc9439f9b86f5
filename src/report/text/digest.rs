//! The warnings of a batch and the faults of its schedules as text, each code once for all runs.

use std::collections::{BTreeMap, BTreeSet};

use chrono::NaiveDate;

use super::page::{BAD, BOLD, DIM, DOUBTFUL, Page};
use super::places::{Places, ranges};
use crate::report::daily::DEPOSIT_NOT_RECEIVED;
use crate::report::group::CodeGroup;
use crate::report::{Case, Finding, Run, Severity};
use crate::support::words::{count, number, printable};

/// A code with more deposits than this gets one example, and a list of their TLDs and days.
const MOST_DEPOSITS_QUOTED: usize = 20;

/// The findings of one code in one case of a run.
struct Occurrence<'a> {
    run: &'a Run,
    group: CodeGroup<'a>,
}

impl<'a> Occurrence<'a> {
    fn first(&self) -> &'a Finding {
        self.group.kinds[0].first()
    }
}

/// The rarest warnings come first, since they are the news.
pub(super) fn write_warnings(page: &mut Page<'_>, all: &Places<'_>) {
    let report = page.report;
    let occurrences = report.runs.iter().flat_map(|run| {
        let groups = report.current_warnings(run);
        groups.map(move |group| Occurrence { run, group })
    });
    write(page, "Warnings", occurrences, all);
}

pub(super) fn write_not_received(page: &mut Page<'_>, all: &Places<'_>) {
    let schedules = page.report.runs.iter().filter(|run| run.is_schedule());
    let occurrences = schedules.flat_map(|run| {
        let groups = run.cases.iter().flat_map(Case::by_code);
        let errors = groups.filter(|group| group.severity == Severity::Error);
        errors.map(move |group| Occurrence { run, group })
    });
    write(page, "Not received", occurrences, all);
}

fn write<'a>(
    page: &mut Page<'_>,
    title: &str,
    occurrences: impl Iterator<Item = Occurrence<'a>>,
    all: &Places<'_>,
) {
    let mut by_code: BTreeMap<&str, Vec<Occurrence<'_>>> = BTreeMap::new();
    for occurrence in occurrences {
        let of_code = by_code.entry(occurrence.group.code).or_default();
        of_code.push(occurrence);
    }
    if by_code.is_empty() {
        return;
    }
    let mut codes: Vec<Vec<Occurrence<'_>>> = by_code.into_values().collect();
    codes.sort_by_key(Vec::len);

    page.title(title);
    for of_code in codes {
        let first = of_code[0].first();
        let style = match first.severity {
            Severity::Error => BAD,
            _ => DOUBTFUL,
        };
        let total: u64 = of_code.iter().map(|each| each.group.total).sum();
        let times = count(total, first.severity.as_str());
        page.item(&format!(
            "{style}{}{style:#} {DIM}({times}){DIM:#}",
            first.code
        ));
        for line in lines(&of_code, &page.report.runs, all) {
            page.subitem(&printable(&line));
        }
        if let Some(help) = &first.help {
            page.subitem(&format!("{BOLD}help{BOLD:#}: {}", printable(help)));
        }
    }
    page.blank_line();
}

fn lines(of_code: &[Occurrence<'_>], runs: &[Run], all: &Places<'_>) -> Vec<String> {
    let (of_deposits, others): (Vec<_>, Vec<_>) =
        of_code.iter().partition(|each| each.run.is_deposit());
    let mut lines = deposit_lines(&of_deposits, all);
    for occurrence in others {
        if occurrence.group.code == DEPOSIT_NOT_RECEIVED {
            lines.extend(missing_days(occurrence.run, runs));
        } else {
            lines.extend(every_message(occurrence));
        }
    }
    lines
}

fn deposit_lines(of_deposits: &[&Occurrence<'_>], all: &Places<'_>) -> Vec<String> {
    let Some(example) = of_deposits.first() else {
        return Vec::new();
    };
    let message = &example.first().message;
    let is_alike = |each: &&Occurrence<'_>| each.first().message == *message;
    let heading = if of_deposits.len() > 1 && of_deposits.iter().all(is_alike) {
        message.clone()
    } else if of_deposits.len() > MOST_DEPOSITS_QUOTED {
        format!("for example, {}", quote(example))
    } else {
        let mut lines: Vec<String> = of_deposits.iter().map(|each| quote(each)).collect();
        // Two deposits of one name have the same warning about that.
        lines.dedup();
        return lines;
    };
    let places = Places::of_deposits(of_deposits.iter().map(|each| each.run));
    let places = places.lines(all).into_iter();
    let mut lines = vec![heading];
    lines.extend(places.map(|place| format!("in {place}")));
    lines
}

/// A deposit with its first finding.
fn quote(occurrence: &Occurrence<'_>) -> String {
    let finding = occurrence.first();
    let mut line = format!("{}: {}", occurrence.run.subject, finding.message);
    let place = finding.place();
    if !place.is_empty() {
        line += &format!(", at {place}");
    }
    if occurrence.group.total > 1 {
        line += &format!("; and {} more", number(occurrence.group.total - 1));
    }
    line
}

/// The findings of a run that is no deposit. Only their messages tell the day.
fn every_message(occurrence: &Occurrence<'_>) -> Vec<String> {
    let Occurrence { run, group } = occurrence;
    let findings = group.kinds.iter().flat_map(|kind| &kind.findings);
    let line = |finding: &&Finding| {
        if run.is_schedule() {
            format!("{}: {}", run.subject, finding.message)
        } else {
            finding.message.clone()
        }
    };
    let mut lines: Vec<String> = findings.map(line).collect();
    let omitted = group.total.saturating_sub(lines.len() as u64);
    if omitted > 0 {
        lines.push(format!("and {} more", number(omitted)));
    }
    lines
}

/// These are taken from the days, since `--max-findings` bounds the findings.
fn missing_days(schedule: &Run, runs: &[Run]) -> Vec<String> {
    let tld = &schedule.subject;
    let dates: BTreeSet<NaiveDate> = schedule.missing_days().map(|day| day.date).collect();
    let mut lines = vec![format!("{tld}: no deposit for {}", ranges(&dates))];
    let indexes = schedule.missing_days().flat_map(|day| &day.runs);
    let files = Places::of_deposits(indexes.filter_map(|index| runs.get(*index)));
    for files in files.lines(&Places::default()) {
        lines.push(format!("{files}: a plain or thin file does not count"));
    }
    lines
}
