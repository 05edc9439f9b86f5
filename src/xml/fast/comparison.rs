//! The promise of the fast path, as an assertion for tests and fuzzing.

use std::ops::ControlFlow;

use crate::support::limits::Limits;
use crate::xml::{Element, Part, Schema, read};

/// Panics unless a schema with the fast path and one without read a document alike. Gives the
/// number of records that took the fast path.
pub(crate) fn same_both_ways(document: &[u8], schemas: &[Schema; 2], limits: &Limits) -> u64 {
    let [with_fast_path, without] = schemas;
    let fast = transcribe(document, with_fast_path, limits);
    let slow = transcribe(document, without, limits);
    for (fast_line, slow_line) in fast.lines.iter().zip(&slow.lines) {
        assert_eq!(fast_line, slow_line);
    }
    fast.fast_records
}

/// All that a reading yields.
struct Transcript {
    /// One for each piece, and one for the end.
    lines: Vec<String>,
    fast_records: u64,
}

fn transcribe(mut document: &[u8], schema: &Schema, limits: &Limits) -> Transcript {
    let mut lines = Vec::new();
    let reading = read(&mut document, schema, limits, &mut |piece| {
        let element = piece.element.map(describe);
        let tag = piece
            .element
            .and_then(|own| piece.source.of_element(own, Part::StartTag));
        let faults: Vec<_> = piece
            .faults
            .iter()
            .map(|fault| (fault, piece.source.of_fault(fault)))
            .collect();
        lines.push(format!("{} {faults:?} {element:?} {tag:?}", piece.depth));
        ControlFlow::Continue(())
    });
    let reading = reading.expect("reading from memory cannot fail");
    lines.push(format!("{} {:?}", reading.complete, reading.encoding));
    Transcript {
        lines,
        fast_records: reading.fast_records,
    }
}

fn describe(element: Element<'_>) -> String {
    let namespace = element.namespace();
    let local = element.local();
    let line = element.line();
    let offset = element.offset(u32::MAX.into());
    let attributes: Vec<_> = element.attributes().collect();
    let bindings: Vec<_> = element.bindings().collect();
    let text = element.text();
    let children: String = element.children().map(describe).collect();
    format!(
        "({namespace:?} {local:?} {line} {offset} {attributes:?} {bindings:?} {text:?} {children})"
    )
}
