//! Examines any number of deposits in parallel, with results in an order that no timing changes.

use std::cmp::Reverse;
use std::path::Path;

use rayon::iter::{ParallelBridge, ParallelIterator};

use super::discover::Deposit;
use super::examine::Examination;
use super::interfaces::notice::Notice;
use super::interfaces::report::ReportFile;
use super::interfaces::{self, comparison};
use super::plan::{Job, Role, plan};
use super::tenants::Tenants;
use super::{Options, series, suite};
use crate::Error;
use crate::report::{Report, Run};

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
    let read_report = |path: &Path| {
        ReportFile::read(
            path,
            &interfaces::schema()?,
            &options.limits,
            options.max_findings,
        )
    };
    let report_file = options.report.as_deref().map(read_report).transpose()?;
    options
        .progress
        .expect(deposits.iter().map(Deposit::size).sum());
    let jobs = plan(deposits, tenants);
    let mut examined = in_parallel(&jobs, tenants, options.threads())?;

    for of_series in examined.chunk_by_mut(|one, other| one.job.series == other.job.series) {
        if of_series[0].job.series.tld.is_some() {
            let mut standing: Vec<&mut Examination> =
                of_series.iter_mut().flat_map(Examined::standing).collect();
            series::compare(&mut standing);
        }
    }
    if let Some(file) = report_file {
        let all = examined.iter_mut().flat_map(|done| &mut done.examinations);
        comparison::check(file, all.collect(), tenants.setup(None).clock);
    }
    let mut runs: Vec<Run> = Vec::new();
    let mut notices: Vec<Notice> = Vec::new();
    for Examined { job, examinations } in examined {
        let setup = tenants.setup(job.series.tld.as_deref());
        for (member, examination) in job.members.iter().zip(examinations) {
            let run = suite::run(&examination, setup);
            notices.push(Notice::new(member.deposit.clone(), examination, &run));
            runs.push(run);
        }
    }
    runs.extend(extra);
    Ok(Outcome {
        report: Report::new(runs, options.progress.is_cancelled()),
        notices,
    })
}

/// A job, with the examination of each of its members.
struct Examined<'j> {
    job: &'j Job,
    examinations: Vec<Examination>,
}

impl Examined<'_> {
    /// The examinations of the deposits that no later revision supersedes.
    fn standing(&mut self) -> impl Iterator<Item = &mut Examination> {
        (self.job.members.iter().zip(&mut self.examinations))
            .filter(|(member, _)| !matches!(member.role, Role::SupersededBy(_)))
            .map(|(_, examination)| examination)
    }
}

fn in_parallel<'j>(
    jobs: &'j [Job],
    tenants: &Tenants,
    threads: usize,
) -> Result<Vec<Examined<'j>>, Error> {
    let size = |job: &Job| -> u64 { job.members.iter().map(|member| member.deposit.size()).sum() };
    // The largest go first, so that none of them is left to run alone at the end.
    let mut order: Vec<usize> = (0..jobs.len()).collect();
    order.sort_by_cached_key(|index| Reverse(size(&jobs[*index])));
    let examine = |index: usize| {
        let job = &jobs[index];
        let setup = tenants.setup(job.series.tld.as_deref());
        let examinations = match setup.progress.is_cancelled() {
            true => Vec::new(),
            false => series::run(job, setup),
        };
        (index, Examined { job, examinations })
    };
    let mut done: Vec<(usize, Examined<'_>)> = match threads.min(jobs.len()) {
        0 | 1 => order.into_iter().map(examine).collect(),
        threads => {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
            let pool =
                pool.map_err(|error| Error::new(format!("cannot start {threads} jobs: {error}")))?;
            pool.install(|| order.into_iter().par_bridge().map(examine).collect())
        }
    };
    done.sort_by_key(|(index, _)| *index);
    Ok(done.into_iter().map(|(_, examined)| examined).collect())
}
