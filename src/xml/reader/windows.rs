//! Cuts a document into windows, each of which probably ends with a whole record.
//!
//! Nothing is parsed here, so a cut may lie in a comment or inside a record. That costs time, and
//! changes no result.

use std::io::Read;
use std::ops::Range;

use memchr::{memchr, memchr_iter, memrchr_iter};

use crate::support::filling::{Rest, fill};
use crate::xml::Schema;
use crate::xml::source::{LOOKAHEAD, Position, REACH, Text, is_continuation};

/// A character of UTF-8 has up to this many bytes after its first.
const MAX_CONTINUATION: usize = 3;

/// A stretch of the input.
pub(super) struct Window {
    /// Its own bytes, with enough before and after them for any excerpt.
    pub text: Text,
    own: Range<usize>,
    /// Where its own bytes start and end, if the document is in UTF-8.
    pub start: Position,
    pub end: Position,
    pub rest: Rest,
}

impl Window {
    pub fn bytes(&self) -> &[u8] {
        &self.text.bytes[self.own.clone()]
    }
}

pub(super) struct Windows<'a> {
    input: &'a mut dyn Read,
    schema: &'a Schema,
    /// The most bytes in a window.
    size: usize,
    /// What has been read of the next window's text. It is `None` after the last window.
    next: Option<Text>,
    position: Position,
    /// What follows the bytes that have been read.
    rest: Rest,
}

impl<'a> Windows<'a> {
    pub fn new(input: &'a mut dyn Read, schema: &'a Schema, size: usize) -> Self {
        Self {
            input,
            schema,
            size,
            next: Some(Text::default()),
            position: Position::START,
            rest: Rest::MayFollow,
        }
    }

    /// How many of `bytes` make the next window. More than `size` of them have been read.
    fn cut(&self, bytes: &[u8]) -> usize {
        let mut tags = memrchr_iter(b'<', &bytes[..self.size]);
        tags.find_map(|start| self.between_records(bytes, start))
            .unwrap_or_else(|| between_characters(bytes, self.size))
    }

    /// The end of the tag before `start`, if a record seems to end there and another to follow.
    ///
    /// A domain has a `contact` too, but that holds text. A record holds elements.
    fn between_records(&self, bytes: &[u8], start: usize) -> Option<usize> {
        let is_record = |tag: &[u8]| self.schema.may_name_record(local_name(tag));
        let next_tag = &bytes[start + 1..];
        let before = bytes[..start].trim_ascii_end();
        if next_tag.starts_with(b"/") || !before.ends_with(b">") {
            return None;
        }
        let (content, tag) = before.split_at(memchr::memrchr(b'<', before)?);
        let ends_record = content.trim_ascii_end().ends_with(b">")
            && tag.strip_prefix(b"</").is_some_and(is_record);
        (ends_record && is_record(next_tag)).then_some(before.len())
    }
}

impl Iterator for Windows<'_> {
    type Item = Window;

    fn next(&mut self) -> Option<Window> {
        let mut text = self.next.take()?;
        let start = self.position;
        let first = (start.offset - text.start) as usize;
        if let Rest::MayFollow = self.rest {
            self.rest = fill(&mut text.bytes, first + self.size + LOOKAHEAD, self.input);
        }
        let unread = &text.bytes[first..];
        let (length, rest) = if unread.len() > self.size {
            (self.cut(unread), Rest::MayFollow)
        } else {
            (
                unread.len(),
                std::mem::replace(&mut self.rest, Rest::Nothing),
            )
        };
        let own = first..first + length;
        self.position.line += memchr_iter(b'\n', &text.bytes[own.clone()]).count() as u64;
        self.position.offset += length as u64;
        if let Rest::MayFollow = rest {
            self.next = Some(text.tail(self.position.offset.saturating_sub(REACH)));
        }
        Some(Window {
            text,
            own,
            start,
            end: self.position,
            rest,
        })
    }
}

/// The local part of the name that a tag starts with, after its `<` or `</`.
fn local_name(tag: &[u8]) -> &[u8] {
    let ends_name = |byte: &u8| byte.is_ascii_whitespace() || b"/<>".contains(byte);
    let name = tag.split(ends_name).next().unwrap_or_default();
    memchr(b':', name).map_or(name, |colon| &name[colon + 1..])
}

/// A cut at `size` or shortly before it that splits no character, and no `]]>`.
fn between_characters(bytes: &[u8], size: usize) -> usize {
    let mut nearby = (1..=size).rev().take(1 + MAX_CONTINUATION);
    let end = nearby.find(|end| !is_continuation(bytes[*end]));
    let window = without_brackets(&bytes[..end.unwrap_or(size)]);
    without_wrong_byte(window).len()
}

/// Leaves off the end a byte that is not UTF-8. libxml2 names that fault only if it gets the three
/// bytes after it too.
fn without_wrong_byte(bytes: &[u8]) -> &[u8] {
    let tail_start = bytes.len().saturating_sub(MAX_CONTINUATION);
    if bytes[tail_start..].is_ascii() {
        return bytes;
    }
    match std::str::from_utf8(bytes) {
        // The first byte always stays, so that the reading makes progress.
        Err(error) if error.valid_up_to() >= tail_start.max(1) => &bytes[..error.valid_up_to()],
        _ => bytes,
    }
}

/// Leaves off the end what may be the start of `]]>`, in UTF-8 or UTF-16. Text must not hold that,
/// but libxml2 overlooks it if it comes in two pushes.
pub(super) fn without_brackets(bytes: &[u8]) -> &[u8] {
    /// The length of `]]>` in UTF-16.
    const MAX_HELD: usize = 6;
    // The first byte always stays, so that the reading makes progress.
    let from_end = bytes.iter().skip(1).rev().take(MAX_HELD);
    let held = from_end.take_while(|byte| matches!(byte, b']' | 0)).count();
    &bytes[..bytes.len() - held]
}
