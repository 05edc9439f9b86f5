//! Counts the objects in the index by rcdn and by sponsor.

use hashbrown::HashMap;

use crate::escrow::content::object::{Field, Kind};
use crate::escrow::index::{Entry, ObjectIndex, PerName, Space, Sponsor};
use crate::escrow::rules::syntax::is_under;

/// The numbers of objects, by kind and by the `registrarId` of their sponsor.
pub(super) struct Tally<'a>(HashMap<(Kind, &'a str), u64>);

impl<'a> Tally<'a> {
    /// Counts the objects that belong to `rcdn` or, without one, all objects.
    pub fn new(index: &'a ObjectIndex, rcdn: Option<&str>) -> Self {
        let sponsors = Sponsors::new(index);
        let mut numbers = HashMap::new();
        let mut add = |kind: Kind, sponsor: Sponsor, number: u32| {
            *numbers.entry((kind, sponsors.id(sponsor))).or_default() += u64::from(number);
        };
        if let (Some(totals), None) = (index.totals(), rcdn) {
            for (&(kind, sponsor), &number) in &totals.sponsored {
                add(kind, sponsor, number);
            }
            return Self(numbers);
        }
        let members = rcdn.map(|rcdn| RcdnMembers::new(index, rcdn));
        for object in index.objects() {
            if members
                .as_ref()
                .is_none_or(|members| members.contains(&object))
            {
                add(object.head.kind, Sponsor::of(&object), 1);
            }
        }
        Self(numbers)
    }

    /// The objects of a kind that none of these registrars sponsors.
    pub fn count_others(&self, kind: Kind, registrars: &[Option<&str>]) -> u64 {
        let is_other = |(its_kind, registrar): &(Kind, &str)| {
            *its_kind == kind && !registrars.contains(&Some(registrar))
        };
        let others = self.0.iter().filter(|(key, _)| is_other(key));
        others.map(|(_, number)| number).sum()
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
        let gurid_by_registrar = match index.totals() {
            Some(totals) => totals.gurid_by_registrar.clone(),
            None => index
                .entries()
                .filter(|entry| entry.head.kind == Kind::Registrar)
                .filter_map(|entry| Some((entry.head.owner, entry.link(Field::Gurid)?.target)))
                .collect(),
        };
        Self {
            index,
            gurid_by_registrar,
        }
    }

    /// The `registrarId` of a sponsor, which is empty if the object names none.
    pub fn id(&self, sponsor: Sponsor) -> &'a str {
        match sponsor {
            Sponsor::Registrar(registrar) => self.registrar_id(registrar),
            Sponsor::Gurid(gurid) => self.index.text(Space::Gurid, gurid),
            Sponsor::Unnamed => "",
        }
    }

    fn registrar_id(&self, registrar: u32) -> &'a str {
        match self.gurid_by_registrar.get(&registrar) {
            Some(gurid) => self.index.text(Space::Gurid, *gurid),
            None => self.index.text(Space::Key(Kind::Registrar), registrar),
        }
    }
}
