//! Reads a CSV file for a fuzz target, by a manifest that has been read only once.

use super::object::{Field, Origin, Record};
use super::{Content, Manifest, RecordBatch, Sink, csv};
use crate::escrow::config::setup::ContentOptions;
use crate::escrow::deposit::name::FileName;
use crate::report::{Case, Coverage, Findings};

/// The reader of the one file that a manifest names.
pub(crate) struct TableReader {
    manifest: Manifest,
    options: &'static ContentOptions,
}

/// All that the reading of a file yields.
#[derive(Debug, PartialEq)]
pub(crate) struct Reading {
    pub row_count: u64,
    pub findings: Case,
    records: Records,
}

#[derive(Debug, Clone, Default, PartialEq)]
struct Records(Vec<OwnedRecord>);

#[derive(Debug, Clone, PartialEq)]
struct OwnedRecord {
    row: u64,
    values: Vec<(Field, String)>,
}

impl TableReader {
    pub fn new(mut manifest: &[u8], options: &'static ContentOptions) -> Self {
        let mut ignored = Records::default();
        let mut content = Content::new(FileName::default(), options, &mut ignored);
        let outcome = content.read_xml("a.xml", &mut manifest);
        outcome.expect("reading from memory cannot fail");
        let (manifest, _) = content.finish();
        Self { manifest, options }
    }

    pub fn read(&self, mut data: &[u8]) -> Reading {
        let table = &self.manifest.tables[0];
        let file = &table.files[0];
        let mut records = Records::default();
        let mut findings = Findings::new(self.options.max_findings);
        let outcome = csv::read(
            table,
            file,
            &mut data,
            self.options,
            &mut records,
            &mut findings,
        );
        Reading {
            row_count: outcome.expect("reading from memory cannot fail"),
            findings: findings.case("", Coverage::Done, |rule| Some(rule.label())),
            records,
        }
    }
}

impl RecordBatch for Records {
    fn record(&mut self, record: &Record<'_>, _: &mut Findings) {
        let values = record.values.iter();
        self.0.push(OwnedRecord {
            row: record.line,
            values: values
                .map(|value| (value.field, value.text.to_owned()))
                .collect(),
        });
    }
}

impl Sink for Records {
    type Batch = Self;

    fn begin(&mut self, _: &Manifest, _: &mut Findings) {}

    fn origin(&mut self, _: &Origin) {}

    fn record(&mut self, record: &Record<'_>, findings: &mut Findings) {
        RecordBatch::record(self, record, findings);
    }

    fn new_batch(&self) -> Self {
        Self::default()
    }

    fn append(&mut self, batch: Self, line_offset: u64) {
        for mut record in batch.0 {
            record.row += line_offset;
            self.0.push(record);
        }
    }
}
