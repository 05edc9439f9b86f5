//! Reads a document of any size as a series of small pieces, validating as it goes.

use std::io::{self, BufRead};
use std::ops::ControlFlow;
use std::sync::mpsc::Receiver;

use super::builder::{Batch, Builder, RECORD_DEPTH};
use super::libxml2::{Parser, Stop};
use super::tree::Element;
use super::{Schema, wording};
use crate::support::limits::Limits;
use crate::support::pipeline::pipeline;

/// How much is parsed before the pieces are handed on.
pub(super) const WINDOW: usize = 256 << 10;
/// A record of this size or more may go to libxml2 merely because a window ends inside it.
const LARGE_RECORD: usize = 32 << 10;

/// An element, in document order, with the faults found in it.
///
/// A record (a grandchild of the root) comes with all its descendants. The root and its children
/// come with their attributes and text, but before and without their children.
#[derive(Clone, Copy)]
pub(crate) struct Piece<'a> {
    pub depth: usize,
    /// `None` for faults that lie between elements.
    pub element: Option<Element<'a>>,
    pub faults: &'a [Fault],
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Fault {
    pub kind: FaultKind,
    pub line: u64,
    pub message: String,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum FaultKind {
    /// A violation of the schema.
    Invalid,
    /// An element from a namespace that no schema defines.
    Foreign,
    /// Such an element where a wildcard asks for a schema.
    Unverifiable,
    /// Not well-formed. This and the following kinds end the reading.
    Malformed,
    Doctype,
    Limit,
}

/// How a reading ended.
#[derive(Default)]
pub(crate) struct Reading {
    /// Whether the document was read to its end.
    pub complete: bool,
    /// The encoding of a complete document, unless it is UTF-8.
    pub encoding: Option<String>,
    /// How many records took the fast path.
    pub skimmed: u64,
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
    match pipeline(|send| read_batches(input, schema, limits, send), consume) {
        (reading, true) => reading,
        (reading, false) => Ok(Reading {
            complete: false,
            ..reading.unwrap_or_default()
        }),
    }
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
    let mut reader = Reader {
        parser: Parser::new(Builder::new(schema, limits)),
        limits,
        wants_cuts: true,
        encoding: None,
    };
    let mut window = Vec::new();
    loop {
        let filled = fill(&mut window, input);
        let used = reader.feed(&window, matches!(filled, Ok(true)));
        let is_last = matches!(filled, Ok(false));
        let is_sound = used.is_some() && (!is_last || reader.push(&[], true));
        let complete = take(reader.parser.handler().take_batch()) && is_sound;
        if is_last || !complete {
            return Ok(Reading {
                complete,
                encoding: reader.encoding.filter(|_| complete),
                skimmed: reader.parser.handler().skimmed,
            });
        }
        filled?;
        window.drain(..used.unwrap_or_default());
    }
}

/// Fills the window, and tells whether more may follow.
fn fill(window: &mut Vec<u8>, input: &mut dyn BufRead) -> io::Result<bool> {
    while window.len() < WINDOW {
        let bytes = input.fill_buf()?;
        let length = bytes.len().min(WINDOW - window.len());
        if length == 0 {
            return Ok(false);
        }
        window.extend_from_slice(&bytes[..length]);
        input.consume(length);
    }
    Ok(true)
}

/// Leaves off the end what may be the start of `]]>`, in UTF-8 or UTF-16. Text must not hold that,
/// but libxml2 overlooks it if it comes in two pushes.
fn without_brackets(bytes: &[u8]) -> &[u8] {
    let held = bytes
        .iter()
        .skip(1)
        .rev()
        .take(6)
        .take_while(|byte| matches!(byte, b']' | 0))
        .count();
    &bytes[..bytes.len() - held]
}

/// Shares a document out between libxml2 and the fast path.
struct Reader<'s> {
    parser: Parser<Builder<'s>>,
    limits: &'s Limits,
    /// The first push always ends with the XML declaration: given more, libxml2 would report a byte
    /// that it cannot decode on that line.
    wants_cuts: bool,
    encoding: Option<String>,
}

impl Reader<'_> {
    /// Reads a window, and gives how much of it was used; `None` if the reading must end. If `more`
    /// follows, a record that the window cuts in two is left for the next one.
    fn feed(&mut self, window: &[u8], more: bool) -> Option<usize> {
        let window = if more {
            without_brackets(window)
        } else {
            window
        };
        let text = std::str::from_utf8(window)
            .or_else(|error| std::str::from_utf8(&window[..error.valid_up_to()]))
            .unwrap_or_default();
        let (mut at, mut may_skim) = (0, self.parser.is_between_tags());
        while at < window.len() {
            let line = self.parser.line();
            let rest = text
                .get(at..)
                .filter(|_| may_skim && self.encoding.is_none());
            if let Some((bytes, lines)) =
                rest.and_then(|rest| self.parser.handler().skim(rest, line))
            {
                at += bytes;
                self.parser.add_lines(lines);
                if more && window.len() - at < LARGE_RECORD {
                    break;
                }
            }
            let (end, parsed) = (
                at + self.next_cut(&window[at..], text.len().saturating_sub(at)),
                self.parser.handler().parsed,
            );
            self.push(&window[at..end], false).then_some(())?;
            // Only after a whole record, or the fast path would scan what it has doubted again and again.
            (at, may_skim) = (
                end,
                self.parser.handler().parsed > parsed && self.parser.is_between_tags(),
            );
        }
        Some(at)
    }

    /// How much libxml2 gets next: no more than up to where a record may end, so that the fast path
    /// can take over there, and no more than shows a tag to be too long.
    /// After the `valid` bytes of UTF-8 it is not cut, since it words a wrong byte by those that follow.
    fn next_cut(&mut self, bytes: &[u8], valid: usize) -> usize {
        let waiting = self.parser.pending().len();
        let room = usize::try_from(self.limits.value_size)
            .unwrap_or(usize::MAX)
            .saturating_sub(waiting)
            .saturating_add(1);
        let bytes = bytes
            .get(..room)
            .filter(|part| part.len() < bytes.len())
            .map_or(bytes, without_brackets);
        // libxml2 looks over all that is waiting at every push.
        let is_fast = self.parser.handler().schema.fast.is_some();
        if !std::mem::replace(&mut self.wants_cuts, is_fast)
            || self.encoding.is_some()
            || waiting > 1000
        {
            return bytes.len();
        }
        let end = format!(
            "{}>",
            self.parser
                .handler()
                .recovery
                .open_at(RECORD_DEPTH)
                .unwrap_or_default()
        );
        memchr::memmem::find(&bytes[..valid.min(bytes.len())], end.as_bytes())
            .map_or(bytes.len(), |start| start + end.len())
    }

    /// Parses some bytes, and tells whether the document is still sound enough to read on.
    fn push(&mut self, bytes: &[u8], last: bool) -> bool {
        let parser = &mut self.parser;
        // At the end, libxml2 may still hold a faulty tag that it had taken for an unfinished one.
        let held = if last {
            parser.pending().to_vec()
        } else {
            Vec::new()
        };
        let last_line = parser.line() + memchr::memchr_iter(b'\n', &held).count() as u64;
        let outcome = parser.push(bytes, last);
        self.encoding = self.encoding.take().or_else(|| parser.encoding());
        let is_cut_short = last
            && matches!(&outcome, Err(Stop::Malformed(complaint)) if !held.contains(&b'>') || wording::is_unfinished(complaint));
        let line = if is_cut_short {
            last_line
        } else {
            parser.line()
        };
        let (waiting, first) = (parser.pending().len(), parser.pending().first().copied());
        let is_stalled = parser.undecoded() > if last { 0 } else { 4 * WINDOW };
        let builder = parser.handler();
        let (kind, message) = match outcome {
            _ if is_stalled => (FaultKind::Malformed, wording::UNDECODABLE.to_owned()),
            Err(Stop::Malformed(_)) if is_cut_short && !builder.started => (
                FaultKind::Malformed,
                "the file holds no XML element".to_owned(),
            ),
            Err(Stop::Malformed(complaint)) => (
                FaultKind::Malformed,
                wording::malformed(&complaint, builder.recovery.innermost(), is_cut_short),
            ),
            Err(Stop::Doctype) => (FaultKind::Doctype, "the file has a DOCTYPE".to_owned()),
            Err(Stop::Handler) => {
                let (line, message) = (
                    builder.recovery.innermost_line().unwrap_or(line),
                    std::mem::take(&mut builder.excess),
                );
                builder.abort(FaultKind::Limit, line, message);
                return false;
            }
            Ok(()) if waiting as u64 <= self.limits.value_size => return true,
            // The parser waits for the semicolon of what it takes for an entity.
            Ok(()) if first == Some(b'&') => {
                (FaultKind::Malformed, wording::BARE_AMPERSAND.to_owned())
            }
            Ok(()) => (FaultKind::Limit, builder.too_long("a tag or comment")),
        };
        builder.abort(kind, line, message);
        false
    }
}
