//! The rules that a CSV object has as many child rows as the XML model has elements for.

use std::cell::OnceCell;
use std::collections::HashSet;

use crate::escrow::cases::{integrity, rst2};
use crate::escrow::content::csv::xml_model::{
    CONTACT_HAS_INVALID_ROWS, CONTACT_HAS_MALFORMED_STATUS, DOMAIN_HAS_INVALID_ROWS,
    DOMAIN_HAS_MALFORMED_STATUS, HOST_HAS_INVALID_ROWS, HOST_HAS_MALFORMED_STATUS,
};
use crate::escrow::content::object::Kind;
use crate::escrow::index::{Entry, Flags, ObjectIndex, WholeObject};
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
    remedy: "Give each domain a row in domainStatuses. Use \"ok\" if it has no other status.",
    cases: &[In(&integrity::VALUES), In(&rst2::RDE_07)],
};

static HOST_HAS_MISSING_STATUS: Rule = Rule {
    code: "RDE_HOST_HAS_MISSING_STATUS",
    severity: Severity::Error,
    statement: "A host has a status.",
    source: "RFC 5732 §2.3",
    remedy: "Give each host a row in hostStatuses. Use \"ok\" if it has no other status.",
    cases: &[In(&integrity::VALUES), In(&rst2::RDE_08)],
};

static CONTACT_HAS_MISSING_STATUS: Rule = Rule {
    code: "RDE_CONTACT_HAS_MISSING_STATUS",
    severity: Severity::Error,
    statement: "A contact has a status.",
    source: "RFC 5733 §2.2",
    remedy: "Give each contact a row in contactStatuses. Use \"ok\" if it has no other status.",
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

// These are the bounds of RFC 9022's schemas.
const MOST_DOMAIN_STATUSES: u8 = 11;
const MOST_OTHER_STATUSES: u8 = 7;
const MOST_ADDRESSES: u8 = 2;

/// The rules and bounds that differ between kinds of object.
struct KindRules {
    missing_status: &'static Rule,
    malformed_status: &'static Rule,
    invalid_rows: &'static Rule,
    most_statuses: u8,
}

impl KindRules {
    fn of(kind: Kind) -> Option<Self> {
        match kind {
            Kind::Domain => Some(Self {
                missing_status: &DOMAIN_HAS_MISSING_STATUS,
                malformed_status: &DOMAIN_HAS_MALFORMED_STATUS,
                invalid_rows: &DOMAIN_HAS_INVALID_ROWS,
                most_statuses: MOST_DOMAIN_STATUSES,
            }),
            Kind::Host => Some(Self {
                missing_status: &HOST_HAS_MISSING_STATUS,
                malformed_status: &HOST_HAS_MALFORMED_STATUS,
                invalid_rows: &HOST_HAS_INVALID_ROWS,
                most_statuses: MOST_OTHER_STATUSES,
            }),
            Kind::Contact => Some(Self {
                missing_status: &CONTACT_HAS_MISSING_STATUS,
                malformed_status: &CONTACT_HAS_MALFORMED_STATUS,
                invalid_rows: &CONTACT_HAS_INVALID_ROWS,
                most_statuses: MOST_OTHER_STATUSES,
            }),
            _ => None,
        }
    }
}

/// Checks the child rows of the current deposit's objects.
pub(super) struct Occurrences<'a> {
    index: &'a ObjectIndex,
    /// The keys that several objects have. They are looked for only once a bound is exceeded.
    shared_keys: OnceCell<HashSet<(Kind, u32)>>,
}

impl<'a> Occurrences<'a> {
    pub fn new(index: &'a ObjectIndex) -> Self {
        Self {
            index,
            shared_keys: OnceCell::new(),
        }
    }

    pub fn check(&self, object: &WholeObject<'_>, findings: &mut Findings) {
        let WholeObject { entry, flags, rows } = object;
        let kind = object.kind();
        let Some(rules) = KindRules::of(kind) else {
            return;
        };
        let mut report = |rule: &'static Rule, what: &str| {
            findings.add_of_kind(rule, what, || {
                let message = format!("the {} has {what}", kind.noun());
                self.index.detail(entry, message)
            });
        };
        // Objects with one key share their rows. That is reported as a duplicate, and not here.
        let exceeds = |number: u8, most: u8| number > most && !self.shares_its_key(entry);

        if !flags.intersects(Flags::ANY_STATUS) {
            report(rules.missing_status, "no status");
        }
        if exceeds(rows.statuses, rules.most_statuses) {
            let what = format!("more than {} statuses", rules.most_statuses);
            report(rules.malformed_status, &what);
        }
        if kind == Kind::Contact && !flags.intersects(Flags::ANY_POSTAL) {
            report(&CONTACT_HAS_MISSING_POSTALINFO, "no name and address");
        }
        let mut invalid_rows = |what: &str| report(rules.invalid_rows, what);
        if exceeds(rows.addresses, MOST_ADDRESSES) {
            invalid_rows("more than two addresses");
        }
        if exceeds(rows.transfers, 1) {
            invalid_rows("more than one transfer, but only the last may be escrowed");
        }
        if exceeds(rows.disclosures, 1) {
            invalid_rows("more than one row of disclosure preferences");
        }
        if flags.contains(Flags::HOST_OBJECTS | Flags::HOST_ATTRIBUTES) {
            invalid_rows("both host objects and host attributes as name servers");
        }
        if flags.contains(Flags::DS_DATA | Flags::KEY_ALONE) {
            invalid_rows("both DS records and keys without a DS record");
        }
    }

    fn shares_its_key(&self, object: &Entry<'_>) -> bool {
        let key = |object: &Entry<'_>| (object.head.kind, object.head.owner);
        let shared_keys = self.shared_keys.get_or_init(|| {
            let mut seen = HashSet::new();
            let keys = self.index.current_objects().map(|other| key(&other));
            keys.filter(|key| !seen.insert(*key)).collect()
        });
        shared_keys.contains(&key(object))
    }
}
