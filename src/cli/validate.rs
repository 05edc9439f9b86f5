//! `rdecheck validate`.

use std::path::PathBuf;

use super::common::Common;
use crate::escrow::Options;
use crate::escrow::deposit::piped::is_standard_input;
use crate::report::Verdict;
use crate::{Error, escrow};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The deposits, as files or folders, or - for standard input. If you name one .ryde file, the
    /// deposit's other parts and its signatures are read too
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Also check the registry's report to ICANN (rdeReport), and that it agrees with the deposit
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    #[command(flatten)]
    common: Common,
}

pub(super) fn run(arguments: Arguments) -> Result<Verdict, Error> {
    let mut paths = arguments.paths;
    let reads_standard_input = paths.iter().any(|path| is_standard_input(path));
    paths.retain(|path| !is_standard_input(path));
    let adjust = |options: &mut Options| {
        options.report = arguments.report;
        options.reads_standard_input = reads_standard_input;
    };
    let check = |options: &Options| escrow::run_validate(&paths, options);
    arguments.common.run(adjust, check)
}
