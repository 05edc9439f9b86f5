//! What the reader hands on: elements, and the faults found in them.

use super::Element;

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
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Fault {
    pub kind: FaultKind,
    pub line: u64,
    pub message: String,
    /// The local name of the attribute that breaks the schema, if it is one that does.
    pub attribute: Option<String>,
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
    /// A fault that is not about an attribute.
    pub(super) fn new(kind: FaultKind, line: u64, message: String) -> Self {
        Self {
            kind,
            line,
            message,
            attribute: None,
        }
    }
}
