//! Enters records into the index in batches.
//!
//! Looking a name up in a large index mostly means waiting for memory. With a batch of names at
//! hand, the processor can wait for all of them at once.

use std::borrow::Cow;
use std::ops::Range;

use super::flags::Flags;
use super::log::{Head, Link};
use super::objects::ObjectIndex;
use super::space::Space;
use crate::escrow::content::metadata::canonical_number;
use crate::escrow::content::object::{Field, Kind, Record, Role};

/// Enough names to overlap many reads, and few enough that what they fetch stays in the cache.
const BATCH: usize = 1024;

/// Records that the index has not seen yet. It must be flushed before the index is read.
#[derive(Default)]
pub(crate) struct Intake {
    records: Vec<PendingRecord>,
    /// The names of all records, one record after the other.
    names: Vec<PendingName>,
    /// The text of all names, in canonical form.
    text: String,
    /// The owner of the last record whose owner is known.
    last_owner: u32,
}

struct PendingRecord {
    head: Head,
    /// Whether `head.owner` is set. If not, the record's first name is its key.
    has_owner: bool,
    name_count: usize,
}

struct PendingName {
    space: Space,
    field: Field,
    line: u64,
    text: Range<usize>,
}

impl Intake {
    /// Takes an object or a child row. One without a key is left out.
    pub fn push(&mut self, index: &mut ObjectIndex, record: &Record<'_>, flags: Flags) {
        let Some(key) = key(record) else {
            return;
        };
        let first_name = self.names.len();
        let key_start = self.text.len();
        let is_child = record.role == Role::Child;
        self.add_name(Space::Key(record.kind), Field::Key, record.line, &key);
        let parent = if is_child {
            self.guess_parent(index, record.kind, &self.text[key_start..])
        } else {
            None
        };
        if let Some(parent) = parent {
            // The key needs no lookup after all.
            self.last_owner = parent;
            self.names.pop();
            self.text.truncate(key_start);
        }
        for value in record.values {
            match Space::of(record.kind, value.field) {
                // The ROID in a child row is that of its parent, not a second use of it.
                Some(Space::Roid) if is_child => {}
                Some(space) => self.add_name(space, value.field, value.line, value.text),
                None => {}
            }
        }
        let head = Head {
            kind: record.kind,
            role: record.role,
            line: record.line,
            owner: parent.unwrap_or_default(),
            flags,
            outline: index.intern_outline(record.outline),
        };
        self.records.push(PendingRecord {
            head,
            has_owner: parent.is_some(),
            name_count: self.names.len() - first_name,
        });
        if self.names.len() + self.records.len() >= BATCH {
            self.flush(index);
        }
    }

    /// Enters all records that were held back.
    pub fn flush(&mut self, index: &mut ObjectIndex) {
        let bytes = |name: &PendingName| &self.text.as_bytes()[name.text.clone()];
        for (interner, space) in index.spaces.iter().zip(Space::all()) {
            let names = self.names.iter().filter(|name| name.space == space);
            interner.prefetch(names.map(bytes));
        }
        let mut names = self.names.iter();
        for record in self.records.drain(..) {
            let mut head = record.head;
            let mut has_owner = record.has_owner;
            for name in names.by_ref().take(record.name_count) {
                let target = index.spaces[name.space.position()].intern(bytes(name));
                if has_owner {
                    let link = Link {
                        field: name.field,
                        target,
                        line: name.line,
                    };
                    index.add_link(&head, link);
                } else {
                    head.owner = target;
                    has_owner = true;
                }
            }
            self.last_owner = head.owner;
            index.add_entry(head);
        }
        self.names.clear();
        self.text.clear();
    }

    /// A child table mostly follows the order of its parent table. So a row's parent is most
    /// likely the next object, or that of the row before.
    fn guess_parent(&self, index: &ObjectIndex, kind: Kind, key: &str) -> Option<u32> {
        let keys = &index.spaces[Space::Key(kind).position()];
        let is_parent = |id: &u32| (*id as usize) < keys.len() && keys.get(*id) == key.as_bytes();
        [self.last_owner + 1, self.last_owner]
            .into_iter()
            .find(is_parent)
    }

    fn add_name(&mut self, space: Space, field: Field, line: u64, text: &str) {
        let start = self.text.len();
        space.write_canonical(text, &mut self.text);
        self.names.push(PendingName {
            space,
            field,
            line,
            text: start..self.text.len(),
        });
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
