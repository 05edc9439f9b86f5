//! The rules that no name, id or ROID stands twice in the registry.

pub(super) mod sponsors;

use std::collections::{HashMap, HashSet};

use crate::escrow::cases::{integrity, rst2};
use crate::escrow::content::object::{Field, Kind, Model};
use crate::escrow::index::{Cause, Entry, History, ObjectIndex, PerName, Space, Totals};
use crate::escrow::rules::ChainFindings;
use crate::report::Reported::{ErrorAs, In};
use crate::report::{Detail, Rule, Severity};
use crate::support::words::clip;

pub(crate) static RULES: &[&Rule] = &[
    &DOMAIN_HAS_NON_UNIQUE_NAME,
    &HOST_HAS_NON_UNIQUE_NAME,
    &CONTACT_HAS_NON_UNIQUE_ID,
    &REGISTRAR_HAS_NON_UNIQUE_ID,
    &IDN_TABLE_HAS_NON_UNIQUE_ID,
    &NNDN_HAS_NON_UNIQUE_NAME,
    &DOMAIN_HAS_NON_UNIQUE_ROID,
    &HOST_HAS_NON_UNIQUE_ROID,
    &CONTACT_HAS_NON_UNIQUE_ROID,
    &NNDN_CONFLICTS_WITH_DOMAIN,
];

pub(super) fn check(index: &ObjectIndex, history: &History, findings: &mut ChainFindings<'_>) {
    if let Some(totals) = index.totals()
        && is_sound_by_totals(index, totals, history)
    {
        return;
    }

    // This pass only counts, so that a sound registry costs a byte per name.
    let mut uses = PerName::new(index, 0u8);
    let mut has_duplicates = false;
    let mut registrars = Vec::new();
    for object in index.objects() {
        for identifier in identifiers(&object) {
            let times = uses.get_mut(identifier.space, identifier.id);
            has_duplicates |= *times > 0;
            *times = times.saturating_add(1);
        }
        match object.head.kind {
            Kind::Registrar => registrars.push(object),
            Kind::Nndn => check_nndn(index, &object, findings),
            _ => {}
        }
    }
    sponsors::check(index, &registrars, findings);
    if has_duplicates {
        report_duplicates(index, &uses, findings);
    }
}

/// Whether the totals show that a pass over the whole registry would find nothing.
fn is_sound_by_totals(index: &ObjectIndex, totals: &Totals, history: &History) -> bool {
    // An object replaces one of an earlier deposit that has its key.
    let mut keys = HashSet::new();
    let mut is_unique = |Identifier { space, id, .. }: Identifier| match space {
        Space::Key(_) => keys.insert((space, id)),
        _ => totals.holders(space, id) == 1,
    };
    let has_namesake = |object: &Entry<'_>| match object.head.kind {
        Kind::Domain => index.has_named(Kind::Nndn, index.name(object)),
        Kind::Nndn => index.has_domain(index.name(object)),
        _ => false,
    };
    let mut objects = index.current_objects();
    objects.all(|object| identifiers(&object).all(&mut is_unique) && !has_namesake(&object))
        && !history.has_any_like(Cause::new(NNDN_CONFLICTS_WITH_DOMAIN.code))
        && !sponsors::may_be_ambiguous(index, totals)
}

const ESCROW_ONCE: &str = "Escrow each object once.";
const OWN_ROID: &str = "Give every object a ROID of its own.";

static DOMAIN_HAS_NON_UNIQUE_NAME: Rule = Rule {
    code: "RDE_DOMAIN_HAS_NON_UNIQUE_NAME",
    severity: Severity::Error,
    statement: "No two domains have the same name, ignoring case.",
    source: "RFC 8909 §5.2",
    remedy: ESCROW_ONCE,
    cases: &[In(&integrity::UNIQUENESS), In(&rst2::RDE_07)],
};

static HOST_HAS_NON_UNIQUE_NAME: Rule = Rule {
    code: "RDE_HOST_HAS_NON_UNIQUE_NAME",
    severity: Severity::Error,
    statement: "No two hosts have the same name, ignoring case.",
    source: "RFC 8909 §5.2",
    remedy: ESCROW_ONCE,
    cases: &[In(&integrity::UNIQUENESS), In(&rst2::RDE_08)],
};

static CONTACT_HAS_NON_UNIQUE_ID: Rule = Rule {
    code: "RDE_CONTACT_HAS_NON_UNIQUE_ID",
    severity: Severity::Error,
    statement: "No two contacts have the same id.",
    source: "RFC 9022 §5.3.1.1",
    remedy: ESCROW_ONCE,
    cases: &[In(&integrity::UNIQUENESS), In(&rst2::RDE_09)],
};

static REGISTRAR_HAS_NON_UNIQUE_ID: Rule = Rule {
    code: "RDE_REGISTRAR_HAS_NON_UNIQUE_ID",
    severity: Severity::Error,
    statement: "No two registrars have the same id.",
    source: "RFC 9022 §5.4.1.1",
    remedy: ESCROW_ONCE,
    cases: &[In(&integrity::UNIQUENESS), In(&rst2::RDE_10)],
};

static IDN_TABLE_HAS_NON_UNIQUE_ID: Rule = Rule {
    code: "RDE_IDN_TABLE_HAS_NON_UNIQUE_ID",
    severity: Severity::Error,
    statement: "No two IDN tables have the same id.",
    source: "RFC 9022 §5.5.1.1",
    remedy: ESCROW_ONCE,
    cases: &[
        In(&integrity::UNIQUENESS),
        ErrorAs(&rst2::RDE_11, "RDE_IDN_OBJECT_INVALID"),
    ],
};

static NNDN_HAS_NON_UNIQUE_NAME: Rule = Rule {
    code: "RDE_NNDN_HAS_NON_UNIQUE_NAME",
    severity: Severity::Error,
    statement: "No two NNDNs have the same name, ignoring case.",
    source: "RFC 8909 §5.2",
    remedy: ESCROW_ONCE,
    cases: &[In(&integrity::UNIQUENESS), In(&rst2::RDE_12)],
};

static DOMAIN_HAS_NON_UNIQUE_ROID: Rule = Rule {
    code: "RDE_DOMAIN_HAS_NON_UNIQUE_ROID",
    severity: Severity::Error,
    statement: "A domain's ROID belongs to no other object of any type.",
    source: "RFC 5730 §2.8",
    remedy: OWN_ROID,
    cases: &[In(&integrity::UNIQUENESS), In(&rst2::RDE_07)],
};

static HOST_HAS_NON_UNIQUE_ROID: Rule = Rule {
    code: "RDE_HOST_HAS_NON_UNIQUE_ROID",
    severity: Severity::Error,
    statement: "A host's ROID belongs to no other object of any type.",
    source: "RFC 5730 §2.8",
    remedy: OWN_ROID,
    cases: &[In(&integrity::UNIQUENESS), In(&rst2::RDE_08)],
};

static CONTACT_HAS_NON_UNIQUE_ROID: Rule = Rule {
    code: "RDE_CONTACT_HAS_NON_UNIQUE_ROID",
    severity: Severity::Error,
    statement: "A contact's ROID belongs to no other object of any type.",
    source: "RFC 5730 §2.8",
    remedy: OWN_ROID,
    cases: &[In(&integrity::UNIQUENESS), In(&rst2::RDE_09)],
};

/// A name, id or ROID that one object must have to itself.
struct Identifier {
    space: Space,
    id: u32,
    rule: &'static Rule,
}

fn identifiers(object: &Entry<'_>) -> impl Iterator<Item = Identifier> {
    let kind = object.head.kind;
    let key = |rule| {
        Some(Identifier {
            space: Space::Key(kind),
            id: object.head.owner,
            rule,
        })
    };
    let linked = |field, space, rule| {
        let id = object.link(field)?.target;
        Some(Identifier { space, id, rule })
    };
    let host_name = |rule| linked(Field::Key, Space::HostName, rule);
    let roid = |rule| linked(Field::Roid, Space::Roid, rule);
    let identifiers = match kind {
        Kind::Domain => [
            key(&DOMAIN_HAS_NON_UNIQUE_NAME),
            roid(&DOMAIN_HAS_NON_UNIQUE_ROID),
        ],
        Kind::Host => [
            host_name(&HOST_HAS_NON_UNIQUE_NAME),
            roid(&HOST_HAS_NON_UNIQUE_ROID),
        ],
        Kind::Contact => [
            key(&CONTACT_HAS_NON_UNIQUE_ID),
            roid(&CONTACT_HAS_NON_UNIQUE_ROID),
        ],
        Kind::Registrar => [key(&REGISTRAR_HAS_NON_UNIQUE_ID), None],
        Kind::IdnTable => [key(&IDN_TABLE_HAS_NON_UNIQUE_ID), None],
        Kind::Nndn => [key(&NNDN_HAS_NON_UNIQUE_NAME), None],
        Kind::Other => [None, None],
    };
    identifiers.into_iter().flatten()
}

/// Reports each use of an identifier but the first.
fn report_duplicates(index: &ObjectIndex, uses: &PerName<u8>, findings: &mut ChainFindings<'_>) {
    let mut first_users: HashMap<(Space, u32), Entry<'_>> = HashMap::new();
    for object in index.objects() {
        for identifier in identifiers(&object) {
            let Identifier { space, id, rule } = identifier;
            if uses.get(space, id) == 1 {
                continue;
            }
            let Some(first) = first_users.get(&(space, id)) else {
                first_users.insert((space, id), object);
                continue;
            };
            // Two objects of earlier deposits were reported with the later of those deposits.
            if index.is_current(&object) {
                findings.own.add_with(rule, || {
                    describe_duplicate(index, &identifier, first, &object)
                });
            }
        }
    }
}

fn describe_duplicate(
    index: &ObjectIndex,
    identifier: &Identifier,
    first: &Entry<'_>,
    second: &Entry<'_>,
) -> Detail {
    let text = clip(index.text(identifier.space, identifier.id).trim_start());
    let place = place(first, second);
    if identifier.space == Space::Roid
        && let Some(roid) = second.link(Field::Roid)
    {
        let owner = index.label(first);
        let message = format!("the ROID {text} is also used by {owner} ({place})");
        return index.link_detail(second, roid, message);
    }
    let noun = second.head.kind.noun();
    let message = format!("{noun} {text} is escrowed twice (first at {place})");
    index.detail(second, message)
}

static NNDN_CONFLICTS_WITH_DOMAIN: Rule = Rule {
    code: "RDE_NNDN_CONFLICTS_WITH_DOMAIN",
    severity: Severity::Error,
    statement: "No name is both a domain and an NNDN.",
    source: "RFC 9022 §5.6, §8",
    remedy: "Leave the NNDN out for as long as the domain exists.",
    cases: &[In(&integrity::UNIQUENESS), In(&rst2::RDE_12)],
};

fn check_nndn(index: &ObjectIndex, nndn: &Entry<'_>, findings: &mut ChainFindings<'_>) {
    let name = index.name(nndn);
    if index.has_domain(name) {
        let onset = findings.trace(Cause::about(
            nndn.head.owner,
            NNDN_CONFLICTS_WITH_DOMAIN.code,
        ));
        findings.add_since(
            onset.max(nndn.epoch),
            &NNDN_CONFLICTS_WITH_DOMAIN,
            (),
            || index.detail(nndn, format!("{} is also a domain", clip(name))),
        );
    }
}

/// The line or row of `entry`, with the name of its file unless `seen_from` is in that file too.
fn place(entry: &Entry<'_>, seen_from: &Entry<'_>) -> String {
    let unit = match entry.origin.model {
        Model::Xml => "line",
        Model::Csv => "row",
    };
    if std::ptr::eq(entry.origin, seen_from.origin) {
        format!("{unit} {}", entry.head.line)
    } else {
        format!("{unit} {} of {}", entry.head.line, clip(&entry.origin.name))
    }
}
