//! The rules that no name, id or ROID stands twice in the registry.

use std::collections::HashMap;

use super::Dataset;
use crate::escrow::cases::{integrity, rst2};
use crate::escrow::content::object::{Field, Kind, Model};
use crate::escrow::index::{Entry, ObjectIndex, Space};
use crate::report::Reported::{ErrorAs, In};
use crate::report::{Findings, Rule, Severity};
use crate::support::words::clip;

pub(crate) static RULES: &[&Rule] = &[
    &DOMAIN_HAS_NON_UNIQUE_NAME,
    &HOST_HAS_NON_UNIQUE_NAME,
    &CONTACT_HAS_NON_UNIQUE_ID,
    &REGISTRAR_HAS_NON_UNIQUE_ID,
    &IDN_TABLE_HAS_NON_UNIQUE_ID,
    &NNDN_HAS_NON_UNIQUE_NAME,
    &NNDN_CONFLICTS_WITH_DOMAIN,
    &DOMAIN_HAS_NON_UNIQUE_ROID,
    &HOST_HAS_NON_UNIQUE_ROID,
    &CONTACT_HAS_NON_UNIQUE_ROID,
    &SPONSOR_AMBIGUOUS,
];

static DOMAIN_HAS_NON_UNIQUE_NAME: Rule = Rule {
    code: "RDE_DOMAIN_HAS_NON_UNIQUE_NAME",
    severity: Severity::Error,
    statement: "No two domains have the same name, whatever its case.",
    source: "RFC 8909 §5.2",
    remedy: "Escrow each object once.",
    cases: &[In(&integrity::UNIQUENESS), In(&rst2::RDE_07)],
};

static HOST_HAS_NON_UNIQUE_NAME: Rule = Rule {
    code: "RDE_HOST_HAS_NON_UNIQUE_NAME",
    severity: Severity::Error,
    statement: "No two hosts have the same name, whatever its case.",
    source: "RFC 8909 §5.2",
    remedy: "Escrow each object once.",
    cases: &[In(&integrity::UNIQUENESS), In(&rst2::RDE_08)],
};

static CONTACT_HAS_NON_UNIQUE_ID: Rule = Rule {
    code: "RDE_CONTACT_HAS_NON_UNIQUE_ID",
    severity: Severity::Error,
    statement: "No two contacts have the same id.",
    source: "RFC 9022 §5.3.1.1",
    remedy: "Escrow each object once.",
    cases: &[In(&integrity::UNIQUENESS), In(&rst2::RDE_09)],
};

static REGISTRAR_HAS_NON_UNIQUE_ID: Rule = Rule {
    code: "RDE_REGISTRAR_HAS_NON_UNIQUE_ID",
    severity: Severity::Error,
    statement: "No two registrars have the same id.",
    source: "RFC 9022 §5.4.1.1",
    remedy: "Escrow each object once.",
    cases: &[In(&integrity::UNIQUENESS), In(&rst2::RDE_10)],
};

static IDN_TABLE_HAS_NON_UNIQUE_ID: Rule = Rule {
    code: "RDE_IDN_TABLE_HAS_NON_UNIQUE_ID",
    severity: Severity::Error,
    statement: "No two IDN tables have the same id.",
    source: "RFC 9022 §5.5.1.1",
    remedy: "Escrow each object once.",
    cases: &[
        In(&integrity::UNIQUENESS),
        ErrorAs(&rst2::RDE_11, "RDE_IDN_OBJECT_INVALID"),
    ],
};

static NNDN_HAS_NON_UNIQUE_NAME: Rule = Rule {
    code: "RDE_NNDN_HAS_NON_UNIQUE_NAME",
    severity: Severity::Error,
    statement: "No two NNDNs have the same name, whatever its case.",
    source: "RFC 8909 §5.2",
    remedy: "Escrow each object once.",
    cases: &[In(&integrity::UNIQUENESS), In(&rst2::RDE_12)],
};

static NNDN_CONFLICTS_WITH_DOMAIN: Rule = Rule {
    code: "RDE_NNDN_CONFLICTS_WITH_DOMAIN",
    severity: Severity::Error,
    statement: "No name is both a domain and an NNDN.",
    source: "RFC 9022 §5.6, §8",
    remedy: "Leave the NNDN out for as long as the domain exists.",
    cases: &[In(&integrity::UNIQUENESS), In(&rst2::RDE_12)],
};

static DOMAIN_HAS_NON_UNIQUE_ROID: Rule = Rule {
    code: "RDE_DOMAIN_HAS_NON_UNIQUE_ROID",
    severity: Severity::Error,
    statement: "A domain's ROID belongs to no other object of any type.",
    source: "RFC 5730 §2.8",
    remedy: "Give every object a ROID of its own.",
    cases: &[In(&integrity::UNIQUENESS), In(&rst2::RDE_07)],
};

static HOST_HAS_NON_UNIQUE_ROID: Rule = Rule {
    code: "RDE_HOST_HAS_NON_UNIQUE_ROID",
    severity: Severity::Error,
    statement: "A host's ROID belongs to no other object of any type.",
    source: "RFC 5730 §2.8",
    remedy: "Give every object a ROID of its own.",
    cases: &[In(&integrity::UNIQUENESS), In(&rst2::RDE_08)],
};

static CONTACT_HAS_NON_UNIQUE_ROID: Rule = Rule {
    code: "RDE_CONTACT_HAS_NON_UNIQUE_ROID",
    severity: Severity::Error,
    statement: "A contact's ROID belongs to no other object of any type.",
    source: "RFC 5730 §2.8",
    remedy: "Give every object a ROID of its own.",
    cases: &[In(&integrity::UNIQUENESS), In(&rst2::RDE_09)],
};

static SPONSOR_AMBIGUOUS: Rule = Rule {
    code: "RDE_REGISTRAR_HAS_NON_UNIQUE_GURID",
    severity: Severity::Error,
    statement: "An IANA id by which an object names its sponsor belongs to one registrar only.",
    source: "RFC 9022 §5.1.2.1.1",
    remedy: "Name the sponsors by fClID.",
    cases: &[
        In(&integrity::UNIQUENESS),
        ErrorAs(&rst2::RDE_10, "RDE_REGISTRAR_HAS_INVALID_GURID"),
    ],
};

pub(super) fn check(dataset: &Dataset<'_>, findings: &mut Findings) {
    let registry = dataset.registry;
    let objects = || registry.objects();
    // The first pass only marks, so that a sound registry costs a byte per key.
    let mut seen: [Vec<u8>; Space::COUNT] = Space::all().map(|space| vec![0; registry.len(space)]);
    let mut any_twice = false;
    let mut registrars = Vec::new();
    for entry in objects() {
        for (space, id, _) in claims(&entry).into_iter().flatten() {
            let times = &mut seen[space.index()][id as usize];
            any_twice |= *times > 0;
            *times = times.saturating_add(1);
        }
        if entry.head.kind == Kind::Registrar {
            registrars.push(entry);
        }
        let name = (entry.head.kind == Kind::Nndn).then(|| registry.name(&entry));
        if let Some(name) = name.filter(|name| registry.has_domain(name)) {
            findings.add_with(&NNDN_CONFLICTS_WITH_DOMAIN, || {
                registry.detail(&entry, None, format!("{} is also a domain", clip(name)))
            });
        }
    }
    check_sponsors(registry, &registrars, findings);
    let mut first: HashMap<(usize, u32), Entry> = HashMap::new();
    for entry in objects().take_while(|_| any_twice) {
        for (space, id, rule) in claims(&entry)
            .into_iter()
            .flatten()
            .filter(|(space, id, _)| seen[space.index()][*id as usize] > 1)
        {
            let Some(first) = first
                .get(&(space.index(), id))
                .copied()
                .or_else(|| first.insert((space.index(), id), entry))
            else {
                continue;
            };
            // Two objects of earlier deposits were reported with the later of those.
            if registry.is_current(&entry) {
                findings.add_with(rule, || {
                    let (text, place) = (
                        clip(registry.text(space, id).trim_start()),
                        place(&first, &entry),
                    );
                    match space {
                        Space::Roid => {
                            let message = format!(
                                "the ROID {text} is also that of {} ({place})",
                                first.head.kind.label(registry.name(&first))
                            );
                            registry.detail(&entry, entry.link(Field::Roid), message)
                        }
                        _ => registry.detail(
                            &entry,
                            None,
                            format!(
                                "{} {text} is escrowed twice (first at {place})",
                                entry.head.kind.noun()
                            ),
                        ),
                    }
                });
            }
        }
    }
}

/// Registrars may share an IANA id, as a registry's own accounts do, unless it alone names a sponsor.
fn check_sponsors(registry: &ObjectIndex, registrars: &[Entry<'_>], findings: &mut Findings) {
    let mut first_by_gurid: HashMap<u32, &Entry> = HashMap::new();
    let mut shared: HashMap<u32, [&Entry; 2]> = HashMap::new();
    for registrar in registrars {
        let Some(gurid) = registrar.link(Field::Gurid) else {
            continue;
        };
        let first = *first_by_gurid.entry(gurid.target).or_insert(registrar);
        if first.head.owner != registrar.head.owner {
            shared.entry(gurid.target).or_insert([first, registrar]);
        }
    }
    let mut objects = registry.objects();
    while !shared.is_empty()
        && let Some(object) = objects.next()
    {
        if let Some(gurid) = object.link(Field::SponsorByGurid)
            && object.link(Field::Sponsor).is_none()
            && let Some([first, second]) = shared.remove(&gurid.target)
        {
            let message = format!(
                "the IANA id {} is also that of {} ({}), yet {} names its sponsor by it",
                clip(registry.text(Space::Gurid, gurid.target)),
                Kind::Registrar.label(registry.name(first)),
                place(first, second),
                object.head.kind.label(registry.name(&object)),
            );
            findings.add(
                &SPONSOR_AMBIGUOUS,
                registry.detail(second, second.link(Field::Gurid), message),
            );
        }
    }
}

/// The key and the ROID that an object must have to itself, each with its rule.
fn claims(entry: &Entry<'_>) -> [Option<(Space, u32, &'static Rule)>; 2] {
    let (key_rule, roid_rule) = match entry.head.kind {
        Kind::Domain => (
            &DOMAIN_HAS_NON_UNIQUE_NAME,
            Some(&DOMAIN_HAS_NON_UNIQUE_ROID),
        ),
        Kind::Host => (&HOST_HAS_NON_UNIQUE_NAME, Some(&HOST_HAS_NON_UNIQUE_ROID)),
        Kind::Contact => (
            &CONTACT_HAS_NON_UNIQUE_ID,
            Some(&CONTACT_HAS_NON_UNIQUE_ROID),
        ),
        Kind::Registrar => (&REGISTRAR_HAS_NON_UNIQUE_ID, None),
        Kind::IdnTable => (&IDN_TABLE_HAS_NON_UNIQUE_ID, None),
        Kind::Nndn => (&NNDN_HAS_NON_UNIQUE_NAME, None),
        Kind::Other => return [None, None],
    };
    let key = match entry.head.kind {
        Kind::Host => entry
            .link(Field::Key)
            .map(|name| (Space::HostName, name.target, key_rule)),
        kind => Some((Space::Key(kind), entry.head.owner, key_rule)),
    };
    [
        key,
        roid_rule.and_then(|rule| Some((Space::Roid, entry.link(Field::Roid)?.target, rule))),
    ]
}

/// Where `entry` stands, as seen from `other`.
fn place(entry: &Entry<'_>, other: &Entry<'_>) -> String {
    let unit = if entry.origin.model == Model::Xml {
        "line"
    } else {
        "row"
    };
    match std::ptr::eq(entry.origin, other.origin) {
        true => format!("{unit} {}", entry.head.line),
        false => format!("{unit} {} of {}", entry.head.line, clip(&entry.origin.name)),
    }
}
