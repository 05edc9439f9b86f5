//! Reads the usual spelling of a time, `2026-01-31T12:00:00Z`, of which a deposit has millions.

use super::bytes::HIGH_BITS;

/// Each byte lies between those of these two at its place.
const LOWEST: &[u8; 20] = b"0000-00-00T00:00:00Z";
const HIGHEST: &[u8; 20] = b"9999-19-39T29:59:59Z";
/// The days before each month of a year that is no leap year, and before the next year.
const DAYS_BEFORE: [i64; 13] = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];

/// The seconds since the start of the day before 1 January of the year 1.
///
/// It gives `None` for an invalid time, for any other spelling, and for 29 February.
#[inline(always)]
pub(crate) fn seconds(text: &[u8]) -> Option<i64> {
    let text: &[u8; 20] = text.try_into().ok()?;
    if !(is_in_bounds(text, 0) && is_in_bounds(text, 8) && is_in_bounds(text, 12)) {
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

/// Whether the eight bytes from `start` on lie within their bounds. They are compared at once.
#[inline(always)]
fn is_in_bounds(text: &[u8; 20], start: usize) -> bool {
    let word = |bytes: &[u8; 20]| u64::from_le_bytes(std::array::from_fn(|at| bytes[start + at]));
    // The first byte that is out of bounds gets its high bit set in one of the two differences.
    let above_lowest = word(text).wrapping_sub(word(LOWEST));
    let below_highest = word(HIGHEST).wrapping_sub(word(text));
    (above_lowest | below_highest) & HIGH_BITS == 0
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
    fn no_stray_byte_passes_in_any_place() {
        for (place, byte) in (0..20).flat_map(|place| (0..=255).map(move |byte| (place, byte))) {
            let sound = *b"2026-01-04T12:34:56Z";
            let mut text = sound;
            text[place] = byte;
            let may_pass =
                byte == sound[place] || (byte.is_ascii_digit() && sound[place].is_ascii_digit());
            assert!(
                may_pass || super::seconds(&text).is_none(),
                "{byte} at {place}"
            );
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
