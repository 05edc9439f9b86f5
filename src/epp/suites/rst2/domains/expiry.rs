//! Checks that a period was added to a date, in any of the ways that registries count.

use chrono::{DateTime, Datelike, Months, SecondsFormat, TimeDelta, Utc};

/// Says what is wrong with an expiry that should lie `years` after `start`, if anything is.
pub(crate) fn fault(
    start: DateTime<Utc>,
    years: u8,
    expiry: Option<DateTime<Utc>>,
) -> Option<String> {
    let due = start
        .checked_add_months(Months::new(12 * u32::from(years)))
        .unwrap_or(start);
    let shown = match expiry {
        Some(expiry) if (expiry - due).abs() < tolerance(start) => return None,
        Some(expiry) => format!("the <exDate> {}", written(expiry)),
        None => "no valid <exDate>".to_owned(),
    };
    Some(format!("info shows {shown}; ICANN wants {}", written(due)))
}

/// A registry may round the time of day. It may also put the anniversary of 29 February on the
/// day before or after, and move it back in a leap year.
fn tolerance(start: DateTime<Utc>) -> TimeDelta {
    match (start.month(), start.day()) {
        (2, 28 | 29) | (3, 1) => TimeDelta::days(2),
        _ => TimeDelta::days(1),
    }
}

fn written(time: DateTime<Utc>) -> String {
    time.to_rfc3339_opts(SecondsFormat::Secs, true)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_right(start: &str, years: u8, expiry: &str) -> bool {
        fault(start.parse().unwrap(), years, expiry.parse().ok()).is_none()
    }

    #[test]
    fn a_leap_day_has_two_anniversaries() {
        assert!(is_right("2028-02-29T10:00:00Z", 1, "2029-02-28T10:00:00Z"));
        assert!(is_right("2028-02-29T10:00:00Z", 1, "2029-03-01T10:00:00Z"));
        assert!(is_right("2029-02-28T10:00:00Z", 3, "2032-02-29T10:00:00Z"));
        assert!(!is_right("2028-02-29T10:00:00Z", 1, "2029-03-02T10:00:00Z"));
    }

    #[test]
    fn the_time_of_day_may_differ_but_not_the_day() {
        assert!(is_right(
            "2027-06-01T10:00:00.5Z",
            2,
            "2029-06-01T23:59:59Z"
        ));
        assert!(!is_right("2027-06-01T10:00:00Z", 2, "2029-06-02T10:00:00Z"));
        assert!(!is_right("2027-06-01T10:00:00Z", 2, "2028-06-01T10:00:00Z"));
        assert!(!is_right("2027-06-01T10:00:00Z", 2, "never"));
    }
}
