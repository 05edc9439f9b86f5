//! `rdecheck batch`.

use std::path::PathBuf;

use super::common::Common;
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
    common: Common,
}

pub(super) fn run(arguments: Arguments) -> Result<Verdict, Error> {
    let config = arguments.config.as_deref();
    arguments.common.run(
        |_| {},
        |options| escrow::run_batch(&arguments.folders, config, options),
    )
}
