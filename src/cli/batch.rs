//! `rdecheck batch`.

use std::path::PathBuf;

use super::checking::{Checking, Keys};
use super::notifying::Notifying;
use super::output::Output;
use super::progress::with_bar;
use crate::report::Verdict;
use crate::{Error, escrow};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Folders to search, with all the folders below them
    #[arg(required = true, value_name = "DIR")]
    folders: Vec<PathBuf>,
    /// A TOML file that gives each TLD its own keys, schemas and inputs
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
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
    arguments.output.check()?;
    let outcome = with_bar(&options.progress, || {
        escrow::run_batch(&arguments.folders, arguments.config.as_deref(), &options)
    })?;
    let verdict = arguments.output.write(&outcome.report)?;
    arguments.notifying.write(&outcome.notices).map(|()| verdict)
}
