//! Puts libxml2's errors into plain words.

mod examples;
mod invalid;
mod malformed;
mod values;

pub(super) use invalid::{Context, foreign, invalid, not_allowed, out_of_order};
pub(super) use malformed::{BARE_AMPERSAND, UNDECODABLE, cut_short, malformed_at};
pub(crate) use values::Wanted;
pub(super) use values::wanted;

use super::Part;
use crate::support::limits::Limits;
use crate::support::words::size;

/// What is said and shown of a violation of the schema.
pub(super) struct Wording {
    pub message: String,
    /// The message without what differs from one object to the next.
    pub gist: String,
    pub help: Option<&'static str>,
    pub part: Part,
}

impl Wording {
    /// A fault of an element as a whole, whose message quotes no value.
    fn of_element(message: String, help: Option<&'static str>) -> Self {
        Self {
            gist: message.clone(),
            message,
            help,
            part: Part::StartTag,
        }
    }
}

/// Says that `what` passes the limit on the size of a value.
pub(super) fn too_long(what: &str, limits: &Limits) -> String {
    let limit = size(limits.value_size);
    format!("{what} is longer than {limit} (limit value-size)")
}

/// The text between the first `start` and the next `end`.
fn between<'a>(text: &'a str, start: &str, end: &str) -> Option<&'a str> {
    let (_, rest) = text.split_once(start)?;
    let (found, _) = rest.split_once(end)?;
    Some(found)
}
