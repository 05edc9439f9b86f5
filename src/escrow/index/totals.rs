//! Running totals of a rebuilt registry, so that checking a deposit costs only what it changes.
//!
//! They are made in one pass when a chain gets its second deposit. From then on, each deposit takes
//! out the entries that it replaces or deletes, and adds its own.

use hashbrown::HashMap;

use super::interner;
use super::log::{Entry, Place};
use super::objects::ObjectIndex;
use super::space::{PerName, Space};
use super::sponsors::Sponsor;
use crate::escrow::content::object::{Field, Kind};
use crate::support::parallel;

#[derive(Clone, Default)]
pub(crate) struct Totals {
    /// The entries that are counted, as a list for each object.
    rows: Vec<Row>,
    /// The last row of each object, by kind and key.
    last_rows: [Vec<Option<RowNumber>>; Kind::ALL.len()],
    /// How many objects have each host name, IANA id or ROID as their own.
    holders: PerName<u32>,
    /// How many links refer to each name.
    references: PerName<u32>,
    /// How many hosts lie in or under each domain name, by its hash.
    hosts_in: HashMap<u32, u32>,
    /// How many objects there are of each kind and sponsor.
    pub sponsored: HashMap<(Kind, Sponsor), u32>,
    pub gurid_by_registrar: HashMap<u32, u32>,
    /// Whether the current deposit may have removed something that an entry still needs.
    pub may_break_references: bool,
}

/// The place of a row in `Totals::rows`, from 1.
type RowNumber = std::num::NonZeroU32;

#[derive(Clone, Copy)]
struct Row {
    place: Place,
    /// The row of the same object that came before it.
    previous: Option<RowNumber>,
}

/// What counting an entry does to the totals.
#[derive(Clone, Copy)]
enum Change {
    Add = 1,
    Subtract = -1,
}

impl Change {
    fn apply(self, total: &mut u32) {
        *total = total.wrapping_add_signed(self as i32);
    }
}

impl Totals {
    /// The totals of the deposits before the current one, which has no entries yet.
    pub(super) fn of(index: &ObjectIndex) -> Self {
        let mut totals = Self::default();
        totals.make_room(index);
        let mut references = std::mem::take(&mut totals.references);
        parallel::both(
            || index.entries().for_each(|entry| totals.add(index, &entry)),
            || {
                index
                    .entries()
                    .for_each(|entry| count_references(&mut references, &entry, Change::Add))
            },
        );
        Self {
            references,
            ..totals
        }
    }

    /// Applies the current deposit, once all of its records are in the index.
    pub(super) fn update(&mut self, index: &ObjectIndex) {
        self.make_room(index);
        let replaced = index.current_objects();
        let replaced = replaced.map(|object| (object.head.kind, object.head.owner));
        let mut old_names: Vec<(Space, u32)> = Vec::new();
        for (kind, key) in replaced.chain(index.state.removed.iter().copied()) {
            let mut next = self.last_rows[kind as usize][key as usize].take();
            while let Some(number) = next {
                let row = self.rows[number.get() as usize - 1];
                let entry = index.log.entry_without_line(row.place);
                self.count(index, &entry, Change::Subtract);
                count_references(&mut self.references, &entry, Change::Subtract);
                old_names.extend(own_names(&entry));
                next = row.previous;
            }
            old_names.push((Space::Key(kind), key));
        }
        // A row without its parent does not join the registry.
        for entry in index.current_entries() {
            if index.has(entry.head.kind, entry.head.owner) {
                self.add(index, &entry);
                count_references(&mut self.references, &entry, Change::Add);
            }
        }
        self.may_break_references = old_names
            .into_iter()
            .any(|(space, id)| self.is_missed(index, space, id));
    }

    /// How many objects have a host name, an IANA id or a ROID as their own.
    pub fn holders(&self, space: Space, id: u32) -> u32 {
        self.holders.get(space, id)
    }

    /// How many links refer to a name.
    pub fn references(&self, space: Space, id: u32) -> u32 {
        self.references.get(space, id)
    }

    /// Whether no object has a name, although some entry may need one that does.
    fn is_missed(&self, index: &ObjectIndex, space: Space, id: u32) -> bool {
        let exists = match space {
            Space::Key(kind) => index.has(kind, id),
            _ => self.holders(space, id) > 0,
        };
        let has_hosts = || {
            let hash = interner::hash(index.text(space, id).as_bytes());
            self.hosts_in.get(&hash).is_some_and(|hosts| *hosts > 0)
        };
        !exists
            && (self.references(space, id) > 0
                || (space == Space::Key(Kind::Domain) && has_hosts()))
    }

    fn make_room(&mut self, index: &ObjectIndex) {
        self.holders.grow(index);
        self.references.grow(index);
        for (last_rows, kind) in self.last_rows.iter_mut().zip(Kind::ALL) {
            last_rows.resize(index.len(Space::Key(kind)), None);
        }
    }

    /// Remembers an entry, and counts all of it but its references.
    fn add(&mut self, index: &ObjectIndex, entry: &Entry<'_>) {
        // Such a row, as of a status, changes no total.
        if !entry.is_object() && entry.links().next().is_none() {
            return;
        }
        self.count(index, entry, Change::Add);
        let last = &mut self.last_rows[entry.head.kind as usize][entry.head.owner as usize];
        self.rows.push(Row {
            place: entry.place,
            previous: *last,
        });
        let number = u32::try_from(self.rows.len()).expect("a registry has fewer than 2^32 rows");
        *last = RowNumber::new(number);
    }

    fn count(&mut self, index: &ObjectIndex, entry: &Entry<'_>, change: Change) {
        let apply = |total: &mut u32| change.apply(total);
        let kind = entry.head.kind;

        for (space, id) in own_names(entry) {
            apply(self.holders.get_mut(space, id));
            if space == Space::HostName {
                for domain in enclosing_names(index.text(space, id)) {
                    let hash = interner::hash(domain.as_bytes());
                    apply(self.hosts_in.entry(hash).or_default());
                }
            }
        }
        if entry.is_object() {
            apply(
                self.sponsored
                    .entry((kind, Sponsor::of(entry)))
                    .or_default(),
            );
        }
        if kind == Kind::Registrar
            && let Some(gurid) = entry.link(Field::Gurid)
        {
            match change {
                Change::Add => self
                    .gurid_by_registrar
                    .insert(entry.head.owner, gurid.target),
                Change::Subtract => self.gurid_by_registrar.remove(&entry.head.owner),
            };
        }
    }
}

fn count_references(references: &mut PerName<u32>, entry: &Entry<'_>, change: Change) {
    for (link, space) in entry.references() {
        change.apply(references.get_mut(space, link.target));
    }
}

/// The names that an object has besides its key. A child row has none.
fn own_names(entry: &Entry<'_>) -> impl Iterator<Item = (Space, u32)> + use<> {
    let own = |field: Field, space: Space| {
        let link = entry.link(field).filter(|_| entry.is_object())?;
        Some((space, link.target))
    };
    let other_name = match entry.head.kind {
        Kind::Host => own(Field::Key, Space::HostName),
        Kind::Registrar => own(Field::Gurid, Space::Gurid),
        _ => None,
    };
    own(Field::Roid, Space::Roid).into_iter().chain(other_name)
}

/// The names of the domains that a host may lie in: each that it ends with, and its own.
pub(crate) fn enclosing_names(host: &str) -> impl Iterator<Item = &str> {
    let ancestors = host.match_indices('.').map(|(dot, _)| &host[dot + 1..]);
    ancestors.chain([host])
}
