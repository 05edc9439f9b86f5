//! The pseudo-objects of RFC 9022: header (§5.9), policy (§5.8) and EPP parameters (§5.7).

use super::Prefixes;
use crate::support::words::clip;
use crate::xml::{Element, Fault, FaultKind, Schema, ValueChecker, XSD, ietf};

pub(crate) const HEADER: &str = ietf!("rdeHeader-1.0");
pub(crate) const POLICY: &str = ietf!("rdePolicy-1.0");
pub(crate) const EPP_PARAMS: &str = ietf!("rdeEppParams-1.0");

#[derive(Debug, Clone, Default)]
pub(crate) struct Header {
    pub line: u64,
    /// `tld`, or `registrar`, `ppsp` or `reseller` in a deposit that is no registry's.
    pub repository_kind: String,
    pub repository: String,
    pub counts: Vec<Count>,
    pub content_tag: Option<String>,
}

#[derive(Debug, Clone)]
pub(crate) struct Count {
    pub line: u64,
    pub uri: String,
    pub rcdn: Option<String>,
    pub registrar: Option<String>,
    pub value: i64,
}

#[derive(Debug, Clone)]
pub(crate) struct Policy {
    pub line: u64,
    pub scope: String,
    pub element: String,
    pub prefixes: Prefixes,
}

/// A URI that the menu or the EPP parameters list.
#[derive(Debug, Clone)]
pub(crate) struct ListedUri {
    pub uri: String,
    pub line: u64,
}

impl ListedUri {
    pub(super) fn read(element: Element<'_>) -> Self {
        Self {
            uri: element.text().to_owned(),
            line: element.line(),
        }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct EppParams {
    pub line: u64,
    pub objects: Vec<ListedUri>,
    pub extensions: Vec<ListedUri>,
}

impl Header {
    pub fn read(header: Element<'_>) -> Self {
        let mut read = Self {
            line: header.line(),
            ..Self::default()
        };
        header
            .children()
            .filter(|child| child.namespace() == HEADER)
            .for_each(|child| read.take(child));
        read
    }

    /// Takes one child of the header.
    pub fn take(&mut self, child: Element<'_>) {
        match child.local() {
            "count" => self.counts.extend(Count::read(child)),
            "contentTag" => self.content_tag = Some(child.text().to_owned()),
            kind => {
                (self.repository_kind, self.repository) = (kind.to_owned(), child.text().to_owned())
            }
        }
    }

    pub fn tld(&self) -> Option<&str> {
        (self.repository_kind == "tld").then_some(&self.repository)
    }
}

impl Count {
    /// What narrows the count, as words to follow what it counts.
    pub fn scope(&self) -> String {
        let under = self
            .rcdn
            .iter()
            .map(|rcdn| format!(" under {}", clip(rcdn)));
        under
            .chain(
                self.registrar
                    .iter()
                    .map(|id| format!(" of registrar {}", clip(id))),
            )
            .collect()
    }

    fn read(count: Element<'_>) -> Option<Self> {
        Some(Self {
            line: count.line(),
            uri: count.attribute("uri")?.into_owned(),
            rcdn: count
                .attribute("rcdn")
                .map(|rcdn| rcdn.to_ascii_lowercase()),
            registrar: count
                .attribute("registrarId")
                .map(|id| canonical_number(&id).to_owned()),
            value: count.text().parse().ok()?,
        })
    }
}

impl Policy {
    pub(super) fn read(policy: Element<'_>, outer: &Prefixes) -> Self {
        let attribute = |name: &str| policy.attribute(name).unwrap_or_default().into_owned();
        Self {
            line: policy.line(),
            scope: attribute("scope"),
            element: attribute("element"),
            prefixes: outer.within(policy),
        }
    }
}

/// Whether a fault is only that a policy's `element` has a predicate. libxml2 refuses the brackets
/// in an `anyURI`, and Xerces takes them.
pub(super) fn is_predicate_fault(fault: &Fault, object: Element<'_>, schema: &Schema) -> bool {
    let is_of_element = fault.kind == FaultKind::Invalid
        && fault.message.starts_with("attribute element of ")
        && schema
            .lineage(object.namespace(), object.local())
            .any(|(namespace, _)| namespace == POLICY);
    let Some(path) = object.attribute("element").filter(|_| is_of_element) else {
        return false;
    };
    let without_brackets = path.replace(['[', ']'], "");
    path.contains('[')
        && schema.value_type(XSD, "anyURI").is_some_and(|uri| {
            ValueChecker::new(schema)
                .check(&uri, &without_brackets)
                .is_ok()
        })
}

impl EppParams {
    pub(super) fn read(params: Element<'_>) -> Self {
        let uris = |parent: Element<'_>, namespace: &str, local: &str| -> Vec<ListedUri> {
            parent
                .children()
                .filter(|child| child.is(namespace, local))
                .map(ListedUri::read)
                .collect()
        };
        let extensions = params
            .child("svcExtension")
            .map(|extensions| uris(extensions, ietf!("epp-1.0"), "extURI"));
        Self {
            line: params.line(),
            objects: uris(params, EPP_PARAMS, "objURI"),
            extensions: extensions.unwrap_or_default(),
        }
    }
}

/// A positive integer without sign or leading zeros, so that equal numbers are equal text.
pub(crate) fn canonical_number(text: &str) -> &str {
    text.trim_start_matches(['+', '0'])
}
