//! The promise of the fast path, as an assertion for tests and fuzzing.

use std::ops::ControlFlow;

use crate::support::limits::Limits;
use crate::xml::reader::WINDOW;
use crate::xml::{Batch, Element, Fault, Part, Schema, read_in_parallel};

/// Panics unless a schema with the fast path and one without read a document alike. Gives the
/// number of records that took the fast path.
pub(crate) fn same_both_ways(document: &[u8], schemas: &[Schema; 2], limits: &Limits) -> u64 {
    compare(document, schemas, limits, WINDOW).fast_records
}

/// The same in windows of another size. Gives the number of those that were read out of turn.
pub(crate) fn same_in_windows(
    document: &[u8],
    schemas: &[Schema; 2],
    limits: &Limits,
    window_size: usize,
) -> u64 {
    compare(document, schemas, limits, window_size).parallel_windows
}

/// Gives the transcript of the reading with the fast path.
fn compare(
    document: &[u8],
    schemas: &[Schema; 2],
    limits: &Limits,
    window_size: usize,
) -> Transcript {
    let [with_fast_path, without] = schemas;
    let fast = transcribe(document, with_fast_path, limits, window_size);
    let slow = transcribe(document, without, limits, window_size);
    for (fast_line, slow_line) in fast.lines.iter().zip(&slow.lines) {
        assert_eq!(fast_line, slow_line);
    }
    fast
}

/// All that a reading yields.
struct Transcript {
    /// One for each piece, and one for the end.
    lines: Vec<String>,
    fast_records: u64,
    parallel_windows: u64,
}

fn transcribe(
    mut document: &[u8],
    schema: &Schema,
    limits: &Limits,
    window_size: usize,
) -> Transcript {
    let mut lines = Vec::new();
    let prepare = |batch: Batch<'_>| Some(describe_pieces(batch));
    let take = |batch: Batch<'_>, prepared: Option<Vec<String>>| {
        lines.extend(prepared.unwrap_or_else(|| describe_pieces(batch)));
        ControlFlow::Continue(())
    };
    let reading = read_in_parallel(&mut document, schema, limits, window_size, prepare, take)
        .expect("reading from memory cannot fail");
    lines.push(format!("{} {:?}", reading.complete, reading.encoding));
    Transcript {
        lines,
        fast_records: reading.fast_records,
        parallel_windows: reading.parallel_windows,
    }
}

fn describe_pieces(batch: Batch<'_>) -> Vec<String> {
    let mut lines = Vec::new();
    for piece in batch.pieces() {
        let element = piece.element.map(describe);
        let tag = piece
            .element
            .and_then(|own| piece.source.of_element(own, Part::StartTag));
        let faults: Vec<_> = piece
            .faults
            .iter()
            .map(|fault| (without_spot(fault), piece.source.of_fault(fault)))
            .collect();
        lines.push(format!("{} {faults:?} {element:?} {tag:?}", piece.depth));
    }
    lines
}

/// A spot is only where the search for the fault's place starts, and that may depend on the cuts.
fn without_spot(fault: &Fault) -> Fault {
    Fault {
        spot: None,
        ..fault.clone()
    }
}

fn describe(element: Element<'_>) -> String {
    let namespace = element.namespace();
    let local = element.local();
    let line = element.line();
    let offset = element.offset(u32::MAX.into());
    let attributes: Vec<_> = element.attributes().collect();
    let qualified: Vec<_> = element.qualified_attributes().collect();
    let bindings: Vec<_> = element.bindings().collect();
    let text = element.text();
    let children: String = element.children().map(describe).collect();
    format!(
        "({namespace:?} {local:?} {line} {offset} {attributes:?} {qualified:?} {bindings:?} \
         {text:?} {children})"
    )
}
