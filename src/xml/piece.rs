//! What the reader hands on: elements, and the faults found in them.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

use super::source::{Position, Spot};
use super::{Element, Part, Source};

/// The depth of a record, which is a grandchild of the root. The root has depth 0.
pub(super) const RECORD_DEPTH: usize = 2;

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
    pub source: Source<'a>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Fault {
    pub kind: FaultKind,
    pub line: u64,
    pub message: String,
    /// The name of the unqualified attribute that breaks the schema, if it is one that does.
    pub attribute: Option<String>,
    /// A remedy for just this fault, if one is known.
    pub help: Option<&'static str>,
    pub signature: Signature,
    pub(super) spot: Option<Spot>,
}

/// What the same fault in the same element or attribute has in common, whatever the value is.
#[derive(Debug, Clone, Copy, PartialEq, Hash)]
pub(crate) struct Signature(u64);

impl Signature {
    pub(super) fn of(traits: impl Hash) -> Self {
        Self(BuildHasherDefault::<DefaultHasher>::default().hash_one(traits))
    }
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
    /// A DOCTYPE, which is never read.
    Doctype,
    /// Something passes one of the limits.
    Limit,
}

impl Fault {
    /// A fault that is not about an attribute, and whose message quotes no value.
    pub(super) fn new(kind: FaultKind, line: u64, message: String) -> Self {
        Self {
            kind,
            line,
            signature: Signature::of(&message),
            message,
            attribute: None,
            help: None,
            spot: None,
        }
    }

    /// The same, with a part of the text to mark.
    pub(super) fn at(kind: FaultKind, position: Position, part: Part, message: String) -> Self {
        let offset = position.offset;
        Self {
            spot: Some(Spot { offset, part }),
            ..Self::new(kind, position.line, message)
        }
    }
}
