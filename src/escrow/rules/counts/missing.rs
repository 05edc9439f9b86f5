//! The rule that every object is covered by some count in the header.

use std::collections::HashMap;

use super::census::Census;
use super::tally::{Sponsors, Tally};
use crate::escrow::cases::{integrity, rst2};
use crate::escrow::content::metadata::{Count, HEADER, Header, POLICY};
use crate::escrow::content::object::Kind;
use crate::escrow::content::{Manifest, ObjectType};
use crate::escrow::index::{Entry, Sponsor};
use crate::escrow::rules::syntax::is_under;
use crate::report::Reported::In;
use crate::report::{Findings, Rule, Severity};
use crate::support::words::{self, number};

pub(crate) static RULES: &[&Rule] = &[&NOT_COUNTED];

static NOT_COUNTED: Rule = Rule {
    code: "RDE_UNEXPECTED_OBJECT",
    severity: Severity::Error,
    statement: "The header has a count for every object that is present. The header itself and policies need no count.",
    source: "RFC 9022 §5.9",
    remedy: "Add a count for these objects to the header.",
    cases: &[In(&integrity::COUNTS), In(&rst2::RDE_06)],
};

const NO_COUNT: &str = "the header has no count for them";
const OUT_OF_SCOPE: &str = "they are outside the rcdn and registrarId of every count";

/// Objects that the header does not count.
struct Uncounted {
    objects: u64,
    reason: &'static str,
}

pub(super) fn check(census: &Census<'_>, header: &Header, findings: &mut Findings) {
    let dataset = census.dataset;
    for kind in Kind::ALL.into_iter().filter(|kind| *kind != Kind::Other) {
        let Uncounted { objects, reason } = if dataset.index.has_history() {
            uncounted_in_registry(census, header, kind)
        } else {
            uncounted_in_deposit(census, header, kind)
        };
        if objects > 0 {
            let objects = words::count(objects, kind.noun());
            let message = format!("{} holds {objects}, but {reason}", dataset.noun());
            findings.add(&NOT_COUNTED, dataset.manifest.at(header.line, message));
        }
    }
    check_other_objects(dataset.manifest, header, findings);
}

/// In a rebuilt registry, a count of the right kind serves whatever its namespace.
fn uncounted_in_registry(census: &Census<'_>, header: &Header, kind: Kind) -> Uncounted {
    let counts: Vec<&Count> = header
        .counts
        .iter()
        .filter(|count| census.kind_of(count) == Some(kind))
        .collect();
    Uncounted {
        objects: out_of_scope(census, kind, &counts),
        reason: if counts.is_empty() {
            NO_COUNT
        } else {
            OUT_OF_SCOPE
        },
    }
}

/// In a deposit by itself, each type of object needs a count of its own namespace.
fn uncounted_in_deposit(census: &Census<'_>, header: &Header, kind: Kind) -> Uncounted {
    let is_of_kind = |object_type: &&ObjectType| {
        object_type
            .standard
            .is_some_and(|standard| standard.kind == kind)
    };
    let all = census.dataset.manifest.object_types.iter();
    let object_types: Vec<&ObjectType> = all
        .filter(is_of_kind)
        .filter(|object_type| object_type.count > 0)
        .collect();

    let without_count: u64 = object_types
        .iter()
        .filter(|object_type| !has_count(header, object_type))
        .map(|object_type| object_type.count)
        .sum();
    if without_count > 0 || object_types.is_empty() {
        return Uncounted {
            objects: without_count,
            reason: NO_COUNT,
        };
    }
    let is_relevant = |count: &&Count| {
        object_types
            .iter()
            .any(|object_type| object_type.is_named_by(&count.uri))
    };
    let counts: Vec<&Count> = header.counts.iter().filter(is_relevant).collect();
    Uncounted {
        objects: out_of_scope(census, kind, &counts),
        reason: OUT_OF_SCOPE,
    }
}

/// How many objects of a kind fall under the rcdn and registrarId of none of `counts`.
fn out_of_scope(census: &Census<'_>, kind: Kind, counts: &[&Count]) -> u64 {
    if counts.iter().any(|count| !census.is_narrowed(count)) {
        return 0;
    }
    // For both, `None` means all of them.
    let mut registrars_by_rcdn: HashMap<Option<&str>, Vec<Option<&str>>> = HashMap::new();
    for count in counts {
        let registrars = registrars_by_rcdn.entry(census.rcdn(count)).or_default();
        registrars.push(count.registrar.as_deref());
    }
    // Hosts and contacts that no domain uses belong to no rcdn, and so need no such count.
    let has_rcdn = registrars_by_rcdn.keys().any(Option::is_some);
    if has_rcdn && !matches!(kind, Kind::Domain | Kind::Nndn) {
        return 0;
    }
    let index = census.dataset.index;
    if !has_rcdn {
        let registrars = registrars_by_rcdn.remove(&None).unwrap_or_default();
        return Tally::new(index, None).count_others(kind, &registrars);
    }
    let sponsors = Sponsors::new(index);
    let is_covered = |object: &Entry<'_>| {
        registrars_by_rcdn.iter().any(|(rcdn, registrars)| {
            rcdn.is_none_or(|rcdn| is_under(index.name(object), rcdn))
                && (registrars.contains(&None)
                    || registrars.contains(&Some(sponsors.id(Sponsor::of(object)))))
        })
    };
    let uncovered = index
        .objects()
        .filter(|object| object.head.kind == kind && !is_covered(object));
    uncovered.count() as u64
}

/// Checks the EPP parameters, and the objects of extensions.
fn check_other_objects(manifest: &Manifest, header: &Header, findings: &mut Findings) {
    for object_type in &manifest.object_types {
        let needs_count = object_type.standard.is_none()
            && object_type.count > 0
            && !matches!(object_type.namespace.as_str(), HEADER | POLICY);
        if needs_count && !has_count(header, object_type) {
            let message = format!(
                "the deposit holds {} of {}, but {NO_COUNT}",
                number(object_type.count),
                object_type.namespace
            );
            findings.add(&NOT_COUNTED, manifest.at(header.line, message));
        }
    }
}

fn has_count(header: &Header, object_type: &ObjectType) -> bool {
    header
        .counts
        .iter()
        .any(|count| object_type.is_named_by(&count.uri))
}
