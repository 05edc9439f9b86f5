//! Examines any number of deposits in parallel, with results in an order that no timing changes.

mod across_chains;
mod job;
mod on_top;
mod place;
mod plan;
mod predecessors;

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use rayon::iter::{ParallelBridge, ParallelIterator};

pub(crate) use self::on_top::examine_on_top;
use self::plan::{Job, Role, plan};
use crate::escrow::config::Options;
use crate::escrow::config::tld_config::TldConfig;
use crate::escrow::deposit::{Deposit, discover, piped};
use crate::escrow::examine::Examination;
use crate::escrow::interfaces::report::ReportFile;
use crate::escrow::interfaces::{self, comparison};
use crate::report::{Report, Run};

use crate::Error;
use crate::escrow::interfaces::notice::Notice;
use crate::escrow::suites;
use crate::report::Rule;

/// The rules of this folder, by the file that checks them.
pub(crate) static CATALOGUE: &[&[&Rule]] = &[across_chains::RULES, job::RULES, on_top::RULES];

/// A report, and what the agent would tell ICANN of each deposit in it.
pub(crate) struct Outcome {
    pub report: Report,
    pub notices: Vec<Notice>,
}

/// Validates the deposits that `paths` name.
pub(crate) fn run_validate(paths: &[PathBuf], options: &Options) -> Result<Outcome, Error> {
    let mut deposits = discover::named(paths)?;
    if options.reads_standard_input {
        deposits.push(piped::deposit()?);
    }
    run(
        deposits,
        Vec::new(),
        &TldConfig::load(options, None)?,
        options,
    )
}

/// Validates every deposit in `folders` and below them. `config` is the file of TLDs.
pub(crate) fn run_batch(
    folders: &[PathBuf],
    config: Option<&Path>,
    options: &Options,
) -> Result<Outcome, Error> {
    let options = &Options {
        is_batch: true,
        ..options.clone()
    };
    let found = discover::below(folders)?;
    let unreadable = found
        .unreadable
        .iter()
        .map(|(folder, error)| suites::unreadable_folder(folder, error))
        .collect();
    let mut outcome = run(
        found.deposits,
        unreadable,
        &TldConfig::load(options, config)?,
        options,
    )?;
    outcome.report.is_batch = true;
    Ok(outcome)
}

/// `extra` are runs that need no examination, such as that of a folder that cannot be read.
fn run(
    deposits: Vec<Deposit>,
    extra: Vec<Run>,
    tld_config: &TldConfig,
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
    let jobs = plan(deposits, tld_config);
    let mut examined = in_parallel(&jobs, tld_config, options.threads())?;
    tld_config.setup(None).check_gnupg()?;

    for of_series in examined.chunk_by_mut(|one, other| one.job.series == other.job.series) {
        if of_series[0].job.series.tld.is_some() {
            let mut standing: Vec<&mut Examination> =
                of_series.iter_mut().flat_map(Examined::standing).collect();
            across_chains::check(&mut standing);
        }
    }
    if let Some(file) = &report_file {
        let all = examined.iter_mut().flat_map(|done| &mut done.examinations);
        comparison::check(file, all.collect(), tld_config.setup(None).clock);
    }
    let Judged { mut runs, notices } = judge(examined, tld_config, report_file.as_ref());
    runs.extend(extra);
    Ok(Outcome {
        report: Report::new(runs, options.progress.is_cancelled()),
        notices,
    })
}

/// A run and a notice for each deposit.
#[derive(Default)]
struct Judged {
    runs: Vec<Run>,
    notices: Vec<Notice>,
}

fn judge(
    examined: Vec<Examined<'_>>,
    tld_config: &TldConfig,
    report_file: Option<&ReportFile>,
) -> Judged {
    let valid_report = report_file
        .filter(|file| file.is_valid())
        .map(|file| &file.report);
    let mut judged = Judged::default();
    for Examined { job, examinations } in examined {
        let setup = tld_config.setup(job.series.tld.as_deref());
        for (member, examination) in job.members.iter().zip(examinations) {
            let run = suites::run(&examination, setup);
            let its_report = valid_report.filter(|_| examination.report.is_some());
            let notice = Notice::new(
                member.deposit.clone(),
                examination,
                &run,
                its_report.cloned(),
            );
            judged.notices.push(notice);
            judged.runs.push(run);
        }
    }
    judged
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
    tld_config: &TldConfig,
    threads: usize,
) -> Result<Vec<Examined<'j>>, Error> {
    let size = |job: &Job| -> u64 { job.members.iter().map(|member| member.deposit.size()).sum() };
    // The largest go first, so that none of them is left to run alone at the end.
    let mut order: Vec<usize> = (0..jobs.len()).collect();
    order.sort_by_cached_key(|index| Reverse(size(&jobs[*index])));
    let examine = |index: usize| {
        let job = &jobs[index];
        let setup = tld_config.setup(job.series.tld.as_deref());
        let examinations = if setup.progress().is_cancelled() {
            Vec::new()
        } else {
            job::run(job, setup)
        };
        (index, Examined { job, examinations })
    };
    let mut done: Vec<(usize, Examined<'_>)> = match threads.min(jobs.len()) {
        0 | 1 => order.into_iter().map(examine).collect(),
        threads => {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
            let pool = pool
                .map_err(|error| Error::system(format!("cannot start {threads} jobs: {error}")))?;
            pool.install(|| order.into_iter().par_bridge().map(examine).collect())
        }
    };
    done.sort_by_key(|(index, _)| *index);
    Ok(done.into_iter().map(|(_, examined)| examined).collect())
}
