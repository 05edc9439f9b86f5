//! Questions about what a set of schemas declares.

use super::{Outline, Schema};

impl Schema {
    /// The name of a global element, then of each element that it can stand in for.
    pub fn lineage(&self, namespace: &str, local: &str) -> impl Iterator<Item = (&str, &str)> {
        let heads = self
            .model
            .global_element(namespace, local)
            .into_iter()
            .flat_map(|element| self.model.heads(element));
        heads
            .map(|head| self.model.names.get(self.model.elements[head].name))
            .map(|name| (&*name.namespace, &*name.local))
    }

    /// Whether an element of this name is declared, globally or inside a type.
    pub fn declares(&self, namespace: &str, local: &str) -> bool {
        self.model.names.find(namespace, local).is_some_and(|name| {
            self.model
                .elements
                .iter()
                .any(|element| element.name == name)
        })
    }

    /// The default of a global element's attribute and, if it has a prefix, that prefix's namespace.
    pub fn attribute_default(
        &self,
        namespace: &str,
        local: &str,
        attribute: &str,
    ) -> Option<(&str, Option<&str>)> {
        let (element, name) = (
            self.model.global_element(namespace, local)?,
            self.model.names.find("", attribute)?,
        );
        let mut usages = self
            .model
            .bases(self.model.elements[element].kind)
            .flat_map(|kind| &kind.attributes);
        let usage = usages.find(|usage| usage.name == name)?;
        Some((
            usage.default.as_deref()?,
            usage.default_namespace.as_deref(),
        ))
    }

    /// Reads what `Element::outline` wrote.
    pub fn outline<'a>(&'a self, bytes: &'a [u8]) -> Outline<'a> {
        Outline::new(&self.model.names, bytes)
    }
}
