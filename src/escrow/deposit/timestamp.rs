//! Points in time, read from XML Schema's `dateTime`.

use chrono::{DateTime, NaiveDate, Timelike, Utc};

/// Seconds since the start of the common era in UTC, and nanoseconds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Timestamp(i64, u32);

const DAY: i64 = 86_400;

impl Timestamp {
    /// Reads a valid `dateTime`, and takes one without a zone as UTC.
    pub fn parse(text: &str) -> Option<Self> {
        let (date, time) = text
            .as_bytes()
            .split_at(text.bytes().position(|byte| byte == b'T')?);
        let (year, [b'-', m1, m2, b'-', d1, d2]) = date.split_last_chunk()? else {
            return None;
        };
        let ([_, h1, h2, b':', n1, n2, b':', s1, s2], rest) = time.split_first_chunk()? else {
            return None;
        };
        let year = year
            .strip_prefix(b"-")
            .map_or(number(year), |year| Some(-number(year)?))?;
        let date = NaiveDate::from_ymd_opt(
            year.try_into().ok()?,
            number(&[*m1, *m2])? as u32,
            number(&[*d1, *d2])? as u32,
        )?;
        let digits = rest.strip_prefix(b".").unwrap_or(rest);
        let (fraction, zone) = digits.split_at(
            digits
                .iter()
                .take_while(|byte| byte.is_ascii_digit())
                .count(),
        );
        let fraction = &fraction[..fraction.len().min(9)];
        let offset = match zone {
            [] | [b'Z'] => 0,
            [sign, h1, h2, b':', m1, m2] => {
                (number(&[*h1, *h2])? * 60 + number(&[*m1, *m2])?)
                    * if *sign == b'-' { -60 } else { 60 }
            }
            _ => return None,
        };
        let seconds =
            number(&[*h1, *h2])? * 3600 + number(&[*n1, *n2])? * 60 + number(&[*s1, *s2])?;
        Some(Self(
            Self::start_of(date).0 + seconds - offset,
            number(fraction)? as u32 * 10u32.pow(9 - fraction.len() as u32),
        ))
    }

    pub fn start_of(day: NaiveDate) -> Self {
        Self(i64::from(chrono::Datelike::num_days_from_ce(&day)) * DAY, 0)
    }

    /// The UTC day.
    pub fn day(self) -> Option<NaiveDate> {
        NaiveDate::from_num_days_from_ce_opt(self.0.div_euclid(DAY).try_into().ok()?)
    }
}

impl From<DateTime<Utc>> for Timestamp {
    fn from(time: DateTime<Utc>) -> Self {
        let midnight = Self::start_of(time.date_naive());
        Self(
            midnight.0 + i64::from(time.num_seconds_from_midnight()),
            time.nanosecond(),
        )
    }
}

fn number(digits: &[u8]) -> Option<i64> {
    digits.iter().try_fold(0i64, |number, digit| {
        number
            .checked_mul(10)?
            .checked_add(char::from(*digit).to_digit(10)?.into())
    })
}

#[cfg(test)]
mod tests {
    use super::Timestamp;

    #[test]
    fn zones_and_fractions_order_moments() {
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
