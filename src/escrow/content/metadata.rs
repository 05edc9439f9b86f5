//! The objects that describe a deposit or its registry as a whole: header (RFC 9022 §5.9), policy
//! (§5.8) and EPP parameters (§5.7).

use super::Prefixes;
use crate::support::words::clip;
use crate::xml::{Element, Schema, ietf};

pub(crate) const HEADER: &str = ietf!("rdeHeader-1.0");
pub(crate) const POLICY: &str = ietf!("rdePolicy-1.0");
pub(crate) const EPP_PARAMS: &str = ietf!("rdeEppParams-1.0");

/// Says whose deposit this is, and how many objects the repository holds.
#[derive(Debug, Clone, Default)]
pub(crate) struct Header {
    pub line: u64,
    /// `tld`, or `registrar`, `ppsp` or `reseller` in a deposit that is no registry's.
    pub repository_kind: String,
    pub repository: String,
    pub counts: Vec<Count>,
    pub content_tag: Option<String>,
}

/// A number of objects that the header states.
#[derive(Debug, Clone)]
pub(crate) struct Count {
    pub line: u64,
    /// The namespace of the objects.
    pub uri: String,
    /// The domain name under which they are counted, in lower case.
    pub rcdn: Option<String>,
    /// The IANA id of the registrar whose objects are counted.
    pub registrar: Option<String>,
    pub value: i64,
}

/// Makes an element required that the schemas leave optional.
#[derive(Debug, Clone)]
pub(crate) struct Policy {
    pub line: u64,
    /// An XPath to the elements that must hold it.
    pub scope: String,
    /// An XPath from each of those to the required element.
    pub element: String,
    /// The prefixes that the two paths may use.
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

/// The object mappings and the extensions that the registry's EPP server offers.
#[derive(Debug, Clone)]
pub(crate) struct EppParams {
    pub line: u64,
    pub objects: Vec<ListedUri>,
    pub extensions: Vec<ListedUri>,
}

impl Header {
    pub fn read(element: Element<'_>) -> Self {
        let mut header = Self {
            line: element.line(),
            ..Self::default()
        };
        for child in element.children() {
            if child.namespace() == HEADER {
                header.take(child);
            }
        }
        header
    }

    /// Takes one child of the header.
    pub fn take(&mut self, child: Element<'_>) {
        match child.local() {
            "count" => self.counts.extend(Count::read(child)),
            "contentTag" => self.content_tag = Some(child.text().to_owned()),
            kind => {
                self.repository_kind = kind.to_owned();
                self.repository = child.text().to_owned();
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
        let mut scope = String::new();
        if let Some(rcdn) = &self.rcdn {
            scope += &format!(" under {}", clip(rcdn));
        }
        if let Some(id) = &self.registrar {
            scope += &format!(" of registrar {}", clip(id));
        }
        scope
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

/// Whether an object is one of these three, or substitutes for one.
pub(super) fn is_metadata(object: Element<'_>, schema: &Schema) -> bool {
    schema
        .lineage(object.namespace(), object.local())
        .any(|(namespace, _)| matches!(namespace, HEADER | POLICY | EPP_PARAMS))
}

/// A positive integer without sign or leading zeros, so that equal numbers are equal text.
pub(crate) fn canonical_number(text: &str) -> &str {
    text.trim_start_matches(['+', '0'])
}
