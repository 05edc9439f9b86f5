//! Carries the records of a CSV file to their sink, which for a large file has a thread of its own.

use std::ops::Range;
use std::sync::mpsc::Receiver;

use super::Manifest;
use super::object::{Field, Kind, Origin, Record, Role, Sink, Value};
use crate::report::Findings;
use crate::support::pipeline::pipeline;

const RECORDS_PER_PARCEL: usize = 2048;

/// Copies of some records.
#[derive(Default)]
struct Parcel {
    /// The file that these and the later records come from.
    origin: Option<Origin>,
    /// Each with its row, and the number of its values.
    records: Vec<(Kind, Role, u64, usize)>,
    values: Vec<(Field, u32, Range<usize>)>,
    text: String,
}

struct Packer<'a> {
    parcel: Parcel,
    send: &'a mut (dyn FnMut(Parcel) -> bool + Send),
}

/// Gives `read` a sink that leads to `sink`. What `sink` finds goes to `findings`, on either thread
/// in the same order.
pub(super) fn carry<T>(
    sink: &mut dyn Sink,
    findings: &mut Findings,
    in_parallel: bool,
    read: impl FnOnce(&mut dyn Sink) -> T,
) -> T {
    let pack = |send: &mut (dyn FnMut(Parcel) -> bool + Send)| {
        let mut packer = Packer {
            parcel: Parcel::default(),
            send,
        };
        let outcome = read(&mut packer);
        packer.send();
        outcome
    };
    let mut origin = None;
    let mut unpack = |parcel: Parcel| {
        if let Some(new) = &parcel.origin {
            sink.origin(origin.insert(new.clone()));
        }
        origin
            .iter()
            .for_each(|origin| parcel.deliver(origin, sink, findings));
        true
    };
    if in_parallel {
        pipeline(pack, |parcels: Receiver<Parcel>| {
            parcels.into_iter().all(unpack)
        })
        .0
    } else {
        pack(&mut unpack)
    }
}

impl Parcel {
    fn deliver(&self, origin: &Origin, sink: &mut dyn Sink, findings: &mut Findings) {
        let (mut all, mut values) = (self.values.iter(), Vec::new());
        for &(kind, role, line, count) in &self.records {
            values.clear();
            values.extend(all.by_ref().take(count).map(|(field, column, text)| Value {
                field: *field,
                text: &self.text[text.clone()],
                line,
                column: *column,
            }));
            sink.record(
                &Record {
                    kind,
                    role,
                    origin,
                    line,
                    values: &values,
                    outline: &[],
                },
                findings,
            );
        }
    }
}

impl Packer<'_> {
    fn send(&mut self) {
        let Parcel {
            records,
            values,
            text,
            ..
        } = &self.parcel;
        let (records, values, text) = (
            Vec::with_capacity(records.len()),
            Vec::with_capacity(values.capacity()),
            String::with_capacity(text.capacity()),
        );
        (self.send)(std::mem::replace(
            &mut self.parcel,
            Parcel {
                origin: None,
                records,
                values,
                text,
            },
        ));
    }
}

impl Sink for Packer<'_> {
    fn begin(&mut self, _: &Manifest, _: &mut Findings) {
        unreachable!("a deposit begins in its XML file");
    }

    fn origin(&mut self, origin: &Origin) {
        self.send();
        self.parcel.origin = Some(origin.clone());
    }

    fn record(&mut self, record: &Record<'_>, _: &mut Findings) {
        let parcel = &mut self.parcel;
        for value in record.values {
            parcel.values.push((
                value.field,
                value.column,
                parcel.text.len()..parcel.text.len() + value.text.len(),
            ));
            parcel.text.push_str(value.text);
        }
        parcel
            .records
            .push((record.kind, record.role, record.line, record.values.len()));
        if parcel.records.len() == RECORDS_PER_PARCEL || parcel.text.len() > 1 << 20 {
            self.send();
        }
    }
}
