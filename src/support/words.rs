//! Numbers, lists and foreign text, as they read in a message.

use std::borrow::Cow;
use std::fmt::Display;
use std::time::Duration;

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
    format!(
        "{} {noun}{}",
        number(value),
        if value == 1 { "" } else { "s" }
    )
}

/// A number of bytes in binary units.
pub(crate) fn size(bytes: u64) -> String {
    let step = (bytes.max(1).ilog2() / 10).min(4);
    let Some(unit) = ["KiB", "MiB", "GiB", "TiB"].get((step as usize).wrapping_sub(1)) else {
        return count(bytes, "byte");
    };
    let scaled = format!("{:.1}", bytes as f64 / (1u64 << (10 * step)) as f64);
    format!("{} {unit}", scaled.trim_end_matches(".0"))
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
    let (word, most) = (word.to_lowercase(), (word.len() / 4).max(2));
    // Each letter that the word lacks takes an edit, which rules most candidates out cheaply.
    let is_near = |candidate: &&str| {
        let lacking = || {
            candidate.bytes().filter(|byte| {
                byte.is_ascii() && !word.as_bytes().contains(&byte.to_ascii_lowercase())
            })
        };
        candidate.chars().count().abs_diff(word.chars().count()) <= most
            && lacking().nth(most).is_none()
    };
    let distances = candidates.filter(is_near).map(|candidate| {
        (
            strsim::damerau_levenshtein(&word, &candidate.to_lowercase()),
            candidate,
        )
    });
    distances
        .min_by_key(|(distance, _)| *distance)
        .filter(|(distance, _)| *distance <= most)
        .map(|(_, best)| best)
}

/// Foreign text, cut to a length that a message can carry.
pub(crate) fn clip(text: &str) -> Cow<'_, str> {
    match text.char_indices().nth(260) {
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
