//! The scanner's reading of the parts of a tag: names, attributes and prefixes.

use super::{Scanner, certain};
use crate::support::bytes::short_equal;
use crate::xml::fast::NamespaceId;

/// Each attribute is compared with those before it, so their number is kept small.
const MAX_ATTRIBUTES: u64 = 64;

/// How a start tag ends.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum TagEnd {
    /// With `>`.
    Open,
    /// With `/>`.
    Empty,
}

/// A prefix that is in scope. That of the default namespace is empty.
#[derive(Clone, Copy)]
pub(super) struct Prefix<'a> {
    pub text: &'a str,
    /// `None` if the schemas have nothing in the namespace that it is bound to.
    pub namespace: Option<NamespaceId>,
}

/// An attribute or a namespace declaration, as written.
#[derive(Clone, Copy)]
pub(super) struct RawAttribute<'a> {
    pub name: &'a str,
    pub value: &'a str,
}

impl RawAttribute<'_> {
    pub fn is_declaration(&self) -> bool {
        self.name.starts_with("xmlns")
    }

    pub fn has_prefix(&self) -> bool {
        self.name.contains(':')
    }
}

impl<'a> Scanner<'a> {
    /// Takes everything up to white space, `/`, `<`, `=` or `>`. It is a sound name if it equals a
    /// known one.
    pub(super) fn name(&mut self) -> Option<&'a str> {
        let ends_name = |byte: &u8| matches!(byte, 0..=b' ' | b'/' | b'<' | b'=' | b'>');
        self.take(self.rest.iter().position(ends_name)?)
    }

    /// Reads a start tag's attributes and its end.
    pub(super) fn attributes_and_end(&mut self) -> Option<(Vec<RawAttribute<'a>>, TagEnd)> {
        let mut attributes: Vec<RawAttribute<'a>> = Vec::new();
        loop {
            let is_spaced = self.skip_space();
            if self.skip(">") {
                return Some((attributes, TagEnd::Open));
            }
            if self.skip("/>") {
                return Some((attributes, TagEnd::Empty));
            }
            let name = self.name()?;
            let limit = self.limits.xml_attributes.min(MAX_ATTRIBUTES);
            certain(is_spaced && (attributes.len() as u64) < limit)?;
            certain(attributes.iter().all(|other| other.name != name))?;
            let value = self.attribute_value()?;
            attributes.push(RawAttribute { name, value });
        }
    }

    /// Reads `="value"`, where the value is printable ASCII without `&` or `<`.
    fn attribute_value(&mut self) -> Option<&'a str> {
        let [b'=', quote @ (b'"' | b'\''), inside @ ..] = self.rest else {
            return None;
        };
        let is_plain = |byte: &u8| matches!(byte, b' '..=b'%' | b'\''..=b';' | b'='..=b'~');
        let length = inside
            .iter()
            .position(|byte| byte == quote || !is_plain(byte))?;
        self.rest = inside;
        let value = self.take(length)?;
        self.rest = self.rest.strip_prefix(&[*quote])?;
        Some(value)
    }

    #[inline(always)]
    pub(super) fn end_tag(&mut self, qname: &str) -> Option<()> {
        let (name, rest) = self
            .rest
            .strip_prefix(b"</")?
            .split_at_checked(qname.len())?;
        certain(short_equal(name, qname.as_bytes()))?;
        self.rest = rest;
        if self.skip(">") {
            return Some(());
        }
        self.skip_space();
        certain(self.skip(">"))
    }

    /// Puts the prefix that an attribute declares in scope.
    pub(super) fn declare(&mut self, raw: RawAttribute<'a>) -> Option<Prefix<'a>> {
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
        let prefix = Prefix { text, namespace };
        self.prefixes.push(prefix);
        Some(prefix)
    }

    /// The namespace and the local part of a name.
    pub(super) fn resolve(&self, qname: &'a str) -> Option<(NamespaceId, &'a str)> {
        let (prefix, local) = match qname.split_once(':') {
            Some(("", _)) => return None,
            Some(parts) => parts,
            None => ("", qname),
        };
        let bound = self.prefixes.iter().rfind(|bound| bound.text == prefix)?;
        Some((bound.namespace?, local))
    }
}

/// Whether this is certainly a prefix that a document may declare.
fn is_prefix(text: &str) -> bool {
    let is_name_byte = |byte: u8| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte);
    text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.bytes().all(is_name_byte)
        && !text.starts_with("xml")
}
