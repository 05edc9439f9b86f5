//! Reads a deposit's XML file: its objects go to the sink, and the rest into the manifest.

use std::io::{self, BufRead};
use std::ops::ControlFlow;

use super::csv::RowLayout;
use super::csv::definition::{self, Container};
use super::manifest::Section;
use super::object::{Field, Kind, Model, Origin, Record, Role, Sink, Value};
use super::source::RecordSource;
use super::{Manifest, ManifestParser, ObjectType, faults, outline, xml};
use crate::escrow::config::setup::ContentOptions;
use crate::report::Findings;
use crate::support::pipeline::read_ahead;
use crate::xml::{Element, Piece, Source};

/// Room for this many values is enough for most objects.
const USUAL_VALUES: usize = 24;

/// Reads the file that `manifest.file` names. An error is one of `data` itself.
pub(super) fn read(
    data: &mut dyn BufRead,
    options: &ContentOptions,
    manifest: &mut Manifest,
    sink: &mut dyn Sink,
    findings: &mut Findings,
) -> io::Result<()> {
    let origin = Origin {
        name: manifest.file.clone(),
        model: Model::Xml,
        columns: Vec::new(),
        layout: RowLayout::default(),
    };
    let mut reader = DocumentReader {
        options,
        origin,
        parser: ManifestParser::default(),
        manifest,
        sink,
        findings,
        has_begun: false,
        outline: Vec::new(),
    };
    let reading = read_ahead(data, options.threads, |data, is_large| {
        faults::check_declared_encoding(data.fill_buf()?, reader.manifest, reader.findings);
        let take = &mut |piece: Piece<'_>| reader.take(piece);
        if is_large {
            crate::xml::read_in_parallel(data, &options.schema, &options.limits, take)
        } else {
            crate::xml::read(data, &options.schema, &options.limits, take)
        }
    })?;
    tracing::info!(objects = reading.fast_records, "took the fast path");
    reader.manifest.complete = reading.complete;
    reader.manifest.encoding = reading.encoding;
    if reading.complete {
        // A deposit without any object has not begun yet.
        reader.begin();
    }
    Ok(())
}

struct DocumentReader<'a> {
    options: &'a ContentOptions,
    origin: Origin,
    parser: ManifestParser,
    manifest: &'a mut Manifest,
    sink: &'a mut dyn Sink,
    findings: &'a mut Findings,
    /// Whether the sink has been told of the deposit.
    has_begun: bool,
    /// The buffer for each object's outline in turn.
    outline: Vec<u8>,
}

impl DocumentReader<'_> {
    fn take(&mut self, piece: Piece<'_>) -> ControlFlow<()> {
        self.parser.take(piece, self.manifest, self.findings)?;
        let object = self.parser.object(piece);
        for fault in piece.faults {
            faults::report(
                fault,
                object,
                piece.source,
                self.manifest,
                &self.options.schema,
                self.findings,
            );
        }
        if let Some(object) = object {
            self.take_object(object, &piece.source);
        }
        match piece.element {
            Some(element) => {
                self.parser
                    .check_size(element, &self.options.limits, self.manifest, self.findings)
            }
            None => ControlFlow::Continue(()),
        }
    }

    /// Tells the sink of the deposit, unless it knows already.
    fn begin(&mut self) {
        if !self.has_begun {
            self.has_begun = true;
            self.sink.begin(self.manifest, self.findings);
            self.sink.origin(&self.origin);
        }
    }

    /// Takes a child of `contents` or `deletes`.
    fn take_object(&mut self, element: Element<'_>, source: &Source<'_>) {
        let Some(object_type) = self.object_type(element) else {
            return;
        };
        self.begin();
        let standard = self.manifest.object_types[object_type].standard;
        let kind = standard.map_or(Kind::Other, |standard| standard.kind);
        match standard.map(|standard| standard.model) {
            Some(Model::Xml) => self.take_xml_object(element, source, kind, object_type),
            Some(Model::Csv) => self.take_tables(element, source, kind, object_type),
            // An extension may use either model.
            None if definition::has_tables(element) => {
                self.take_tables(element, source, kind, object_type)
            }
            None => self.take_xml_object(element, source, kind, object_type),
        }
    }

    /// The index of an element's type in the manifest, to which a new type is added. It is `None`
    /// if no schema declares the element.
    fn object_type(&mut self, element: Element<'_>) -> Option<usize> {
        let types = &mut self.manifest.object_types;
        let known = types
            .iter()
            .position(|known| element.is(&known.namespace, &known.local));
        if known.is_some() {
            return known;
        }
        let schema = &self.options.schema;
        if !schema.declares(element.namespace(), element.local()) {
            return None;
        }
        types.push(ObjectType {
            namespace: element.namespace().to_owned(),
            local: element.local().to_owned(),
            standard: xml::standard_object(element, schema),
            line: element.line(),
            count: 0,
        });
        Some(types.len() - 1)
    }

    fn take_tables(
        &mut self,
        element: Element<'_>,
        source: &Source<'_>,
        kind: Kind,
        object_type: usize,
    ) {
        let container = Container {
            element,
            source: *source,
            kind,
            object_type,
            section: self.parser.section(),
        };
        let tables = definition::read_tables(
            container,
            self.parser.prefixes(),
            self.manifest,
            &self.options.schema,
            self.findings,
        );
        self.manifest.tables.extend(tables);
        self.parser.add_to_size(element);
    }

    fn take_xml_object(
        &mut self,
        element: Element<'_>,
        source: &Source<'_>,
        kind: Kind,
        object_type: usize,
    ) {
        if self.parser.section() == Section::Deletes {
            self.send_deletions(element, source, kind);
            return;
        }
        self.manifest.object_types[object_type].count += 1;
        if kind == Kind::Other {
            let schema = &self.options.schema;
            self.parser.take_metadata(element, schema, self.manifest);
            // Such an object has no key that we know of, so its label serves as one.
            let label = xml::label(element, schema);
            let key = Value::in_xml(Field::Key, &label, element);
            self.send_object(element, source, kind, &[key]);
        } else {
            let mut values = Vec::with_capacity(USUAL_VALUES);
            xml::collect_values(kind, element, &mut values);
            self.send_object(element, source, kind, &values);
        }
    }

    fn send_object(
        &mut self,
        element: Element<'_>,
        source: &Source<'_>,
        kind: Kind,
        values: &[Value<'_>],
    ) {
        element.outline(outline::is_kept, &mut self.outline);
        let record = Record {
            kind,
            role: Role::Object,
            origin: &self.origin,
            line: element.line(),
            values,
            outline: &self.outline,
            source: RecordSource::Xml { source, element },
        };
        self.sink.record(&record, self.findings);
    }

    /// Sends one record for each object that a `delete` element names.
    fn send_deletions(&mut self, delete: Element<'_>, source: &Source<'_>, kind: Kind) {
        for child in xml::standard_children(kind, delete) {
            let Some(field) = xml::field(kind, child.local()) else {
                continue;
            };
            let record = Record {
                kind,
                role: Role::Deletion,
                origin: &self.origin,
                line: delete.line(),
                values: &[Value::in_xml(field, child.text(), child)],
                outline: &[],
                source: RecordSource::Xml {
                    source,
                    element: delete,
                },
            };
            self.sink.record(&record, self.findings);
        }
    }
}
