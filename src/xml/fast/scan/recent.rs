//! Remembers the start tags that were read lately.
//!
//! A deposit repeats a few start tags millions of times. The same bytes in the same place mean the
//! same, so one comparison takes the place of reading them.

use super::start_tag::StartTag;
use crate::support::bytes::short_equal;
use crate::xml::fast::StateId;

/// The states share this many lists. Those of one type follow each other, and so get one each.
const LISTS: usize = 64;
const TAGS_PER_LIST: usize = 8;

/// Stands for the prefixes that are in scope. The same number means the same prefixes.
pub(super) type ScopeId = usize;

/// Where a start tag stands. Nothing else bears on what it means.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Place {
    pub state: StateId,
    pub scope: ScopeId,
}

pub(super) struct RecentTags<'a> {
    lists: [Vec<StartTag<'a>>; LISTS],
    /// How many tags have been added.
    added: usize,
}

impl<'a> RecentTags<'a> {
    pub fn new() -> Self {
        Self {
            lists: std::array::from_fn(|_| Vec::new()),
            added: 0,
        }
    }

    /// The index of the tag of this place that `text` starts with, if there is one.
    #[inline(always)]
    pub fn find(&self, place: Place, text: &[u8]) -> Option<usize> {
        // This is `position`, as a plain loop: it runs for every element of a deposit.
        for (index, tag) in self.lists[place.state % LISTS].iter().enumerate() {
            if tag.place == place
                && let Some(start) = text.get(..tag.markup.len())
                && short_equal(start, tag.markup)
            {
                return Some(index);
            }
        }
        None
    }

    #[inline(always)]
    pub fn get(&self, place: Place, index: usize) -> &StartTag<'a> {
        &self.lists[place.state % LISTS][index]
    }

    /// Adds a tag, in the place of another if need be, and gives its index.
    pub fn add(&mut self, tag: StartTag<'a>) -> usize {
        self.added += 1;
        let list = &mut self.lists[tag.place.state % LISTS];
        if list.len() < TAGS_PER_LIST {
            list.push(tag);
            return list.len() - 1;
        }
        let index = self.added % TAGS_PER_LIST;
        list[index] = tag;
        index
    }
}
