//! Picks the chain that a new deposit continues from an archive, which may hold much else.

use chrono::NaiveDate;

use super::place::Placed;
use crate::escrow::config::setup::Setup;
use crate::escrow::deposit::Deposit;
use crate::escrow::deposit::name::DepositType;

#[derive(Default)]
pub(super) struct Predecessors {
    pub links: Vec<Deposit>,
    /// The id of the deposit that ends the chain before the first link, at the same watermark.
    pub twin_id: Option<String>,
}

/// The deposits before `new`, from the last full one on, in the order of time.
///
/// Other TLDs, older chains, later days, superseded revisions and `new` itself are left out. Of
/// several forms of one deposit, one is taken.
pub(super) fn of(new: &Placed, archive: &[Deposit], setup: &Setup) -> Predecessors {
    let Some(today) = new.date else {
        return Predecessors::default();
    };
    let mut earlier: Vec<Placed> = archive
        .iter()
        .map(|deposit| place(deposit, setup))
        .filter(|placed| placed.tld == new.tld && placed.deposit_type != DepositType::Thin)
        .filter(|placed| placed.date.is_some_and(|date| date <= today))
        .collect();
    // A sealed deposit is verified whole before its first lines are read, so older ones go first.
    let first_day = last_day_with_full(&earlier, today);
    earlier.retain(|placed| placed.date >= first_day);
    read_starts_of_shared_days(&mut earlier, today, setup);
    earlier.retain(|placed| precedes(placed, new));

    let mut chain: Vec<&Placed> = earlier
        .iter()
        .filter(|placed| !earlier.iter().any(|other| replaces(other, placed)))
        .collect();
    chain.sort_by_key(|placed| {
        let is_whole = placed.deposit_type.is_whole();
        let is_sealed = placed.deposit.is_sealed();
        (placed.date, placed.watermark, is_whole, is_sealed)
    });
    chain.dedup_by(|one, other| is_named_alike(one, other) && one.watermark == other.watermark);
    let full = chain
        .iter()
        .rposition(|placed| placed.deposit_type.is_whole());
    let (older, links) = chain.split_at(full.unwrap_or(0));
    let twin = older
        .last()
        .filter(|last| !last.deposit_type.is_whole() && last.watermark == links[0].watermark);
    Predecessors {
        links: links.iter().map(|placed| placed.deposit.clone()).collect(),
        twin_id: twin.and_then(|twin| twin.id.clone()),
    }
}

fn place(deposit: &Deposit, setup: &Setup) -> Placed {
    let mut placed = Placed::by_name(deposit.clone());
    if !deposit.name.is_conventional() {
        placed.place_by_content(setup);
    }
    placed
}

fn last_day_with_full(deposits: &[Placed], before: NaiveDate) -> Option<NaiveDate> {
    let full = deposits
        .iter()
        .filter(|placed| placed.deposit_type.is_whole());
    let days = full.filter_map(|placed| placed.date);
    days.filter(|day| *day < before).max()
}

/// Names do not tell the order within a day. The new deposit shares `today`.
fn read_starts_of_shared_days(deposits: &mut [Placed], today: NaiveDate, setup: &Setup) {
    let days: Vec<Option<NaiveDate>> = deposits.iter().map(|placed| placed.date).collect();
    for placed in deposits {
        let is_shared = days.iter().filter(|day| **day == placed.date).count() > 1;
        if placed.watermark.is_none() && (is_shared || placed.date == Some(today)) {
            placed.read_start(setup);
        }
    }
}

/// Whether a deposit comes before `new`, and is not `new` itself or a revision of it.
fn precedes(placed: &Placed, new: &Placed) -> bool {
    if placed.date < new.date {
        return true;
    }
    let has_same_type = placed.deposit_type == new.deposit_type;
    if placed.watermark.is_none() {
        return !has_same_type;
    }
    let is_revision = has_same_type && placed.prev_id == new.prev_id;
    let is_named_by_new = placed.id.is_some() && placed.id == new.prev_id;
    !is_revision && (is_named_by_new || placed.watermark < new.watermark)
}

/// Whether `other` is a later revision of a deposit, or a readable form of an unreadable one.
fn replaces(other: &Placed, placed: &Placed) -> bool {
    let is_only_readable = other.watermark.is_some() && placed.watermark.is_none();
    let is_as_recent = other.date == placed.date
        && other.deposit_type == placed.deposit_type
        && other.revision >= placed.revision;
    other.supersedes(placed) || (is_only_readable && is_as_recent)
}

fn is_named_alike(one: &Placed, other: &Placed) -> bool {
    one.date == other.date
        && one.deposit_type == other.deposit_type
        && one.revision == other.revision
}
