//! Reads a document of any size as a series of small pieces, validating as it goes.
//!
//! The input is read in windows. Each yields one batch of pieces, which can go to another thread.

mod feed;

use std::io::{self, BufRead};
use std::ops::ControlFlow;
use std::sync::mpsc::Receiver;

use self::feed::{Reader, Rest};
use super::builder::Batch;
use super::source::LOOKAHEAD;
use super::{Fault, Piece, Schema};
use crate::support::limits::Limits;
use crate::support::pipeline::pipeline;

/// How much is parsed before the pieces are handed on.
pub(super) const WINDOW: usize = 256 << 10;

/// How a reading ended.
#[derive(Default)]
pub(crate) struct Reading {
    /// Whether the document was read to its end.
    pub complete: bool,
    /// The encoding of a complete document, unless it is UTF-8.
    pub encoding: Option<String>,
    /// How many records took the fast path.
    pub fast_records: u64,
}

/// Reads `input` and hands each piece to `take`, which may end the reading.
pub(crate) fn read(
    input: &mut dyn BufRead,
    schema: &Schema,
    limits: &Limits,
    take: &mut dyn FnMut(Piece<'_>) -> ControlFlow<()>,
) -> io::Result<Reading> {
    read_batches(input, schema, limits, &mut |batch| {
        batch.hand_over(take).is_continue()
    })
}

/// The same as `read`, but `take` runs on a thread of its own.
pub(crate) fn read_in_parallel(
    input: &mut dyn BufRead,
    schema: &Schema,
    limits: &Limits,
    take: &mut (dyn FnMut(Piece<'_>) -> ControlFlow<()> + Send),
) -> io::Result<Reading> {
    let consume = |batches: Receiver<Batch<'_>>| {
        batches
            .iter()
            .all(|batch| batch.hand_over(take).is_continue())
    };
    let (reading, took_all) = pipeline(|send| read_batches(input, schema, limits, send), consume);
    if took_all {
        return reading;
    }
    // The parser ran ahead of `take`, so whatever it met after the break does not count.
    Ok(Reading {
        complete: false,
        ..reading.unwrap_or_default()
    })
}

/// The faults of a small document.
pub(crate) fn faults(mut document: &[u8], schema: &Schema) -> Vec<Fault> {
    let mut faults = Vec::new();
    let collect = &mut |piece: Piece<'_>| {
        faults.extend_from_slice(piece.faults);
        ControlFlow::Continue(())
    };
    read(&mut document, schema, &Limits::default(), collect)
        .expect("reading from memory cannot fail");
    faults
}

/// Reads `input` window by window. `take` tells whether more is wanted.
fn read_batches<'s>(
    input: &mut dyn BufRead,
    schema: &'s Schema,
    limits: &'s Limits,
    take: &mut dyn FnMut(Batch<'s>) -> bool,
) -> io::Result<Reading> {
    let mut reader = Reader::new(schema, limits);
    let mut window = Vec::new();
    loop {
        // What came before an I/O error is still parsed and handed on.
        let carried = window.len();
        let filled = fill(&mut window, input);
        let is_last = matches!(filled, Ok(Rest::Nothing));
        let rest = filled.as_ref().copied().unwrap_or(Rest::Nothing);
        let length = match rest {
            Rest::MayFollow => WINDOW,
            Rest::Nothing => window.len(),
        };
        let used = reader.feed(&window[..length], rest);
        let is_sound = used.is_some() && (!is_last || reader.finish().is_continue());
        let is_wanted = take(reader.take_batch(&window[carried..]));
        let complete = is_sound && is_wanted;
        if is_last || !complete {
            return Ok(Reading {
                complete,
                fast_records: reader.fast_records(),
                encoding: reader.encoding.filter(|_| complete),
            });
        }
        filled?;
        window.drain(..used.unwrap_or_default());
    }
}

/// Fills the window and some more, for the excerpts near its end, and tells what follows it.
fn fill(window: &mut Vec<u8>, input: &mut dyn BufRead) -> io::Result<Rest> {
    let size = WINDOW + LOOKAHEAD;
    while window.len() < size {
        let bytes = input.fill_buf()?;
        if bytes.is_empty() {
            return Ok(Rest::Nothing);
        }
        let length = bytes.len().min(size - window.len());
        window.extend_from_slice(&bytes[..length]);
        input.consume(length);
    }
    Ok(Rest::MayFollow)
}
