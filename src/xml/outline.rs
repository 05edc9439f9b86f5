//! An element's structure in a few bytes: its names, and none of its text.
//!
//! Elements of the same structure have the same outline, so that millions can share a few. An
//! outline holds one entry for each node in document order, then the values of the chosen
//! attributes, each ended by a zero byte, and last the length of the entries.

use super::Schema;
use super::names::{NameId, Names};

/// An entry as it is stored: its name in the upper half of a word, and its end in the lower.
type EncodedEntry = [u8; 8];

const ENTRY_SIZE: usize = size_of::<EncodedEntry>();
/// The bit of an entry's name that marks an attribute.
const ATTRIBUTE_BIT: NameId = 1 << 31;

/// One node of an outline.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// The schemas' number for its name. All the names that they lack share the next number.
    pub name: NameId,
    pub is_attribute: bool,
    /// The position after the last node inside this one.
    pub end: u32,
}

impl Entry {
    fn encode(self) -> EncodedEntry {
        let mark = if self.is_attribute { ATTRIBUTE_BIT } else { 0 };
        ((u64::from(self.name | mark) << u32::BITS) | u64::from(self.end)).to_le_bytes()
    }

    fn decode(bytes: EncodedEntry) -> Self {
        let word = u64::from_le_bytes(bytes);
        let marked_name = (word >> u32::BITS) as NameId;
        Self {
            name: marked_name & !ATTRIBUTE_BIT,
            is_attribute: marked_name & ATTRIBUTE_BIT != 0,
            end: word as u32,
        }
    }
}

/// Writes an outline: first its entries, and then its values.
pub(super) struct OutlineWriter<'a> {
    out: &'a mut Vec<u8>,
    entries_length: usize,
}

impl<'a> OutlineWriter<'a> {
    /// Starts an outline of this many nodes, in place of what `out` holds.
    pub fn new(out: &'a mut Vec<u8>, nodes: usize) -> Self {
        let entries_length = nodes * ENTRY_SIZE;
        // Old bytes may stay, since every entry is overwritten.
        out.resize(entries_length, 0);
        Self {
            out,
            entries_length,
        }
    }

    #[inline]
    pub fn set_entries(&mut self, entries: impl Iterator<Item = Entry>) {
        let (places, _) = self.out.as_chunks_mut();
        for (place, entry) in places.iter_mut().zip(entries) {
            *place = entry.encode();
        }
    }

    pub fn push_value(&mut self, value: &str) {
        self.out.extend_from_slice(value.trim_ascii().as_bytes());
        self.out.push(0);
    }

    pub fn finish(self) {
        self.out
            .extend_from_slice(&self.entries_length.to_le_bytes());
    }
}

impl Schema {
    /// Reads what `Element::outline` wrote: its root, and its values. It gives `None` for no bytes.
    pub fn outline<'a>(&'a self, bytes: &'a [u8]) -> Option<(Outline<'a>, OutlineValues<'a>)> {
        let (rest, entries_length) = bytes.split_last_chunk()?;
        let (entries, values) = rest.split_at(usize::from_le_bytes(*entries_length));
        let (entries, _) = entries.as_chunks();
        let root = Outline {
            known: &self.model.names,
            entries,
            position: 0,
        };
        Some((root, OutlineValues(values)))
    }
}

/// The attribute values that an outline keeps.
#[derive(Clone, Copy)]
pub(crate) struct OutlineValues<'a>(&'a [u8]);

impl<'a> OutlineValues<'a> {
    /// The values in document order.
    pub fn iter(self) -> impl Iterator<Item = &'a [u8]> {
        self.0.split(|byte| *byte == 0)
    }
}

/// An element or attribute in an outline.
#[derive(Clone, Copy)]
pub(crate) struct Outline<'a> {
    known: &'a Names,
    entries: &'a [EncodedEntry],
    position: usize,
}

impl<'a> Outline<'a> {
    /// The namespace and local name, both empty if no schema knows them.
    pub fn name(self) -> (&'a str, &'a str) {
        let id = self.entry().name;
        if id >= self.known.len() {
            return ("", "");
        }
        let name = self.known.get(id);
        (&name.namespace, &name.local)
    }

    /// Its number in document order.
    pub fn position(self) -> usize {
        self.position
    }

    pub fn is_attribute(self) -> bool {
        self.entry().is_attribute
    }

    /// The attributes and child elements.
    pub fn children(self) -> impl Iterator<Item = Self> {
        let end = self.end();
        let child_at = move |position: usize| (position < end).then_some(Self { position, ..self });
        std::iter::successors(child_at(self.position + 1), move |child| {
            child_at(child.end())
        })
    }

    fn end(self) -> usize {
        self.entry().end as usize
    }

    fn entry(self) -> Entry {
        Entry::decode(self.entries[self.position])
    }
}
