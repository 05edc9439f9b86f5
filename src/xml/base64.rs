//! Base64 as XML Schema has it. libxml2 skips characters that do not belong in it, so that a
//! damaged key would pass: each use of `base64Binary` is pointed at a type that admits none.

use roxmltree::Document;

use super::schema::Edit;
use super::{XSD, escape, split_qname};

/// The characters that belong in Base64.
pub(super) const PATTERN: &str = r"[A-Za-z0-9+/= ]*";
/// How the names of our stricter types start.
pub(super) const TYPE_NAME: &str = "rdecheck.base64";

/// The number of bytes that a collapsed value stands for, if it is valid.
pub(super) fn length(token: &str) -> Option<usize> {
    let text = token.replace(' ', "");
    let bytes = data_encoding::BASE64.decode(text.as_bytes()).ok()?;
    (!text.trim_end_matches('=').contains('=')).then_some(bytes.len())
}

/// The edits that make a schema use the stricter type. Files may share a namespace, so each defines
/// that type under a name with its own `number`.
pub(super) fn stricter(document: &Document<'_>, namespace: &str, number: usize) -> Vec<Edit> {
    let mut edits = Vec::new();
    // No prefix can be bound to the empty namespace.
    if namespace.is_empty() {
        return edits;
    }
    let name = format!("{TYPE_NAME}.{number}");
    let binding = format!("xmlns:rdecheck.own=\"{}\"", escape(namespace));
    for node in document.descendants() {
        if node.tag_name().namespace() != Some(XSD) {
            continue;
        }
        for attribute in node.attributes() {
            let (prefix, local) = split_qname(attribute.value().trim());
            if matches!(attribute.name(), "type" | "base" | "itemType")
                && local == "base64Binary"
                && node.lookup_namespace_uri(prefix) == Some(XSD)
            {
                edits.push(Edit {
                    range: attribute.range(),
                    text: format!("{binding} {}=\"rdecheck.own:{name}\"", attribute.name()),
                });
            }
        }
    }
    if !edits.is_empty()
        && let Some(last) = document.root_element().last_element_child()
    {
        let end = last.range().end;
        edits.push(Edit {
            range: end..end,
            text: definition(&name),
        });
    }
    edits
}

fn definition(name: &str) -> String {
    format!(
        "<simpleType xmlns=\"{XSD}\" name=\"{name}\">\
         <restriction base=\"base64Binary\"><pattern value=\"{PATTERN}\"/></restriction>\
         </simpleType>"
    )
}
