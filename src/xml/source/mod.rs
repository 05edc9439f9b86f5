//! Shows where a fault is in the text of a document, without a second pass over it.
//!
//! The reader keeps the text of its current window, and each element knows its offset in the
//! document. Columns and excerpts are worked out from those only when they are asked for.

mod marks;
mod secrets;
mod text;

use std::ops::Range;

pub(crate) use self::marks::Part;
pub(super) use self::marks::is_continuation;
pub(super) use self::text::{Recorder, Text};
use super::Element;
use crate::support::excerpt::{Excerpt, Location};

/// How many bytes of a line are read on each side of a mark, which is more than an excerpt shows.
const CONTEXT: usize = 512;
/// How many bytes of input the reader must have beyond those that it parses, so that there is
/// `CONTEXT` after any mark, whatever the encoding is.
pub(super) const LOOKAHEAD: usize = 8 * CONTEXT;
/// How many bytes can be shown before the end of a piece's start tag.
pub(super) const REACH: u64 = 16 << 10;
/// Of a piece that takes more bytes than this, only the end can be shown.
const MAX_PIECE: u64 = 2 << 20;

/// A point in a document.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Position {
    pub line: u64,
    /// How many bytes come before it, once the document is in UTF-8.
    pub offset: u64,
}

impl Position {
    pub const START: Self = Self { line: 1, offset: 0 };
}

/// What to mark, and the offset by which it is found.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Spot {
    pub offset: u64,
    pub part: Part,
}

/// The text of a piece, with some of what surrounds it.
///
/// Its bounds depend on the piece alone. So what is shown is the same wherever the windows end.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    text: &'a Text,
    /// The piece's element, if it has one.
    element: Option<Element<'a>>,
    /// The offset at which the piece ends.
    end: u64,
}

/// The first offset that can be shown of a piece whose start tag ends at `start`.
pub(super) fn first_shown(start: u64, end: u64) -> u64 {
    let before_piece = start.saturating_sub(REACH);
    before_piece.max(end.saturating_sub(MAX_PIECE))
}

impl<'a> Source<'a> {
    pub(super) fn new(text: &'a Text, element: Option<Element<'a>>, end: u64) -> Self {
        Self { text, element, end }
    }

    /// Where a fault of the piece is.
    pub fn of_fault(self, fault: &super::Fault) -> Option<Location> {
        self.locate(fault.spot.as_ref()?)
    }

    /// Where a part of one of the piece's elements is.
    pub fn of_element(self, element: Element<'_>, part: Part) -> Option<Location> {
        let offset = element.offset(self.end);
        self.locate(&Spot { offset, part })
    }

    fn locate(self, spot: &Spot) -> Option<Location> {
        let start = self.element.map_or(self.end, |own| own.offset(self.end));
        let bounds = first_shown(start, self.end)..self.end + CONTEXT as u64;
        let (first, bytes) = self.text.get(bounds)?;
        let anchor = usize::try_from(spot.offset.checked_sub(first)?).ok()?;
        let mark = spot.part.find(bytes, anchor)?;

        // A finding's line is that of the anchor. The mark may be on another, as in a tag that
        // takes several lines.
        let lines = |range: Range<usize>| memchr::memchr_iter(b'\n', &bytes[range]).count() as i64;
        let lines_away = if mark.start < anchor {
            -lines(mark.start..anchor)
        } else {
            lines(anchor..mark.start)
        };
        let on_line = if lines_away == 0 {
            mark.start
        } else {
            marks::start_on_line(bytes, anchor)
        };
        Some(Location {
            column: self.text.column(first + on_line as u64),
            excerpt: excerpt(bytes, mark).lines_away(lines_away),
        })
    }
}

/// The line on which a mark starts, with its passwords masked.
fn excerpt(bytes: &[u8], mark: Range<usize>) -> Excerpt {
    let earliest = mark.start.saturating_sub(CONTEXT);
    let start = memchr::memrchr(b'\n', &bytes[earliest..mark.start])
        .map_or(earliest, |line_end| earliest + line_end + 1);
    let latest = bytes.len().min(mark.start + 2 * CONTEXT);
    let end = memchr::memchr(b'\n', &bytes[mark.start..latest])
        .map_or(latest, |line_end| mark.start + line_end);
    let mark_end = mark.end.min(end);

    let secrets = secrets::find(bytes);
    let masked = |range: Range<usize>| secrets::masked(bytes, range, &secrets);
    Excerpt::new(
        &masked(start..mark.start),
        &masked(mark.start..mark_end),
        &masked(mark_end..end),
    )
}
