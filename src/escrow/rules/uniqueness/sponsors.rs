//! The rule that an IANA id which names a sponsor belongs to one registrar.
//!
//! Otherwise registrars may share an IANA id, as a registry's own accounts do.

use std::collections::HashMap;

use super::place;
use crate::escrow::cases::{integrity, rst2};
use crate::escrow::content::object::Field;
use crate::escrow::index::{Cause, Entry, Link, ObjectIndex, Space, Totals};
use crate::escrow::rules::ChainFindings;
use crate::report::Reported::{ErrorAs, In};
use crate::report::{Rule, Severity};
use crate::support::words::clip;

pub(crate) static RULES: &[&Rule] = &[&SPONSOR_AMBIGUOUS];

static SPONSOR_AMBIGUOUS: Rule = Rule {
    code: "RDE_REGISTRAR_HAS_NON_UNIQUE_GURID",
    severity: Severity::Error,
    statement: "If an object names its sponsor by IANA id, only one registrar has that IANA id.",
    source: "RFC 9022 §5.1.2.1.1",
    remedy: "Name the sponsoring registrar with fClID, not with fGurid.",
    cases: &[
        In(&integrity::UNIQUENESS),
        ErrorAs(&rst2::RDE_10, "RDE_REGISTRAR_HAS_INVALID_GURID"),
    ],
};

/// The first two registrars with one IANA id.
struct SharedGurid<'a> {
    first: Entry<'a>,
    second: Entry<'a>,
    /// Where the second one states it.
    link: Link,
}

/// Reports each shared IANA id once, with the first object that names its sponsor by it alone.
pub(super) fn check(
    index: &ObjectIndex,
    registrars: &[Entry<'_>],
    findings: &mut ChainFindings<'_>,
) {
    let mut unreported = shared_gurids(registrars);
    for object in index.objects() {
        if unreported.is_empty() {
            break;
        }
        if let Some(gurid) = object.link(Field::SponsorByGurid)
            && object.link(Field::Sponsor).is_none()
            && let Some(shared) = unreported.remove(&gurid.target)
        {
            let message = format!(
                "the IANA id {} is also used by {} ({}), but {} names its sponsor by that id",
                clip(index.text(Space::Gurid, gurid.target)),
                index.label(&shared.first),
                place(&shared.first, &shared.second),
                index.label(&object),
            );
            let detail = index.link_detail(&shared.second, shared.link, message);
            let onset = findings.trace(Cause::about(gurid.target, SPONSOR_AMBIGUOUS.code));
            let since = onset.max(shared.second.epoch);
            findings.add_since(since, &SPONSOR_AMBIGUOUS, (), || detail);
        }
    }
}

/// Whether several registrars share an IANA id by which some object names its sponsor.
pub(super) fn may_be_ambiguous(index: &ObjectIndex, totals: &Totals) -> bool {
    let mut gurids = 0..index.len(Space::Gurid) as u32;
    gurids.any(|id| totals.holders(Space::Gurid, id) > 1 && totals.references(Space::Gurid, id) > 0)
}

fn shared_gurids<'a>(registrars: &[Entry<'a>]) -> HashMap<u32, SharedGurid<'a>> {
    let mut first_by_gurid = HashMap::new();
    let mut shared = HashMap::new();
    for &registrar in registrars {
        let Some(link) = registrar.link(Field::Gurid) else {
            continue;
        };
        let first = *first_by_gurid.entry(link.target).or_insert(registrar);
        if first.head.owner != registrar.head.owner {
            shared.entry(link.target).or_insert(SharedGurid {
                first,
                second: registrar,
                link,
            });
        }
    }
    shared
}
