//! Streaming XML with schema validation: the only code that touches libxml2.

mod base64;
mod builder;
mod bundled;
mod fast;
mod libxml2;
mod model;
mod names;
mod order;
mod query;
mod reader;
mod recovery;
mod schema;
mod tag;
mod tree;
mod value;
mod wording;

use std::borrow::Cow;

pub(crate) use bundled::{DEPOSIT_SCHEMAS, EPP_SCHEMAS, INTERFACE_SCHEMAS, ietf};
#[cfg(any(test, fuzzing))]
pub(crate) use fast::comparison::same_both_ways;
pub(crate) use reader::{Fault, FaultKind, Piece, faults, read, read_in_parallel};
pub(crate) use schema::Schema;
pub(crate) use tag::{Tag, date_time, escape};
pub(crate) use tree::{Element, Outline};
pub(crate) use value::{ValueChecker, ValueType};

/// The namespace of XML Schema's own types.
pub(crate) const XSD: &str = "http://www.w3.org/2001/XMLSchema";

pub(crate) const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";

/// A name's prefix and local part. RFC 9022 writes a backslash before the colon in its `type`s.
pub(crate) fn split_qname(name: &str) -> (Option<&str>, &str) {
    name.split_once(':')
        .map_or((None, name), |(prefix, local)| {
            (Some(prefix.trim_end_matches('\\')), local)
        })
}

/// Whether XML 1.0 can hold a character at all.
fn is_character(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..)
}

/// How a document's byte-order mark contradicts its declaration, which libxml2 lets pass (XML 1.0 §4.3.3).
pub(crate) fn mislabelling(head: &[u8]) -> Option<String> {
    let (marked, length) = encoding_rs::Encoding::for_bom(head)?;
    let text = marked
        .decode_without_bom_handling(&head[length..head.len().min(400)])
        .0;
    let declaration = text
        .strip_prefix("<?xml")
        .filter(|rest| rest.starts_with(is_space))?
        .split_once("?>")?
        .0;
    let label = declaration
        .split_once("encoding")?
        .1
        .split(['"', '\''])
        .nth(1)?;
    let family = if marked == encoding_rs::UTF_8 {
        &["UTF8"][..]
    } else {
        &["UTF16", "UCS2"]
    };
    let agrees = family
        .iter()
        .any(|name| label.to_uppercase().replace('-', "").contains(name));
    (!agrees).then(|| {
        format!(
            "the file is in {} by its byte-order mark, but is declared as {label}",
            marked.name()
        )
    })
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
