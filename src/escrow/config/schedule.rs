//! When a TLD owes its agent a deposit.

use chrono::{NaiveDate, Weekday};

use crate::escrow::deposit::name;
use crate::support::settings::Settings;

#[derive(Clone, Copy)]
pub(crate) struct Schedule {
    first_day: Option<NaiveDate>,
    last_day: Option<NaiveDate>,
    /// The weekday on which the deposit must be a full one.
    pub full_on: Weekday,
}

impl Default for Schedule {
    fn default() -> Self {
        Self {
            first_day: None,
            last_day: None,
            full_on: Weekday::Sun,
        }
    }
}

impl Schedule {
    /// Reads it from a table in the file of TLDs.
    pub(super) fn read(table: &mut Settings) -> Self {
        const DATE: &str = "a date such as 2026-01-31";
        let first_day = table.parsed("first-day", DATE, name::day);
        let last_day = table.parsed("last-day", DATE, name::day);
        if let (Some(first), Some(last)) = (first_day, last_day)
            && last < first
        {
            table.fault("last-day", "is before first-day");
        }
        let full_on = table.parsed("full-on", "a weekday such as Sunday", |text| {
            text.parse().ok()
        });
        Self {
            first_day,
            last_day,
            full_on: full_on.unwrap_or(Self::default().full_on),
        }
    }

    /// Whether a deposit is owed for a day.
    pub fn covers(self, date: NaiveDate) -> bool {
        self.first_day.is_none_or(|first| first <= date)
            && self.last_day.is_none_or(|last| date <= last)
    }
}
