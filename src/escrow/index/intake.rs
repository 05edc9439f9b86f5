//! Holds records back and enters them in batches, so that their lookups wait for memory together.

use std::ops::Range;

use super::log::Head;
use super::{ObjectIndex, Space, key};
use crate::escrow::content::object::{Field, Record, Role};

/// Enough names to overlap many reads, and few enough that what they fetch stays in the cache.
const BATCH: usize = 1024;

/// Records that the registry has not seen yet. It must be flushed before the registry is read.
#[derive(Default)]
pub(crate) struct Intake {
    /// Each with whether its owner is known, and the number of its names. If not, the first is its key.
    records: Vec<(Head, bool, usize)>,
    names: Vec<Name>,
    /// The names as they compare.
    text: String,
    /// The owner of the last record whose owner is known.
    last_parent: u32,
}

struct Name {
    space: Space,
    field: Field,
    line: u64,
    text: Range<usize>,
}

impl Intake {
    /// Takes an object or a child row.
    pub fn push(&mut self, registry: &mut ObjectIndex, record: &Record<'_>, flags: u32) {
        let (Some(key), before) = (key(record), self.names.len()) else {
            return;
        };
        self.add(Space::Key(record.kind), Field::Key, record.line, &key);
        // A child table mostly follows the order of its parent's, which spares the lookup.
        let (keys, key) = (
            &registry.spaces[Space::Key(record.kind).index()],
            self.names[before].text.clone(),
        );
        let mut near = [self.last_parent + 1, self.last_parent]
            .into_iter()
            .filter(|id| record.role == Role::Child && (*id as usize) < keys.len());
        let parent = near.find(|id| keys.get(*id) == self.text[key.clone()].as_bytes());
        if let Some(parent) = parent {
            self.last_parent = parent;
            self.names.pop();
            self.text.truncate(key.start);
        }
        for value in record.values {
            if let Some(space) = Space::of(record.kind, value.field)
                .filter(|space| (record.role, *space) != (Role::Child, Space::Roid))
            {
                self.add(space, value.field, value.line, value.text);
            }
        }
        let outline = registry.outline(record.outline);
        self.records.push((
            Head {
                kind: record.kind,
                role: record.role,
                line: record.line,
                owner: parent.unwrap_or(0),
                flags,
                outline,
            },
            parent.is_some(),
            self.names.len() - before,
        ));
        if self.names.len() + self.records.len() >= BATCH {
            self.flush(registry);
        }
    }

    pub fn flush(&mut self, registry: &mut ObjectIndex) {
        let bytes = |name: &Name| &self.text.as_bytes()[name.text.clone()];
        for (interner, space) in registry.spaces.iter().zip(Space::all()) {
            interner.warm(
                self.names
                    .iter()
                    .filter(|name| name.space == space)
                    .map(bytes),
            );
        }
        let mut names = self.names.iter();
        for (mut head, has_owner, count) in self.records.drain(..) {
            for (place, name) in names.by_ref().take(count).enumerate() {
                let target = registry.spaces[name.space.index()].intern(bytes(name));
                match place {
                    0 if !has_owner => head.owner = target,
                    _ => registry.link(
                        &head,
                        super::Link {
                            field: name.field,
                            target,
                            line: name.line,
                        },
                    ),
                }
            }
            self.last_parent = head.owner;
            registry.enter(head);
        }
        self.names.clear();
        self.text.clear();
    }

    fn add(&mut self, space: Space, field: Field, line: u64, text: &str) {
        let start = self.text.len();
        space.write(text, &mut self.text);
        self.names.push(Name {
            space,
            field,
            line,
            text: start..self.text.len(),
        });
    }
}
