//! Shares a document out between libxml2 and the fast path, and notices when the reading must end.

use std::ops::ControlFlow;

use super::WINDOW;
use super::unparsed::Unparsed;
use super::windows::without_brackets;
use crate::support::bytes::utf8_start;
use crate::support::limits::Limits;
use crate::xml::batch::Pieces;
use crate::xml::builder::Builder;
use crate::xml::libxml2::{Parser, Stop};
use crate::xml::piece::RECORD_DEPTH;
use crate::xml::recovery::Section;
use crate::xml::source::{Position, Recorder, Text};
use crate::xml::{Fault, FaultKind, Part, Schema, wording};

/// At every push, libxml2 looks over all that it has not parsed yet. So while more bytes than this
/// are pending, it gets no small pushes.
const MAX_PENDING_FOR_CUTS: usize = 1000;
/// If more bytes than this wait to be decoded, libxml2 has stalled on one that it cannot decode.
const MAX_UNDECODED: usize = 4 * WINDOW;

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
    /// It is made after the first window, which tells the encoding.
    recorder: Option<Recorder>,
}

impl<'s> Reader<'s> {
    pub fn new(schema: &'s Schema, limits: &'s Limits) -> Self {
        Self {
            parser: Parser::new(Builder::new(schema, limits)),
            limits,
            is_first_push: true,
            has_fast_path: schema.fast.is_some(),
            encoding: None,
            recorder: None,
        }
    }

    /// A reader that stands between two records of a section, if one can be brought there.
    pub fn inside(section: &Section, schema: &'s Schema, limits: &'s Limits) -> Option<Self> {
        let mut reader = Self::new(schema, limits);
        reader.is_first_push = false;
        reader
            .push(section.start_tags.as_bytes())
            .continue_value()?;
        reader.parser.handler().continue_section(section)?;
        let position = reader.parser.position();
        (reader.section(position)? == *section).then_some(reader)
    }

    /// The section, if the reader stands at `position` between two records that may come in any
    /// order. Only there can a window be skipped.
    pub fn section(&mut self, position: Position) -> Option<Section> {
        let is_there = self.parser.position() == position && self.parser.is_between_tags();
        if !is_there || self.encoding.is_some() {
            return None;
        }
        self.parser.handler().section()
    }

    /// Moves from one place between two records to another of the same section.
    pub fn move_to(&mut self, position: Position) {
        self.parser.skip_to(position);
    }

    /// Gives away the text of the finished pieces. `input` is that of the window that was fed last.
    pub fn take_text(&mut self, input: &Text) -> Text {
        let encoding = self.encoding.as_deref();
        let recorder = self.recorder.get_or_insert_with(|| Recorder::new(encoding));
        recorder.add(input);
        let offset = self.parser.position().offset;
        recorder.take(self.parser.handler().first_needed(offset))
    }

    pub fn take_pieces(&mut self) -> Pieces<'s> {
        self.parser.handler().take_pieces()
    }

    /// Reads a window. It breaks if the document is not sound enough to read on.
    pub fn feed(&mut self, window: &[u8]) -> ControlFlow<()> {
        let text = utf8_start(window);
        let mut at = 0;
        let mut may_scan = self.parser.is_between_tags();
        while at < window.len() {
            if may_scan && let Some(length) = text.get(at..).and_then(|text| self.scan(text)) {
                at += length;
                if at == window.len() {
                    break;
                }
            }
            let is_first_push = self.is_first_push;
            let length = self.next_cut(&window[at..], text.len().saturating_sub(at));
            let parsed_before = self.parser.handler().parsed_records;
            self.push(&window[at..at + length])?;
            if is_first_push {
                self.count_declaration(&window[..length]);
            }
            at += length;
            // The fast path waits for the end of a record, or it would scan again and again what it
            // has doubted.
            let has_ended_record = self.parser.handler().parsed_records > parsed_before;
            may_scan = has_ended_record && self.parser.is_between_tags();
        }
        ControlFlow::Continue(())
    }

    /// Ends the document. It breaks if that is not complete and well-formed.
    pub fn finish(&mut self) -> ControlFlow<()> {
        let unparsed = Unparsed::new(self.parser.pending());
        // libxml2 looks at the last bytes of a CDATA section only when that is closed.
        if unparsed.holds_wrong_character && self.parser.is_in_cdata() && self.encoding.is_none() {
            self.push(b"]]>")?;
        }
        let pending = self.parser.pending();
        let pending_lines = memchr::memchr_iter(b'\n', pending).count() as u64;
        let pending_bytes = pending.len() as u64;
        let mut end = self.parser.position();
        end.line += pending_lines;
        end.offset += pending_bytes;

        let outcome = self.parser.finish();
        self.note_encoding();
        let is_cut_short = match &outcome {
            Err(Stop::Malformed(error)) => unparsed.is_cut_short(error),
            _ => false,
        };
        let position = if is_cut_short {
            end
        } else {
            self.parser.position()
        };
        if self.parser.undecoded() > 0 {
            return self.abort_undecodable(position);
        }
        match outcome {
            Err(Stop::Malformed(error)) if is_cut_short => {
                let builder = self.parser.handler();
                let message = if builder.has_root {
                    wording::cut_short(&error, builder.validator.innermost())
                } else {
                    "the file holds no XML element".to_owned()
                };
                self.abort(Fault::at(
                    FaultKind::Malformed,
                    position,
                    Part::End,
                    message,
                ))
            }
            outcome => self.judge(outcome, position),
        }
    }

    /// Lets the fast path read from the start of `text`, if it can, and gives how many bytes it
    /// took.
    fn scan(&mut self, text: &str) -> Option<usize> {
        if self.encoding.is_some() {
            return None;
        }
        let start = self.parser.position();
        let end = self.parser.handler().scan_records(text, start)?;
        self.parser.skip_to(end);
        Some((end.offset - start.offset) as usize)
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
        let position = self.parser.position();
        if self.parser.undecoded() > MAX_UNDECODED {
            return self.abort_undecodable(position);
        }
        self.judge(outcome, position)
    }

    /// libxml2 may start its count of bytes anew where a declaration names another encoding.
    fn count_declaration(&mut self, pushed: &[u8]) {
        let is_declaration = pushed.starts_with(b"<?xml") && pushed.ends_with(b"?>");
        if is_declaration && self.parser.pending().is_empty() {
            let mut position = self.parser.position();
            position.offset = position.offset.max(pushed.len() as u64);
            self.parser.skip_to(position);
        }
    }

    fn note_encoding(&mut self) {
        if self.encoding.is_none() {
            self.encoding = self.parser.encoding();
        }
    }

    /// Aborts if the parser has stopped, or holds too much that it cannot parse yet.
    fn judge(&mut self, outcome: Result<(), Stop>, position: Position) -> ControlFlow<()> {
        let Err(stop) = outcome else {
            return self.check_pending(position);
        };
        let validator = &self.parser.handler().validator;
        let fault = match stop {
            Stop::Malformed(error) => {
                wording::malformed_at(&error, validator.innermost(), position)
            }
            Stop::Doctype => {
                let message = "the file has a DOCTYPE".to_owned();
                Fault::at(FaultKind::Doctype, position, Part::Markup, message)
            }
            Stop::Handler(message) => {
                let element = validator.innermost_position().unwrap_or(position);
                Fault::at(FaultKind::Limit, element, Part::StartTag, message)
            }
        };
        self.abort(fault)
    }

    fn check_pending(&mut self, position: Position) -> ControlFlow<()> {
        let pending = self.parser.pending();
        if pending.len() as u64 <= self.limits.value_size {
            return ControlFlow::Continue(());
        }
        // The parser waits for the semicolon of what it takes for an entity.
        let fault = if pending.starts_with(b"&") {
            let message = wording::BARE_AMPERSAND.to_owned();
            Fault::at(FaultKind::Malformed, position, Part::Character, message)
        } else {
            let message = wording::too_long("a tag or comment", self.limits);
            Fault::at(FaultKind::Limit, position, Part::Character, message)
        };
        self.abort(fault)
    }

    fn abort_undecodable(&mut self, position: Position) -> ControlFlow<()> {
        let message = wording::UNDECODABLE.to_owned();
        self.abort(Fault::new(FaultKind::Malformed, position.line, message))
    }

    fn abort(&mut self, fault: Fault) -> ControlFlow<()> {
        let marked = fault.spot.as_ref().map_or(0, |spot| spot.offset);
        let end = self.parser.position().offset.max(marked);
        self.parser.handler().abort(fault, end);
        ControlFlow::Break(())
    }
}
