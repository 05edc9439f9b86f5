//! The promise of the fast path, as an assertion for tests and fuzzing.

use std::ops::ControlFlow;

use crate::support::limits::Limits;
use crate::xml::{Element, Schema, read};

/// Panics unless a schema with the fast path and one without read a document alike. Gives the
/// number of records that took the fast path.
pub(crate) fn same_both_ways(document: &[u8], schemas: &[Schema; 2], limits: &Limits) -> u64 {
    let [(fast, skimmed), (slow, _)] = schemas.each_ref().map(|schema| {
        let mut pieces: Vec<String> = Vec::new();
        let reading = read(&mut &document[..], schema, limits, &mut |piece| {
            pieces.push(format!(
                "{} {:?} {:?}",
                piece.depth,
                piece.faults,
                piece.element.map(describe)
            ));
            ControlFlow::Continue(())
        });
        let reading = reading.expect("reading from memory cannot fail");
        pieces.push(format!("{} {:?}", reading.complete, reading.encoding));
        (pieces, reading.skimmed)
    });
    fast.iter()
        .zip(&slow)
        .for_each(|(fast, slow)| assert_eq!(fast, slow));
    skimmed
}

fn describe(element: Element<'_>) -> String {
    let (attributes, bindings): (Vec<_>, Vec<_>) =
        (element.attributes().collect(), element.bindings().collect());
    let (name, children) = (
        (element.namespace(), element.local()),
        element.children().map(describe).collect::<String>(),
    );
    format!(
        "({name:?} {} {attributes:?} {bindings:?} {:?} {children})",
        element.line(),
        element.text()
    )
}
