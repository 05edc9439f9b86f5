//! Validates data escrow deposits.

mod content;
mod discover;
mod envelope;
mod examine;
mod keys;
pub(crate) mod name;
pub(crate) mod progress;
mod setup;
mod suite;
mod unpack;

use std::path::{Path, PathBuf};

pub use setup::Options;
pub use suite::Suite;

use crate::Error;
use crate::report::Report;

/// Validates the deposits that `paths` name: `.ryde` files, folders of them, or plain `.tar` or
/// `.xml` files. Naming one part takes in the other parts and the signatures beside it.
///
/// A faulty deposit gives a report that fails. An error means that nothing could be checked.
pub fn validate(paths: &[impl AsRef<Path>], options: &Options) -> Result<Report, Error> {
    let paths: Vec<PathBuf> = paths.iter().map(|path| path.as_ref().to_owned()).collect();
    let deposits = discover::discover(&paths)?;
    let setup = setup::Setup::load(options)?;
    setup.progress.expect(deposits.iter().map(discover::Deposit::size).sum());
    let runs = deposits.iter().map(|deposit| suite::run(examine::examine(deposit, &setup), &setup)).collect();
    Ok(Report::new(runs, false))
}
