//! Numbers, lists and foreign text, as they read in a message.

use std::borrow::Cow;
use std::fmt::Display;
use std::time::Duration;

pub(super) const KIB: u64 = 1 << 10;
pub(super) const MIB: u64 = 1 << 20;
pub(super) const GIB: u64 = 1 << 30;
pub(super) const TIB: u64 = 1 << 40;

/// Foreign text is cut after this many characters, which leaves any domain name whole.
const MAX_QUOTED_CHARS: usize = 260;

/// `1234567` as `1,234,567`.
pub(crate) fn number(value: u64) -> String {
    let digits = value.to_string();
    let mut grouped = String::new();
    for (index, digit) in digits.char_indices() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            grouped.push(',');
        }
        grouped.push(digit);
    }
    grouped
}

/// `1 domain`, `2 domains`.
pub(crate) fn count(value: u64, noun: &str) -> String {
    let ending = if value == 1 { "" } else { "s" };
    format!("{} {noun}{ending}", number(value))
}

/// A number of bytes in binary units.
pub(crate) fn size(bytes: u64) -> String {
    for (unit, name) in [(TIB, "TiB"), (GIB, "GiB"), (MIB, "MiB"), (KIB, "KiB")] {
        if bytes >= unit {
            let scaled = format!("{:.1}", bytes as f64 / unit as f64);
            return format!("{} {name}", scaled.trim_end_matches(".0"));
        }
    }
    count(bytes, "byte")
}

/// A length of time in its two largest units, or to a tenth of a second.
pub(crate) fn duration(time: Duration) -> String {
    let seconds = time.as_secs();
    let text = match seconds {
        0..60 => format!("{:.1} s", time.as_secs_f64()),
        60..3600 => format!("{} min {} s", seconds / 60, seconds % 60),
        _ => format!("{} h {} min", seconds / 3600, seconds % 3600 / 60),
    };
    text.replace(".0 ", " ")
        .trim_end_matches(" 0 s")
        .trim_end_matches(" 0 min")
        .to_owned()
}

/// `a, b or c`, with `last` before the final item.
pub(crate) fn list<T: Display>(items: impl IntoIterator<Item = T>, last: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.split_last() {
        None => String::new(),
        Some((only, [])) => only.clone(),
        Some((end, rest)) => format!("{} {last} {end}", rest.join(", ")),
    }
}

/// The candidate that a mistyped word probably means.
pub(crate) fn closest<'a>(
    word: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Option<&'a str> {
    let max_edits = (word.len() / 4).max(2);
    let word = word.to_lowercase();
    let mut best = None;
    let mut fewest_edits = max_edits + 1;
    for candidate in candidates.filter(|candidate| may_be_near(&word, candidate, max_edits)) {
        let edits = strsim::damerau_levenshtein(&word, &candidate.to_lowercase());
        if edits < fewest_edits {
            best = Some(candidate);
            fewest_edits = edits;
        }
    }
    best
}

/// Rules most candidates out cheaply: each letter that the word lacks takes an edit.
fn may_be_near(word: &str, candidate: &str, max_edits: usize) -> bool {
    if candidate.chars().count().abs_diff(word.chars().count()) > max_edits {
        return false;
    }
    let is_lacking =
        |byte: &u8| byte.is_ascii() && !word.as_bytes().contains(&byte.to_ascii_lowercase());
    let mut lacking = candidate.bytes().filter(is_lacking);
    lacking.nth(max_edits).is_none()
}

/// Reads a whole percentage, with its sign or without.
pub(crate) fn parse_percentage(text: &str) -> Option<u8> {
    let number = text.trim().trim_end_matches('%').trim_end();
    number.parse().ok().filter(|percentage| *percentage <= 100)
}

/// Foreign text, cut to a length that a message can carry.
pub(crate) fn clip(text: &str) -> Cow<'_, str> {
    match text.char_indices().nth(MAX_QUOTED_CHARS) {
        Some((end, _)) => format!("{}…", &text[..end]).into(),
        None => text.into(),
    }
}

/// A foreign value in quotes.
pub(crate) fn quote(text: &str) -> String {
    format!("\"{}\"", clip(text))
}

/// Text with every character that could steer a terminal or reorder a line written as an escape.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return text.into();
    }
    let mut safe = String::new();
    for c in text.chars() {
        if is_unprintable(c) {
            safe.extend(c.escape_default())
        } else {
            safe.push(c)
        }
    }
    safe.into()
}

/// Controls, line and paragraph separators, overrides of the writing direction, and the two
/// characters that XML forbids.
pub(crate) fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_read_naturally() {
        assert_eq!(count(1, "host"), "1 host");
        assert_eq!(count(1_234_567, "host"), "1,234,567 hosts");
        assert_eq!(
            [size(0), size(1023), size(1536), size(1 << 20)],
            ["0 bytes", "1,023 bytes", "1.5 KiB", "1 MiB"]
        );
        assert_eq!(list(["a", "b", "c"], "or"), "a, b or c");
    }

    #[test]
    fn control_characters_become_escapes() {
        assert_eq!(
            printable("a\u{1b}[2J\n\u{202e}д"),
            "a\\u{1b}[2J\\n\\u{202e}д"
        );
    }
}
