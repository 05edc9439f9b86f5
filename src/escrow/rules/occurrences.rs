//! The rules that a CSV object has as many child rows as the XML model has elements for.

use std::cell::OnceCell;
use std::collections::HashSet;

use super::traits::{self, RowCounts};
use crate::escrow::content::object::Kind;
use crate::escrow::registry::{Entry, Registry};
use crate::report::Findings;
use crate::report::catalogue::Rule;
use crate::report::catalogue::objects::*;

/// The bounds of RFC 9022's schemas.
const MOST_DOMAIN_STATUSES: u8 = 11;
const MOST_OTHER_STATUSES: u8 = 7;
const MOST_ADDRESSES: u8 = 2;

pub(super) struct Occurrences<'a> {
    registry: &'a Registry,
    /// The keys that several objects have, looked for only once a bound is exceeded.
    shared_keys: OnceCell<HashSet<(Kind, u32)>>,
}

impl<'a> Occurrences<'a> {
    pub fn new(registry: &'a Registry) -> Self {
        Self {
            registry,
            shared_keys: OnceCell::new(),
        }
    }

    /// `has` holds the traits of all the object's rows.
    pub fn check(&self, entry: &Entry<'_>, has: u32, rows: RowCounts, findings: &mut Findings) {
        let registry = self.registry;
        let kind = entry.head.kind;
        let mut fault = |rule: &'static Rule, what: &str| {
            findings.add_with(rule, || {
                registry.detail(entry, None, format!("the {} has {what}", kind.noun()))
            });
        };
        let (no_status, bad_status, bad_rows) = match kind {
            Kind::Domain => (
                &DOMAIN_HAS_MISSING_STATUS,
                &DOMAIN_HAS_MALFORMED_STATUS,
                &DOMAIN_HAS_INVALID_ROWS,
            ),
            Kind::Host => (
                &HOST_HAS_MISSING_STATUS,
                &HOST_HAS_MALFORMED_STATUS,
                &HOST_HAS_INVALID_ROWS,
            ),
            Kind::Contact => (
                &CONTACT_HAS_MISSING_STATUS,
                &CONTACT_HAS_MALFORMED_STATUS,
                &CONTACT_HAS_INVALID_ROWS,
            ),
            _ => return,
        };
        let has_both = |one: u32, other: u32| has & one != 0 && has & other != 0;
        let exceeds = |number: u8, most: u8| number > most && self.has_own_rows(entry);
        let most_statuses = match kind {
            Kind::Domain => MOST_DOMAIN_STATUSES,
            _ => MOST_OTHER_STATUSES,
        };
        if has & traits::ANY_STATUS == 0 {
            fault(no_status, "no status");
        }
        if exceeds(rows.statuses, most_statuses) {
            fault(bad_status, &format!("more than {most_statuses} statuses"));
        }
        if kind == Kind::Contact && has & traits::ANY_POSTAL == 0 {
            fault(&CONTACT_HAS_MISSING_POSTALINFO, "no name and address");
        }
        if exceeds(rows.addresses, MOST_ADDRESSES) {
            fault(bad_rows, "more than two addresses");
        }
        if exceeds(rows.transfers, 1) {
            fault(
                bad_rows,
                "more than one transfer, but only the last is escrowed",
            );
        }
        if exceeds(rows.disclosures, 1) {
            fault(bad_rows, "more than one row of disclosure preferences");
        }
        if has_both(traits::HOST_OBJECTS, traits::HOST_ATTRIBUTES) {
            fault(
                bad_rows,
                "both host objects and host attributes as name servers",
            );
        }
        if has_both(traits::DS_DATA, traits::KEY_ALONE) {
            fault(bad_rows, "both DS records and keys without one");
        }
    }

    /// Objects of one key share their rows, and the rules on uniqueness name that cause.
    fn has_own_rows(&self, entry: &Entry<'_>) -> bool {
        let key = |entry: &Entry<'_>| (entry.head.kind, entry.head.owner);
        let shared_keys = self.shared_keys.get_or_init(|| {
            let mut seen = HashSet::new();
            let keys = self.registry.current_objects().map(|object| key(&object));
            keys.filter(|key| !seen.insert(*key)).collect()
        });
        !shared_keys.contains(&key(entry))
    }
}
