//! The namespace prefixes in scope, for the values that hold prefixed names.

use std::sync::Arc;

use crate::xml::{Binding, Element, Schema, XSD, ietf};

/// The prefixes in scope at one element. A clone is cheap, since scopes are shared.
#[derive(Debug, Clone, Default)]
pub(crate) struct Prefixes(Option<Arc<Scope>>);

/// One element's declarations, which hide those around it.
#[derive(Debug)]
struct Scope {
    bindings: Vec<Binding>,
    outer: Prefixes,
}

impl Prefixes {
    /// The prefixes in scope inside `element`.
    pub fn within(&self, element: Element<'_>) -> Self {
        let bindings: Vec<Binding> = element
            .bindings()
            .map(|(prefix, uri)| Binding::new(prefix, uri))
            .collect();
        if bindings.is_empty() {
            return self.clone();
        }
        let outer = self.clone();
        Self(Some(Arc::new(Scope { bindings, outer })))
    }

    /// The namespace that the document binds a prefix to.
    pub fn declared(&self, prefix: &str) -> Option<&str> {
        let scope = self.0.as_ref()?;
        match scope
            .bindings
            .iter()
            .find(|binding| binding.prefix == prefix)
        {
            Some(binding) => Some(&binding.uri),
            None => scope.outer.declared(prefix),
        }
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
