//! The days that an agent's daily run is about.

use std::fs;
use std::path::Path;

use chrono::{DateTime, Days, NaiveDate, Utc};

use super::clock::Clock;
use super::name;
use crate::Error;

/// A longer window is a mistyped date, and would report years of missing days.
const MAX_DAYS: u64 = 3660;

/// The first day of a window, as a user gives it.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Since {
    Date(NaiveDate),
    DaysAgo(u64),
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Window {
    pub first_day: NaiveDate,
    /// Today, or the day that stands in for it. Its deposit is not due yet.
    pub last_day: NaiveDate,
    /// The latest date that a deposit can really have.
    tomorrow: NaiveDate,
}

/// What a file is to the daily run.
#[derive(Debug, PartialEq)]
pub(super) enum Period {
    /// It is dated on this day before the window. A chain in the window may rest on it.
    Before(NaiveDate),
    Within,
    /// It is the business of another day's run.
    Outside,
}

impl Since {
    /// Reads a date, or a number of days such as `8d`.
    pub fn parse(text: &str) -> Option<Self> {
        match text.strip_suffix(['d', 'D']) {
            Some(days) => days.trim().parse().ok().map(Self::DaysAgo),
            None => name::day(text).map(Self::Date),
        }
    }
}

impl Window {
    pub fn new(since: Since, clock: Clock) -> Result<Self, Error> {
        let last_day = clock.today();
        let days = match since {
            Since::DaysAgo(days) => days,
            Since::Date(date) => u64::try_from((last_day - date).num_days()).map_err(|_| {
                Error::usage(format!("--since {date} is after the last day, {last_day}"))
            })?,
        };
        if days > MAX_DAYS {
            let message = format!("--since reaches back {days} days; the maximum is {MAX_DAYS}");
            return Err(Error::usage(message));
        }
        Ok(Self {
            first_day: last_day - Days::new(days),
            last_day,
            tomorrow: clock.real().today() + Days::new(1),
        })
    }

    pub fn days(self) -> impl Iterator<Item = NaiveDate> {
        let all = self.first_day.iter_days();
        all.take_while(move |day| *day <= self.last_day)
    }

    /// Places a file by the date in its name.
    ///
    /// A name without a possible date would never be reported. So such a file counts from the day on
    /// which it was written.
    pub(super) fn period_of(self, name: &str, path: &Path) -> Period {
        match name.split('_').nth(1).and_then(name::day) {
            Some(date) if date < self.first_day => Period::Before(date),
            Some(date) if date <= self.last_day => Period::Within,
            Some(date) if date <= self.tomorrow => Period::Outside,
            _ if day_written(path).is_some_and(|day| day < self.first_day) => Period::Outside,
            _ => Period::Within,
        }
    }
}

fn day_written(path: &Path) -> Option<NaiveDate> {
    let time = fs::metadata(path).and_then(|file| file.modified()).ok()?;
    Some(DateTime::<Utc>::from(time).date_naive())
}
