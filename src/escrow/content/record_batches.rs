//! Brings the records of a CSV file to their sink in batches, so that the sink can have a thread of
//! its own. A small file is batched too, so that the findings are the same either way.

use std::ops::Range;
use std::sync::mpsc::Receiver;

use super::Manifest;
use super::object::{Field, Kind, Origin, Record, Role, Sink, Value};
use super::source::RecordSource;
use crate::report::Findings;
use crate::support::pipeline::pipeline;

/// A batch is sent once it has this many records, or more than this many bytes of text.
const BATCH_RECORDS: usize = 2048;
const BATCH_TEXT: usize = 1 << 20;

/// Takes a batch, and tells whether more are wanted.
type SendBatch<'a> = &'a mut (dyn FnMut(Batch) -> bool + Send);

/// Gives `read` a sink that leads to `sink`. What `sink` finds goes to `findings`.
pub(super) fn deliver<T>(
    sink: &mut dyn Sink,
    findings: &mut Findings,
    read: impl FnOnce(&mut dyn Sink) -> T,
) -> T {
    let mut destination = Destination::new(sink, findings);
    in_batches(read, &mut |batch| {
        destination.take(batch);
        true
    })
}

/// The same as `deliver`, but `sink` runs on a thread of its own.
pub(super) fn deliver_in_parallel<T>(
    sink: &mut dyn Sink,
    findings: &mut Findings,
    read: impl FnOnce(&mut dyn Sink) -> T,
) -> T {
    let mut destination = Destination::new(sink, findings);
    let consume = |batches: Receiver<Batch>| {
        for batch in batches {
            destination.take(batch);
        }
    };
    let (outcome, ()) = pipeline(|send| in_batches(read, send), consume);
    outcome
}

fn in_batches<T>(read: impl FnOnce(&mut dyn Sink) -> T, send: SendBatch<'_>) -> T {
    let mut batcher = Batcher {
        batch: Batch::default(),
        send,
    };
    let outcome = read(&mut batcher);
    batcher.flush();
    outcome
}

/// Copies of some records, held flat so that a record needs no allocation.
#[derive(Default)]
struct Batch {
    /// The file that these and the later records come from, if it is a new one.
    origin: Option<Origin>,
    records: Vec<StoredRecord>,
    /// The values of all the records, in order.
    values: Vec<StoredValue>,
    text: String,
}

struct StoredRecord {
    kind: Kind,
    role: Role,
    row: u64,
    value_count: usize,
    /// The place of the row as written, in the batch's text.
    raw: Range<usize>,
}

struct StoredValue {
    field: Field,
    column: u32,
    place: u32,
    /// Its place in the batch's text.
    text: Range<usize>,
}

/// The sending end: a sink that copies records into batches.
struct Batcher<'a> {
    batch: Batch,
    send: SendBatch<'a>,
}

impl Batcher<'_> {
    /// Sends the batch, and starts another with as much room.
    fn flush(&mut self) {
        let next = Batch {
            origin: None,
            records: Vec::with_capacity(self.batch.records.len()),
            values: Vec::with_capacity(self.batch.values.capacity()),
            text: String::with_capacity(self.batch.text.capacity()),
        };
        (self.send)(std::mem::replace(&mut self.batch, next));
    }
}

impl Sink for Batcher<'_> {
    fn begin(&mut self, _: &Manifest, _: &mut Findings) {
        unreachable!("a deposit begins in its XML file");
    }

    fn origin(&mut self, origin: &Origin) {
        self.flush();
        self.batch.origin = Some(origin.clone());
    }

    fn record(&mut self, record: &Record<'_>, _: &mut Findings) {
        let batch = &mut self.batch;
        let RecordSource::Row(row) = record.source else {
            unreachable!("only rows are batched");
        };
        let raw = append(&mut batch.text, row);
        for value in record.values {
            // Most values stand in the row as they are, and need no copy of their own.
            let text = match offset_in(row, value.text) {
                Some(offset) => raw.start + offset..raw.start + offset + value.text.len(),
                None => append(&mut batch.text, value.text),
            };
            batch.values.push(StoredValue {
                field: value.field,
                column: value.column,
                place: value.place,
                text,
            });
        }
        batch.records.push(StoredRecord {
            kind: record.kind,
            role: record.role,
            row: record.line,
            value_count: record.values.len(),
            raw,
        });
        if batch.records.len() == BATCH_RECORDS || batch.text.len() > BATCH_TEXT {
            self.flush();
        }
    }
}

/// Adds `more` to a text, and gives its place there.
fn append(text: &mut String, more: &str) -> Range<usize> {
    let start = text.len();
    text.push_str(more);
    start..text.len()
}

/// Where `part` starts in `whole`, if it is a slice of it.
fn offset_in(whole: &str, part: &str) -> Option<usize> {
    let offset = part.as_ptr().addr().checked_sub(whole.as_ptr().addr())?;
    (offset + part.len() <= whole.len()).then_some(offset)
}

/// The receiving end, which turns batches into records again.
struct Destination<'a> {
    sink: &'a mut dyn Sink,
    findings: &'a mut Findings,
    origin: Option<Origin>,
}

impl<'a> Destination<'a> {
    fn new(sink: &'a mut dyn Sink, findings: &'a mut Findings) -> Self {
        Self {
            sink,
            findings,
            origin: None,
        }
    }

    fn take(&mut self, batch: Batch) {
        if let Some(origin) = batch.origin {
            self.sink.origin(&origin);
            self.origin = Some(origin);
        }
        // Only an empty batch comes before the first origin.
        let Some(origin) = &self.origin else {
            return;
        };
        let mut stored_values = batch.values.iter();
        let mut values = Vec::new();
        for stored in &batch.records {
            let own_values = stored_values.by_ref().take(stored.value_count);
            values.clear();
            values.extend(own_values.map(|value| Value {
                field: value.field,
                text: &batch.text[value.text.clone()],
                line: stored.row,
                column: value.column,
                place: value.place,
            }));
            let record = Record {
                kind: stored.kind,
                role: stored.role,
                origin,
                line: stored.row,
                values: &values,
                outline: &[],
                source: RecordSource::Row(&batch.text[stored.raw.clone()]),
            };
            self.sink.record(&record, self.findings);
        }
    }
}
