//! What the report of an agent's daily run holds besides its deposits.

use chrono::NaiveDate;
use serde::Serialize;

use super::{Report, Run, Verdict};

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
}

impl Run {
    /// Whether it is the run of a TLD's schedule, and not that of a deposit.
    pub(crate) fn is_schedule(&self) -> bool {
        !self.days.is_empty()
    }
}
