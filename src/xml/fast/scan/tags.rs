//! The scanner's reading of tags: names, attributes and prefixes.

use super::{Prefix, RawAttribute, Scanner, certain};
use crate::xml::fast::words::{below, equal, find, one_of_four, same};

/// Each attribute is compared with those before it, so their number is kept small.
const MAX_ATTRIBUTES: u64 = 64;

/// How a start tag ends.
#[derive(PartialEq)]
pub(super) enum TagEnd {
    /// With `>`.
    Open,
    /// With `/>`.
    Empty,
}

impl<'a> Scanner<'a> {
    /// Takes everything up to white space, `/`, `<`, `=`, `>` or `?`. It is a sound name if it equals
    /// a known one.
    #[inline(always)]
    pub(super) fn name(&mut self) -> Option<&'a str> {
        let length = find(self.rest.as_bytes(), |word| {
            below(word, b'!') | equal(word, b'/') | one_of_four(word, b'<')
        })?;
        let (name, rest) = self.rest.split_at_checked(length)?;
        self.rest = rest;
        Some(name)
    }

    /// Reads a start tag's attributes and its end.
    #[inline(always)]
    pub(super) fn rest_of_tag(&mut self) -> Option<TagEnd> {
        self.attributes.clear();
        // Most tags end right after their name.
        if let Some(rest) = self.rest.strip_prefix('>') {
            self.rest = rest;
            return Some(TagEnd::Open);
        }
        self.attributes_and_end()
    }

    fn attributes_and_end(&mut self) -> Option<TagEnd> {
        loop {
            let is_spaced = self.skip_space();
            if let Some(rest) = self.rest.strip_prefix('>') {
                self.rest = rest;
                return Some(TagEnd::Open);
            }
            if let Some(rest) = self.rest.strip_prefix("/>") {
                self.rest = rest;
                return Some(TagEnd::Empty);
            }
            let name = self.name()?;
            let limit = self.limits.xml_attributes.min(MAX_ATTRIBUTES);
            certain(is_spaced && (self.attributes.len() as u64) < limit)?;
            certain(self.attributes.iter().all(|other| other.name != name))?;
            let value = self.attribute_value()?;
            self.attributes.push(RawAttribute { name, value });
        }
    }

    /// Reads `="value"`, where the value is printable ASCII without `&` or `<`.
    #[inline]
    fn attribute_value(&mut self) -> Option<&'a str> {
        let [b'=', quote @ (b'"' | b'\''), inside @ ..] = self.rest.as_bytes() else {
            return None;
        };
        let is_plain = |byte: &u8| matches!(byte, b' '..=b'%' | b'\''..=b';' | b'='..=b'~');
        let length = inside
            .iter()
            .position(|byte| byte == quote || !is_plain(byte))?;
        certain(inside[length] == *quote)?;
        let start = "=\"".len();
        let value = self.rest.get(start..start + length)?;
        self.rest = &self.rest[start + length + 1..];
        Some(value)
    }

    #[inline(always)]
    pub(super) fn end_tag(&mut self, qname: &str) -> Option<()> {
        let rest = self.rest.strip_prefix("</")?;
        certain(same(rest.as_bytes().get(..qname.len()), qname))?;
        self.rest = rest.get(qname.len()..)?;
        if !self.rest.starts_with('>') {
            self.skip_space();
        }
        self.rest = self.rest.strip_prefix('>')?;
        Some(())
    }

    /// Puts the namespace declarations of the current tag in scope.
    pub(super) fn declare(&mut self) -> Option<()> {
        for raw in self.attributes.iter().filter(|raw| raw.is_declaration()) {
            let text = match raw.name {
                "xmlns" => "",
                name => name.strip_prefix("xmlns:").filter(|text| is_prefix(text))?,
            };
            let uri = raw.value;
            // The namespaces of `xml` and `xmlns` are reserved.
            if uri.is_empty() || uri.contains("/XML/") || uri.contains("/xmlns") {
                return None;
            }
            let namespace = self.checker.namespaces.get(uri).copied();
            self.scope.push(Prefix { text, namespace });
        }
        Some(())
    }

    /// A name's prefix, with its colon, and the namespace that it is bound to.
    #[inline]
    pub(super) fn resolve(&self, qname: &'a str) -> Option<Prefix<'a>> {
        let colon = qname
            .bytes()
            .position(|byte| byte == b':')
            .filter(|colon| *colon > 0);
        let wanted = qname.as_bytes().get(..colon.unwrap_or(0));
        let bound = self.scope.iter().rfind(|bound| same(wanted, bound.text))?;
        Some(Prefix {
            text: &qname[..colon.map_or(0, |colon| colon + 1)],
            namespace: bound.namespace,
        })
    }
}

/// Whether this is certainly a prefix that a document may declare.
fn is_prefix(text: &str) -> bool {
    let is_name_byte = |byte: u8| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte);
    text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.bytes().all(is_name_byte)
        && !text.starts_with("xml")
}
