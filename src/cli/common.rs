//! What `validate` and `batch` share: their options, and the way from those to a written report.

use super::checking::{Checking, Keys};
use super::notifying::Notifying;
use super::output::Output;
use super::progress::with_bar;
use crate::Error;
use crate::escrow::{Options, Outcome};
use crate::report::Verdict;

#[derive(clap::Args)]
pub(super) struct Common {
    #[command(flatten)]
    keys: Keys,
    #[command(flatten)]
    checking: Checking,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    notifying: Notifying,
}

impl Common {
    /// Runs `check` with these options, and writes its report and notifications.
    pub fn run(
        self,
        check: impl FnOnce(Options) -> Result<Outcome, Error>,
    ) -> Result<Verdict, Error> {
        let mut options = self.checking.into_options()?;
        self.keys.add_to(&mut options);
        self.output.check()?;
        let keep_going = options.keep_going;
        let outcome = with_bar(&options.progress.clone(), || check(options))?;
        let verdict = self.output.write_with_hint(&outcome.report, keep_going)?;
        self.notifying.write(&outcome.notices)?;
        Ok(verdict)
    }
}
