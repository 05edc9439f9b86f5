//! The rules that whatever an object names is in the registry (RFC 9022 §8).

pub(super) mod deletions;
pub(super) mod objects;
pub(super) mod parents;
pub(super) mod registrars;

use super::{ChainFindings, Dataset};
use crate::escrow::content::object::{Field, Kind};
use crate::escrow::deposit::name::DepositType;
use crate::escrow::index::{
    Cause, Entry, FaultyEntries, Link, ObjectIndex, PerName, Space, Totals,
};
use crate::report::Rule;
use crate::support::words::clip;

const KEEP_WHILE_USED: &str = "When you delete or rename an object, update or delete every object that refers to it, in the same deposit.";

/// If more entries than this have faulty references, the next deposit reads the whole registry.
const MOST_REMEMBERED: usize = 100_000;

/// One sort of reference, such as that from a domain to its registrant.
struct Reference {
    /// What a message calls the target.
    role: &'static str,
    /// The rule that the target exists.
    rule: &'static Rule,
}

pub(super) fn check(dataset: &Dataset<'_>, findings: &mut ChainFindings<'_>) {
    let targets = Targets::new(dataset);
    let mut places = Vec::new();
    let check_entry = |entry: Entry<'_>| {
        let mut is_sound = parents::check(dataset, &entry, findings);
        for (link, space) in entry.references() {
            if targets.is_missing(space, link.target) {
                report_missing(dataset, &entry, link, space, findings);
                is_sound = false;
            }
        }
        if !is_sound && places.len() <= MOST_REMEMBERED {
            places.push((entry.place, entry.head.line));
        }
    };
    let index = dataset.index;
    match earlier_suspects(dataset) {
        Some(earlier) => earlier.chain(index.current_entries()).for_each(check_entry),
        None => index.entries().for_each(check_entry),
    }
    // What a thin deposit may lack, a deposit that builds on it may not.
    if places.len() <= MOST_REMEMBERED && !targets.is_thin {
        let tld = dataset.tld.map(str::to_owned);
        findings.remember(FaultyEntries { tld, places });
    }
}

/// The entries of earlier deposits that may be faulty, unless any of them may be.
///
/// If the deposit has removed nothing that is still needed, they are those that were faulty before.
fn earlier_suspects<'a>(dataset: &Dataset<'a>) -> Option<impl Iterator<Item = Entry<'a>>> {
    let index = dataset.index;
    let faulty = dataset.standing.inherited.history.faulty_entries()?;
    if index.totals()?.may_break_references || faulty.tld.as_deref() != dataset.tld {
        return None;
    }
    let places = faulty.places.iter();
    Some(places.filter_map(|(place, line)| index.entry(*place, *line)))
}

fn report_missing(
    dataset: &Dataset<'_>,
    entry: &Entry<'_>,
    link: Link,
    space: Space,
    findings: &mut ChainFindings<'_>,
) {
    let kind = entry.head.kind;
    let Reference { role, rule } = objects::reference(kind, link.field)
        .unwrap_or_else(|| registrars::reference(kind, link.field));
    let index = dataset.index;
    let missing_since = findings.trace(Cause::about(link.target, ("missing", space)));
    let since = missing_since.max(entry.epoch);
    // The reference was sound until this deposit, which has not touched the object that makes it.
    let is_removed = since == index.epoch() && !index.is_current(entry);
    findings.add_since(since, rule, (kind, role, is_removed), || {
        let name = clip(index.text(space, link.target));
        let message = format!("{role} {name} is not in {}", dataset.noun());
        if !is_removed {
            return index.link_detail(entry, link, message);
        }
        let message = format!("{message}: this deposit removes it");
        index
            .link_detail(entry, link, message)
            .help(KEEP_WHILE_USED)
    });
}

/// What references may lead to.
struct Targets<'a> {
    index: &'a ObjectIndex,
    holders: Holders<'a>,
    /// A thin deposit leaves contacts and hosts out by design, and may leave out the IDN tables.
    is_thin: bool,
    has_idn_tables: bool,
}

impl<'a> Targets<'a> {
    fn new(dataset: &Dataset<'a>) -> Self {
        let index = dataset.index;
        Self {
            index,
            holders: index
                .totals()
                .map_or_else(|| Holders::find(index), Holders::Totals),
            is_thin: dataset.deposit_type == DepositType::Thin,
            has_idn_tables: dataset.manifest.count(Kind::IdnTable, None) > 0,
        }
    }

    #[inline]
    fn is_missing(&self, space: Space, id: u32) -> bool {
        match space {
            Space::Key(Kind::Contact | Kind::Host) | Space::HostName if self.is_thin => false,
            Space::Key(Kind::IdnTable) if self.is_thin && !self.has_idn_tables => false,
            Space::Key(kind) => !self.index.has(kind, id),
            Space::HostName | Space::Gurid => !self.holders.has(space, id),
            // This space holds only the objects' own ROIDs.
            Space::Roid => false,
        }
    }
}

/// Tells which host names belong to a host, and which IANA ids to a registrar.
enum Holders<'a> {
    Totals(&'a Totals),
    Found(Box<PerName<bool>>),
}

impl Holders<'_> {
    fn find(index: &ObjectIndex) -> Self {
        let mut is_held = PerName::new(index, false);
        for object in index.objects() {
            let (field, space) = match object.head.kind {
                Kind::Host => (Field::Key, Space::HostName),
                Kind::Registrar => (Field::Gurid, Space::Gurid),
                _ => continue,
            };
            if let Some(name) = object.link(field) {
                *is_held.get_mut(space, name.target) = true;
            }
        }
        Self::Found(Box::new(is_held))
    }

    fn has(&self, space: Space, id: u32) -> bool {
        match self {
            Self::Totals(totals) => totals.holders(space, id) > 0,
            Self::Found(is_held) => is_held.get(space, id),
        }
    }
}
