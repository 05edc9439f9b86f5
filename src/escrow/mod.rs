//! Validates data escrow deposits.

mod cases;
mod config;
mod content;
pub(crate) mod deposit;
mod envelope;
mod examine;
#[cfg(any(test, fuzzing))]
pub(crate) mod fuzzing;
mod index;
pub(crate) mod interfaces;
pub(crate) mod pack;
mod rules;
pub(crate) mod search;
mod suites;
pub(crate) mod unpack;
mod validate;

use std::path::{Path, PathBuf};

pub use self::config::rst2_inputs::{DataModel, HostModel};
pub(crate) use self::config::{DEFAULT_MAX_LOSS, Notifying};
pub use self::config::{Options, Suite};
pub(crate) use self::validate::catalogue::cases as describe_cases;
pub(crate) use self::validate::{Outcome, run_batch, run_validate};
use crate::Error;
use crate::report::Report;

/// Validates the deposits that `paths` name: `.ryde` files, folders of them, or plain `.tar`,
/// `.xml` or `.xml.gz` files. Naming one part takes in the other parts and the signatures beside it.
///
/// A faulty deposit gives a report that fails. An error means that nothing could be checked.
pub fn validate(paths: &[impl AsRef<Path>], options: &Options) -> Result<Report, Error> {
    run_validate(&owned(paths), options).map(|outcome| outcome.report)
}

/// Validates every deposit in `folders` and below them, in parallel.
///
/// `config` is a TOML file that gives each TLD its own keys, schemas and inputs.
pub fn batch(
    folders: &[impl AsRef<Path>],
    config: Option<&Path>,
    options: &Options,
) -> Result<Report, Error> {
    run_batch(&owned(folders), config, options).map(|outcome| outcome.report)
}

fn owned(paths: &[impl AsRef<Path>]) -> Vec<PathBuf> {
    paths.iter().map(|path| path.as_ref().to_owned()).collect()
}
