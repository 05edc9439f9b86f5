//! The case `Schedule`: that each day's deposit has arrived, and a full one when it is due.

use std::collections::BTreeMap;

use chrono::{Datelike, NaiveDate};

use super::judged::Judged;
use crate::escrow::cases::SCHEDULE;
use crate::escrow::config::setup::Setup;
use crate::escrow::config::tld_config::TldConfig;
use crate::escrow::deposit::name::DepositType;
use crate::escrow::deposit::window::Window;
use crate::report::Reported::In;
use crate::report::{Coverage, Day, DayStatus, Detail, Findings, Rule, Run, Severity, Verdict};

pub(super) static RULES: &[&Rule] = &[&DEPOSIT_NOT_RECEIVED, &FULL_DEPOSIT_NOT_RECEIVED];

static DEPOSIT_NOT_RECEIVED: Rule = Rule {
    code: "RDE_DEPOSIT_NOT_RECEIVED",
    severity: Severity::Error,
    statement: "A signed and encrypted deposit has arrived for each day that is over. A faulty deposit counts as received. A plain or thin file does not.",
    source: "Registry Agreement, Specification 2",
    remedy: "Ask the registry for the deposit. If none was due, set first-day or last-day for the TLD in the --config file.",
    cases: &[In(&SCHEDULE)],
};

static FULL_DEPOSIT_NOT_RECEIVED: Rule = Rule {
    code: "RDE_FULL_DEPOSIT_NOT_RECEIVED",
    severity: Severity::Error,
    statement: "Sunday's deposit is a full one. The TLD's full-on setting can name another weekday.",
    source: "Registry Agreement, Specification 2",
    remedy: "Ask the registry for a full deposit. If you have agreed on another weekday, set full-on for the TLD in the --config file.",
    cases: &[In(&SCHEDULE)],
};

/// A deposit of the report, with the number of its run.
#[derive(Clone, Copy)]
struct Numbered<'a> {
    number: usize,
    judged: &'a Judged,
}

/// A run for each TLD that is configured, or has a deposit among `reported`.
pub(super) fn runs(reported: &[Judged], window: Window, tld_config: &TldConfig) -> Vec<Run> {
    let mut by_tld: BTreeMap<&str, Vec<Numbered<'_>>> = BTreeMap::new();
    for tld in tld_config.tlds() {
        by_tld.entry(tld).or_default();
    }
    for (number, judged) in reported.iter().enumerate() {
        if let Some(tld) = &judged.tld
            && judged.date().is_some()
        {
            by_tld
                .entry(tld)
                .or_default()
                .push(Numbered { number, judged });
        }
    }
    let run = |(tld, deposits): (&str, Vec<Numbered<'_>>)| {
        run_of_tld(tld, &deposits, window, tld_config.setup(Some(tld)))
    };
    by_tld.into_iter().map(run).collect()
}

fn run_of_tld(tld: &str, deposits: &[Numbered<'_>], window: Window, setup: &Setup) -> Run {
    let mut by_date: BTreeMap<Option<NaiveDate>, Vec<Numbered<'_>>> = BTreeMap::new();
    for deposit in deposits {
        by_date
            .entry(deposit.judged.date())
            .or_default()
            .push(*deposit);
    }
    let mut findings = Findings::new(setup.content.max_findings);
    let mut days: Vec<Day> = Vec::new();
    for date in window.days() {
        let of_day = by_date.remove(&Some(date)).unwrap_or_default();
        let received: Vec<&Judged> = (of_day.iter().map(|deposit| deposit.judged))
            .filter(|judged| judged.is_escrow_deposit())
            .collect();
        let is_due = date < window.last_day && setup.schedule.covers(date);
        let needs_full = is_due && date.weekday() == setup.schedule.full_on;
        let has_full =
            (received.iter()).any(|judged| judged.deposit.claimed_type() == DepositType::Full);

        let status = if received.is_empty() && is_due {
            findings.add_with(&DEPOSIT_NOT_RECEIVED, || {
                Detail::new(missing(date, &of_day))
            });
            DayStatus::Missing
        } else if needs_full && !has_full {
            let weekday = weekday_name(date);
            let message = format!("{date} is a {weekday}, but no full deposit has arrived for it");
            findings.add_with(&FULL_DEPOSIT_NOT_RECEIVED, || Detail::new(message));
            DayStatus::Failed
        } else {
            status_of(&received)
        };
        let mut standing = received.iter().rev().filter(|judged| judged.stands);
        days.push(Day {
            date,
            status,
            domains: standing.find_map(|judged| judged.examination.domains),
            runs: of_day.iter().map(|deposit| deposit.number).collect(),
        });
    }

    let case = findings.case(SCHEDULE.id, Coverage::Done, |rule| Some(rule.label()));
    let mut run = Run::new(tld.to_owned(), None, vec![case]);
    run.days = days;
    run
}

fn missing(date: NaiveDate, other_files: &[Numbered<'_>]) -> String {
    match other_files.first() {
        None => format!("no deposit has arrived for {date}"),
        Some(other) => format!(
            "no deposit has arrived for {date}: {} is a plain or thin file, which does not count",
            other.judged.deposit.subject
        ),
    }
}

/// What a day's deposits add up to. A superseded one only tells a repaired day from a sound one.
fn status_of(received: &[&Judged]) -> DayStatus {
    let current = || {
        received
            .iter()
            .filter(|judged| judged.run.superseded_by.is_none())
    };
    let has_failed = |judged: &&Judged| judged.run.verdict == Verdict::Fail;
    match current().map(|judged| judged.run.verdict).max() {
        None => DayStatus::NotDue,
        Some(Verdict::Fail) => DayStatus::Failed,
        Some(Verdict::Incomplete) if current().any(|judged| judged.deposit.is_arriving) => {
            DayStatus::Arriving
        }
        Some(Verdict::Incomplete) => DayStatus::Incomplete,
        Some(Verdict::Pass) if received.iter().any(has_failed) => DayStatus::Repaired,
        Some(Verdict::Pass) => DayStatus::Passed,
    }
}

fn weekday_name(date: NaiveDate) -> &'static str {
    let names = [
        "Monday",
        "Tuesday",
        "Wednesday",
        "Thursday",
        "Friday",
        "Saturday",
        "Sunday",
    ];
    names[date.weekday().num_days_from_monday() as usize]
}
