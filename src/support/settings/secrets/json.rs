//! Walks a JSON text, and hands each value to the masks.

use std::sync::LazyLock;

use regex::Regex;

use super::Masks;
use crate::support::settings::json::tokens;

/// A line, with what stands between its key and its final comma in a group.
static LINE: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r#"(?m)^[ \t{\[\]}]*(?:"[\w.]+"[ \t]*:)?(.*?)[ \t,]*$"#)
        .expect("the pattern is valid")
});

/// Each value counts as that of the outermost key above it.
pub(super) fn scan(masks: &mut Masks<'_>) {
    let text = masks.text;
    let mut key = "";
    let mut depth = 0_usize;
    let mut tokens = tokens(text).peekable();
    while let Some(token) = tokens.next() {
        let is_key = tokens.peek().is_some_and(|next| next.as_str() == ":");
        match token.as_str() {
            "{" | "[" => depth += 1,
            "}" | "]" => depth = depth.saturating_sub(1),
            ":" | "," | "true" | "false" | "null" => {}
            name if is_key && depth == 1 => key = name,
            _ if is_key => {}
            value if value.starts_with('"') => {
                masks.add_value(key, token.start() + 1..token.end() - 1);
            }
            _ => masks.add_value(key, token.range()),
        }
    }
}

/// Nothing says where a broken value ends, so only a key at the start of a line is shown.
pub(super) fn scan_lines(masks: &mut Masks<'_>) {
    for line in LINE.captures_iter(masks.text) {
        if let Some(value) = line.get(1) {
            masks.add(value.range());
        }
    }
}
