//! Applies the deletions of a differential or incremental deposit (RFC 8909 §5.1.3).

use super::objects::{Base, ObjectIndex};
use super::space::Space;
use crate::escrow::content::object::{Field, Kind, Record};

impl ObjectIndex {
    /// Applies a deletion, and tells whether the registry had such an object.
    pub fn delete(&mut self, deletion: &Record<'_>) -> bool {
        let targets = self.targets_of(deletion);
        let existed = self.existed(deletion, &targets);
        for id in targets {
            self.state.remove(deletion.kind, id, self.epoch);
        }
        existed
    }

    /// The keys that a deletion names. Only an IANA id can name several.
    fn targets_of(&self, deletion: &Record<'_>) -> Vec<u32> {
        let target = match deletion.kind {
            Kind::Host if deletion.get(Field::Roid).is_some() => {
                self.find_value(deletion, Field::Roid, Space::Key(Kind::Host))
            }
            Kind::Host => self
                .find_value(deletion, Field::Key, Space::HostName)
                .and_then(|name| self.state.host_by_name.get(&name).copied()),
            Kind::Registrar if deletion.get(Field::Key).is_none() => {
                return self.registrars_by_gurid(deletion);
            }
            kind => self.find_value(deletion, Field::Key, Space::Key(kind)),
        };
        Vec::from_iter(target)
    }

    fn registrars_by_gurid(&self, deletion: &Record<'_>) -> Vec<u32> {
        let wanted = self.find_value(deletion, Field::Gurid, Space::Gurid);
        let mut registrars = Vec::new();
        for (registrar, gurid) in &self.state.gurid_by_registrar {
            if Some(*gurid) == wanted {
                registrars.push(*registrar);
            }
        }
        registrars
    }

    fn existed(&self, deletion: &Record<'_>, targets: &[u32]) -> bool {
        let kind = deletion.kind;
        let was_there = |id: &u32| self.has(kind, *id) || self.state.removed.contains(&(kind, *id));
        if targets.iter().any(was_there) {
            return true;
        }
        // An incremental deposit may delete what an earlier one added to the full deposit. All
        // that is left of such an object is its name.
        let is_known_host = || {
            kind == Kind::Host
                && self
                    .find_value(deletion, Field::Key, Space::HostName)
                    .is_some()
        };
        self.base == Base::Full && (!targets.is_empty() || is_known_host())
    }

    /// The number that the value of a record's field has in `space`.
    fn find_value(&self, record: &Record<'_>, field: Field, space: Space) -> Option<u32> {
        self.find(space, &space.canonical(record.get(field)?.text))
    }
}
