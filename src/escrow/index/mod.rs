//! The registry as a chain of deposits rebuilds it (RFC 8909 §5.2), reduced to what the rules need.
//!
//! Each name or id is kept once and has a number. Records go to a log that is never edited.
//! An object's current records are those from the deposit that last defined it, so replacing or
//! deleting an object, with all its child rows, is one write.

mod intake;
mod interner;
mod log;

use std::borrow::Cow;

use hashbrown::{HashMap, HashSet};

pub(crate) use self::intake::Intake;
use self::interner::Interner;
pub(crate) use self::log::{Entry, Link};
use self::log::{Epoch, Head, Log};
use crate::escrow::content::metadata::canonical_number;
use crate::escrow::content::object::{Field, Kind, Origin, Record, Role};
use crate::report::Detail;

/// A set of names or ids that are numbered together.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Space {
    /// The keys of a kind. A host can be renamed, so its key is its ROID.
    Key(Kind),
    HostName,
    Roid,
    Gurid,
}

#[derive(Clone, Default)]
pub(crate) struct ObjectIndex {
    spaces: [Interner; Space::COUNT],
    outlines: Interner,
    no_outline: Option<u32>,
    log: Log,
    state: State,
    /// The state after the full deposit, to which an incremental deposit is applied.
    base: Option<State>,
    epoch: Epoch,
    /// Whether the deposits before the current one count.
    rebuilt: bool,
    /// Whether the current deposit is applied to the full one, and not to the last.
    is_incremental: bool,
}

#[derive(Clone, Default)]
struct State {
    /// Per kind and key, the deposit that last defined the object; 0 if there is none.
    defined: [Vec<Epoch>; Kind::ALL.len()],
    host_by_name: HashMap<u32, u32>,
    name_by_host: HashMap<u32, u32>,
    gurid_by_registrar: HashMap<u32, u32>,
    /// The objects that the current deposit has removed.
    removed: HashSet<(Kind, u32)>,
}

impl Space {
    pub const COUNT: usize = 10;

    /// Every space, in the order of their indexes.
    pub fn all() -> [Self; Self::COUNT] {
        let keys = Kind::ALL.map(Self::Key);
        std::array::from_fn(|index| {
            keys.get(index)
                .copied()
                .unwrap_or_else(|| [Self::HostName, Self::Roid, Self::Gurid][index - keys.len()])
        })
    }

    /// The set that a field of an object of `kind` names a member of, if it names something.
    pub fn of(kind: Kind, field: Field) -> Option<Self> {
        Some(match field {
            Field::Key if kind != Kind::Host => return None,
            Field::Key | Field::HostByName => Self::HostName,
            Field::Roid => Self::Roid,
            Field::Gurid | Field::SponsorByGurid => Self::Gurid,
            Field::Registrant | Field::Contact => Self::Key(Kind::Contact),
            Field::HostByRoid => Self::Key(Kind::Host),
            Field::OriginalName => Self::Key(Kind::Domain),
            Field::IdnTable => Self::Key(Kind::IdnTable),
            Field::Sponsor
            | Field::Creator
            | Field::Updater
            | Field::TransferRequester
            | Field::TransferActor => Self::Key(Kind::Registrar),
            _ => return None,
        })
    }

    /// Appends a text as it compares here: domain and host names without regard to case, numbers
    /// by value, and ids as they are.
    fn write(self, text: &str, out: &mut String) {
        let start = out.len();
        out.push_str(if self == Self::Gurid {
            canonical_number(text)
        } else {
            text
        });
        if matches!(self, Self::Key(Kind::Domain | Kind::Nndn) | Self::HostName) {
            out[start..].make_ascii_lowercase();
        }
    }

    pub fn index(self) -> usize {
        match self {
            Self::Key(kind) => kind as usize,
            Self::HostName => 7,
            Self::Roid => 8,
            Self::Gurid => 9,
        }
    }
}

impl ObjectIndex {
    /// Starts a full deposit, or any other that has nothing before it.
    pub fn restart(&mut self, rebuilt: bool) {
        *self = Self {
            epoch: 1,
            rebuilt,
            ..Self::default()
        };
    }

    /// Starts a deposit on top of the first (`incremental`) or of the last one. Unless `rebuilt`,
    /// the rules see this deposit alone.
    pub fn advance(&mut self, incremental: bool, rebuilt: bool) {
        let base = self.base.get_or_insert_with(|| self.state.clone());
        if incremental {
            self.state = base.clone();
            self.log.rewind(1);
        }
        self.is_incremental = incremental;
        self.state.removed.clear();
        match self.epoch.checked_add(1) {
            Some(epoch) => (self.epoch, self.rebuilt) = (epoch, rebuilt),
            None => self.restart(false),
        }
    }

    /// Whether the whole registry is known, and not just one deposit's changes.
    pub fn is_rebuilt(&self) -> bool {
        self.rebuilt
    }

    /// Whether more than the current deposit went into it.
    pub fn has_history(&self) -> bool {
        self.rebuilt && self.epoch > 1
    }

    pub fn origin(&mut self, origin: &Origin) {
        self.log.start(origin, self.epoch);
    }

    /// The objects that stand, and their child rows; also this deposit's rows without a parent.
    pub fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        self.log
            .entries(self.first_epoch())
            .filter(|entry| self.stands(entry))
    }

    pub fn objects(&self) -> impl Iterator<Item = Entry<'_>> {
        self.log
            .objects(self.first_epoch())
            .filter(|entry| self.stands(entry))
    }

    pub fn current_objects(&self) -> impl Iterator<Item = Entry<'_>> {
        self.log.objects(self.epoch)
    }

    /// The entries of the current deposit.
    pub fn current(&self) -> impl Iterator<Item = Entry<'_>> {
        self.log.entries(self.epoch)
    }

    pub fn is_current(&self, entry: &Entry<'_>) -> bool {
        entry.epoch == self.epoch
    }

    /// Whether an object of this kind and number stands.
    pub fn has(&self, kind: Kind, id: u32) -> bool {
        self.state.defined_in(kind, id) >= self.first_epoch()
    }

    /// Whether a domain of this lower-case name stands.
    pub fn has_domain(&self, name: &str) -> bool {
        self.find(Space::Key(Kind::Domain), name)
            .is_some_and(|id| self.has(Kind::Domain, id))
    }

    pub fn len(&self, space: Space) -> usize {
        self.spaces[space.index()].len()
    }

    pub fn text(&self, space: Space, id: u32) -> &str {
        self.spaces[space.index()].text(id)
    }

    pub fn find(&self, space: Space, text: &str) -> Option<u32> {
        self.spaces[space.index()].find(text.as_bytes())
    }

    /// The outlines of all XML objects, in the order of their numbers. That of a row is empty.
    pub fn outlines(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.outlines.len() as u32).map(|id| self.outlines.get(id))
    }

    /// The name or id by which people know an entry's object.
    pub fn name(&self, entry: &Entry<'_>) -> &str {
        let Head { kind, owner, .. } = entry.head;
        let own = || entry.link(Field::Key).map(|name| name.target);
        match (kind == Kind::Host)
            .then(|| own().or(self.state.name_by_host.get(&owner).copied()))
            .flatten()
        {
            Some(name) => self.text(Space::HostName, name),
            None => self.text(Space::Key(kind), owner),
        }
    }

    /// A finding about an entry, or about one of its links.
    pub fn detail(&self, entry: &Entry<'_>, link: Option<Link>, message: String) -> Detail {
        let (line, field) = link.map_or((entry.head.line, None), |link| {
            (link.line, Some(link.field))
        });
        entry
            .origin
            .detail(line, field, message)
            .object(entry.head.kind.label(self.name(entry)))
    }

    /// The first deposit that counts.
    fn first_epoch(&self) -> Epoch {
        if self.rebuilt { 1 } else { self.epoch }
    }

    fn stands(&self, entry: &Entry<'_>) -> bool {
        self.is_current(entry)
            || (1..=entry.epoch).contains(&self.state.defined_in(entry.head.kind, entry.head.owner))
    }

    /// The number of an outline. Rows, which all have the empty one, need no lookup after the first.
    fn outline(&mut self, outline: &[u8]) -> u32 {
        match outline {
            [] => *self
                .no_outline
                .get_or_insert_with(|| self.outlines.intern(outline)),
            _ => self.outlines.intern(outline),
        }
    }

    /// Adds a link to the entry that `enter` will complete.
    fn link(&mut self, head: &Head, link: Link) {
        self.log.link(link, head.line);
        match link.field {
            Field::Key => self.name_host(head.owner, link.target),
            Field::Gurid => drop(
                self.state
                    .gurid_by_registrar
                    .insert(head.owner, link.target),
            ),
            _ => {}
        }
    }

    fn enter(&mut self, head: Head) {
        if head.role == Role::Object {
            let defined = &mut self.state.defined[head.kind as usize];
            defined.resize(defined.len().max(head.owner as usize + 1), 0);
            defined[head.owner as usize] = self.epoch;
        }
        self.log.push(head);
    }

    /// Gives a host its name. An earlier deposit's host of that name is thereby replaced.
    fn name_host(&mut self, host: u32, name: u32) {
        let state = &mut self.state;
        if let Some(old) = state
            .name_by_host
            .insert(host, name)
            .filter(|old| state.host_by_name.get(old) == Some(&host))
        {
            state.host_by_name.remove(&old);
        }
        if let Some(other) = state.host_by_name.insert(name, host) {
            state.remove(Kind::Host, other, self.epoch);
        }
    }

    /// Applies a deletion, and tells whether the registry had such an object.
    pub fn delete(&mut self, record: &Record<'_>) -> bool {
        let find = |space: Space, field: Field| {
            let mut text = String::new();
            space.write(record.get(field)?.text, &mut text);
            self.find(space, &text)
        };
        let doomed: Vec<u32> = match record.kind {
            Kind::Host if record.get(Field::Roid).is_some() => {
                find(Space::Key(Kind::Host), Field::Roid)
                    .into_iter()
                    .collect()
            }
            Kind::Host => find(Space::HostName, Field::Key)
                .and_then(|name| self.state.host_by_name.get(&name).copied())
                .into_iter()
                .collect(),
            Kind::Registrar if record.get(Field::Key).is_none() => {
                let gurid = find(Space::Gurid, Field::Gurid);
                self.state
                    .gurid_by_registrar
                    .iter()
                    .filter(|(_, its)| Some(**its) == gurid)
                    .map(|(registrar, _)| *registrar)
                    .collect()
            }
            kind => find(Space::Key(kind), Field::Key).into_iter().collect(),
        };
        // An incremental deposit also deletes what an earlier one added to the full deposit.
        let is_known = !doomed.is_empty()
            || (record.kind == Kind::Host && find(Space::HostName, Field::Key).is_some());
        let was_there = doomed.iter().any(|id| {
            self.has(record.kind, *id) || self.state.removed.contains(&(record.kind, *id))
        }) || (self.is_incremental && is_known);
        for id in doomed {
            self.state.remove(record.kind, id, self.epoch);
        }
        was_there
    }
}

impl State {
    fn defined_in(&self, kind: Kind, id: u32) -> Epoch {
        self.defined[kind as usize]
            .get(id as usize)
            .copied()
            .unwrap_or(0)
    }

    /// Deletions come before contents, in whatever order the files are read, so an object that
    /// deposit `now` defines stays.
    fn remove(&mut self, kind: Kind, id: u32, now: Epoch) {
        if let Some(defined) = self.defined[kind as usize]
            .get_mut(id as usize)
            .filter(|defined| (1..now).contains(defined))
        {
            *defined = 0;
            self.removed.insert((kind, id));
        }
    }
}

/// A record's key. A stand-in starts with a space, as no collapsed value does.
fn key<'a>(record: &Record<'a>) -> Option<Cow<'a, str>> {
    let text = |field: Field| record.get(field).map(|value| value.text);
    match record.kind {
        Kind::Host => text(Field::Roid)
            .map(Cow::from)
            .or_else(|| Some(format!(" {}", text(Field::Key)?).into())),
        _ => text(Field::Key).map(Cow::from).or_else(|| {
            Some(format!(" with IANA id {}", canonical_number(text(Field::Gurid)?)).into())
        }),
    }
}
