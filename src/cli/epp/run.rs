//! `rdecheck epp run`.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use tempfile::TempDir;

use super::rst2_arguments::Rst2Arguments;
use super::sandbox::{Behaviour, SHORT_KEEP_ALIVE, SHORT_WAIT};
use super::suite_arguments::SuiteArguments;
use crate::Error;
use crate::bridge::{DepositOpener, DepositSealer};
use crate::cli::checking::Opening;
use crate::cli::output::Output;
use crate::cli::progress::cancel_flag;
use crate::cli::say;
use crate::epp::client::Transcript;
use crate::epp::client::tls::Leniency;
use crate::epp::config::{self, RunOptions};
use crate::epp::plan::Plan;
use crate::epp::plan::runner::{self, Control};
use crate::epp::sandbox::{Model, Options, Sandbox};
use crate::epp::suites::{Suite, rst2};
use crate::report::{Case, Report, Verdict};
use crate::support::settings::Settings;
use crate::support::words::printable;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("target").required(true).args(["config", "sandbox"]))]
pub(in crate::cli) struct Arguments {
    #[command(flatten)]
    inputs: SuiteArguments,
    /// Run against a built-in registry, started for this run
    #[arg(long)]
    sandbox: bool,
    /// Run only this case. For a script, ID may also be a section or a range FIRST..LAST (repeatable)
    #[arg(long, value_name = "ID", value_delimiter = ',')]
    case: Vec<String>,
    /// Print the XML of the commands, and send nothing. Not for the rst2 suites
    #[arg(long)]
    dry_run: bool,
    /// Do not wait for changes to appear in DNS and Whois. The suite rst then runs its "A" cases
    #[arg(long)]
    no_propagation: bool,
    /// Continue a script after a step has failed
    #[arg(long)]
    keep_going: bool,
    /// Write a transcript of each case to this folder
    #[arg(long, value_name = "DIR")]
    log: Option<PathBuf>,
    /// Do not verify the server's certificate
    #[arg(long)]
    insecure: bool,
    /// Allow TLS 1.0 and 1.1, and weak keys
    #[arg(long)]
    allow_old_tls: bool,
    #[command(flatten)]
    rst2: Rst2Arguments,
    #[command(flatten)]
    behaviour: Behaviour,
    #[command(flatten)]
    output: Output,
}

/// How often the line that shows the current step is drawn again.
const SPINNER_TICK: Duration = Duration::from_millis(500);

/// A run whose inputs have been checked.
enum Work {
    Plan(Plan),
    Rst2(Box<rst2::Run>),
}

impl Work {
    fn case_ids(&self) -> Vec<&str> {
        match self {
            Self::Plan(plan) => plan.cases.iter().map(|case| case.id.as_str()).collect(),
            Self::Rst2(run) => run.case_ids(),
        }
    }
}

pub(super) fn run(arguments: Arguments) -> Result<Verdict, Error> {
    let mut inputs = arguments.inputs;
    let suite = Suite::find(&inputs.suite)?;
    let limits = inputs.limits()?;
    arguments.output.check()?;
    // The sandbox's folder is deleted when this function ends.
    let mut _sandbox_folder = None;
    // This is dropped first, so that no deposit is written into that folder meanwhile.
    let mut _depositing = None;
    if arguments.sandbox {
        let options = sandbox_options(&suite, arguments.behaviour);
        let (folder, sandbox) = start_sandbox(&suite, inputs.sandbox_settings(&suite)?, options)?;
        inputs.config.push(sandbox.config);
        _sandbox_folder = Some(folder);
        _depositing = sandbox.depositing;
    } else if arguments.behaviour.is_set() {
        return Err(Error::usage(
            "--fault, --host-attributes and --extension need --sandbox",
        ));
    } else if arguments.behaviour.model().is_some() {
        return Err(Error::usage(format!("{} need --sandbox", Model::OPTIONS)));
    }

    let options = RunOptions {
        cases: arguments.case,
        no_propagation: arguments.no_propagation,
        is_dry: arguments.dry_run,
        leniency: Leniency {
            skip_verification: arguments.insecure,
            allow_old_tls: arguments.allow_old_tls,
        },
        limits,
        deposits: Some(Arc::new(DepositOpener {
            options: Opening::default().into_options()?,
        })),
    };
    let settings = inputs.settings(&suite)?;
    let work = match suite {
        Suite::Rst2(suite) if !arguments.dry_run => {
            let references = arguments.rst2.references()?;
            let run = rst2::Run::new(suite, settings, &options, references, arguments.rst2.seed)?;
            Work::Rst2(Box::new(run))
        }
        _ => {
            let plan = suite.plan(settings, &options)?;
            arguments.rst2.check_unused()?;
            if arguments.dry_run {
                arguments.output.write_text(&runner::dry_run(&plan))?;
                return Ok(Verdict::Pass);
            }
            Work::Plan(plan)
        }
    };

    let transcript = open_transcript(arguments.log.as_deref(), &work.case_ids())?;
    let line = spinner();
    let status = |words: &str| {
        tracing::info!("{}", printable(words));
        line.set_message(printable(words).into_owned());
    };
    let control = Control {
        status: &status,
        cancelled: &cancel_flag(),
        keep_going: arguments.keep_going,
    };
    let on_failure = |case: &Case| line.suspend(|| say(&failure_line(case)));
    let (report, transcript) = match &work {
        Work::Plan(plan) => runner::run(plan, limits, transcript, &control, &on_failure),
        Work::Rst2(run) => run.perform(transcript, &control, &on_failure),
    };
    line.finish_and_clear();
    let verdict = match work {
        Work::Plan(_) => arguments
            .output
            .write_with_hint(&report, arguments.keep_going),
        Work::Rst2(_) => arguments.output.write(&report),
    }?;
    transcript.finish()?;
    Ok(verdict)
}

fn sandbox_options(suite: &Suite, behaviour: Behaviour) -> Options {
    let mut options = behaviour.options();
    // No other suite would look at the deposits.
    if let Suite::Rst2(rst2::Rst2::Integration) = suite {
        options.sealer = Some(&DepositSealer);
    }
    options.keep_alive = Some(SHORT_KEEP_ALIVE);
    // A sandbox that behaves publishes at once, so only one that does not needs a shorter wait.
    if !options.faults.is_empty() {
        options.wait = Some(SHORT_WAIT);
    }
    options
}

/// Without a folder, the transcript keeps nothing.
fn open_transcript(folder: Option<&Path>, ids: &[&str]) -> Result<Transcript, Error> {
    let Some(folder) = folder else {
        return Ok(Transcript::default());
    };
    let transcript = Transcript::new(folder, ids)?;
    if let Some(names) = transcript.unusual_names() {
        say(&format!(
            "the transcripts of an earlier run are kept; this run writes {}",
            names.display()
        ));
    }
    Ok(transcript)
}

fn spinner() -> ProgressBar {
    let style =
        ProgressStyle::with_template("{elapsed:>3} {wide_msg}").expect("the template is valid");
    let line = ProgressBar::new_spinner().with_style(style);
    line.enable_steady_tick(SPINNER_TICK);
    line
}

/// A failed case and its first error. The report has the rest.
fn failure_line(case: &Case) -> String {
    let mut parts = vec![format!("{} failed", case.id)];
    if let Some(finding) = case.findings.first() {
        parts.extend(finding.object.clone());
        parts.push(finding.message.clone());
    }
    printable(&parts.join(": ")).into_owned()
}

/// Runs the whole suite `rst2` against a sandbox without faults.
pub(in crate::cli) fn rehearse() -> Result<Report, Error> {
    let suite = Suite::Rst2(rst2::Rst2::Epp);
    let (_folder, sandbox) = start_sandbox(&suite, Settings::empty(), Options::default())?;
    let settings = config::load(&[sandbox.config], &[], |file| suite.prefix_of(file))?;
    let references = Rst2Arguments::default().references()?;
    let run = rst2::Run::new(
        rst2::Rst2::Epp,
        settings,
        &RunOptions::default(),
        references,
        None,
    )?;
    let control = Control {
        status: &|_| (),
        cancelled: &AtomicBool::new(false),
        keep_going: false,
    };
    let (report, _) = run.perform(Transcript::default(), &control, &|_| ());
    Ok(report)
}

/// Starts a sandbox for one run.
fn start_sandbox(
    suite: &Suite,
    mut settings: Settings,
    options: Options,
) -> Result<(TempDir, Sandbox), Error> {
    let folder = tempfile::tempdir()
        .map_err(|error| Error::system(format!("no temporary folder: {error}")))?;
    let sandbox = Sandbox::start(suite, &mut settings, folder.path(), options)?;
    Ok((folder, sandbox))
}
