//! Questions about what a set of schemas declares.

use super::Schema;

/// The value that an attribute has where it is left out.
#[derive(Clone, Copy)]
pub(crate) struct AttributeDefault<'s> {
    pub value: &'s str,
    /// If the value has a prefix, the namespace that the schema binds it to.
    pub namespace: Option<&'s str>,
}

impl Schema {
    /// The namespace and local name of a global element, then of each element that it can
    /// substitute for.
    pub fn lineage<'s>(
        &'s self,
        namespace: &str,
        local: &str,
    ) -> impl Iterator<Item = (&'s str, &'s str)> + use<'s> {
        let model = &self.model;
        let element = model.global_element(namespace, local);
        element
            .into_iter()
            .flat_map(|element| model.heads(element))
            .map(|head| model.names.get(model.elements[head].name))
            .map(|name| (&*name.namespace, &*name.local))
    }

    /// The same namespace, in a form that `Element::is_in` recognises at a glance.
    pub fn namespace<'s>(&'s self, uri: &'s str) -> &'s str {
        self.model.names.namespace(uri).unwrap_or(uri)
    }

    /// Whether an element of this name is declared, globally or inside a type.
    pub fn declares(&self, namespace: &str, local: &str) -> bool {
        let Some(name) = self.model.names.find(namespace, local) else {
            return false;
        };
        self.model
            .elements
            .iter()
            .any(|element| element.name == name)
    }

    /// The default of an attribute of a global element.
    pub fn attribute_default(
        &self,
        namespace: &str,
        local: &str,
        attribute: &str,
    ) -> Option<AttributeDefault<'_>> {
        let model = &self.model;
        let element = model.global_element(namespace, local)?;
        let name = model.names.find("", attribute)?;
        let usage = model
            .bases(model.elements[element].type_id)
            .flat_map(|base| &base.attributes)
            .find(|usage| usage.name == name)?;
        Some(AttributeDefault {
            value: usage.default.as_deref()?,
            namespace: usage.default_namespace.as_deref(),
        })
    }
}
