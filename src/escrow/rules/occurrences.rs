//! The rules that a CSV object has as many child rows as the XML model has elements for.

use std::cell::OnceCell;
use std::collections::HashSet;

use super::flags::{self, RowCounts};
use crate::escrow::cases::{integrity, rst2};
use crate::escrow::content::csv::xml_model::{
    CONTACT_HAS_INVALID_ROWS, CONTACT_HAS_MALFORMED_STATUS, DOMAIN_HAS_INVALID_ROWS,
    DOMAIN_HAS_MALFORMED_STATUS, HOST_HAS_INVALID_ROWS, HOST_HAS_MALFORMED_STATUS,
};
use crate::escrow::content::object::Kind;
use crate::escrow::index::{Entry, ObjectIndex};
use crate::report::Reported::{ErrorAs, In};
use crate::report::{Findings, Rule, Severity};

pub(crate) static RULES: &[&Rule] = &[
    &DOMAIN_HAS_MISSING_STATUS,
    &HOST_HAS_MISSING_STATUS,
    &CONTACT_HAS_MISSING_STATUS,
    &CONTACT_HAS_MISSING_POSTALINFO,
];

static DOMAIN_HAS_MISSING_STATUS: Rule = Rule {
    code: "RDE_DOMAIN_HAS_MISSING_STATUS",
    severity: Severity::Error,
    statement: "A domain has a status.",
    source: "RFC 5731 §2.3",
    remedy: "Give each domain a row in domainStatuses, with \"ok\" if nothing else.",
    cases: &[In(&integrity::VALUES), In(&rst2::RDE_07)],
};

static HOST_HAS_MISSING_STATUS: Rule = Rule {
    code: "RDE_HOST_HAS_MISSING_STATUS",
    severity: Severity::Error,
    statement: "A host has a status.",
    source: "RFC 5732 §2.3",
    remedy: "Give each host a row in hostStatuses, with \"ok\" if nothing else.",
    cases: &[In(&integrity::VALUES), In(&rst2::RDE_08)],
};

static CONTACT_HAS_MISSING_STATUS: Rule = Rule {
    code: "RDE_CONTACT_HAS_MISSING_STATUS",
    severity: Severity::Error,
    statement: "A contact has a status.",
    source: "RFC 5733 §2.2",
    remedy: "Give each contact a row in contactStatuses, with \"ok\" if nothing else.",
    cases: &[
        In(&integrity::VALUES),
        ErrorAs(&rst2::RDE_09, "RDE_INVALID_CSV"),
    ],
};

static CONTACT_HAS_MISSING_POSTALINFO: Rule = Rule {
    code: "RDE_CONTACT_HAS_MISSING_POSTALINFO",
    severity: Severity::Error,
    statement: "A contact has a name and an address.",
    source: "RFC 9022 §5.3.1.1",
    remedy: "Give each contact a row in contactPostal.",
    cases: &[
        In(&integrity::VALUES),
        ErrorAs(&rst2::RDE_09, "RDE_INVALID_CSV"),
    ],
};

/// The bounds of RFC 9022's schemas.
const MOST_DOMAIN_STATUSES: u8 = 11;
const MOST_OTHER_STATUSES: u8 = 7;
const MOST_ADDRESSES: u8 = 2;

pub(super) struct Occurrences<'a> {
    registry: &'a ObjectIndex,
    /// The keys that several objects have, looked for only once a bound is exceeded.
    shared_keys: OnceCell<HashSet<(Kind, u32)>>,
}

impl<'a> Occurrences<'a> {
    pub fn new(registry: &'a ObjectIndex) -> Self {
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
        if has & flags::ANY_STATUS == 0 {
            fault(no_status, "no status");
        }
        if exceeds(rows.statuses, most_statuses) {
            fault(bad_status, &format!("more than {most_statuses} statuses"));
        }
        if kind == Kind::Contact && has & flags::ANY_POSTAL == 0 {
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
        if has_both(flags::HOST_OBJECTS, flags::HOST_ATTRIBUTES) {
            fault(
                bad_rows,
                "both host objects and host attributes as name servers",
            );
        }
        if has_both(flags::DS_DATA, flags::KEY_ALONE) {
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
