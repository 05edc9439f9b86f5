//! The tree on which paths are evaluated: a deposit that holds nothing but one object.

use crate::escrow::content::RDE;
use crate::xml::Outline;

/// A node of that tree. The three above the object exist in name only, and each carries the
/// object's outline so that a path can reach it.
#[derive(Clone, Copy)]
pub(crate) enum Node<'a> {
    Document(Outline<'a>),
    Deposit(Outline<'a>),
    Contents(Outline<'a>),
    /// The object's own element, or an element or attribute inside it.
    Inside(Outline<'a>),
}

impl<'a> Node<'a> {
    /// Its elements and attributes.
    pub(super) fn children(self) -> Vec<Self> {
        match self {
            Self::Document(object) => vec![Self::Deposit(object)],
            Self::Deposit(object) => vec![Self::Contents(object)],
            Self::Contents(object) => vec![Self::Inside(object)],
            Self::Inside(node) => node.children().map(Self::Inside).collect(),
        }
    }

    /// Its namespace and local name.
    pub(super) fn name(self) -> (&'a str, &'a str) {
        match self {
            Self::Document(_) => ("", ""),
            Self::Deposit(_) => (RDE, "deposit"),
            Self::Contents(_) => (RDE, "contents"),
            Self::Inside(node) => node.name(),
        }
    }

    pub(super) fn is_attribute(self) -> bool {
        matches!(self, Self::Inside(node) if node.is_attribute())
    }

    /// A number that no other node of the tree has.
    pub(super) fn position(self) -> usize {
        match self {
            Self::Document(_) => 0,
            Self::Deposit(_) => 1,
            Self::Contents(_) => 2,
            Self::Inside(node) => 3 + node.position(),
        }
    }
}
