//! What the report of an agent's daily run holds besides its deposits.

use chrono::NaiveDate;
use serde::Serialize;

use super::group::CodeGroup;
use super::{Case, Report, Run, Severity, Verdict};

/// The code of a missing day.
pub(super) const DEPOSIT_NOT_RECEIVED: &str = "RDE_DEPOSIT_NOT_RECEIVED";
/// The code of a day that lacks the full deposit that was due.
pub(super) const FULL_DEPOSIT_NOT_RECEIVED: &str = "RDE_FULL_DEPOSIT_NOT_RECEIVED";
/// The code of a verdict that differs from its notification.
const NOTIFICATION_DIFFERS: &str = "RDE_NOTIFICATION_DIFFERS";

/// One day of one TLD.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub(crate) struct Day {
    pub date: NaiveDate,
    pub status: DayStatus,
    /// How many domains the registry had, if that is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub domains: Option<u64>,
    /// The day's files, as indexes into the report's runs.
    pub runs: Vec<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum DayStatus {
    Passed,
    /// A deposit failed, or the full deposit that was due has not arrived.
    Failed,
    Missing,
    /// A deposit failed, and a later revision of it has passed.
    Repaired,
    /// A deposit is still being uploaded.
    Arriving,
    /// A deposit could not be checked to its end.
    Incomplete,
    /// There is no deposit, but the day is not over, or lies outside the TLD's schedule.
    NotDue,
}

/// A notification that this run has written, and that is therefore still to be sent.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub(crate) struct AddedNotification {
    pub file: String,
    /// `DVPN`, `DVFN` or `DRFN`.
    pub status: &'static str,
    pub tld: String,
    pub date: NaiveDate,
}

impl Report {
    /// Makes it the report of a daily run, whose verdict a superseded revision does not decide.
    pub(crate) fn into_daily(mut self) -> Self {
        let current = self.runs.iter().filter(|run| run.superseded_by.is_none());
        let worst = current.map(|run| run.verdict).max();
        if !self.interrupted {
            self.verdict = worst.unwrap_or(Verdict::Incomplete);
        }
        self.is_daily = true;
        self
    }

    pub(super) fn deposits(&self) -> impl Iterator<Item = &Run> {
        self.runs.iter().filter(|run| run.is_deposit())
    }

    /// Whether a run has a part in the report's verdict.
    pub(super) fn counts(&self, run: &Run) -> bool {
        !self.is_daily || run.superseded_by.is_none()
    }

    /// Whether a deposit of a daily run has failed, and the revision in its place has passed.
    pub(super) fn is_repaired(&self, run: &Run) -> bool {
        let is_repair = |later: &Run| {
            run.superseded_by.as_ref() == Some(&later.subject) && later.verdict == Verdict::Pass
        };
        run.verdict == Verdict::Fail && !self.counts(run) && self.runs.iter().any(is_repair)
    }

    /// The warnings of a run that still call for a look. A notification outlasts its deposit's repair.
    pub(super) fn current_warnings<'a>(
        &self,
        run: &'a Run,
    ) -> impl Iterator<Item = CodeGroup<'a>> + use<'a> {
        let counts = self.counts(run);
        let groups = run.cases.iter().flat_map(Case::by_code);
        groups
            .filter(|group| group.severity == Severity::Warning)
            .filter(move |group| counts || group.code == NOTIFICATION_DIFFERS)
    }
}

impl Run {
    /// Whether it is the run of a TLD's schedule, and not that of a deposit.
    pub(crate) fn is_schedule(&self) -> bool {
        !self.days.is_empty()
    }

    /// A batch also has runs for schedules, unreadable folders and abandoned uploads.
    pub(super) fn is_deposit(&self) -> bool {
        self.facts.is_some()
    }

    pub(super) fn missing_days(&self) -> impl Iterator<Item = &Day> {
        let days = self.days.iter();
        days.filter(|day| day.status == DayStatus::Missing)
    }
}
