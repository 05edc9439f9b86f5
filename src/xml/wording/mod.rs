//! Puts libxml2's errors into plain words.

mod invalid;
mod malformed;
mod values;

pub(super) use invalid::{Context, foreign, invalid, not_allowed, out_of_order};
pub(super) use malformed::{BARE_AMPERSAND, UNDECODABLE, cut_short, malformed};
pub(super) use values::requirement;

use crate::support::limits::Limits;
use crate::support::words::size;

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
