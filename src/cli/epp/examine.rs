//! `rdecheck epp examine`.

use std::sync::mpsc;

use super::sandbox::Place;
use super::suite_arguments::SuiteArguments;
use crate::Error;
use crate::cli::output::Output;
use crate::cli::progress::cancel_flag;
use crate::cli::say;
use crate::epp::config::RunOptions;
use crate::epp::examiner::examine;
use crate::epp::plan::runner::Control;
use crate::epp::sandbox::Options;
use crate::epp::suites::Suite;
use crate::report::Verdict;
use crate::support::words::printable;

/// Only scripts test a client, so this replaces the help that the other commands have.
pub(super) const SUITE_HELP: &str =
    "The acceptance test: org (for .org), deti (for .ДЕТИ), or a script file";

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    #[command(flatten)]
    inputs: SuiteArguments,
    #[command(flatten)]
    place: Place,
    /// Examine only this case, section, or range FIRST..LAST (repeatable)
    #[arg(long, value_name = "ID", value_delimiter = ',')]
    case: Vec<String>,
    /// Also offer this extension, if your client names it at login (repeatable)
    #[arg(long, value_name = "URI")]
    extension: Vec<String>,
    #[command(flatten)]
    output: Output,
}

pub(super) fn run(arguments: Arguments) -> Result<Verdict, Error> {
    let Arguments {
        inputs,
        place,
        case,
        extension,
        output,
    } = arguments;
    let suite = Suite::find(&inputs.suite)?;
    if !matches!(suite, Suite::Script(_)) {
        return Err(Error::usage(format!(
            "the suite {} tests a registry, not a client; epp examine takes org, deti or a script file",
            suite.name()
        )));
    }
    output.check()?;
    let mut settings = inputs.settings(&suite)?;
    // The examiner sends nothing itself, so its plan needs no server.
    let run_options = RunOptions {
        cases: case,
        is_dry: true,
        ..RunOptions::default()
    };
    let plan = suite.plan(settings.clone(), &run_options)?;

    let cancelled = cancel_flag();
    let (sender, events) = mpsc::channel();
    place.check()?;
    let options = Options {
        events: Some(sender),
        // A wrong time has been reported with the plan, if the script has a keep-alive at all.
        keep_alive: settings.clone().duration("KeepAlive"),
        extensions: extension,
        ..Options::default()
    };
    place.serve(&suite, &mut settings, &inputs, options)?;
    let control = Control {
        status: &|words| say(&printable(words)),
        cancelled: &cancelled,
        keep_going: false,
    };
    output.write(&examine(&plan, &events, &control))
}
