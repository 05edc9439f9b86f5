//! Puts deposits into chains: per TLD, in the order of time, from each full deposit on.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use chrono::NaiveDate;

use super::place::{Placed, Slot};
use crate::escrow::config::tld_config::TldConfig;
use crate::escrow::deposit::Deposit;
use crate::escrow::deposit::name::DepositType;
use crate::escrow::deposit::timestamp::Timestamp;
use crate::escrow::examine::peek::{Until, peek};
use crate::support::outfile::folder_of;

/// Deposits that are examined in order, each on top of the links before it.
pub(crate) struct Job {
    pub series: Series,
    pub members: Vec<Member>,
}

/// Which deposits belong together, as those of one registry.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Series {
    pub tld: Option<String>,
    /// Whether these are plain files where sealed deposits are due. Anyone can forge a plain file,
    /// so it must not supersede a sealed deposit, or be built on by one.
    pub lacks_seal: bool,
}

pub(crate) struct Member {
    pub deposit: Deposit,
    pub role: Role,
}

/// What a deposit is to its chain. Every one is checked on top of the links before it.
pub(crate) enum Role {
    /// The later deposits build on it.
    Link,
    /// The next member is the same deposit in another form, such as its tar beside its XML file.
    Copy,
    /// The revision with this subject takes its place.
    SupersededBy(String),
}

/// The jobs in the order of the report.
pub(crate) fn plan(mut deposits: Vec<Deposit>, tld_config: &TldConfig) -> Vec<Job> {
    // A lone deposit needs no place. In a batch it still needs its TLD, which chooses its keys.
    let needs_place = deposits.len() > 1 || tld_config.setup(None).is_batch;
    let piped = deposits.pop_if(|last| last.pipe.is_some());
    let mut by_series: BTreeMap<Series, Vec<Placed>> = BTreeMap::new();
    for deposit in deposits {
        let mut placed = Placed::by_name(deposit);
        if needs_place && !placed.deposit.name.is_conventional() {
            placed.place_by_content(tld_config.setup(placed.tld.as_deref()));
        }
        let setup = tld_config.setup(placed.tld.as_deref());
        let series = Series {
            tld: placed.tld.clone(),
            lacks_seal: setup.expects_seal() && !placed.deposit.is_sealed(),
        };
        by_series.entry(series).or_default().push(placed);
    }

    let mut jobs: Vec<Job> = Vec::new();
    for (series, mut deposits) in by_series {
        read_watermarks_of_shared_days(&mut deposits, tld_config);
        for group in split_by_folder_if_copied(deposits) {
            jobs.extend(chains(&group, &series));
        }
    }
    if let Some(deposit) = piped {
        let mut placed = Placed::by_name(deposit);
        placed.place_by_content(tld_config.setup(None));
        append(placed, &mut jobs);
    }
    jobs
}

/// Puts a deposit after all others of its TLD, and into their last chain unless it is a full one.
///
/// The head of standard input may end before the TLD is named. Then any chain will do.
fn append(placed: Placed, jobs: &mut Vec<Job>) {
    let is_of_its_tld = |job: &Job| placed.tld.is_none() || job.series.tld == placed.tld;
    let is_chain = |job: &Job| job.members[0].deposit.claimed_type() != DepositType::Thin;
    let last = jobs.iter().rposition(is_of_its_tld);
    let chain = jobs
        .iter()
        .rposition(|job| is_of_its_tld(job) && is_chain(job));
    let member = Member {
        deposit: placed.deposit,
        role: Role::Link,
    };
    if let Some(chain) = chain.filter(|_| !placed.deposit_type.is_whole()) {
        jobs[chain].members.push(member);
        return;
    }
    let series = Series {
        tld: placed.tld,
        lacks_seal: false,
    };
    let members = vec![member];
    let position = last.map_or(jobs.len(), |last| last + 1);
    jobs.insert(position, Job { series, members });
}

/// Where a day has deposits of several types, only their watermarks tell their order.
fn read_watermarks_of_shared_days(deposits: &mut [Placed], tld_config: &TldConfig) {
    let mut types_by_day: BTreeMap<Option<NaiveDate>, BTreeSet<DepositType>> = BTreeMap::new();
    for placed in deposits
        .iter()
        .filter(|placed| placed.deposit_type != DepositType::Thin)
    {
        let types = types_by_day.entry(placed.date).or_default();
        types.insert(placed.deposit_type);
    }
    for placed in deposits {
        let types = types_by_day.get(&placed.date).map_or(0, BTreeSet::len);
        if types > 1 && placed.watermark.is_none() {
            let setup = tld_config.setup(placed.tld.as_deref());
            let start = peek(&placed.deposit, setup, Until::Watermark);
            placed.watermark = start.watermark.as_deref().and_then(Timestamp::parse);
        }
    }
}

/// If any deposit is there twice, each folder is taken by itself.
fn split_by_folder_if_copied(deposits: Vec<Placed>) -> Vec<Vec<Placed>> {
    let distinct: BTreeSet<(Slot, u64)> = deposits
        .iter()
        .map(|placed| (placed.slot(), placed.revision))
        .collect();
    if distinct.len() == deposits.len() {
        return vec![deposits];
    }
    let mut by_folder: BTreeMap<PathBuf, Vec<Placed>> = BTreeMap::new();
    for placed in deposits {
        let folder = folder_of(placed.deposit.path()).to_owned();
        by_folder.entry(folder).or_default().push(placed);
    }
    by_folder.into_values().collect()
}

/// A job for each chain, and for each deposit that belongs to none.
fn chains(group: &[Placed], series: &Series) -> Vec<Job> {
    let mut jobs: Vec<Job> = Vec::new();
    // The job of the chain that the next differential deposit continues.
    let mut open: Option<usize> = None;
    for (placed, role) in in_order(group) {
        let can_be_chained = placed.deposit_type != DepositType::Thin && placed.date.is_some();
        let is_link = matches!(role, Role::Link);
        let member = Member {
            deposit: placed.deposit.clone(),
            role,
        };
        match open {
            Some(chain) if can_be_chained && !placed.deposit_type.is_whole() => {
                jobs[chain].members.push(member);
            }
            _ => {
                if can_be_chained && is_link {
                    open = Some(jobs.len());
                }
                jobs.push(Job {
                    series: series.clone(),
                    members: vec![member],
                });
            }
        }
    }
    jobs
}

/// The deposits in the order of time, each with its role.
fn in_order(group: &[Placed]) -> Vec<(&Placed, Role)> {
    let resent: Vec<&Placed> = group.iter().filter(|placed| placed.revision > 0).collect();
    let successor = |placed: &Placed| {
        let later = resent.iter().filter(|other| other.supersedes(placed));
        later.max_by_key(|other| other.revision).copied()
    };
    let mut sorted: Vec<&Placed> = group.iter().collect();
    sorted.sort_by_cached_key(|placed| {
        // A revision stands just before the one that supersedes it, whatever its own watermark.
        let watermark = successor(placed).unwrap_or(placed).watermark;
        // At the same moment, a differential deposit closes the old chain, and a full one opens the
        // next. Of several forms of one deposit the last is the link, and that is the sealed one.
        (
            placed.date,
            watermark,
            placed.deposit_type.is_whole(),
            placed.deposit_type,
            placed.revision,
            placed.deposit.is_sealed(),
        )
    });
    let role = |index: usize| {
        let placed = sorted[index];
        let next = sorted.get(index + 1);
        match successor(placed) {
            Some(later) => Role::SupersededBy(later.deposit.subject.clone()),
            None if next.is_some_and(|next| next.is_copy_of(placed)) => Role::Copy,
            None => Role::Link,
        }
    };
    (0..sorted.len())
        .map(|index| (sorted[index], role(index)))
        .collect()
}
