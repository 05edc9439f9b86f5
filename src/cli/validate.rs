//! `rdecheck validate`.

use std::path::PathBuf;

use super::checking::{Checking, Keys};
use super::output::Output;
use super::progress::with_bar;
use crate::report::Verdict;
use crate::{Error, escrow};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Deposits; naming one part takes in its other parts and signatures
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    keys: Keys,
    #[command(flatten)]
    checking: Checking,
    #[command(flatten)]
    output: Output,
}

pub(super) fn run(arguments: Arguments) -> Result<Verdict, Error> {
    let mut options = arguments.checking.into_options()?;
    arguments.keys.add_to(&mut options);
    let report = with_bar(&options.progress, || escrow::validate(&arguments.paths, &options))?;
    arguments.output.write(&report)
}
