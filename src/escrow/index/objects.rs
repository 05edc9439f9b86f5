//! The index itself: how deposits are added to it, and what the rules can ask of it.

use super::intake::Parents;
use super::interner::Interner;
use super::log::{Entry, Head, Link, Log, Place};
use super::space::Space;
use super::state::{Epoch, FIRST_EPOCH, State};
use super::totals::Totals;
use crate::escrow::content::object::{Field, Kind, Origin, Role};
use crate::report::Detail;

/// The objects of a registry, and the names by which they refer to each other.
///
/// Each name or id is kept once, and has a number in its [`Space`]. Records go to a log that is
/// never edited. An object's valid records are those from the deposit that last defined it, so
/// replacing or deleting an object, with all its child rows, takes one write to the state.
#[derive(Clone, Default)]
pub(crate) struct ObjectIndex {
    pub(super) spaces: [Interner; Space::COUNT],
    outlines: Interner,
    pub(super) parents: Parents,
    pub(super) log: Log,
    pub(super) state: State,
    /// The state after the full deposit, to which an incremental deposit is applied.
    state_after_full: Option<State>,
    /// `None` unless a deposit builds on others, and the whole registry is known.
    totals: Option<Totals>,
    /// The epoch of the current deposit, which is the one that was started last.
    pub(super) epoch: Epoch,
    extent: Extent,
    pub(super) base: Base,
}

/// How much of the registry the index shows.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Extent {
    WholeRegistry,
    /// The deposits before the current one are missing, or cannot be trusted.
    #[default]
    CurrentDeposit,
}

/// The deposit to which the current one is applied.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Base {
    #[default]
    Previous,
    Full,
}

// Adding deposits and records.
impl ObjectIndex {
    /// Starts a full deposit, or any other that has nothing before it.
    pub(super) fn restart(&mut self, extent: Extent) {
        *self = Self {
            epoch: FIRST_EPOCH,
            extent,
            ..Self::default()
        };
    }

    /// Starts a deposit on top of an earlier one.
    pub(super) fn advance(&mut self, base: Base, extent: Extent) {
        let Some(epoch) = self.epoch.checked_add(1) else {
            self.restart(Extent::CurrentDeposit);
            return;
        };
        let after_full = self
            .state_after_full
            .get_or_insert_with(|| self.state.clone());
        if base == Base::Full {
            self.state = after_full.clone();
            self.log.rewind(FIRST_EPOCH);
        }
        if base == Base::Full || extent == Extent::CurrentDeposit {
            self.totals = None;
        }
        self.state.removed.clear();
        self.base = base;
        self.epoch = epoch;
        self.extent = extent;
    }

    /// Keeps running totals if they can help. It comes before the current deposit's records.
    pub fn start_totals(&mut self) {
        if self.has_history() && self.totals.is_none() {
            self.totals = Some(Totals::of(self));
        }
    }

    /// Brings the totals up to date. It comes after the current deposit's records.
    pub fn update_totals(&mut self) {
        if let Some(mut totals) = self.totals.take() {
            totals.update(self);
            self.totals = Some(totals);
        }
    }

    /// Announces the file that the next records come from.
    pub fn start_file(&mut self, origin: &Origin) {
        self.log.start_file(origin, self.epoch);
    }

    pub(super) fn intern_outline(&mut self, outline: &[u8]) -> u32 {
        self.outlines.intern(outline)
    }

    /// Adds a link to the entry that `add_entry` will complete.
    #[inline]
    pub(super) fn add_link(&mut self, head: &Head, link: Link) {
        self.log.add_link(link, head.line);
        match link.field {
            Field::Key => self.state.name_host(head.owner, link.target, self.epoch),
            Field::Gurid => {
                self.state
                    .gurid_by_registrar
                    .insert(head.owner, link.target);
            }
            _ => {}
        }
    }

    #[inline]
    pub(super) fn add_entry(&mut self, head: Head) {
        if head.role == Role::Object {
            self.state.define(head.kind, head.owner, self.epoch);
        }
        self.log.add_entry(head);
    }
}

// What the rules can ask.
impl ObjectIndex {
    /// Whether the whole registry is known, and not just one deposit's changes.
    pub fn is_rebuilt(&self) -> bool {
        self.extent == Extent::WholeRegistry
    }

    /// Whether it shows the objects of earlier deposits too.
    pub fn has_history(&self) -> bool {
        self.is_rebuilt() && self.epoch > FIRST_EPOCH
    }

    /// The objects that exist and their child rows, and the current deposit's rows without a parent.
    pub fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        self.log
            .entries(self.first_epoch())
            .filter(|entry| self.is_valid(entry))
    }

    /// The objects that exist.
    pub fn objects(&self) -> impl Iterator<Item = Entry<'_>> {
        self.log
            .objects(self.first_epoch())
            .filter(|entry| self.is_valid(entry))
    }

    /// The entry at a place and a line, unless a later deposit has replaced or deleted its object.
    pub fn entry(&self, place: Place, line: u64) -> Option<Entry<'_>> {
        let mut entry = self.log.entry_without_line(place);
        entry.head.line = line;
        self.is_valid(&entry).then_some(entry)
    }

    /// The running totals, with which a rule need not read all entries.
    pub fn totals(&self) -> Option<&Totals> {
        self.totals.as_ref()
    }

    /// The objects and child rows of the current deposit.
    pub fn current_entries(&self) -> impl Iterator<Item = Entry<'_>> {
        self.log.entries(self.epoch)
    }

    /// The objects of the current deposit.
    pub fn current_objects(&self) -> impl Iterator<Item = Entry<'_>> {
        self.log.objects(self.epoch)
    }

    /// The number of the current deposit.
    pub fn epoch(&self) -> Epoch {
        self.epoch
    }

    pub fn is_current(&self, entry: &Entry<'_>) -> bool {
        entry.epoch == self.epoch
    }

    /// Whether an object of this kind and number exists.
    #[inline]
    pub fn has(&self, kind: Kind, id: u32) -> bool {
        self.state
            .defined_in(kind, id)
            .is_some_and(|epoch| epoch >= self.first_epoch())
    }

    /// Whether a domain of this lower-case name exists.
    pub fn has_domain(&self, name: &str) -> bool {
        self.has_named(Kind::Domain, name)
    }

    /// Whether an object of this kind exists whose key, in its canonical form, is `key`.
    pub fn has_named(&self, kind: Kind, key: &str) -> bool {
        self.find(Space::Key(kind), key)
            .is_some_and(|id| self.has(kind, id))
    }

    /// How many names a space has. That includes names which were only referred to, or deleted.
    pub fn len(&self, space: Space) -> usize {
        self.spaces[space.position()].len()
    }

    pub fn text(&self, space: Space, id: u32) -> &str {
        self.spaces[space.position()].text(id)
    }

    pub(super) fn find(&self, space: Space, text: &str) -> Option<u32> {
        self.spaces[space.position()].find(text.as_bytes())
    }

    /// All distinct outlines, in the order of their numbers. That of a CSV row is empty.
    pub fn outlines(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.outlines.len() as u32).map(|id| self.outlines.get(id))
    }

    /// The name or id by which people know an entry's object.
    pub fn name(&self, entry: &Entry<'_>) -> &str {
        let Head { kind, owner, .. } = entry.head;
        if kind == Kind::Host {
            if let Some(name) = entry.link(Field::Key) {
                return self.text(Space::HostName, name.target);
            }
            // A child row has only the host's ROID.
            if let Some(name) = self.state.name_by_host.get(&owner) {
                return self.text(Space::HostName, *name);
            }
        }
        self.text(Space::Key(kind), owner)
    }

    /// What a finding calls an entry's object, such as `domain one.example`.
    pub fn label(&self, entry: &Entry<'_>) -> String {
        entry.head.kind.label(self.name(entry))
    }

    /// A finding about an entry.
    pub fn detail(&self, entry: &Entry<'_>, message: impl Into<String>) -> Detail {
        let detail = entry.origin.detail(entry.head.line, None, message.into());
        detail.object(self.label(entry))
    }

    /// A finding about one of an entry's links.
    pub fn link_detail(&self, entry: &Entry<'_>, link: Link, message: String) -> Detail {
        let detail = entry.origin.detail(link.line, Some(link.field), message);
        detail.object(self.label(entry))
    }

    /// The first deposit that the index shows.
    fn first_epoch(&self) -> Epoch {
        match self.extent {
            Extent::WholeRegistry => FIRST_EPOCH,
            Extent::CurrentDeposit => self.epoch,
        }
    }

    /// Whether no later deposit has replaced or deleted the entry's object.
    #[inline]
    fn is_valid(&self, entry: &Entry<'_>) -> bool {
        if self.is_current(entry) {
            return true;
        }
        let defined = self.state.defined_in(entry.head.kind, entry.head.owner);
        defined.is_some_and(|epoch| epoch <= entry.epoch)
    }
}
