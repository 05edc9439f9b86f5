//! Validates data escrow deposits.

mod clock;
mod content;
mod discover;
mod engine;
mod envelope;
mod examine;
#[cfg(any(test, fuzzing))]
pub(crate) mod fuzzing;
mod inputs;
pub(crate) mod interfaces;
mod keys;
mod moment;
pub(crate) mod name;
pub(crate) mod pack;
mod peek;
mod plan;
pub(crate) mod progress;
mod registry;
mod rules;
mod series;
mod setup;
mod suite;
mod tenants;
mod unpack;

use std::path::{Path, PathBuf};

pub use inputs::{DataModel, HostModel};
pub use setup::Options;
pub use suite::Suite;
pub(crate) use suite::describe::cases as describe_cases;

pub(crate) use self::engine::Outcome;
use self::tenants::Tenants;
use crate::Error;
use crate::report::Report;

/// Validates the deposits that `paths` name: `.ryde` files, folders of them, or plain `.tar` or
/// `.xml` files. Naming one part takes in the other parts and the signatures beside it.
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

pub(crate) fn run_validate(paths: &[PathBuf], options: &Options) -> Result<Outcome, Error> {
    let deposits = discover::discover(paths)?;
    engine::run(
        deposits,
        Vec::new(),
        &Tenants::load(options, None)?,
        options,
    )
}

pub(crate) fn run_batch(
    folders: &[PathBuf],
    config: Option<&Path>,
    options: &Options,
) -> Result<Outcome, Error> {
    let options = &Options {
        is_batch: true,
        ..options.clone()
    };
    let (deposits, unreadable) = discover::below(folders)?;
    let unreadable = unreadable
        .iter()
        .map(|(folder, error)| suite::unreadable_folder(folder, error))
        .collect();
    let mut outcome = engine::run(
        deposits,
        unreadable,
        &Tenants::load(options, config)?,
        options,
    )?;
    outcome.report.is_batch = true;
    Ok(outcome)
}

fn owned(paths: &[impl AsRef<Path>]) -> Vec<PathBuf> {
    paths.iter().map(|path| path.as_ref().to_owned()).collect()
}
