//! Enters records into the index in batches.
//!
//! Any thread can make a batch ready: it puts each name in its canonical form, and hashes it. What
//! is left to do in order is mostly waiting for memory. With a batch of names at hand, the processor
//! can wait for all of them at once.

use std::borrow::Cow;
use std::ops::Range;

use super::flags::Flags;
use super::interner::{self, Interner};
use super::log::{Head, Link};
use super::objects::ObjectIndex;
use super::space::Space;
use crate::escrow::content::metadata::canonical_number;
use crate::escrow::content::object::{Field, Kind, Record, Role};
use crate::support::bytes::short_equal;

/// Enough records to overlap many reads, and few enough that what they fetch stays in the cache.
const RECORDS_AT_ONCE: usize = 64;
/// Most batches, of XML or CSV, hold no more than this.
const USUAL_RECORDS: usize = 2560;
const USUAL_NAMES: usize = 3840;
const USUAL_TEXT_SIZE: usize = 64 << 10;

/// Records that the index has not seen yet. It must be flushed before the index is read.
#[derive(Clone, Default)]
pub(crate) struct Intake {
    records: Vec<PendingRecord>,
    /// The names of all records, one record after the other. The first name of each is its key.
    names: Vec<PendingName>,
    /// The text of all names, in canonical form.
    text: Vec<u8>,
    /// The outlines of all records. The index gives them other numbers.
    outlines: Interner,
}

#[derive(Clone)]
struct PendingRecord {
    /// Its owner is not known yet.
    head: Head,
    names: Range<usize>,
}

#[derive(Clone)]
struct PendingName {
    space: Space,
    field: Field,
    hash: u32,
    line: u64,
    text: Range<usize>,
}

impl Intake {
    /// Takes an object or a child row. One without a key is left out.
    pub fn push(&mut self, record: &Record<'_>, flags: Flags) {
        let Some(key) = key(record) else {
            return;
        };
        if self.records.capacity() == 0 {
            self.reserve();
        }
        let first_name = self.names.len();
        self.add_name(Space::Key(record.kind), Field::Key, record.line, &key);
        for value in record.values {
            match Space::of(record.kind, value.field) {
                // The ROID in a child row is that of its parent, not a second use of it.
                Some(Space::Roid) if record.role == Role::Child => {}
                Some(space) => self.add_name(space, value.field, value.line, value.text),
                None => {}
            }
        }
        let head = Head {
            kind: record.kind,
            role: record.role,
            line: record.line,
            owner: 0,
            flags,
            outline: self.outline_number(record.outline),
        };
        self.records.push(PendingRecord {
            head,
            names: first_name..self.names.len(),
        });
    }

    /// Whether it holds enough records for a flush to pay.
    pub fn is_full(&self) -> bool {
        self.records.len() >= RECORDS_AT_ONCE
    }

    /// Enters all records, with `line_offset` added to their lines.
    pub fn flush(&mut self, index: &mut ObjectIndex, line_offset: u64) {
        let outlines: Vec<u32> = (0..self.outlines.len() as u32)
            .map(|number| index.intern_outline(self.outlines.get(number)))
            .collect();
        for records in self.records.chunks(RECORDS_AT_ONCE) {
            self.prefetch(records, index);
            for record in records {
                let (key, links) = self.names[record.names.clone()]
                    .split_first()
                    .expect("a record has its key");
                let head = Head {
                    line: record.head.line + line_offset,
                    owner: self.owner(record.head.role, key, index),
                    outline: outlines[record.head.outline as usize],
                    ..record.head
                };
                for name in links {
                    let link = Link {
                        field: name.field,
                        target: self.intern(name, index),
                        line: name.line + line_offset,
                    };
                    index.add_link(&head, link);
                }
                index.add_entry(head);
            }
        }
        self.records.clear();
        self.names.clear();
        self.text.clear();
        self.outlines = Interner::default();
    }

    /// Makes room for a usual batch at once, since growing step by step would copy it all.
    #[cold]
    fn reserve(&mut self) {
        self.records.reserve(USUAL_RECORDS);
        self.names.reserve(USUAL_NAMES);
        self.text.reserve(USUAL_TEXT_SIZE);
    }

    /// Brings the memory that looking up the names of some records will need into the cache.
    fn prefetch(&self, records: &[PendingRecord], index: &ObjectIndex) {
        let mut lookups = Vec::with_capacity(records.iter().map(|record| record.names.len()).sum());
        for record in records {
            let is_guessed = record.head.role == Role::Child && index.parents.are_in_order;
            for name in &self.names[record.names.clone()][usize::from(is_guessed)..] {
                let interner = &index.spaces[name.space.position()];
                if interner.is_large() {
                    lookups.push((interner, name.hash));
                }
            }
        }
        interner::prefetch(&lookups);
    }

    /// The number of a record's key.
    fn owner(&self, role: Role, key: &PendingName, index: &mut ObjectIndex) -> u32 {
        if role != Role::Child {
            return self.intern(key, index);
        }
        let keys = &index.spaces[key.space.position()];
        let guess = index.parents.guess(keys, self.bytes(key));
        let owner = guess.unwrap_or_else(|| self.intern(key, index));
        index.parents = Parents {
            last: owner,
            are_in_order: guess.is_some(),
        };
        owner
    }

    #[inline(always)]
    fn intern(&self, name: &PendingName, index: &mut ObjectIndex) -> u32 {
        index.spaces[name.space.position()].intern_hashed(self.bytes(name), name.hash)
    }

    fn bytes(&self, name: &PendingName) -> &[u8] {
        &self.text[name.text.clone()]
    }

    /// Most records have the outline of the one before them, as all CSV rows do.
    fn outline_number(&mut self, outline: &[u8]) -> u32 {
        match self.records.last() {
            Some(last) if short_equal(self.outlines.get(last.head.outline), outline) => {
                last.head.outline
            }
            _ => self.outlines.intern(outline),
        }
    }

    #[inline(always)]
    fn add_name(&mut self, space: Space, field: Field, line: u64, text: &str) {
        let start = self.text.len();
        let text = space.canonical(text);
        self.text.extend_from_slice(text.as_bytes());
        self.names.push(PendingName {
            space,
            field,
            hash: interner::hash(text.as_bytes()),
            line,
            text: start..self.text.len(),
        });
    }
}

/// Guesses the parent of a child row, which saves a lookup.
#[derive(Clone, Copy, Default)]
pub(super) struct Parents {
    /// The parent of the last child row.
    last: u32,
    /// Whether that was guessed.
    are_in_order: bool,
}

impl Parents {
    /// A child table mostly follows the order of its parent table. So a row's parent is most
    /// likely the next object, or that of the row before.
    fn guess(self, keys: &Interner, key: &[u8]) -> Option<u32> {
        let is_parent = |id: &u32| (*id as usize) < keys.len() && short_equal(keys.get(*id), key);
        [self.last + 1, self.last].into_iter().find(is_parent)
    }
}

/// A record's key.
///
/// A host without a ROID is keyed by its name, and a registrar without an id by its IANA id. Such
/// a key starts with a space, as no value does, so that it cannot equal a real one.
fn key<'a>(record: &Record<'a>) -> Option<Cow<'a, str>> {
    if record.kind == Kind::Host {
        if let Some(roid) = record.get(Field::Roid) {
            return Some(roid.text.into());
        }
        let name = record.get(Field::Key)?;
        return Some(format!(" {}", name.text).into());
    }
    if let Some(key) = record.get(Field::Key) {
        return Some(key.text.into());
    }
    let gurid = record.get(Field::Gurid)?;
    Some(format!(" with IANA id {}", canonical_number(gurid.text)).into())
}
