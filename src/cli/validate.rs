//! `rdecheck validate`.

use std::path::PathBuf;

use super::checking::{Checking, Keys};
use super::notifying::Notifying;
use super::output::Output;
use super::progress::with_bar;
use crate::report::Verdict;
use crate::{Error, escrow};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Deposits; naming one part takes in its other parts and signatures
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The registry's rdeReport, which must agree with the deposit
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    #[command(flatten)]
    keys: Keys,
    #[command(flatten)]
    checking: Checking,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    notifying: Notifying,
}

pub(super) fn run(arguments: Arguments) -> Result<Verdict, Error> {
    let mut options = arguments.checking.into_options()?;
    arguments.keys.add_to(&mut options);
    options.report = arguments.report;
    arguments.output.check()?;
    let outcome = with_bar(&options.progress, || escrow::run_validate(&arguments.paths, &options))?;
    let verdict = arguments.output.write(&outcome.report)?;
    arguments.notifying.write(&outcome.notices).map(|()| verdict)
}
