//! Which objects exist, and which deposit last defined each of them.

use hashbrown::{HashMap, HashSet};

use crate::escrow::content::object::Kind;

/// The number of a deposit in its chain.
pub(crate) type Epoch = u16;

/// The epoch of the deposit that starts a chain.
pub(super) const FIRST_EPOCH: Epoch = 1;
/// Takes the place of an epoch for an object that was never defined, or has been deleted.
pub(super) const ABSENT: Epoch = 0;

/// The part of the index that a later deposit can change. All numbers are those of a `Space`.
#[derive(Clone, Default)]
pub(super) struct State {
    /// The deposit that last defined each object, by kind and key.
    defined: [Vec<Epoch>; Kind::ALL.len()],
    /// How many domains exist.
    pub domains: u64,
    pub host_by_name: HashMap<u32, u32>,
    pub name_by_host: HashMap<u32, u32>,
    pub gurid_by_registrar: HashMap<u32, u32>,
    /// The objects that the current deposit has removed.
    pub removed: HashSet<(Kind, u32)>,
}

impl State {
    /// The deposit that last defined an object, if that object exists.
    #[inline]
    pub fn defined_in(&self, kind: Kind, id: u32) -> Option<Epoch> {
        let epoch = *self.defined[kind as usize].get(id as usize)?;
        (epoch != ABSENT).then_some(epoch)
    }

    pub fn define(&mut self, kind: Kind, id: u32, current: Epoch) {
        let defined = &mut self.defined[kind as usize];
        let id = id as usize;
        if defined.len() <= id {
            defined.resize(id + 1, ABSENT);
        }
        if kind == Kind::Domain && defined[id] == ABSENT {
            self.domains += 1;
        }
        defined[id] = current;
    }

    /// Removes an object of an earlier deposit.
    ///
    /// A deposit's deletions apply before its contents, in whatever order its files are read. So
    /// an object that the `current` deposit has defined stays.
    pub fn remove(&mut self, kind: Kind, id: u32, current: Epoch) {
        if self
            .defined_in(kind, id)
            .is_some_and(|epoch| epoch < current)
        {
            self.defined[kind as usize][id as usize] = ABSENT;
            self.domains -= u64::from(kind == Kind::Domain);
            self.removed.insert((kind, id));
        }
    }

    /// Gives a host its name. It replaces any host of that name from an earlier deposit.
    pub fn name_host(&mut self, host: u32, name: u32, current: Epoch) {
        if let Some(old_name) = self.name_by_host.insert(host, name)
            && self.host_by_name.get(&old_name) == Some(&host)
        {
            self.host_by_name.remove(&old_name);
        }
        if let Some(other_host) = self.host_by_name.insert(name, host) {
            self.remove(Kind::Host, other_host, current);
        }
    }
}
