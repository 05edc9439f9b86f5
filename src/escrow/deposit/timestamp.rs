//! Points in time, read from XML Schema's `dateTime`.

use chrono::{DateTime, Datelike, NaiveDate, Timelike, Utc};

use crate::support::usual_time;

const SECONDS_PER_MINUTE: i64 = 60;
const SECONDS_PER_HOUR: i64 = 60 * SECONDS_PER_MINUTE;
const SECONDS_PER_DAY: i64 = 24 * SECONDS_PER_HOUR;
const NANOSECOND_DIGITS: usize = 9;

/// A point in time, in UTC.
///
/// It has a parser of its own because every object has several dates, and because XML Schema allows
/// forms that RFC 3339 does not: no zone, the hour 24, and years of more than four digits.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Timestamp {
    /// Since the start of the common era.
    seconds: i64,
    nanoseconds: u32,
}

impl Timestamp {
    /// Reads a valid `dateTime`, and takes one without a zone as UTC.
    #[inline]
    pub fn parse(text: &str) -> Option<Self> {
        match usual_time::seconds(text.as_bytes()) {
            Some(seconds) => Some(Self {
                seconds,
                nanoseconds: 0,
            }),
            None => Self::parse_any(text),
        }
    }

    fn parse_any(text: &str) -> Option<Self> {
        let separator = text.bytes().position(|byte| byte == b'T')?;
        let (date, time) = text.as_bytes().split_at(separator);
        let (clock, rest) = time[1..].split_first_chunk()?;
        let rest = rest.strip_prefix(b".").unwrap_or(rest);
        let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let (fraction, zone) = rest.split_at(digits);

        let midnight = Self::start_of(read_date(date)?);
        Some(Self {
            seconds: midnight.seconds + read_clock(clock)? - read_zone(zone)?,
            nanoseconds: read_fraction(fraction)?,
        })
    }

    pub fn start_of(day: NaiveDate) -> Self {
        Self {
            seconds: i64::from(day.num_days_from_ce()) * SECONDS_PER_DAY,
            nanoseconds: 0,
        }
    }

    /// The UTC day.
    pub fn day(self) -> Option<NaiveDate> {
        let days = self.seconds.div_euclid(SECONDS_PER_DAY);
        NaiveDate::from_num_days_from_ce_opt(days.try_into().ok()?)
    }
}

impl From<DateTime<Utc>> for Timestamp {
    fn from(time: DateTime<Utc>) -> Self {
        let midnight = Self::start_of(time.date_naive());
        Self {
            seconds: midnight.seconds + i64::from(time.num_seconds_from_midnight()),
            nanoseconds: time.nanosecond(),
        }
    }
}

/// Reads `YYYY-MM-DD`, where the year may be longer, or negative.
fn read_date(date: &[u8]) -> Option<NaiveDate> {
    let (year, &[b'-', m1, m2, b'-', d1, d2]) = date.split_last_chunk()? else {
        return None;
    };
    let year = match year.strip_prefix(b"-") {
        Some(digits) => -number(digits)?,
        None => number(year)?,
    };
    let month = number(&[m1, m2])?;
    let day = number(&[d1, d2])?;
    NaiveDate::from_ymd_opt(year.try_into().ok()?, month as u32, day as u32)
}

/// Reads `hh:mm:ss` as the seconds since midnight.
fn read_clock(clock: &[u8; 8]) -> Option<i64> {
    let &[h1, h2, b':', m1, m2, b':', s1, s2] = clock else {
        return None;
    };
    let hours = number(&[h1, h2])?;
    let minutes = number(&[m1, m2])?;
    let seconds = number(&[s1, s2])?;
    Some(hours * SECONDS_PER_HOUR + minutes * SECONDS_PER_MINUTE + seconds)
}

/// Reads the digits after the decimal point as nanoseconds. Finer digits are dropped.
fn read_fraction(digits: &[u8]) -> Option<u32> {
    let digits = &digits[..digits.len().min(NANOSECOND_DIGITS)];
    let scale = 10_u32.pow((NANOSECOND_DIGITS - digits.len()) as u32);
    Some(number(digits)? as u32 * scale)
}

/// Reads a zone as the seconds by which it is ahead of UTC.
fn read_zone(zone: &[u8]) -> Option<i64> {
    match *zone {
        [] | [b'Z'] => Some(0),
        [sign, h1, h2, b':', m1, m2] => {
            let hours = number(&[h1, h2])?;
            let minutes = number(&[m1, m2])?;
            let seconds = hours * SECONDS_PER_HOUR + minutes * SECONDS_PER_MINUTE;
            Some(if sign == b'-' { -seconds } else { seconds })
        }
        _ => None,
    }
}

fn number(digits: &[u8]) -> Option<i64> {
    let mut number: i64 = 0;
    for digit in digits {
        let value = char::from(*digit).to_digit(10)?;
        number = number.checked_mul(10)?.checked_add(value.into())?;
    }
    Some(number)
}

#[cfg(test)]
mod tests {
    use super::Timestamp;

    #[test]
    fn zones_and_fractions_order_timestamps() {
        let at = |text| Timestamp::parse(text).unwrap();
        assert_eq!(at("2026-01-04T01:30:00+01:30"), at("2026-01-04T00:00:00Z"));
        assert_eq!(
            at("2026-01-03T24:00:00.000"),
            at("2026-01-03T19:00:00-05:00")
        );
        assert!(at("2026-01-04T00:00:00.5Z") > at("2026-01-04T00:00:00.49999999999Z"));
        assert_eq!(
            at("2026-01-04T23:00:00-02:00").day().unwrap().to_string(),
            "2026-01-05"
        );
        assert_eq!(Timestamp::parse("2026-02-30T00:00:00Z"), None);
        assert_eq!(Timestamp::parse("04.01.2026"), None);
    }
}
