//! Checks any number of deposits: orders them into chains, judges them, and notifies of them.

mod across_chains;
pub(crate) mod catalogue;
mod chains;
mod copies;
mod doubts;
mod earlier;
mod job;
mod judged;
mod last_full;
mod notify;
mod on_top;
mod parallel;
mod place;
mod plan;
mod predecessors;
mod schedule;

use std::mem;
use std::path::{Path, PathBuf};

use self::judged::Judged;
use self::notify::{Notified, Verdicts};
pub(crate) use self::on_top::examine_on_top;
use crate::escrow::config::Options;
use crate::escrow::config::tld_config::TldConfig;
use crate::escrow::deposit::archive::{self, Archive};
use crate::escrow::deposit::window::Window;
use crate::escrow::deposit::{Deposit, discover, piped, uploads};
use crate::escrow::examine::Examination;
use crate::escrow::interfaces::report::ReportFile;
use crate::escrow::interfaces::{self, comparison};
use crate::escrow::suites;
use crate::report::{Report, Rule, Run};
use crate::support::parallel::on_pool;
use crate::support::words;
use crate::{Error, ErrorKind};

/// The rules of this folder, by the file that checks them.
static CATALOGUE: &[&[&Rule]] = &[
    across_chains::RULES,
    job::RULES,
    copies::RULES,
    schedule::RULES,
    notify::RULES,
    on_top::RULES,
];

pub(crate) struct Outcome {
    pub report: Report,
    /// What the agent should know of the notifications that were written, and of those that were not.
    pub remarks: Vec<String>,
}

/// Validates the deposits that `paths` name.
pub(crate) fn run_validate(paths: &[PathBuf], options: &Options) -> Result<Outcome, Error> {
    let mut named = Archive {
        deposits: discover::named(paths)?,
        ..Archive::default()
    };
    if options.reads_standard_input {
        named.deposits.push(piped::deposit()?);
    }
    run(named, None, &TldConfig::load(options, None)?, options)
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
    let tld_config = TldConfig::load(options, config)?;
    let clock = tld_config.setup(None).clock;
    let window = options
        .since
        .map(|since| Window::new(since, clock))
        .transpose()?;

    let mut archive = archive::search(folders, window)?;
    if let Some(settle) = options.settle {
        uploads::mark_arriving(&mut archive, settle);
    }
    // In a daily run, silence is a result.
    let has_schedules = window.is_some() && tld_config.tlds().next().is_some();
    if archive.deposits.is_empty() && archive.unreadable.is_empty() && !has_schedules {
        return Err(nothing_found(folders, window));
    }
    let bases = earlier::chain_bases(&archive.deposits, &archive.earlier, &tld_config);
    archive.deposits.extend(bases);

    let mut outcome = run(archive, window, &tld_config, options)?;
    outcome.report.is_batch = true;
    if window.is_some() {
        outcome.report = outcome.report.into_daily();
    }
    Ok(outcome)
}

fn nothing_found(folders: &[PathBuf], window: Option<Window>) -> Error {
    let folders = words::list(folders.iter().map(|folder| folder.display()), "or");
    let mut message = format!("no deposit found below {folders}");
    if let Some(window) = window {
        message += &format!(" from {} to {}", window.first_day, window.last_day);
    }
    Error::new(ErrorKind::File, message)
}

fn run(
    archive: Archive,
    window: Option<Window>,
    tld_config: &TldConfig,
    options: &Options,
) -> Result<Outcome, Error> {
    on_pool(options.threads(), || {
        judge_and_notify(archive, window, tld_config, options)
    })?
}

fn judge_and_notify(
    mut archive: Archive,
    window: Option<Window>,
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
    let deposits = mem::take(&mut archive.deposits);
    let judged = judge(deposits, report_file.as_ref(), tld_config, options)?;
    let (earlier, mut reported): (Vec<Judged>, Vec<Judged>) = judged
        .into_iter()
        .partition(|judged| judged.deposit.is_before_window);

    // After an interruption, nothing can be said of what is missing, or of the last full deposit.
    let is_whole = !options.progress.is_cancelled();
    let mut schedules: Vec<Run> = Vec::new();
    if let Some(window) = window.filter(|_| is_whole) {
        schedules = schedule::runs(&reported, window, tld_config);
    }
    let mut notified = Notified::default();
    if let Some(notifying) = options.notifying.as_ref().filter(|_| is_whole) {
        let valid_report = report_file.as_ref().filter(|file| file.is_valid());
        let verdicts = Verdicts {
            reported: &mut reported,
            earlier: &earlier,
            schedules: &mut schedules,
            given_report: valid_report.map(|file| &file.report),
        };
        notified = notify::notify(verdicts, &archive, notifying, tld_config)?;
    }

    // A schedule refers to the runs of its deposits by their place, so those come first.
    let mut runs: Vec<Run> = reported.into_iter().map(|judged| judged.run).collect();
    runs.append(&mut schedules);
    for (folder, cause) in &archive.unreadable {
        runs.push(suites::unreadable_folder(folder, cause));
    }
    runs.extend(uploads::report_abandoned(
        &archive.unfinished,
        options.max_findings,
    ));
    let mut report = Report::new(runs, options.progress.is_cancelled());
    report.notifications = notified.added;
    Ok(Outcome {
        report,
        remarks: notified.remarks,
    })
}

/// Examines the deposits, compares them with each other and with the report, and gives each its verdict.
fn judge(
    deposits: Vec<Deposit>,
    report_file: Option<&ReportFile>,
    tld_config: &TldConfig,
    options: &Options,
) -> Result<Vec<Judged>, Error> {
    let jobs = plan::plan(deposits, tld_config);
    options
        .progress
        .expect(jobs.iter().map(plan::Job::size).sum());
    let mut done = parallel::run(&jobs, tld_config);
    tld_config.setup(None).check_gnupg()?;

    for of_series in done.chunk_by_mut(|one, other| one.series == other.series) {
        let Some(tld) = &of_series[0].series.tld else {
            continue;
        };
        let max_loss = tld_config.setup(Some(tld)).max_loss;
        let mut standing: Vec<&mut Examination> = (of_series.iter_mut())
            .flat_map(|job| &mut job.deposits)
            .filter(|examined| examined.stands())
            .map(|examined| &mut examined.examination)
            .collect();
        across_chains::check(&mut standing, max_loss);
    }
    if let Some(file) = report_file {
        let all = done.iter_mut().flat_map(|job| &mut job.deposits);
        let examinations = all.map(|examined| &mut examined.examination).collect();
        comparison::check(file, examinations, tld_config.setup(None).clock);
    }

    let mut judged: Vec<Judged> = Vec::new();
    for job in done {
        let tld = job.series.tld.as_deref();
        for examined in job.deposits {
            judged.push(Judged::new(examined, tld, tld_config.setup(tld)));
        }
    }
    Ok(judged)
}
