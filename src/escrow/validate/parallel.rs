//! Runs jobs in parallel, with results in an order that no timing changes.

use std::cmp::Reverse;

use super::job::{self, Examined};
use super::plan::{Job, Series};

use crate::escrow::config::tld_config::TldConfig;
use crate::support::parallel;

pub(super) struct DoneJob<'j> {
    pub series: &'j Series,
    /// After an interruption, only those that were finished.
    pub deposits: Vec<Examined>,
}

pub(super) fn run<'j>(jobs: &'j [Job], tld_config: &TldConfig) -> Vec<DoneJob<'j>> {
    // The largest go first, so that none of them is left to run alone at the end.
    let mut order: Vec<usize> = (0..jobs.len()).collect();
    order.sort_by_cached_key(|index| Reverse(jobs[*index].size()));
    let run_one = |&index: &usize| {
        let series = &jobs[index].series;
        let setup = tld_config.setup(series.tld.as_deref());
        let deposits = if setup.progress().is_cancelled() {
            Vec::new()
        } else {
            job::run(&jobs[index], setup)
        };
        (index, DoneJob { series, deposits })
    };
    let mut done = parallel::each(&order, run_one);
    done.sort_by_key(|(index, _)| *index);
    done.into_iter().map(|(_, job)| job).collect()
}
