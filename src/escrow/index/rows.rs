//! Joins each object of the current deposit with its child rows.

use super::flags::Flags;
use super::log::Entry;
use super::objects::ObjectIndex;
use super::space::Space;
use crate::escrow::content::object::Kind;

/// An object, with what its child rows say of it. An XML object has no child rows.
pub(crate) struct WholeObject<'a> {
    pub entry: Entry<'a>,
    /// Its own flags, and those of all its rows.
    pub flags: Flags,
    pub rows: RowCounts,
}

/// How many child rows an object has of each sort that the XML model bounds, up to 255.
#[derive(Clone, Copy, Default)]
pub(crate) struct RowCounts {
    pub statuses: u8,
    pub addresses: u8,
    pub transfers: u8,
    pub disclosures: u8,
}

/// The child rows of one object.
#[derive(Clone, Copy, Default)]
struct Children {
    flags: Flags,
    counts: RowCounts,
}

impl ObjectIndex {
    /// The objects of the current deposit. Each call passes over all of its rows.
    pub fn whole_objects(&self) -> impl Iterator<Item = WholeObject<'_>> {
        let mut children_by_kind: [Vec<Children>; Kind::ALL.len()] = Default::default();
        for Entry { head, .. } in self.log.child_rows(self.epoch) {
            let children = &mut children_by_kind[head.kind as usize];
            children.resize(self.len(Space::Key(head.kind)), Children::default());
            children[head.owner as usize].add(head.flags);
        }
        self.current_objects().map(move |entry| {
            let of_kind = &children_by_kind[entry.head.kind as usize];
            let children = of_kind
                .get(entry.head.owner as usize)
                .copied()
                .unwrap_or_default();
            WholeObject {
                entry,
                flags: entry.head.flags.merge(children.flags),
                rows: children.counts,
            }
        })
    }
}

impl WholeObject<'_> {
    pub fn kind(&self) -> Kind {
        self.entry.head.kind
    }
}

impl Children {
    fn add(&mut self, row: Flags) {
        self.flags = self.flags.merge(row);
        let counts = &mut self.counts;
        // A status is repeated for each RGP status, so such rows do not tell how many there are.
        if row.intersects(Flags::ANY_STATUS) && !row.contains(Flags::RGP_STATUS) {
            counts.statuses = counts.statuses.saturating_add(1);
        }
        if row.intersects(Flags::ANY_POSTAL) {
            counts.addresses = counts.addresses.saturating_add(1);
        }
        if row.contains(Flags::TRANSFER) {
            counts.transfers = counts.transfers.saturating_add(1);
        }
        if row.contains(Flags::DISCLOSURE) {
            counts.disclosures = counts.disclosures.saturating_add(1);
        }
    }
}
