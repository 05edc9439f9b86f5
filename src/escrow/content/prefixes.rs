//! The namespace prefixes in scope, for the values that hold prefixed names.

use std::sync::Arc;

use crate::xml::{Element, Schema, XSD, ietf};

/// Prefixes and their namespaces: one element's declarations, then those around it.
#[derive(Debug, Clone, Default)]
pub(crate) struct Prefixes(Option<Arc<Scope>>);

type Scope = (Vec<(String, String)>, Prefixes);

impl Prefixes {
    /// The prefixes in scope inside `element`.
    pub fn within(&self, element: Element<'_>) -> Self {
        let own: Vec<(String, String)> = element
            .bindings()
            .map(|(prefix, uri)| (prefix.to_owned(), uri.to_owned()))
            .collect();
        if own.is_empty() {
            self.clone()
        } else {
            Self(Some(Arc::new((own, self.clone()))))
        }
    }

    pub fn declared(&self, prefix: &str) -> Option<&str> {
        let (own, outer) = &**self.0.as_ref()?;
        own.iter()
            .find(|(known, _)| known == prefix)
            .map(|(_, uri)| &**uri)
            .or_else(|| outer.declared(prefix))
    }

    /// The namespace that the RFCs use a prefix for.
    pub fn usual(prefix: &str, schema: &Schema) -> Option<String> {
        if matches!(prefix, "xs" | "xsd") {
            return Some(XSD.to_owned());
        }
        ["1.0", "1.1"]
            .into_iter()
            .map(|version| format!("{}{prefix}-{version}", ietf!("")))
            .find(|uri| schema.covers(uri))
    }
}
