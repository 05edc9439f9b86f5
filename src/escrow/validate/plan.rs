//! Puts deposits into chains: per TLD, in the order of time, from each full deposit on.

use std::collections::{BTreeMap, BTreeSet};

use chrono::NaiveDate;

use super::chains::chains;
use super::place::Placed;
use crate::escrow::config::tld_config::TldConfig;
use crate::escrow::deposit::Deposit;
use crate::escrow::deposit::name::DepositType;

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

/// A deposit in its chain. It is checked on top of the members before it.
pub(crate) struct Member {
    /// Its copies, and its forms such as a tar beside its XML file. There is at least one.
    pub forms: Vec<Deposit>,
    /// Whether it holds the whole registry, and so starts a chain.
    pub is_whole: bool,
    /// The subject of the revision that takes its place. Then nothing builds on it.
    pub superseded_by: Option<String>,
    /// For a full deposit, the id of the deposit that ends the chain before it at the same watermark.
    pub twin_id: Option<String>,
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
        for members in chains(&deposits) {
            let series = series.clone();
            jobs.push(Job { series, members });
        }
    }
    jobs.iter_mut().for_each(Job::drop_needless_earlier);
    jobs.retain(|job| !job.members.is_empty());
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
    let is_chain = |job: &Job| job.members[0].forms[0].claimed_type() != DepositType::Thin;
    let last = jobs.iter().rposition(is_of_its_tld);
    let chain = jobs
        .iter()
        .rposition(|job| is_of_its_tld(job) && is_chain(job));
    let member = Member {
        forms: vec![placed.deposit],
        is_whole: placed.deposit_type.is_whole(),
        superseded_by: None,
        twin_id: None,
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
            placed.read_start(tld_config.setup(placed.tld.as_deref()));
        }
    }
}

impl Job {
    pub fn size(&self) -> u64 {
        let forms = self.members.iter().flat_map(|member| &member.forms);
        forms.map(Deposit::size).sum()
    }

    /// Of the deposits before a daily run's window, keeps those that one in the window rests on.
    fn drop_needless_earlier(&mut self) {
        let is_earlier = |member: &Member| member.forms.iter().all(|form| form.is_before_window);
        let members = &mut self.members;
        members.retain(|member| !is_earlier(member) || member.superseded_by.is_none());
        let earlier = members
            .iter()
            .take_while(|member| is_earlier(member))
            .count();
        let last_full = members[..earlier]
            .iter()
            .rposition(|member| member.is_whole);
        if earlier == members.len() {
            members.clear();
        } else {
            members.drain(..last_full.unwrap_or(0));
        }
    }
}
