//! Streaming XML with schema validation: the only code that touches libxml2.
//!
//! `read` hands on a document as `Piece`s. Each record in it takes one of two ways: `fast` accepts
//! those that are certainly valid, and libxml2 judges the rest, with `recovery` to keep it going
//! after a fault and `wording` to put its errors plainly. `source` shows where they are. `Tag`
//! writes XML.

mod base64;
mod batch;
mod builder;
mod bundled;
mod fast;
mod libxml2;
mod model;
mod names;
mod order;
mod outline;
mod piece;
mod query;
mod reader;
mod recovery;
mod schema;
mod source;
mod tag;
mod text;
mod tree;
mod value;
mod wording;

pub(crate) use batch::Batch;
pub(crate) use bundled::{DEPOSIT_SCHEMAS, EPP_SCHEMAS, INTERFACE_SCHEMAS, ietf};
#[cfg(any(test, fuzzing))]
pub(crate) use fast::comparison::{same_both_ways, same_in_windows};
pub(crate) use names::Binding;
pub(crate) use outline::{Outline, OutlineValues};
pub(crate) use piece::{Fault, FaultKind, Piece};
pub(crate) use reader::{WINDOW, faults, read, read_in_parallel};
pub(crate) use schema::Schema;
pub(crate) use source::{Part, Source};
pub(crate) use tag::{Tag, date_time, escape};
use text::is_character;
pub(crate) use text::{collapse, encoding_mismatch, split_qname};
pub(crate) use tree::Element;
pub(crate) use value::{ValueChecker, ValueType};
pub(crate) use wording::Wanted;

/// The namespace of XML Schema's own types.
pub(crate) const XSD: &str = "http://www.w3.org/2001/XMLSchema";

/// The namespace of the attributes `xsi:type` and `xsi:nil`.
pub(crate) const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";
