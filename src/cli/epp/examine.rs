//! `rdecheck epp examine`.

use std::sync::mpsc;

use super::inputs::Inputs;
use super::sandbox::Place;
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

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    place: Place,
    /// Examine only this case, section or FIRST..LAST (repeatable)
    #[arg(long, value_name = "ID", value_delimiter = ',')]
    case: Vec<String>,
    /// Offer this extension too, for a client that names it at login (repeatable)
    #[arg(long, value_name = "URI")]
    extension: Vec<String>,
    #[command(flatten)]
    output: Output,
}

pub(super) fn run(
    Arguments {
        inputs,
        place,
        case,
        extension,
        output,
    }: Arguments,
) -> Result<Verdict, Error> {
    let suite = Suite::find(&inputs.suite)?;
    if let Suite::Icann(icann) = suite {
        return Err(Error::usage(format!(
            "the suite {} tests a registry; examine takes org, deti or a script file",
            icann.name()
        )));
    }
    output.check()?;
    let plan = suite.plan(
        inputs.settings(&suite)?,
        &RunOptions {
            cases: case,
            is_dry: true,
            ..RunOptions::default()
        },
    )?;
    let ((sender, events), cancelled) = (mpsc::channel(), cancel_flag());
    let keep_alive = inputs.settings(&suite)?.duration("KeepAlive");
    let options = Options {
        events: Some(sender),
        keep_alive,
        extensions: extension,
        ..Options::default()
    };
    place.serve(&suite, &inputs, options)?;
    output.write(&examine(
        &plan,
        &events,
        &Control {
            status: &|words| say(&printable(words)),
            cancelled: &cancelled,
            keep_going: false,
        },
    ))
}
