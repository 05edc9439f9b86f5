//! Base64 as XML Schema has it. libxml2 skips characters that do not belong in it, so that a
//! damaged key would pass: each use of `base64Binary` is pointed at a type that admits none.

use std::ops::Range;

use roxmltree::Document;

use super::{XSD, escape, split_qname};

pub(super) const PATTERN: &str = r"[A-Za-z0-9+/= ]*";

/// The number of bytes that a collapsed value stands for, if it is valid.
pub(super) fn length(token: &str) -> Option<usize> {
    let text = token.replace(' ', "");
    let bytes = data_encoding::BASE64.decode(text.as_bytes()).ok()?;
    (!text.trim_end_matches('=').contains('=')).then_some(bytes.len())
}

/// The edits to a schema's text. `number` is the file's own, since files may share a namespace.
pub(super) fn stricter(
    document: &Document<'_>,
    namespace: &str,
    number: usize,
) -> Vec<(Range<usize>, String)> {
    let (name, mut edits) = (format!("rdecheck.base64.{number}"), Vec::new());
    for node in document
        .descendants()
        .filter(|node| node.tag_name().namespace() == Some(XSD) && !namespace.is_empty())
    {
        for attribute in node
            .attributes()
            .filter(|attribute| matches!(attribute.name(), "type" | "base" | "itemType"))
        {
            let (prefix, local) = split_qname(attribute.value().trim());
            if local == "base64Binary" && node.lookup_namespace_uri(prefix) == Some(XSD) {
                edits.push((
                    attribute.range(),
                    format!(
                        "xmlns:rdecheck.own=\"{}\" {}=\"rdecheck.own:{name}\"",
                        escape(namespace),
                        attribute.name()
                    ),
                ));
            }
        }
    }
    if let Some(last) = document
        .root_element()
        .last_element_child()
        .filter(|_| !edits.is_empty())
    {
        let restriction = format!(
            "<restriction base=\"base64Binary\"><pattern value=\"{PATTERN}\"/></restriction>"
        );
        edits.push((
            last.range().end..last.range().end,
            format!("<simpleType xmlns=\"{XSD}\" name=\"{name}\">{restriction}</simpleType>"),
        ));
    }
    edits
}
