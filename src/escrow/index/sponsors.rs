//! Counts a deposit's domains by their sponsor. That is a fact for the report, and no rule.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use crate::escrow::content::object::{Field, Kind, Record, Role};
use crate::support::words::clip;

/// This bound keeps the report short.
const MOST_SPONSORS: usize = 10_000;
/// The key under which further sponsors count. It is too long to be a registrar's id.
const OTHER_SPONSORS: &str = "all other registrars";

#[derive(Default)]
pub(crate) struct DomainsPerRegistrar {
    by_sponsor: HashMap<String, u64>,
}

impl DomainsPerRegistrar {
    /// Counts the record if it is a domain.
    pub fn add(&mut self, record: &Record<'_>) {
        if record.kind != Kind::Domain || record.role != Role::Object {
            return;
        }
        if let Some(id) = record.get(Field::Sponsor) {
            self.count(id.text);
        } else if let Some(gurid) = record.get(Field::SponsorByGurid) {
            self.count(&format!("IANA id {}", gurid.text));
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
