//! Turns the elements of the XML model into records.

use super::object::{Field, Kind, Origin, Record, Role, Value};
use super::source::RecordSource;
use super::xml::Namespaces;
use super::{outline, xml};
use crate::xml::{Element, Schema, Source};

/// Room for this many values is enough for most objects.
const USUAL_VALUES: usize = 24;

/// Makes the records of one XML file.
pub(super) struct XmlRecords<'a> {
    schema: &'a Schema,
    namespaces: Namespaces<'a>,
    origin: &'a Origin,
    /// The buffer for each object's outline in turn.
    outline: Vec<u8>,
}

impl<'a> XmlRecords<'a> {
    pub fn new(schema: &'a Schema, origin: &'a Origin) -> Self {
        Self {
            schema,
            namespaces: Namespaces::of(schema),
            origin,
            outline: Vec::new(),
        }
    }

    /// Sends the record of a child of `contents`.
    pub fn object(
        &mut self,
        element: Element<'_>,
        source: &Source<'_>,
        kind: Kind,
        send: impl FnOnce(&Record<'_>),
    ) {
        let label;
        let mut values = Vec::with_capacity(USUAL_VALUES);
        if kind == Kind::Other {
            // Such an object has no key that we know of, so its label serves as one.
            label = xml::label(element, self.schema);
            values.push(Value::in_xml(Field::Key, &label, element));
        } else {
            xml::collect_values(kind, element, &self.namespaces, &mut values);
        }
        element.outline(outline::is_kept, &mut self.outline);
        send(&Record {
            kind,
            role: Role::Object,
            origin: self.origin,
            line: element.line(),
            values: &values,
            outline: &self.outline,
            source: RecordSource::Xml { source, element },
        });
    }

    /// Sends one record for each object that a `delete` element names.
    pub fn deletions(
        &self,
        delete: Element<'_>,
        source: &Source<'_>,
        kind: Kind,
        mut send: impl FnMut(&Record<'_>),
    ) {
        for child in xml::standard_children(kind, delete) {
            let Some(field) = xml::field(kind, child.local()) else {
                continue;
            };
            send(&Record {
                kind,
                role: Role::Deletion,
                origin: self.origin,
                line: delete.line(),
                values: &[Value::in_xml(field, child.text(), child)],
                outline: &[],
                source: RecordSource::Xml {
                    source,
                    element: delete,
                },
            });
        }
    }
}
