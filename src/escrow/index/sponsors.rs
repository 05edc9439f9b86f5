//! Who sponsors an object, and how many domains each sponsor has in a deposit, for the report.

use std::borrow::Cow;
use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::log::Entry;
use crate::escrow::content::object::{Field, Kind, Record, Role};
use crate::support::words::clip;

/// This bound keeps the report short.
const MOST_SPONSORS: usize = 10_000;
/// The key under which further sponsors count. It is too long to be a registrar's id.
const OTHER_SPONSORS: &str = "all other registrars";

/// How an object names its sponsor. A registrar counts as its own.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Sponsor {
    /// By the number of a registrar's key.
    Registrar(u32),
    /// By the number of an IANA id.
    Gurid(u32),
    Unnamed,
}

impl Sponsor {
    pub fn of(object: &Entry<'_>) -> Self {
        if object.head.kind == Kind::Registrar {
            Self::Registrar(object.head.owner)
        } else if let Some(sponsor) = object.link(Field::Sponsor) {
            Self::Registrar(sponsor.target)
        } else if let Some(gurid) = object.link(Field::SponsorByGurid) {
            Self::Gurid(gurid.target)
        } else {
            Self::Unnamed
        }
    }
}

#[derive(Default)]
pub(crate) struct DomainsPerRegistrar {
    by_sponsor: HashMap<String, u64>,
}

/// The sponsors of some domains, each followed by a line end. No collapsed value holds one.
#[derive(Clone, Default)]
pub(crate) struct SponsorList(String);

impl SponsorList {
    /// Adds the record's sponsor if it is a domain.
    pub fn add(&mut self, record: &Record<'_>) {
        if let Some(sponsor) = sponsor_of_domain(record) {
            self.0.push_str(&sponsor);
            self.0.push('\n');
        }
    }
}

impl DomainsPerRegistrar {
    /// Counts the record if it is a domain.
    pub fn add(&mut self, record: &Record<'_>) {
        if let Some(sponsor) = sponsor_of_domain(record) {
            self.count(&sponsor);
        }
    }

    pub fn append(&mut self, sponsors: &SponsorList) {
        for sponsor in sponsors.0.split_terminator('\n') {
            self.count(sponsor);
        }
    }

    pub fn totals(&self) -> BTreeMap<String, u64> {
        self.by_sponsor
            .iter()
            .map(|(sponsor, domains)| (clip(sponsor).into_owned(), *domains))
            .collect()
    }

    fn count(&mut self, sponsor: &str) {
        let has_room = self.by_sponsor.len() < MOST_SPONSORS;
        let key = if has_room || self.by_sponsor.contains_key(sponsor) {
            sponsor
        } else {
            OTHER_SPONSORS
        };
        *self.by_sponsor.entry_ref(key).or_default() += 1;
    }
}

fn sponsor_of_domain<'a>(record: &Record<'a>) -> Option<Cow<'a, str>> {
    if record.kind != Kind::Domain || record.role != Role::Object {
        return None;
    }
    if let Some(id) = record.get(Field::Sponsor) {
        return Some(id.text.into());
    }
    let gurid = record.get(Field::SponsorByGurid)?;
    Some(format!("IANA id {}", gurid.text).into())
}
