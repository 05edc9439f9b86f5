//! The usual spellings of numbers, dates, language tags and URIs. Any other is left to libxml2.

use chrono::NaiveDate;

use crate::support::usual_time;

/// A number of this many digits always fits in 63 bits.
pub(super) const MAX_DIGITS: usize = 18;
/// The most digits in the fraction of a second.
const MAX_FRACTION_DIGITS: usize = 9;

/// The value of a number without a sign.
#[inline]
pub(super) fn number(digits: &[u8]) -> Option<u64> {
    let is_number =
        (1..=MAX_DIGITS).contains(&digits.len()) && digits.iter().all(u8::is_ascii_digit);
    is_number.then(|| {
        digits
            .iter()
            .fold(0, |number, digit| number * 10 + u64::from(digit - b'0'))
    })
}

/// Whether this is a valid day and time, with or without a zone.
#[inline]
pub(super) fn is_date_time(text: &[u8]) -> bool {
    usual_time::seconds(text).is_some()
        || after_date(text).and_then(after_time).is_some_and(is_zone)
}

/// What follows a valid day.
pub(super) fn after_date(text: &[u8]) -> Option<&[u8]> {
    let (day @ [_, _, _, _, b'-', _, _, b'-', _, _], rest) = text.split_first_chunk()? else {
        return None;
    };
    let year = number(&day[..4]).filter(|year| *year > 0)?;
    let month = number(&day[5..7])?;
    let day = number(&day[8..])?;
    NaiveDate::from_ymd_opt(year as i32, month as u32, day as u32).map(|_| rest)
}

/// What follows a valid time of day.
fn after_time(text: &[u8]) -> Option<&[u8]> {
    let (time @ [b'T', _, _, b':', _, _, b':', _, _], rest) = text.split_first_chunk()? else {
        return None;
    };
    if number(&time[1..3])? > 23 || number(&time[4..6])? > 59 || number(&time[7..])? > 59 {
        return None;
    }
    let Some(fraction) = rest.strip_prefix(b".") else {
        return Some(rest);
    };
    let digits = fraction
        .iter()
        .take_while(|byte| byte.is_ascii_digit())
        .count();
    (1..=MAX_FRACTION_DIGITS)
        .contains(&digits)
        .then(|| &fraction[digits..])
}

/// Whether this is a time zone, or nothing.
pub(super) fn is_zone(text: &[u8]) -> bool {
    match text {
        [] | [b'Z'] => true,
        [b'+' | b'-', _, _, b':', _, _] => number(&text[1..3])
            .zip(number(&text[4..]))
            .is_some_and(|(hours, minutes)| hours < 14 && minutes < 60),
        _ => false,
    }
}

/// Whether this is a language tag: parts of 1 to 8 letters, or also digits after the first part.
pub(super) fn is_language(text: &str) -> bool {
    let is_part = |(index, part): (usize, &str)| {
        (1..=8).contains(&part.len())
            && part
                .bytes()
                .all(|byte| byte.is_ascii_alphabetic() || (index > 0 && byte.is_ascii_digit()))
    };
    text.split('-').enumerate().all(is_part)
}

/// Whether this is a scheme, and then nothing that needs a closer look, such as a port or an
/// escape.
pub(super) fn is_uri(text: &str) -> bool {
    text.split_once(':').is_some_and(|(scheme, rest)| {
        let is_plain = |byte: u8| {
            byte.is_ascii_alphanumeric()
                || b"-._~/".contains(&byte)
                || (byte == b':' && !rest.starts_with('/'))
        };
        !scheme.is_empty()
            && scheme.bytes().all(|byte| byte.is_ascii_alphabetic())
            && !rest.is_empty()
            && rest.bytes().all(is_plain)
    })
}
