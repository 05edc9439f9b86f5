//! `rdecheck epp run`.

use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use tempfile::TempDir;

use super::inputs::Inputs;
use super::sandbox::{Behaviour, SHORT_KEEP_ALIVE, SHORT_WAIT};
use crate::Error;
use crate::cli::output::Output;
use crate::cli::progress::cancel_flag;
use crate::cli::say;
use crate::epp::client::Transcript;
use crate::epp::client::tls::Leniency;
use crate::epp::config::{self, RunOptions};
use crate::epp::plan::runner::{self, Control};
use crate::epp::sandbox::{Options, Sandbox};
use crate::epp::suites::Suite;
use crate::report::{Case, Report, Verdict};
use crate::support::words::printable;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("target").required(true).args(["config", "sandbox"]))]
pub(in crate::cli) struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    /// Run against a built-in registry, started for this run
    #[arg(long)]
    sandbox: bool,
    /// Run only this case; of a script, also a section or FIRST..LAST (repeatable)
    #[arg(long, value_name = "ID", value_delimiter = ',')]
    case: Vec<String>,
    /// Print the frames, and send nothing
    #[arg(long)]
    dry_run: bool,
    /// Leave out DNS and Whois: in rst, run the "A" variants
    #[arg(long)]
    no_propagation: bool,
    /// Go on with a script after a deviation
    #[arg(long)]
    keep_going: bool,
    /// Keep a transcript of each case in this folder
    #[arg(long, value_name = "DIR")]
    log: Option<PathBuf>,
    /// Do not verify the server's certificate
    #[arg(long)]
    insecure: bool,
    /// Allow TLS 1.0 and 1.1, and weak keys
    #[arg(long)]
    allow_old_tls: bool,
    #[command(flatten)]
    behaviour: Behaviour,
    #[command(flatten)]
    output: Output,
}

pub(super) fn run(mut arguments: Arguments) -> Result<Verdict, Error> {
    let (suite, limits) = (
        Suite::find(&arguments.inputs.suite)?,
        arguments.inputs.limits()?,
    );
    arguments.output.check()?;
    let mut options = arguments.behaviour.options();
    let _folder: Option<TempDir> = if arguments.sandbox {
        // A sandbox that behaves publishes at once, so only one that does not needs a shorter wait.
        (options.wait, options.keep_alive) = (
            (!options.faults.is_empty()).then_some(SHORT_WAIT),
            Some(SHORT_KEEP_ALIVE),
        );
        let (folder, sandbox) = start(&suite, &arguments.inputs.set, options)?;
        arguments.inputs.config.push(sandbox.config);
        Some(folder)
    } else if options.host_attributes
        || !options.faults.is_empty()
        || !options.extensions.is_empty()
    {
        return Err(Error::usage(
            "--fault, --host-attributes and --extension need --sandbox",
        ));
    } else {
        None
    };
    let leniency = Leniency {
        skip_verification: arguments.insecure,
        allow_old_tls: arguments.allow_old_tls,
    };
    let choices = RunOptions {
        cases: arguments.case,
        no_propagation: arguments.no_propagation,
        is_dry: arguments.dry_run,
        leniency,
        limits,
    };
    let plan = suite.plan(arguments.inputs.settings(&suite)?, &choices)?;
    if arguments.dry_run {
        return arguments
            .output
            .write_text(&runner::dry_run(&plan))
            .map(|()| Verdict::Pass);
    }
    let ids: Vec<&str> = plan.cases.iter().map(|case| case.id.as_str()).collect();
    let transcript = match &arguments.log {
        Some(folder) => Transcript::new(folder, &ids)?,
        None => Transcript::default(),
    };
    if let Some(names) = transcript.unusual_names() {
        say(&format!(
            "the transcripts of an earlier run are kept; this run writes {}",
            names.display()
        ));
    }
    let line = ProgressBar::new_spinner().with_style(
        ProgressStyle::with_template("{elapsed:>3} {wide_msg}").expect("the template is valid"),
    );
    line.enable_steady_tick(Duration::from_millis(500));
    let status = |words: &str| {
        tracing::info!("{}", printable(words));
        line.set_message(printable(words).into_owned());
    };
    let (report, transcript) = runner::run(
        &plan,
        limits,
        transcript,
        &Control {
            status: &status,
            cancelled: &cancel_flag(),
            keep_going: arguments.keep_going,
        },
        &|case| line.suspend(|| say(&failure_line(case))),
    );
    line.finish_and_clear();
    let verdict = arguments.output.write(&report)?;
    transcript.finish().map(|()| verdict)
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

/// Runs a whole suite against a sandbox that behaves.
pub(in crate::cli) fn rehearse(suite: &Suite) -> Result<Report, Error> {
    let (_folder, sandbox) = start(suite, &[], Options::default())?;
    let plan = suite.plan(
        config::load(&[sandbox.config], &[], |file| suite.prefix_of(file))?,
        &RunOptions::default(),
    )?;
    let control = Control {
        status: &|_| (),
        cancelled: &AtomicBool::new(false),
        keep_going: false,
    };
    Ok(runner::run(
        &plan,
        Default::default(),
        Transcript::default(),
        &control,
        &|_| (),
    )
    .0)
}

/// Starts a sandbox for one run. Of the overrides, it takes the variables, which its seeds use too.
fn start(
    suite: &Suite,
    overrides: &[(String, String)],
    options: Options,
) -> Result<(TempDir, Sandbox), Error> {
    let folder = tempfile::tempdir()
        .map_err(|error| Error::system(format!("no temporary folder: {error}")))?;
    let variables: Vec<(String, String)> = overrides
        .iter()
        .filter(|(key, _)| key.to_lowercase().starts_with("variables."))
        .cloned()
        .collect();
    let sandbox = Sandbox::start(
        suite,
        &mut config::load(&[], &variables, |file| suite.prefix_of(file))?,
        folder.path(),
        options,
    )?;
    Ok((folder, sandbox))
}
