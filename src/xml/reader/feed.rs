//! Shares a document out between libxml2 and the fast path, and notices when the reading must end.

use std::ops::ControlFlow;

use super::WINDOW;
use crate::support::limits::Limits;
use crate::xml::builder::{Batch, Builder};
use crate::xml::libxml2::{Parser, Stop};
use crate::xml::piece::RECORD_DEPTH;
use crate::xml::{Fault, FaultKind, Schema, wording};

/// A record of this size or more may go to libxml2 merely because a window ends inside it.
const LARGE_RECORD: usize = 32 << 10;
/// At every push, libxml2 looks over all that it has not parsed yet. So while more bytes than this
/// are pending, it gets no small pushes.
const MAX_PENDING_FOR_CUTS: usize = 1000;
/// If more bytes than this wait to be decoded, libxml2 has stalled on one that it cannot decode.
const MAX_UNDECODED: usize = 4 * WINDOW;

/// What comes after a window.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rest {
    MayFollow,
    Nothing,
}

pub(super) struct Reader<'s> {
    parser: Parser<Builder<'s>>,
    limits: &'s Limits,
    /// The first push always ends with the XML declaration. Given more, libxml2 would report any
    /// byte that it cannot decode on that line.
    is_first_push: bool,
    /// With a fast path, each push ends where a record may end, so that it can take over there.
    has_fast_path: bool,
    /// The document's encoding, once it is known not to be UTF-8.
    pub encoding: Option<String>,
}

impl<'s> Reader<'s> {
    pub fn new(schema: &'s Schema, limits: &'s Limits) -> Self {
        Self {
            parser: Parser::new(Builder::new(schema, limits)),
            limits,
            is_first_push: true,
            has_fast_path: schema.fast.is_some(),
            encoding: None,
        }
    }

    pub fn take_batch(&mut self) -> Batch<'s> {
        self.parser.handler().take_batch()
    }

    pub fn fast_records(&mut self) -> u64 {
        self.parser.handler().fast_records
    }

    /// Reads a window, and gives how much of it was used, or `None` if the reading must end. If
    /// more may follow, a record that the window cuts in two is left for the next one.
    pub fn feed(&mut self, window: &[u8], rest: Rest) -> Option<usize> {
        let window = match rest {
            Rest::MayFollow => without_brackets(window),
            Rest::Nothing => window,
        };
        let text = valid_start(window);
        let mut at = 0;
        let mut may_scan = self.parser.is_between_tags();
        while at < window.len() {
            if may_scan && let Some(length) = text.get(at..).and_then(|text| self.scan(text)) {
                at += length;
                if rest == Rest::MayFollow && window.len() - at < LARGE_RECORD {
                    break;
                }
            }
            let length = self.next_cut(&window[at..], text.len().saturating_sub(at));
            let parsed_before = self.parser.handler().parsed_records;
            self.push(&window[at..at + length]).continue_value()?;
            at += length;
            // The fast path waits for the end of a record, or it would scan again and again what it
            // has doubted.
            let has_ended_record = self.parser.handler().parsed_records > parsed_before;
            may_scan = has_ended_record && self.parser.is_between_tags();
        }
        Some(at)
    }

    /// Ends the document. It breaks if that is not complete and well-formed.
    pub fn finish(&mut self) -> ControlFlow<()> {
        // libxml2 may still hold a faulty tag that it had taken for an unfinished one.
        let pending = self.parser.pending();
        let holds_whole_tag = pending.contains(&b'>');
        let pending_lines = memchr::memchr_iter(b'\n', pending).count() as u64;
        let last_line = self.parser.line() + pending_lines;

        let outcome = self.parser.finish();
        self.note_encoding();
        let is_cut_short = match &outcome {
            Err(Stop::Malformed(error)) => !holds_whole_tag || error.is_unfinished(),
            _ => false,
        };
        let line = if is_cut_short {
            last_line
        } else {
            self.parser.line()
        };
        if self.parser.undecoded() > 0 {
            return self.abort(FaultKind::Malformed, line, wording::UNDECODABLE.to_owned());
        }
        match outcome {
            Err(Stop::Malformed(error)) if is_cut_short => {
                let builder = self.parser.handler();
                let message = if builder.has_root {
                    wording::cut_short(&error, builder.validator.innermost())
                } else {
                    "the file holds no XML element".to_owned()
                };
                self.abort(FaultKind::Malformed, line, message)
            }
            outcome => self.judge(outcome, line),
        }
    }

    /// Lets the fast path read from the start of `text`, if it can, and gives how many bytes it
    /// took.
    fn scan(&mut self, text: &str) -> Option<usize> {
        if self.encoding.is_some() {
            return None;
        }
        let line = self.parser.line();
        let scanned = self.parser.handler().scan_records(text, line)?;
        self.parser.add_lines(scanned.lines);
        Some(scanned.bytes)
    }

    /// How many of `bytes` libxml2 gets next.
    ///
    /// That is no more than it takes to show that a tag is too long, and no more than up to where a
    /// record may end. The latter is sought only in the first `valid` bytes, which are UTF-8, since
    /// libxml2 describes a wrong byte by those that follow it.
    fn next_cut(&mut self, bytes: &[u8], valid: usize) -> usize {
        let pending = self.parser.pending().len();
        let limit = usize::try_from(self.limits.value_size).unwrap_or(usize::MAX);
        let room = limit.saturating_sub(pending).saturating_add(1);
        let bytes = if room < bytes.len() {
            without_brackets(&bytes[..room])
        } else {
            bytes
        };
        let wants_cut = self.is_first_push || self.has_fast_path;
        self.is_first_push = false;
        if !wants_cut || self.encoding.is_some() || pending > MAX_PENDING_FOR_CUTS {
            return bytes.len();
        }
        // Outside a record, this is the end of any tag.
        let record = self.parser.handler().validator.open_at(RECORD_DEPTH);
        let end = format!("{}>", record.unwrap_or_default());
        match memchr::memmem::find(&bytes[..valid.min(bytes.len())], end.as_bytes()) {
            Some(start) => start + end.len(),
            None => bytes.len(),
        }
    }

    /// Parses some bytes. It breaks if the document is not sound enough to read on.
    fn push(&mut self, bytes: &[u8]) -> ControlFlow<()> {
        let outcome = self.parser.push(bytes);
        self.note_encoding();
        let line = self.parser.line();
        if self.parser.undecoded() > MAX_UNDECODED {
            return self.abort(FaultKind::Malformed, line, wording::UNDECODABLE.to_owned());
        }
        self.judge(outcome, line)
    }

    fn note_encoding(&mut self) {
        if self.encoding.is_none() {
            self.encoding = self.parser.encoding();
        }
    }

    /// Aborts if the parser has stopped, or holds too much that it cannot parse yet.
    fn judge(&mut self, outcome: Result<(), Stop>, line: u64) -> ControlFlow<()> {
        let Err(stop) = outcome else {
            return self.check_pending(line);
        };
        let builder = self.parser.handler();
        match stop {
            Stop::Malformed(error) => {
                let message = wording::malformed(&error, builder.validator.innermost());
                self.abort(FaultKind::Malformed, line, message)
            }
            Stop::Doctype => self.abort(
                FaultKind::Doctype,
                line,
                "the file has a DOCTYPE".to_owned(),
            ),
            Stop::Handler(message) => {
                let line = builder.validator.innermost_line().unwrap_or(line);
                self.abort(FaultKind::Limit, line, message)
            }
        }
    }

    fn check_pending(&mut self, line: u64) -> ControlFlow<()> {
        let pending = self.parser.pending();
        if pending.len() as u64 <= self.limits.value_size {
            return ControlFlow::Continue(());
        }
        // The parser waits for the semicolon of what it takes for an entity.
        if pending.starts_with(b"&") {
            return self.abort(
                FaultKind::Malformed,
                line,
                wording::BARE_AMPERSAND.to_owned(),
            );
        }
        let message = wording::too_long("a tag or comment", self.limits);
        self.abort(FaultKind::Limit, line, message)
    }

    fn abort(&mut self, kind: FaultKind, line: u64, message: String) -> ControlFlow<()> {
        self.parser.handler().abort(Fault::new(kind, line, message));
        ControlFlow::Break(())
    }
}

/// The longest start of `bytes` that is UTF-8.
fn valid_start(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes)
        .or_else(|error| std::str::from_utf8(&bytes[..error.valid_up_to()]))
        .unwrap_or_default()
}

/// Leaves off the end what may be the start of `]]>`, in UTF-8 or UTF-16. Text must not hold that,
/// but libxml2 overlooks it if it comes in two pushes.
fn without_brackets(bytes: &[u8]) -> &[u8] {
    /// The length of `]]>` in UTF-16.
    const MAX_HELD: usize = 6;
    // The first byte always stays, so that the reading makes progress.
    let from_end = bytes.iter().skip(1).rev().take(MAX_HELD);
    let held = from_end.take_while(|byte| matches!(byte, b']' | 0)).count();
    &bytes[..bytes.len() - held]
}
