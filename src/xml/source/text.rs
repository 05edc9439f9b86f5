//! The stretch of a document that the reader still holds, in UTF-8, and the columns in it.

use std::cell::Cell;
use std::ops::Range;

use encoding_rs::{Decoder, Encoding};

use super::marks::is_continuation;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

#[derive(Default)]
pub(in crate::xml) struct Text {
    pub bytes: Vec<u8>,
    /// The offset of the first of `bytes`.
    pub start: u64,
    /// How many characters of its line come before that.
    start_column: u64,
    /// The last place that was asked for. The next is counted from there, so that a long line is
    /// not read again for each finding.
    last: Cell<Option<Place>>,
}

#[derive(Clone, Copy)]
struct Place {
    index: usize,
    /// How many characters of its line come before it.
    column: u64,
}

impl Text {
    /// As much of a range of offsets as is held, with the offset at which that starts.
    pub(super) fn get(&self, range: Range<u64>) -> Option<(u64, &[u8])> {
        let first = self.index(range.start);
        let bytes = self.bytes.get(first..self.index(range.end))?;
        (!bytes.is_empty()).then_some((self.start + first as u64, bytes))
    }

    /// A copy of the text from an offset on, with as much room as this one has.
    pub fn tail(&self, offset: u64) -> Self {
        let index = self.index(offset);
        let mut bytes = Vec::with_capacity(self.bytes.capacity());
        bytes.extend_from_slice(&self.bytes[index..]);
        Self {
            bytes,
            start: self.start + index as u64,
            start_column: self.characters_before(index),
            last: Cell::default(),
        }
    }

    /// The column of an offset, in characters from 1.
    pub(super) fn column(&self, offset: u64) -> u64 {
        self.characters_before(self.index(offset)) + 1
    }

    /// The index of an offset, or of the nearest one that is held.
    fn index(&self, offset: u64) -> usize {
        let distance = offset.saturating_sub(self.start);
        distance.clamp(self.first_index() as u64, self.bytes.len() as u64) as usize
    }

    /// The index of the first character. Offsets count a byte-order mark, and columns must not.
    fn first_index(&self) -> usize {
        let has_mark = self.start == 0 && self.bytes.starts_with(BYTE_ORDER_MARK);
        if has_mark { BYTE_ORDER_MARK.len() } else { 0 }
    }

    fn characters_before(&self, index: usize) -> u64 {
        let first = Place {
            index: self.first_index(),
            column: self.start_column,
        };
        let last = self.last.get().unwrap_or(first);
        let column = match self.bytes.get(index..last.index) {
            None => self.count_on(last, index),
            Some(between) if !between.contains(&b'\n') => last.column - characters(between),
            Some(_) => self.count_on(first, index),
        };
        self.last.set(Some(Place { index, column }));
        column
    }

    /// The characters that come before `index` on its line, counted on from an earlier place.
    fn count_on(&self, from: Place, index: usize) -> u64 {
        let between = &self.bytes[from.index..index];
        match memchr::memrchr(b'\n', between) {
            Some(line_end) => characters(&between[line_end + 1..]),
            None => from.column + characters(between),
        }
    }
}

fn characters(bytes: &[u8]) -> u64 {
    if bytes.is_ascii() {
        return bytes.len() as u64;
    }
    bytes.iter().filter(|byte| !is_continuation(**byte)).count() as u64
}

/// Copies the input as it passes.
pub(in crate::xml) struct Recorder {
    text: Text,
    decoding: Decoding,
    /// How many bytes of the input have passed.
    passed: u64,
}

enum Decoding {
    Utf8,
    /// `encoding_rs` takes this name for windows-1252, and libxml2 does not.
    Latin1,
    Other(Box<Decoder>),
    /// Only libxml2 knows the encoding, so nothing can be shown.
    Unknown,
}

impl Recorder {
    /// `encoding` is libxml2's name for that of the document, unless it is UTF-8.
    pub fn new(encoding: Option<&str>) -> Self {
        let decoding = match encoding {
            None => Decoding::Utf8,
            Some(name) if name.eq_ignore_ascii_case("ISO-8859-1") => Decoding::Latin1,
            Some(name) if name.eq_ignore_ascii_case("LATIN1") => Decoding::Latin1,
            Some(name) => match Encoding::for_label_no_replacement(name.as_bytes()) {
                Some(encoding) => Decoding::Other(Box::new(encoding.new_decoder())),
                None => Decoding::Unknown,
            },
        };
        Self {
            text: Text::default(),
            decoding,
            passed: 0,
        }
    }

    /// Adds what is new in a stretch of the input. Only in UTF-8 may some input be left out.
    pub fn add(&mut self, stretch: &Text) {
        let known = self.passed.checked_sub(stretch.start);
        self.passed = stretch.start + stretch.bytes.len() as u64;
        let Some(known) = known else {
            self.text = stretch.tail(stretch.start);
            return;
        };
        let input = &stretch.bytes[known as usize..];
        let text = &mut self.text;
        match &mut self.decoding {
            Decoding::Utf8 => text.bytes.extend_from_slice(input),
            Decoding::Latin1 => {
                let decoded = encoding_rs::mem::decode_latin1(input);
                text.bytes.extend_from_slice(decoded.as_bytes());
            }
            Decoding::Other(decoder) => {
                let room = decoder.max_utf8_buffer_length(input.len());
                let mut decoded = String::with_capacity(room.unwrap_or_default());
                // With that much room, all of the input is decoded.
                let _ = decoder.decode_to_string(input, &mut decoded, false);
                text.bytes.extend_from_slice(decoded.as_bytes());
            }
            Decoding::Unknown => {}
        }
    }

    /// Gives away the text, and keeps a copy of it from an offset on.
    pub fn take(&mut self, keep_from: u64) -> Text {
        let kept = self.text.tail(keep_from);
        std::mem::replace(&mut self.text, kept)
    }
}
