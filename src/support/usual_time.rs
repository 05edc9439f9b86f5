//! Reads the usual spelling of a time, `2026-01-31T12:00:00Z`, of which a deposit has millions.

/// Each byte lies between those of these two at its place.
const LOWEST: &[u8; 20] = b"0000-00-00T00:00:00Z";
const HIGHEST: &[u8; 20] = b"9999-19-39T29:59:59Z";
/// The days before each month of a year that is no leap year, and before the next year.
const DAYS_BEFORE: [i64; 13] = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];

/// The seconds since the start of the day before 1 January of the year 1.
///
/// It gives `None` for an invalid time, for any other spelling, and for 29 February.
#[inline]
pub(crate) fn seconds(text: &[u8]) -> Option<i64> {
    let text: &[u8; 20] = text.try_into().ok()?;
    // Without a branch, the compiler compares all bytes at once.
    let is_in_bounds = |at: usize| (LOWEST[at] <= text[at]) & (text[at] <= HIGHEST[at]);
    if !(0..text.len()).fold(true, |all, at| all & is_in_bounds(at)) {
        return None;
    }
    let pair = |at: usize| u32::from(text[at] - b'0') * 10 + u32::from(text[at + 1] - b'0');
    let year = pair(0) * 100 + pair(2);
    let month = pair(5) as usize;
    let day = i64::from(pair(8));
    let hour = i64::from(pair(11));
    let day_of_year = DAYS_BEFORE.get(month.checked_sub(1)?)? + day;
    if year == 0 || day == 0 || day_of_year > *DAYS_BEFORE.get(month)? || hour > 23 {
        return None;
    }
    let last_february = if month > 2 { year } else { year - 1 };
    let leap_days = last_february / 4 - last_february / 100 + last_february / 400;
    let days = i64::from((year - 1) * 365 + leap_days) + day_of_year;
    Some(((days * 24 + hour) * 60 + i64::from(pair(14))) * 60 + i64::from(pair(17)))
}

#[cfg(test)]
mod tests {
    use chrono::{Datelike, NaiveDate};

    #[test]
    fn it_agrees_with_the_calendar() {
        for year in [1, 4, 1900, 2000, 2024, 2026, 2100, 9999] {
            for (month, day) in (0..20).flat_map(|month| (0..40).map(move |day| (month, day))) {
                let text = format!("{year:04}-{month:02}-{day:02}T23:58:59Z");
                let date =
                    NaiveDate::from_ymd_opt(year, month, day).filter(|_| (month, day) != (2, 29));
                let expected =
                    date.map(|date| i64::from(date.num_days_from_ce()) * 86_400 + 86_339);
                assert_eq!(super::seconds(text.as_bytes()), expected, "{text}");
            }
        }
    }

    #[test]
    fn anything_else_is_left_to_a_full_parser() {
        for text in [
            "0000-01-01T00:00:00Z",
            "2026-01-01T24:00:00Z",
            "2026-01-01T00:60:00Z",
            "2026-01-01T00:00:60Z",
            "2026-01-01 00:00:00Z",
            "2026-01-01T00:00:00.5Z",
        ] {
            assert_eq!(super::seconds(text.as_bytes()), None, "{text}");
        }
    }
}
