//! Reads a deposit's XML file: its objects go to the sink, and the rest into the manifest.

use std::io::{self, BufRead};
use std::ops::ControlFlow;
use std::sync::OnceLock;

use super::csv::RowLayout;
use super::csv::definition::{self, Container};
use super::manifest::Section;
use super::object::{Kind, Model, Origin, Record};
use super::xml_batch::CheckedBatch;
use super::xml_records::XmlRecords;
use super::{Manifest, ManifestParser, ObjectType, Sink, faults};
use crate::escrow::config::setup::ContentOptions;
use crate::report::Findings;
use crate::xml::{Batch, Element, Piece, Schema, Source, read_in_parallel};

/// Reads the file that `manifest.file` names. An error is one of `data` itself.
pub(super) fn read<S: Sink>(
    data: &mut dyn BufRead,
    options: &ContentOptions,
    manifest: &mut Manifest,
    sink: &mut S,
    findings: &mut Findings,
) -> io::Result<()> {
    faults::check_declared_encoding(data.fill_buf()?, manifest, findings);
    let schema: &Schema = &options.schema;
    let origin = Origin {
        name: manifest.file.clone(),
        model: Model::Xml,
        columns: Vec::new(),
        layout: RowLayout::default(),
    };
    let empty_batch = OnceLock::new();
    let mut reader = DocumentReader {
        options,
        origin: &origin,
        records: XmlRecords::new(schema, &origin),
        parser: ManifestParser::default(),
        manifest,
        sink,
        findings,
        empty_batch: &empty_batch,
    };
    let reading = read_in_parallel(
        data,
        schema,
        &options.limits,
        options.batch_size,
        |batch| CheckedBatch::of(batch, empty_batch.get()?.clone(), schema, &origin),
        |batch, checked| reader.take_batch(batch, checked),
    )?;
    tracing::info!(
        objects = reading.fast_records,
        parallel_batches = reading.parallel_windows,
        "took the fast path"
    );
    reader.manifest.complete = reading.complete;
    reader.manifest.encoding = reading.encoding;
    if reading.complete {
        // A deposit without any object has not begun yet.
        reader.begin();
    }
    Ok(())
}

struct DocumentReader<'a, S: Sink> {
    options: &'a ContentOptions,
    origin: &'a Origin,
    records: XmlRecords<'a>,
    parser: ManifestParser,
    manifest: &'a mut Manifest,
    sink: &'a mut S,
    findings: &'a mut Findings,
    /// It is set when the sink is told of the deposit.
    empty_batch: &'a OnceLock<S::Batch>,
}

impl<S: Sink> DocumentReader<'_, S> {
    /// Takes a batch as another thread has checked it, or else piece by piece.
    fn take_batch(
        &mut self,
        batch: Batch<'_>,
        checked: Option<CheckedBatch<S::Batch>>,
    ) -> ControlFlow<()> {
        let Some(checked) = checked.filter(|checked| self.has_nothing_new(checked)) else {
            return batch.pieces().try_for_each(|piece| self.take(piece));
        };
        for known in &mut self.manifest.object_types {
            let mut own = checked.object_types.iter();
            known.count += own
                .find(|own| own.is_like(known))
                .map_or(0, |own| own.count);
        }
        self.findings.append(checked.findings);
        self.sink.append(checked.records, 0);
        ControlFlow::Continue(())
    }

    /// Whether a batch stands in `contents`, and adds only to numbers that are there already.
    fn has_nothing_new(&self, checked: &CheckedBatch<S::Batch>) -> bool {
        let known_types = &self.manifest.object_types;
        let is_known = |own: &ObjectType| known_types.iter().any(|known| known.is_like(own));
        self.parser.section() == Section::Contents
            && checked.object_types.iter().all(is_known)
            && !self.findings.wants_example_of(&checked.findings)
    }

    fn take(&mut self, piece: Piece<'_>) -> ControlFlow<()> {
        self.parser.take(piece, self.manifest, self.findings)?;
        let object = self.parser.object(piece);
        let schema = &self.options.schema;
        for fault in piece.faults {
            faults::report(
                fault,
                object,
                piece.source,
                self.origin,
                schema,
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
        self.empty_batch.get_or_init(|| {
            self.sink.begin(self.manifest, self.findings);
            self.sink.origin(self.origin);
            self.sink.new_batch()
        });
    }

    /// Takes a child of `contents` or `deletes`.
    fn take_object(&mut self, element: Element<'_>, source: &Source<'_>) {
        let known_types = &mut self.manifest.object_types;
        let Some(object_type) = ObjectType::find_or_add(known_types, element, &self.options.schema)
        else {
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
        let send = |record: &Record<'_>| self.sink.record(record, self.findings);
        if self.parser.section() == Section::Deletes {
            self.records.deletions(element, source, kind, send);
            return;
        }
        self.manifest.object_types[object_type].count += 1;
        if kind == Kind::Other {
            let schema = &self.options.schema;
            self.parser.take_metadata(element, schema, self.manifest);
        }
        self.records.object(element, source, kind, send);
    }
}
