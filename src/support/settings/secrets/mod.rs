//! Finds what must be masked before a line of a configuration or a script is shown.
//!
//! The line may not parse, and a password's key may be misspelt. So a value is masked unless
//! there is a reason to show it: its key is of a kind that holds no secret, or it is the faulty
//! value of a known key.

mod json;
mod toml;
mod xml;

use std::ops::Range;

use super::fold;

/// A key with one of these in its name is a secret's.
const SECRET_PARTS: [&str; 8] = [
    "pw",
    "pas",
    "secret",
    "auth",
    "token",
    "p12",
    "pairpem",
    "pairbase64",
];

/// Any other key that ends like one of these, but for a number, holds no secret.
const HARMLESS_ENDINGS: &str = "address addr after agentkey as code date day email env format \
    hostobj id ip ipv limit model name ns period port publickey region schemas send sl source \
    tables timeout title type unit uri version voice wait";

/// The bytes of a TOML text to mask, in order. `known_value` is the faulty value of a known key.
pub(super) fn in_toml(text: &str, known_value: Option<Range<usize>>) -> Vec<Range<usize>> {
    let mut masks = Masks::new(text, known_value);
    toml::scan(&mut masks);
    masks.ranges
}

/// The same for an XML text.
pub(super) fn in_xml(text: &str, known_value: Option<Range<usize>>) -> Vec<Range<usize>> {
    let mut masks = Masks::new(text, known_value);
    xml::scan(&mut masks, 0..text.len());
    masks.ranges
}

/// The same for a valid JSON text.
pub(super) fn in_json(text: &str, known_value: Option<Range<usize>>) -> Vec<Range<usize>> {
    let mut masks = Masks::new(text, known_value);
    json::scan(&mut masks);
    masks.ranges
}

/// The same for a text that was meant to be JSON.
pub(super) fn in_broken_json(text: &str) -> Vec<Range<usize>> {
    let mut masks = Masks::new(text, None);
    json::scan_lines(&mut masks);
    masks.ranges
}

struct Masks<'a> {
    text: &'a str,
    known_value: Option<Range<usize>>,
    ranges: Vec<Range<usize>>,
}

impl<'a> Masks<'a> {
    fn new(text: &'a str, known_value: Option<Range<usize>>) -> Self {
        Self {
            text,
            known_value,
            ranges: Vec::new(),
        }
    }

    /// Masks some bytes, but for the white space around them.
    fn add(&mut self, range: Range<usize>) {
        let text = &self.text[range.clone()];
        let start = range.end - text.trim_start().len();
        let end = range.start + text.trim_end().len();
        if start < end {
            self.ranges.push(start..end);
        }
    }

    /// Masks the value of `key`, unless it may be shown.
    fn add_value(&mut self, key: &str, range: Range<usize>) {
        let value = self.text[range.clone()].trim();
        let is_at_fault = (self.known_value.as_ref())
            .is_some_and(|known| known.start < range.end && range.start < known.end);
        // A quote that was left open may have swallowed other settings.
        let is_one_value = !value.contains(['=', '\n', '#']);
        let may_be_shown = is_at_fault || (is_harmless(key) && is_one_value);
        let is_private = is_secret(key) || value.contains("-----BEGIN");
        if is_private || !(may_be_shown || is_placeholder(value)) {
            self.add(range);
        }
    }
}

fn is_secret(key: &str) -> bool {
    let key = fold(key);
    SECRET_PARTS.iter().any(|part| key.contains(part))
}

fn is_harmless(key: &str) -> bool {
    let key = fold(key);
    let stem = key.trim_end_matches(|c: char| !c.is_alphabetic());
    let mut endings = HARMLESS_ENDINGS.split_whitespace();
    endings.any(|ending| stem.ends_with(ending))
}

/// Whether a value is only the name of a script's variable, as in `${domain}`.
fn is_placeholder(value: &str) -> bool {
    let name = value
        .strip_prefix("${")
        .and_then(|rest| rest.strip_suffix('}'));
    name.is_some_and(|name| !name.contains('}'))
}
