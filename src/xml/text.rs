//! XML's rules for characters, white space, prefixed names and the encoding declaration.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8};

/// How far into a document its XML declaration is looked for, in bytes.
const DECLARATION_SIZE: usize = 400;

/// A name's prefix and local part. RFC 9022 writes a backslash before the colon in its `type`s.
pub(crate) fn split_qname(name: &str) -> (Option<&str>, &str) {
    match name.split_once(':') {
        Some((prefix, local)) => (Some(prefix.trim_end_matches('\\')), local),
        None => (None, name),
    }
}

/// Whether XML 1.0 can hold a character at all.
pub(super) fn is_character(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..)
}

fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\r' | '\n')
}

/// A value after XML Schema's `collapse` of white space.
pub(crate) fn collapse(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| byte > b' ') {
        return text.into();
    }
    let text = text.trim_matches(is_space);
    if !text.contains(['\t', '\r', '\n']) && !text.contains("  ") {
        return text.into();
    }
    text.split(is_space)
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
        .into()
}

/// Says how a document's byte-order mark contradicts its declaration, if it does. XML 1.0 §4.3.3
/// makes that an error, but libxml2 lets it pass.
pub(crate) fn encoding_mismatch(head: &[u8]) -> Option<String> {
    let (marked, bom_length) = Encoding::for_bom(head)?;
    let start = &head[bom_length..head.len().min(DECLARATION_SIZE)];
    let (text, _) = marked.decode_without_bom_handling(start);
    let label = declared_encoding(&text)?;
    let name = label.to_uppercase().replace('-', "");
    let agrees = if marked == UTF_8 {
        name.contains("UTF8")
    } else {
        name.contains("UTF16") || name.contains("UCS2")
    };
    if agrees {
        return None;
    }
    let marked = marked.name();
    Some(format!(
        "the file is in {marked} by its byte-order mark, but is declared as {label}"
    ))
}

/// The `encoding` of the XML declaration that `text` starts with.
fn declared_encoding(text: &str) -> Option<&str> {
    let rest = text
        .strip_prefix("<?xml")
        .filter(|rest| rest.starts_with(is_space))?;
    let (declaration, _) = rest.split_once("?>")?;
    let (_, after_name) = declaration.split_once("encoding")?;
    after_name.split(['"', '\'']).nth(1)
}
