//! What `validate` and `batch` share: their options, and the way from those to a written report.

use super::checking::{Checking, Keys};
use super::notifying::Notifying;
use super::output::Output;
use super::progress::{Bar, with_bar};
use super::say;
use crate::Error;
use crate::escrow::{Options, Outcome};
use crate::report::Verdict;
use crate::support::words::printable;

#[derive(clap::Args)]
pub(super) struct Common {
    #[command(flatten)]
    keys: Keys,
    /// Check only what shows from outside: names, parts, signatures and the recipient
    #[arg(long)]
    envelope_only: bool,
    #[command(flatten)]
    checking: Checking,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    notifying: Notifying,
}

impl Common {
    /// Runs `check` with the options, and writes its report and notifications. `adjust` adds the
    /// options that the command has alone.
    pub fn run(
        self,
        adjust: impl FnOnce(&mut Options),
        check: impl FnOnce(&Options) -> Result<Outcome, Error>,
    ) -> Result<Verdict, Error> {
        let mut options = self.checking.into_options()?;
        self.keys.add_to(&mut options);
        adjust(&mut options);
        options.envelope_only = self.envelope_only;
        if self.envelope_only {
            // A key that will not be used must not ask for its passphrase.
            options.secret_keys.clear();
        }
        self.output.check()?;
        // Standard input has no size to measure progress by.
        let bar = if options.reads_standard_input {
            Bar::Hidden
        } else {
            Bar::of(&self.output)
        };
        let outcome = with_bar(&options.progress, bar, || check(&options))?;
        let verdict = self
            .output
            .write_with_hint(&outcome.report, options.keep_going)?;
        for remark in self.notifying.write(&outcome.notices)? {
            match verdict {
                Verdict::Pass => self.output.inform(&remark),
                _ => say(&printable(&remark)),
            }
        }
        Ok(verdict)
    }
}
