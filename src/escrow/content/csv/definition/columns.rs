//! Reads the fields of a table's definition as columns.

use std::collections::HashSet;

use super::{DefinitionReader, RDE_CSV};
use crate::escrow::content::Prefixes;
use crate::escrow::content::csv::fields;
use crate::escrow::content::csv::table::Column;
use crate::escrow::content::object::StandardObject;
use crate::escrow::content::profile::UNAPPROVED_EXTENSION;
use crate::support::words::{clip, quote};
use crate::xml::{Element, Schema, ValueType, XSD, ietf, split_qname};

const STREET: &str = "csvContact:fStreet";

impl DefinitionReader<'_> {
    /// Reads a field. `prefixes` are those in scope inside it.
    pub(super) fn column(&mut self, field: Element<'_>, prefixes: &Prefixes) -> Column {
        let schema = self.schema;
        let stated = |attribute: &str| field.raw_attribute(attribute).map(is_true);
        let stated_or_default = |attribute: &str| {
            let default = schema.attribute_default(field.namespace(), field.local(), attribute);
            stated(attribute).or(default.map(|default| is_true(default.value)))
        };
        let name = column_name(field, schema);
        let is_required = stated_or_default("isRequired").unwrap_or(false)
            || fields::always_required(&self.name, &name);
        Column {
            line: field.line(),
            is_standard: standard_field(field, schema).is_some(),
            value_type: self.field_type(field, prefixes),
            xml_type: xml_type(field, &name, schema),
            is_required,
            stated_required: stated("isRequired"),
            is_parent: stated_or_default("parent").unwrap_or(false),
            is_loc: stated_or_default("isLoc"),
            meaning: None,
            link: None,
            name,
        }
    }

    /// An object has one value of a field, in each form. Street lines have their own rule.
    pub(super) fn check_repeats(&mut self, fields: &[Element<'_>], columns: &[Column]) {
        let mut seen = HashSet::new();
        for (field, column) in fields.iter().zip(columns) {
            let is_single = column.is_standard
                && column.name != STREET
                && !fields::is_repeatable(&self.name, &column.name);
            if is_single && !seen.insert((field.namespace(), field.local(), column.is_loc)) {
                let message = format!("the table has the field {} twice", column.name);
                self.fault(*field, message);
            }
        }
    }

    /// RFC 9022 §5.3.2.1.3: street lines are numbered 0 to 2, in each form of the address.
    pub(super) fn check_streets(&mut self, fields: &[Element<'_>], columns: &[Column]) {
        let mut seen = HashSet::new();
        for (field, column) in fields.iter().zip(columns) {
            if column.name != STREET {
                continue;
            }
            let Ok(index) = field.attribute("index").unwrap_or_default().parse::<i64>() else {
                continue;
            };
            if !(0..=2).contains(&index) {
                let message = format!("the index of fStreet is {index}, but must be 0, 1 or 2");
                self.fault(*field, message);
            } else if !seen.insert((index, column.is_loc)) {
                self.fault(*field, format!("two fStreet fields have the index {index}"));
            }
        }
    }

    /// The type that the manifest gives a field, or else its default type.
    fn field_type(&mut self, field: Element<'_>, prefixes: &Prefixes) -> Option<ValueType> {
        if let Some(name) = field.attribute("type") {
            let (prefix, _) = split_qname(&name);
            let declared = prefix.and_then(|prefix| prefixes.declared(prefix));
            return self.named_type(field, &name, declared);
        }
        let default = self
            .schema
            .attribute_default(field.namespace(), field.local(), "type")?;
        self.named_type(field, default.value.trim(), default.namespace)
    }

    /// The type that `name` stands for, where its prefix is bound to `declared`.
    fn named_type(
        &mut self,
        field: Element<'_>,
        name: &str,
        declared: Option<&str>,
    ) -> Option<ValueType> {
        let (prefix, local) = split_qname(name);
        let subject = format!("the type {} of {}", quote(name), clip(field.local()));
        let Some(namespace) = type_namespace(self.schema, prefix, declared) else {
            self.fault(
                field,
                format!("{subject} has a prefix that is not declared"),
            );
            return None;
        };
        if let Some(value_type) = self.schema.value_type(&namespace, local) {
            return Some(value_type);
        }
        if namespace != XSD && !self.schema.covers(&namespace) {
            let namespace = clip(&namespace);
            let message =
                format!("{subject} belongs to {namespace}, which is not in the approved profile");
            self.report(&UNAPPROVED_EXTENSION, field, message);
        }
        self.fault(
            field,
            format!("{subject} is not a simple type of the profile"),
        );
        None
    }
}

fn is_true(boolean: &str) -> bool {
    matches!(boolean.trim(), "true" | "1")
}

/// A field's name as RFC 9022 writes it. An extension's field that substitutes for a standard one
/// takes that one's name, since it means the same.
fn column_name(field: Element<'_>, schema: &Schema) -> String {
    for (namespace, local) in schema.lineage(field.namespace(), field.local()) {
        if let Some(versioned) = namespace.strip_prefix(ietf!(""))
            && let Some(prefix) = versioned.strip_suffix("-1.0")
            && local != "field"
        {
            return format!("{prefix}:{local}");
        }
    }
    clip(field.local()).into_owned()
}

/// The namespace and local name of the field of RFC 9022 that a field is, or substitutes for.
fn standard_field<'s>(field: Element<'_>, schema: &'s Schema) -> Option<(&'s str, &'s str)> {
    schema
        .lineage(field.namespace(), field.local())
        .find(|(namespace, local)| {
            let is_of_rfc = *namespace == RDE_CSV || StandardObject::of(namespace).is_some();
            is_of_rfc && !matches!(*local, "field" | "fCustom")
        })
}

/// A standard field's type in the XML model, if that may be narrower than its type in this table.
fn xml_type(field: Element<'_>, name: &str, schema: &Schema) -> Option<ValueType> {
    let (namespace, local) = standard_field(field, schema)?;
    // The default types of these two fields are wider than the XML model's.
    match name {
        "rdeCsv:fIdnTableId" => return schema.value_type(ietf!("rdeIDN-1.0"), "idType"),
        "csvRegistrar:fName" => return schema.value_type(ietf!("rdeRegistrar-1.0"), "nameType"),
        _ => {}
    }
    let is_retyped = field.raw_attribute("type").is_some() || !field.is(namespace, local);
    if !is_retyped {
        return None;
    }
    let default = schema.attribute_default(namespace, local, "type")?;
    let (prefix, type_name) = split_qname(default.value.trim());
    schema.value_type(
        &type_namespace(schema, prefix, default.namespace)?,
        type_name,
    )
}

/// The namespace of a type whose prefix, if it has one, is bound to `declared`.
fn type_namespace(schema: &Schema, prefix: Option<&str>, declared: Option<&str>) -> Option<String> {
    match prefix {
        None => Some(XSD.to_owned()),
        Some(prefix) => declared
            .map(str::to_owned)
            .or_else(|| Prefixes::usual(prefix, schema)),
    }
}
