//! Compares a full deposit with the registry that the chain before it has rebuilt.
//!
//! Where both have the same watermark, they describe the same registry. A difference means that the
//! differential deposits miss changes, so that a registry rebuilt from them would be wrong.

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use crate::escrow::cases::integrity;
use crate::escrow::content::object::{Field, Kind, Model};
use crate::escrow::index::{Chain, Entry, Flags, ObjectIndex, Space};
use crate::report::Reported::In;
use crate::report::{Detail, Findings, Rule, Severity};

pub(crate) static RULES: &[&Rule] = &[&FULL_DIFFERS_FROM_CHAIN];

static FULL_DIFFERS_FROM_CHAIN: Rule = Rule {
    code: "RDE_FULL_DIFFERS_FROM_CHAIN",
    severity: Severity::Warning,
    statement: "A full deposit matches the registry rebuilt from the earlier deposits, if both have the same watermark. They have the same objects, ROIDs, sponsors, contacts, name servers and statuses.",
    source: "RFC 8909 §5.2",
    remedy: "Find out why the differential deposits miss this change. A registry rebuilt from them would be wrong.",
    cases: &[In(&integrity::CHAIN)],
};

/// The references that are compared. Who last updated an object may change without a new deposit of it.
const COMPARED: [Field; 7] = [
    Field::Roid,
    Field::Sponsor,
    Field::SponsorByGurid,
    Field::Registrant,
    Field::Contact,
    Field::HostByName,
    Field::HostByRoid,
];

/// These change with the time or with other objects, and not with the object itself.
const NOT_COMPARED: Flags = Flags::EXPIRED
    .union(Flags::STATUS_LINKED)
    .union(Flags::STATUS_OK);

/// What the index knows of an object, in a form that does not depend on the order of its rows.
#[derive(Clone, Copy, Default, PartialEq)]
struct Digest {
    /// The sum of the hashes of its references.
    references: u64,
    flags: Flags,
}

/// An object of the rebuilt registry.
struct Rebuilt {
    digest: Digest,
    model: Model,
}

/// `rebuilt` and `full` are the chains whose last deposits have the same watermark.
pub(crate) fn check(rebuilt: &Chain, full: &Chain, findings: &mut Findings) {
    let Some(last) = rebuilt.last() else { return };
    if rebuilt.domains().is_none() || full.domains().is_none() {
        return;
    }
    for kind in Kind::ALL.into_iter().filter(|kind| *kind != Kind::Other) {
        check_kind(kind, &rebuilt.index, &full.index, &last.subject, findings);
    }
}

fn check_kind(
    kind: Kind,
    rebuilt: &ObjectIndex,
    full: &ObjectIndex,
    last: &str,
    findings: &mut Findings,
) {
    let noun = kind.noun();
    let rebuilt_digests = digests(kind, rebuilt);
    let mut unmatched: HashMap<&str, Rebuilt> = HashMap::new();
    for entry in objects(kind, rebuilt) {
        let object = Rebuilt {
            digest: rebuilt_digests[entry.head.owner as usize],
            model: entry.origin.model,
        };
        unmatched.insert(rebuilt.name(&entry), object);
    }

    let full_digests = digests(kind, full);
    for entry in objects(kind, full) {
        let digest = full_digests[entry.head.owner as usize];
        let difference = match unmatched.remove(full.name(&entry)) {
            None => "is not in",
            // The two models name hosts and sponsors in different ways.
            Some(other) if other.model == entry.origin.model && other.digest != digest => {
                "has different references or statuses in"
            }
            Some(_) => continue,
        };
        findings.add_of_kind(&FULL_DIFFERS_FROM_CHAIN, (kind, difference), || {
            let message = format!("the {noun} {difference} the registry as rebuilt up to {last}, which has the same watermark");
            full.detail(&entry, message)
        });
    }

    for entry in objects(kind, rebuilt).filter(|entry| unmatched.contains_key(rebuilt.name(entry)))
    {
        findings.add_of_kind(&FULL_DIFFERS_FROM_CHAIN, kind, || {
            let message = format!("the deposit lacks a {noun} that is in the registry as rebuilt up to {last}, which has the same watermark");
            Detail::new(message).object(rebuilt.label(&entry))
        });
    }
}

fn objects(kind: Kind, index: &ObjectIndex) -> impl Iterator<Item = Entry<'_>> {
    index.objects().filter(move |entry| entry.head.kind == kind)
}

/// The digest of each object of a kind, by its number.
fn digests(kind: Kind, index: &ObjectIndex) -> Vec<Digest> {
    let hasher = BuildHasherDefault::<DefaultHasher>::default();
    let mut digests = vec![Digest::default(); index.len(Space::Key(kind))];
    for entry in index.entries().filter(|entry| entry.head.kind == kind) {
        let digest = &mut digests[entry.head.owner as usize];
        digest.flags |= entry.head.flags.difference(NOT_COMPARED);
        for link in entry.links().filter(|link| COMPARED.contains(&link.field)) {
            if let Some(space) = Space::of(kind, link.field) {
                let hash = hasher.hash_one((link.field as u8, index.text(space, link.target)));
                digest.references = digest.references.wrapping_add(hash);
            }
        }
    }
    digests
}
