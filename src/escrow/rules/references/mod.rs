//! The rules that whatever an object names is in the registry (RFC 9022 §8).

pub(super) mod deletions;
pub(super) mod objects;
pub(super) mod parents;
pub(super) mod registrars;

use super::{ChainFindings, Dataset};
use crate::escrow::content::object::{Field, Kind};
use crate::escrow::deposit::name::DepositType;
use crate::escrow::index::{Cause, Entry, Link, ObjectIndex, Space};
use crate::report::Rule;
use crate::support::words::clip;

const KEEP_WHILE_USED: &str =
    "When an object is deleted or renamed, update or delete all that names it in the same deposit.";

/// One sort of reference, such as that from a domain to its registrant.
struct Reference {
    /// What a message calls the target.
    role: &'static str,
    /// The rule that the target exists.
    rule: &'static Rule,
}

pub(super) fn check(dataset: &Dataset<'_>, findings: &mut ChainFindings<'_>) {
    let targets = Targets::new(dataset);
    for entry in dataset.index.entries() {
        parents::check(dataset, &entry, findings);
        for link in entry.links() {
            // These are the object's own names, and refer to nothing.
            if matches!(link.field, Field::Key | Field::Roid | Field::Gurid) {
                continue;
            }
            if let Some(space) = Space::of(entry.head.kind, link.field)
                && targets.is_missing(space, link.target)
            {
                report_missing(dataset, &entry, link, space, findings);
            }
        }
    }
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
    /// For each host name, whether a host has it.
    host_names: Vec<bool>,
    /// For each IANA id, whether a registrar has it.
    gurids: Vec<bool>,
    /// A thin deposit leaves contacts and hosts out by design, and may leave out the IDN tables.
    is_thin: bool,
    has_idn_tables: bool,
}

impl<'a> Targets<'a> {
    fn new(dataset: &Dataset<'a>) -> Self {
        let index = dataset.index;
        let mut host_names = vec![false; index.len(Space::HostName)];
        let mut gurids = vec![false; index.len(Space::Gurid)];
        for object in index.objects() {
            if object.head.kind == Kind::Host
                && let Some(name) = object.link(Field::Key)
            {
                host_names[name.target as usize] = true;
            }
            if object.head.kind == Kind::Registrar
                && let Some(gurid) = object.link(Field::Gurid)
            {
                gurids[gurid.target as usize] = true;
            }
        }
        Self {
            index,
            host_names,
            gurids,
            is_thin: dataset.deposit_type == DepositType::Thin,
            has_idn_tables: dataset.manifest.count(Kind::IdnTable, None) > 0,
        }
    }

    fn is_missing(&self, space: Space, id: u32) -> bool {
        match space {
            Space::Key(Kind::Contact | Kind::Host) | Space::HostName if self.is_thin => false,
            Space::Key(Kind::IdnTable) if self.is_thin && !self.has_idn_tables => false,
            Space::Key(kind) => !self.index.has(kind, id),
            Space::HostName => !self.host_names[id as usize],
            Space::Gurid => !self.gurids[id as usize],
            // This space holds only the objects' own ROIDs.
            Space::Roid => false,
        }
    }
}
