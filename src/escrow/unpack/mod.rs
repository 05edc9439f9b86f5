//! Verifies a sealed deposit's envelope, and writes the members of its tar.

mod hidden;
mod staging;

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use self::staging::Staging;
use crate::Error;
use crate::escrow::config::Options;
use crate::escrow::config::setup::Setup;
use crate::escrow::deposit::{Deposit, discover};
use crate::escrow::examine::examine_envelope;
use crate::escrow::suites;
use crate::report::{Coverage, Report, Verdict};
use crate::support::words::count;

/// Where a deposit is to be unpacked.
pub(crate) struct Unpacking {
    pub out: PathBuf,
    /// Whether to replace files that exist.
    pub force: bool,
}

/// The report is on the envelope alone, and lists the files that were written.
pub(crate) fn unpack(
    path: &Path,
    unpacking: &Unpacking,
    options: &Options,
) -> Result<Report, Error> {
    let deposit = only_deposit(path)?;
    if unpacking.out.exists() && !unpacking.out.is_dir() {
        return Err(Error::file(&unpacking.out, "is not a folder"));
    }
    let setup = Setup::load(options)?.for_archive();
    setup.progress().expect(deposit.size());

    hidden::remove_abandoned(&unpacking.out);
    let mut staging = Staging::new(unpacking);
    let mut failure: Option<Error> = None;
    let examination = examine_envelope(&deposit, &setup, &mut |name, _, data| {
        failure = staging.add(name, data)?.err();
        Ok(match failure {
            Some(_) => ControlFlow::Break(()),
            None => ControlFlow::Continue(()),
        })
    });
    if let Some(error) = failure {
        return Err(error);
    }
    setup.check_gnupg()?;
    let is_interrupted = setup.progress().is_cancelled();
    if is_interrupted {
        return Ok(Report::new(Vec::new(), is_interrupted));
    }

    let mut report = Report::new(vec![suites::run_envelope(&examination)], is_interrupted);
    // Not even --keep-going writes what comes from a damaged message or a damaged tar.
    let is_whole = examination.document == Coverage::Done;
    if is_whole && (report.verdict != Verdict::Fail || setup.keep_going) {
        let written = staging.publish()?.into_iter();
        report.written = written.map(|path| path.display().to_string()).collect();
    }
    Ok(report)
}

/// The one sealed deposit that `path` stands for.
fn only_deposit(path: &Path) -> Result<Deposit, Error> {
    let mut deposits = discover::named(&[path.to_owned()])?;
    deposits.retain(Deposit::is_sealed);
    match &deposits[..] {
        [deposit] => Ok(deposit.clone()),
        [] => Err(Error::file(
            path,
            "nothing here is encrypted; name a .ryde file, or its folder",
        )),
        [.., last] => {
            let deposits = count(deposits.len() as u64, "deposit");
            let example = last.path().display();
            let cause = format!("holds {deposits}; name a file of one, such as {example}");
            Err(Error::file(path, cause))
        }
    }
}
