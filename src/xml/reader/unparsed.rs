//! Tells a document that is cut short from one with another fault in its last bytes.

use crate::support::bytes::utf8_start;
use crate::xml::is_character;
use crate::xml::libxml2::LibxmlError;

/// What libxml2 still holds when the input ends. How much that is depends on the cuts.
pub(super) struct Unparsed {
    /// libxml2 may have taken a faulty tag for an unfinished one.
    holds_whole_tag: bool,
    pub holds_wrong_character: bool,
    ends_inside_character: bool,
}

impl Unparsed {
    pub fn new(bytes: &[u8]) -> Self {
        let error = str::from_utf8(bytes).err();
        let holds_wrong_byte = error.is_some_and(|error| error.error_len().is_some());
        let is_allowed = utf8_start(bytes).chars().all(is_character);
        Self {
            holds_whole_tag: bytes.contains(&b'>'),
            holds_wrong_character: holds_wrong_byte || !is_allowed,
            ends_inside_character: error.is_some() && !holds_wrong_byte,
        }
    }

    /// Whether the error that libxml2 gives for these bytes only means that more should follow.
    pub fn is_cut_short(&self, error: &LibxmlError) -> bool {
        if error.is_about_character() {
            return !self.holds_wrong_character;
        }
        if error.is_internal() && self.ends_inside_character {
            return true;
        }
        !self.holds_whole_tag || error.is_unfinished()
    }
}
