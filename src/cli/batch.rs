//! `rdecheck batch`.

use std::path::PathBuf;
use std::time::Duration;

use super::common::Common;
use crate::escrow::deposit::window::Since;
use crate::report::Verdict;
use crate::support::settings::parse_duration;
use crate::{Error, escrow};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Folders to search, with all the folders below them
    #[arg(required = true, value_name = "DIR")]
    folders: Vec<PathBuf>,
    /// A TOML file that gives each TLD its own keys, schemas and inputs
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// The daily run: report the days from this one on, and those that are missing; a date, or 8d for 8 days ago
    #[arg(long, value_name = "DAY", value_parser = since)]
    since: Option<Since>,
    /// Leave a deposit for a later run while a file of it is younger than this, such as 10m
    #[arg(long, value_name = "TIME", value_parser = parse_duration)]
    settle: Option<Duration>,
    #[command(flatten)]
    common: Common,
}

pub(super) fn run(arguments: Arguments) -> Result<Verdict, Error> {
    let config = arguments.config.as_deref();
    arguments.common.run(
        |options| {
            options.since = arguments.since;
            options.settle = arguments.settle;
        },
        |options| escrow::run_batch(&arguments.folders, config, options),
    )
}

fn since(text: &str) -> Result<Since, &'static str> {
    Since::parse(text.trim())
        .ok_or("not a date in the form YYYY-MM-DD, or a number of days such as 8d")
}
