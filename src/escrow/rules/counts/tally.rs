//! Counts the objects in the index by rcdn and by sponsor.

use std::collections::HashMap;

use crate::escrow::content::object::{Field, Kind};
use crate::escrow::index::{Entry, ObjectIndex, PerName, Space};
use crate::escrow::rules::syntax::is_under;

/// The numbers of objects, by kind and by the `registrarId` of their sponsor.
pub(super) struct Tally<'a>(HashMap<(Kind, &'a str), u64>);

impl<'a> Tally<'a> {
    /// Counts the objects that belong to `rcdn` or, without one, all objects.
    pub fn new(index: &'a ObjectIndex, rcdn: Option<&str>) -> Self {
        let members = rcdn.map(|rcdn| RcdnMembers::new(index, rcdn));
        let sponsors = Sponsors::new(index);
        let mut numbers = HashMap::new();
        for object in index.objects() {
            if members
                .as_ref()
                .is_none_or(|members| members.contains(&object))
            {
                let key = (object.head.kind, sponsors.of(&object));
                *numbers.entry(key).or_default() += 1;
            }
        }
        Self(numbers)
    }

    /// The objects of a kind that one registrar sponsors or, without one, all of that kind.
    pub fn count(&self, kind: Kind, registrar: Option<&str>) -> u64 {
        if let Some(registrar) = registrar {
            return self.0.get(&(kind, registrar)).copied().unwrap_or(0);
        }
        let of_kind = self.0.iter().filter(|((its_kind, _), _)| *its_kind == kind);
        of_kind.map(|(_, number)| number).sum()
    }
}

/// The objects that belong to an rcdn: the names under it, and what its domains and NNDNs use.
struct RcdnMembers<'a> {
    index: &'a ObjectIndex,
    rcdn: &'a str,
    is_used: PerName<bool>,
}

impl<'a> RcdnMembers<'a> {
    fn new(index: &'a ObjectIndex, rcdn: &'a str) -> Self {
        let mut is_used = PerName::new(index, false);
        for entry in index.entries() {
            let kind = entry.head.kind;
            if !matches!(kind, Kind::Domain | Kind::Nndn) || !is_under(index.name(&entry), rcdn) {
                continue;
            }
            for link in entry.links() {
                // A variant does not bring its original under the rcdn.
                if link.field != Field::OriginalName
                    && let Some(space) = Space::of(kind, link.field)
                {
                    *is_used.get_mut(space, link.target) = true;
                }
            }
        }
        Self {
            index,
            rcdn,
            is_used,
        }
    }

    fn contains(&self, object: &Entry<'_>) -> bool {
        let kind = object.head.kind;
        let has_dns_name = matches!(kind, Kind::Domain | Kind::Nndn | Kind::Host);
        if has_dns_name && is_under(self.index.name(object), self.rcdn) {
            return true;
        }
        // A host can also be named by its name, and a registrar by its IANA id.
        let is_used_by = |field: Field, space: Space| {
            object
                .link(field)
                .is_some_and(|link| self.is_used.get(space, link.target))
        };
        self.is_used.get(Space::Key(kind), object.head.owner)
            || is_used_by(Field::Key, Space::HostName)
            || is_used_by(Field::Gurid, Space::Gurid)
    }
}

/// What a `registrarId` calls each registrar: its IANA id or, without one, its own id.
pub(super) struct Sponsors<'a> {
    index: &'a ObjectIndex,
    gurid_by_registrar: HashMap<u32, u32>,
}

impl<'a> Sponsors<'a> {
    pub fn new(index: &'a ObjectIndex) -> Self {
        let mut gurid_by_registrar = HashMap::new();
        for entry in index.entries() {
            if entry.head.kind == Kind::Registrar
                && let Some(gurid) = entry.link(Field::Gurid)
            {
                gurid_by_registrar.insert(entry.head.owner, gurid.target);
            }
        }
        Self {
            index,
            gurid_by_registrar,
        }
    }

    /// The `registrarId` of an object's sponsor, which is empty if it has none. A registrar counts
    /// as its own sponsor.
    pub fn of(&self, object: &Entry<'_>) -> &'a str {
        if object.head.kind == Kind::Registrar {
            self.registrar_id(object.head.owner)
        } else if let Some(sponsor) = object.link(Field::Sponsor) {
            self.registrar_id(sponsor.target)
        } else if let Some(gurid) = object.link(Field::SponsorByGurid) {
            self.index.text(Space::Gurid, gurid.target)
        } else {
            ""
        }
    }

    fn registrar_id(&self, registrar: u32) -> &'a str {
        match self.gurid_by_registrar.get(&registrar) {
            Some(gurid) => self.index.text(Space::Gurid, *gurid),
            None => self.index.text(Space::Key(Kind::Registrar), registrar),
        }
    }
}
