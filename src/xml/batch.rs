//! The pieces that one window of a document yields.

use super::piece::RECORD_DEPTH;
use super::source::Text;
use super::tree::{NodeIndex, Tree};
use super::{Fault, Piece, Source};

/// Finished pieces, which can go to another thread.
pub(super) struct Pieces<'s> {
    pub tree: Tree<'s>,
    pub list: Vec<StoredPiece>,
    /// How many of them took the fast path.
    pub fast_records: u64,
}

/// A `Piece` that does not borrow its tree.
pub(super) struct StoredPiece {
    pub depth: usize,
    pub element: Option<NodeIndex>,
    pub faults: Vec<Fault>,
    /// The offset at which it ends.
    pub end: u64,
}

/// Some pieces that follow each other, with the text that they were read from.
#[derive(Clone, Copy)]
pub(crate) struct Batch<'a> {
    pieces: &'a Pieces<'a>,
    text: &'a Text,
}

impl Pieces<'_> {
    pub fn with_text<'a>(&'a self, text: &'a Text) -> Batch<'a> {
        Batch { pieces: self, text }
    }

    pub fn are_records(&self) -> bool {
        let is_record =
            |piece: &StoredPiece| piece.depth == RECORD_DEPTH && piece.element.is_some();
        self.list.iter().all(is_record)
    }
}

impl<'a> Batch<'a> {
    pub fn pieces(self) -> impl Iterator<Item = Piece<'a>> {
        let Pieces { tree, list, .. } = self.pieces;
        list.iter().map(move |piece| {
            let element = piece.element.map(|index| tree.element(index));
            Piece {
                depth: piece.depth,
                element,
                source: Source::new(self.text, element, piece.end),
                faults: &piece.faults,
            }
        })
    }
}
