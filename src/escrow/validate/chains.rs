//! Orders the deposits of one TLD in time, and cuts them into chains.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::place::{Placed, Slot};
use super::plan::Member;
use crate::escrow::deposit::name::DepositType;
use crate::escrow::deposit::timestamp::Timestamp;

/// What the forms of one deposit have in common.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Identity<'a> {
    /// By the convention, the name says which deposit it is.
    Named(Slot, u64),
    /// The name is free, and the content says it.
    Stated {
        slot: Slot,
        revision: u64,
        id: Option<&'a str>,
        prev_id: Option<&'a str>,
    },
    /// Neither does. Only files of the same name can be the same deposit.
    Unknown(String),
}

/// One deposit, in all the forms and copies in which it was found.
struct Forms<'a> {
    all: Vec<&'a Placed>,
    superseded_by: Option<&'a Placed>,
    /// Where it is sorted within its day.
    watermark: Option<Timestamp>,
}

/// Each chain, and each deposit that belongs to none, in the order of time.
pub(super) fn chains(deposits: &[Placed]) -> Vec<Vec<Member>> {
    let mut chains: Vec<Vec<Member>> = Vec::new();
    // The chain that the next differential deposit continues, and the watermark and id at which it ends.
    let mut open: Option<usize> = None;
    let mut last_watermark: Option<Timestamp> = None;
    let mut last_id: Option<String> = None;
    for forms in in_order(deposits) {
        let placed = forms.all[0];
        let can_be_chained = placed.deposit_type != DepositType::Thin && placed.date.is_some();
        let is_link = can_be_chained && forms.superseded_by.is_none();
        let is_whole = placed.deposit_type.is_whole();
        // A full deposit stays with the chain that ends at its watermark, to be compared with it.
        let restates_chain =
            is_link && last_watermark.is_some() && last_watermark == forms.watermark;
        let index = match open {
            Some(open) if can_be_chained && (!is_whole || restates_chain) => open,
            _ => {
                chains.push(Vec::new());
                chains.len() - 1
            }
        };
        let twin_id = last_id.clone().filter(|_| is_whole && restates_chain);
        if is_link {
            last_id = forms.all.iter().find_map(|form| form.id.clone());
            open = Some(index);
            last_watermark = forms.watermark.filter(|_| !is_whole);
        }
        chains[index].push(Member {
            forms: forms.all.iter().map(|form| form.deposit.clone()).collect(),
            is_whole,
            twin_id,
            superseded_by: forms
                .superseded_by
                .map(|later| later.deposit.subject.clone()),
        });
    }
    chains
}

fn in_order(deposits: &[Placed]) -> Vec<Forms<'_>> {
    let mut groups: Vec<Vec<&Placed>> = Vec::new();
    let mut by_identity: BTreeMap<Identity<'_>, usize> = BTreeMap::new();
    for placed in deposits {
        let index = *by_identity.entry(identity(placed)).or_insert(groups.len());
        if index == groups.len() {
            groups.push(Vec::new());
        }
        groups[index].push(placed);
    }

    let resent: Vec<&Placed> = deposits
        .iter()
        .filter(|placed| placed.revision > 0)
        .collect();
    let mut sorted: Vec<Forms<'_>> = Vec::new();
    for mut all in groups {
        // Of two equal copies the first is examined, so that must be the settled and the fuller one.
        all.sort_by_key(|form| {
            (
                form.deposit.is_arriving,
                Reverse(form.deposit.form.files().len()),
            )
        });
        let later = resent.iter().filter(|other| other.supersedes(all[0]));
        let superseded_by = later
            .max_by_key(|other| (other.revision, other.watermark.is_some()))
            .copied();
        // A revision stands just before the one that supersedes it, whatever its own watermark.
        let watermark = match superseded_by {
            Some(later) => later.watermark,
            None => all.iter().find_map(|form| form.watermark),
        };
        sorted.push(Forms {
            all,
            superseded_by,
            watermark,
        });
    }
    // At the same moment, a differential deposit closes the old chain, and a full one opens the next.
    sorted.sort_by_key(|forms| {
        let Placed {
            date,
            deposit_type,
            revision,
            ..
        } = *forms.all[0];
        (
            date,
            forms.watermark,
            deposit_type.is_whole(),
            deposit_type,
            revision,
        )
    });
    sorted
}

fn identity(placed: &Placed) -> Identity<'_> {
    if placed.deposit.name.is_conventional() {
        Identity::Named(placed.slot(), placed.revision)
    } else if placed.date.is_some() {
        Identity::Stated {
            slot: placed.slot(),
            revision: placed.revision,
            id: placed.id.as_deref(),
            prev_id: placed.prev_id.as_deref(),
        }
    } else {
        Identity::Unknown(placed.deposit.subject.to_lowercase())
    }
}
