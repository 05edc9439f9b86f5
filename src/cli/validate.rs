//! `rdecheck validate`.

use std::path::PathBuf;

use super::common::Common;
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
    common: Common,
}

pub(super) fn run(arguments: Arguments) -> Result<Verdict, Error> {
    arguments.common.run(|mut options| {
        options.report = arguments.report;
        escrow::run_validate(&arguments.paths, &options)
    })
}
