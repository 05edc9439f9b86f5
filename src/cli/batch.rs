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
    /// The folders to search, including their subfolders
    #[arg(required = true, value_name = "DIR")]
    folders: Vec<PathBuf>,
    /// A TOML file with the keys, schemas and other settings of each top-level domain (TLD)
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// An escrow agent's daily run: check the deposits from this day on, and report missing days.
    /// DAY is a date, or a number of days ago such as 8d
    #[arg(long, value_name = "DAY", value_parser = since)]
    since: Option<Since>,
    /// Leave a deposit for a later run if one of its files changed within this time, such as 10m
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
