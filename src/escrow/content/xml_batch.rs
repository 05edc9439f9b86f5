//! Checks a batch of XML objects on any thread, so that little is left to do in their order.

use super::csv::definition;
use super::metadata::is_metadata;
use super::object::{Kind, Model, Origin};
use super::sink::RecordBatch;
use super::xml_records::XmlRecords;
use super::{ObjectType, faults};
use crate::report::Findings;
use crate::xml::{Batch, Element, Schema};

/// What a batch comes to, if its pieces are children of `contents`.
pub(super) struct CheckedBatch<B> {
    pub records: B,
    /// They are only counted. If one of them must be shown, the pieces are taken one by one.
    pub findings: Findings,
    /// With the numbers of this batch's objects.
    pub object_types: Vec<ObjectType>,
}

impl<B: RecordBatch> CheckedBatch<B> {
    /// Adds a batch's objects to the empty `records`. It gives `None` if one of them has something
    /// to say to the manifest.
    pub fn of(batch: Batch<'_>, records: B, schema: &Schema, origin: &Origin) -> Option<Self> {
        let mut checked = Self {
            records,
            findings: Findings::counting(),
            object_types: Vec::new(),
        };
        let mut xml_records = XmlRecords::new(schema, origin);
        for piece in batch.pieces() {
            let element = piece.element?;
            for fault in piece.faults {
                let findings = &mut checked.findings;
                faults::report(fault, Some(element), piece.source, origin, schema, findings);
            }
            let kind = match checked.count(element, schema) {
                Counted::Object(kind) => kind,
                Counted::Undeclared => continue,
                Counted::ForManifest => return None,
            };
            xml_records.object(element, &piece.source, kind, |record| {
                checked.records.record(record, &mut checked.findings);
            });
        }
        Some(checked)
    }

    fn count(&mut self, element: Element<'_>, schema: &Schema) -> Counted {
        let known_types = self.object_types.len();
        let Some(index) = ObjectType::find_or_add(&mut self.object_types, element, schema) else {
            return Counted::Undeclared;
        };
        let object_type = &mut self.object_types[index];
        object_type.count += 1;
        let is_new = index == known_types;
        match object_type.standard {
            Some(standard) if standard.model == Model::Xml => Counted::Object(standard.kind),
            Some(_) => Counted::ForManifest,
            None if is_new && is_metadata(element, schema) => Counted::ForManifest,
            None if definition::has_tables(element) => Counted::ForManifest,
            None => Counted::Object(Kind::Other),
        }
    }
}

/// What an element in `contents` has turned out to be.
enum Counted {
    Object(Kind),
    /// No schema declares it, so it is no object.
    Undeclared,
    /// A header, a policy, the EPP parameters, or the definitions of CSV tables.
    ForManifest,
}
