//! The present, against which a deposit's dates are judged.

use std::fmt;
use std::time::SystemTime;

use chrono::{DateTime, NaiveDate, TimeDelta, Utc};

use super::timestamp::Timestamp;
use crate::xml::date_time;

/// How far the registry's clock may be ahead of ours.
const TOLERANCE: TimeDelta = TimeDelta::minutes(15);

#[derive(Debug, Clone, Copy)]
pub(crate) struct Clock {
    now: DateTime<Utc>,
    /// The day that the user has put in the place of today.
    as_of: Option<NaiveDate>,
}

impl Clock {
    pub fn new(as_of: Option<SystemTime>) -> Self {
        Self {
            now: Utc::now(),
            as_of: as_of.map(|time| DateTime::<Utc>::from(time).date_naive()),
        }
    }

    /// The machine's own clock, whatever day the user has named.
    pub fn real(self) -> Self {
        Self {
            as_of: None,
            ..self
        }
    }

    pub fn now(self) -> DateTime<Utc> {
        self.now
    }

    pub fn today(self) -> NaiveDate {
        self.as_of.unwrap_or(self.now.date_naive())
    }

    /// Whether a `dateTime` lies in the future. A named day has no time, so then days are compared.
    ///
    /// A year too large to be read lies in the future. Text that is no `dateTime` does not: the schema
    /// has reported it.
    pub fn is_future(self, date_time: &str) -> bool {
        let Some(time) = Timestamp::parse(date_time) else {
            let year = date_time.split('-').next().unwrap_or_default();
            return year.len() > "YYYY".len() && year.bytes().all(|byte| byte.is_ascii_digit());
        };
        match self.as_of {
            Some(today) => time.day().is_none_or(|day| day > today),
            None => time > Timestamp::from(self.now + TOLERANCE),
        }
    }
}

impl fmt::Display for Clock {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_of {
            Some(today) => write!(formatter, "today is {today}"),
            None => write!(formatter, "it is now {}", date_time(self.now)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Clock;

    #[test]
    fn the_future_starts_after_15_minutes_or_with_the_day_after_the_named_one() {
        let clock = Clock {
            now: "2026-01-04T23:50:00Z".parse().unwrap(),
            as_of: None,
        };
        assert!(!clock.is_future("2026-01-05T00:05:00Z"));
        assert!(clock.is_future("2026-01-05T00:05:01Z"));
        assert!(clock.is_future("2026-01-04T23:50:00-01:00"));

        assert!(clock.is_future("999999999-01-04T00:00:00Z"));
        assert!(!clock.is_future("yesterday"));

        let named = Clock {
            as_of: "2026-02-01".parse().ok(),
            ..clock
        };
        assert!(!named.is_future("2026-02-01T23:59:59Z"));
        assert!(named.is_future("2026-02-02T00:00:00Z"));
        assert!(named.real().is_future("2026-02-01T00:00:00Z"));
    }
}
