//! Walks an XML text, well-formed or not, and hands each value to the masks.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use super::{Masks, is_secret};

/// In a TOML string, a backslash may stand before each quote.
const ATTRIBUTE_PATTERN: &str = r#"([\w:.-]+)\s*=\s*\\?["']([^"'<>\\]*)\\?["']"#;

static ATTRIBUTE: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(ATTRIBUTE_PATTERN).expect("the pattern is valid"));
static TAG: LazyLock<Regex> = LazyLock::new(|| {
    let pattern = format!(r"<[/?]?(?<name>[\w:.-]+)(?:\s+{ATTRIBUTE_PATTERN})*\s*[/?]?>");
    Regex::new(&pattern).expect("the pattern is valid")
});

pub(super) fn scan(masks: &mut Masks<'_>, within: Range<usize>) {
    let text = &masks.text[..within.end];
    let mut position = within.start;
    // The element that the next text stands in, if no other element comes before it there.
    let mut element = "";
    while let Some(found) = TAG.captures_at(text, position) {
        let tag = found.get_match();
        let name = found.name("name").map_or("", |name| name.as_str());
        masks.add_value(element, position..tag.start());
        position = tag.end();
        element = "";
        if tag.as_str().starts_with("<?") {
            continue;
        }
        for attribute in ATTRIBUTE.captures_iter(tag.as_str()) {
            if let Some(value) = attribute.get(2) {
                let range = tag.start() + value.start()..tag.start() + value.end();
                masks.add_value(&attribute[1], range);
            }
        }
        if tag.as_str().starts_with("</") || tag.as_str().ends_with("/>") {
            continue;
        }
        element = name;
        // What looks like a tag inside a password is a part of it.
        if is_secret(name) {
            let length = text[position..].find(&format!("</{name}"));
            let end = length.map_or(text.len(), |length| position + length);
            masks.add(position..end);
            position = end;
        }
    }
    masks.add_value(element, position..text.len());
}
