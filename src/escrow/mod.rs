//! Validates data escrow deposits.

mod content;
mod discover;
mod envelope;
mod examine;
mod inputs;
mod keys;
mod moment;
pub(crate) mod name;
mod plan;
pub(crate) mod progress;
mod registry;
mod rules;
mod series;
mod setup;
mod suite;
mod unpack;

use std::path::{Path, PathBuf};

pub use inputs::{DataModel, HostModel};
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
    let jobs = plan::plan(deposits, |_| &setup);
    let mut examined: Vec<(&plan::Job, Vec<examine::Examination>)> =
        jobs.iter().map(|job| (job, series::run(job, &setup))).collect();
    for of_tld in examined.chunk_by_mut(|(one, _), (other, _)| one.tld == other.tld) {
        let standing = of_tld.iter_mut().filter(|(job, _)| job.superseded_by.is_none() && job.tld.is_some());
        series::compare(&mut standing.flat_map(|(_, examinations)| examinations).collect::<Vec<_>>());
    }
    let runs = examined
        .into_iter()
        .flat_map(|(_, examinations)| examinations)
        .map(|examination| suite::run(examination, &setup));
    Ok(Report::new(runs.collect(), false))
}
