//! Examines any number of deposits in parallel, with results in an order that no timing changes.

use std::cmp::Reverse;
use std::panic::{self, AssertUnwindSafe};

use rayon::iter::{ParallelBridge, ParallelIterator};

use super::discover::Deposit;
use super::examine::Examination;
use super::interfaces::notification::Notice;
use super::interfaces::report::RegistryReport;
use super::plan::{Job, plan};
use super::setup::Setup;
use super::tenants::Tenants;
use super::{Options, series, suite};
use crate::Error;
use crate::report::catalogue::envelope::CRASHED;
use crate::report::{Detail, Report, Run};

/// A report, and what the agent would tell ICANN of each deposit in it.
pub(crate) struct Outcome {
    pub report: Report,
    pub notices: Vec<Notice>,
}

/// `extra` are runs that need no examination, such as that of a folder that cannot be read.
pub(crate) fn run(
    deposits: Vec<Deposit>,
    extra: Vec<Run>,
    tenants: &Tenants,
    options: &Options,
) -> Result<Outcome, Error> {
    let registry_report = options
        .report
        .as_deref()
        .map(|path| RegistryReport::read(path, options))
        .transpose()?;
    options
        .progress
        .expect(deposits.iter().map(Deposit::size).sum());
    let jobs = plan(deposits, |deposit| {
        tenants.setup(deposit.name().tld.as_deref())
    });
    let mut examined = in_parallel(&jobs, tenants, options.threads())?;

    for of_tld in examined.chunk_by_mut(|(one, _), (other, _)| one.tld == other.tld) {
        let standing = of_tld
            .iter_mut()
            .filter(|(job, _)| job.superseded_by.is_none() && job.tld.is_some());
        series::compare(
            &mut standing
                .flat_map(|(_, examinations)| examinations)
                .collect::<Vec<_>>(),
        );
    }
    if let Some(registry_report) = registry_report {
        registry_report.compare(
            examined
                .iter_mut()
                .flat_map(|(_, examinations)| examinations)
                .collect(),
        );
    }
    let (mut runs, mut notices) = (Vec::new(), Vec::new());
    for (job, examinations) in examined {
        for (deposit, examination) in job.deposits.iter().zip(examinations) {
            let run = suite::run(&examination, tenants.setup(job.tld.as_deref()));
            notices.push(Notice::new(deposit, examination, &run));
            runs.push(run);
        }
    }
    runs.extend(extra);
    Ok(Outcome {
        report: Report::new(runs, options.progress.is_cancelled()),
        notices,
    })
}

fn in_parallel<'j>(
    jobs: &'j [Job],
    tenants: &Tenants,
    threads: usize,
) -> Result<Vec<(&'j Job, Vec<Examination>)>, Error> {
    // The largest go first, so that none of them is left to run alone at the end.
    let mut order: Vec<usize> = (0..jobs.len()).collect();
    order.sort_by_cached_key(|index| {
        Reverse(jobs[*index].deposits.iter().map(Deposit::size).sum::<u64>())
    });
    let examine = |index: usize| {
        (
            index,
            isolated(&jobs[index], tenants.setup(jobs[index].tld.as_deref())),
        )
    };
    let mut done: Vec<(usize, Vec<Examination>)> = match threads.min(jobs.len()) {
        0 | 1 => order.into_iter().map(examine).collect(),
        threads => {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
            let pool =
                pool.map_err(|error| Error::new(format!("cannot start {threads} jobs: {error}")))?;
            pool.install(|| order.into_iter().par_bridge().map(examine).collect())
        }
    };
    done.sort_by_key(|(index, _)| *index);
    Ok(done
        .into_iter()
        .map(|(index, examinations)| (&jobs[index], examinations))
        .collect())
}

/// Should a library panic on some deposit, its chain fails and the others finish.
fn isolated(job: &Job, setup: &Setup) -> Vec<Examination> {
    if setup.progress.is_cancelled() {
        return Vec::new();
    }
    panic::catch_unwind(AssertUnwindSafe(|| series::run(job, setup))).unwrap_or_else(|_| {
        let crashed = |deposit: &Deposit| {
            let mut examination = Examination::new(deposit, setup);
            examination.findings.add(
                &CRASHED,
                Detail::new("the check of this deposit, or of one in its chain, broke off"),
            );
            examination
        };
        job.deposits.iter().map(crashed).collect()
    })
}
