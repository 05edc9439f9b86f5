//! What `validate` and `batch` share: their options, and the way from those to a written report.

use super::checking::{Checking, Keys};
use super::notifying::Notifications;
use super::output::Output;
use super::progress::{Bar, with_bar};
use super::say;
use crate::Error;
use crate::escrow::{DEFAULT_MAX_LOSS, Options, Outcome};
use crate::report::Verdict;
use crate::support::words::{parse_percentage, printable};

#[derive(clap::Args)]
pub(super) struct Common {
    #[command(flatten)]
    keys: Keys,
    /// Do not decrypt. Check only the file names, the parts, the signatures and the recipient
    #[arg(long)]
    envelope_only: bool,
    /// Warn if a registry loses more than this percentage of its domains from one deposit to the next
    #[arg(long, value_name = "PERCENT", value_parser = percentage, default_value_t = DEFAULT_MAX_LOSS)]
    max_loss: u8,
    #[command(flatten)]
    checking: Checking,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    notifications: Notifications,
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
        options.notifying = self.notifications.into_options();
        options.max_loss = self.max_loss;
        adjust(&mut options);
        options.envelope_only = self.envelope_only;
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
        for remark in outcome.remarks {
            match verdict {
                Verdict::Pass => self.output.inform(&remark),
                _ => say(&printable(&remark)),
            }
        }
        Ok(verdict)
    }
}

fn percentage(text: &str) -> Result<u8, &'static str> {
    parse_percentage(text).ok_or("not a whole percentage from 0 to 100")
}
