//! A deposit with its verdict.

use chrono::NaiveDate;

use super::catalogue;
use super::job::Examined;
use crate::escrow::config::setup::Setup;
use crate::escrow::deposit::Deposit;
use crate::escrow::deposit::name::DepositType;
use crate::escrow::examine::Examination;
use crate::escrow::suites;
use crate::report::{Run, Verdict};

pub(super) struct Judged {
    pub deposit: Deposit,
    pub examination: Examination,
    pub run: Run,
    /// The TLD that it was ordered under.
    pub tld: Option<String>,
    /// Whether it is the deposit that counts for its day, and that later ones build on.
    pub stands: bool,
    /// Whether other files of the same deposit were preferred to these.
    pub is_spare: bool,
}

impl Judged {
    pub fn new(examined: Examined, tld: Option<&str>, setup: &Setup) -> Self {
        let mut rules = examined.examination.findings.rules();
        debug_assert!(
            rules.all(|rule| catalogue::rules().any(|known| known == rule)),
            "a rule is missing from the RULES of its file"
        );
        drop(rules);
        let mut run = suites::run(&examined.examination, setup);
        run.superseded_by = examined.superseded_by.clone();
        Self {
            stands: examined.stands(),
            is_spare: examined.is_spare,
            deposit: examined.deposit,
            examination: examined.examination,
            run,
            tld: tld.map(str::to_owned),
        }
    }

    /// The day that it is the deposit of. Its name says that, or else its watermark.
    pub fn date(&self) -> Option<NaiveDate> {
        self.deposit.name.date.or(self.examination.date())
    }

    /// Whether it is what a registry owes its agent each day, sound or not.
    pub fn is_escrow_deposit(&self) -> bool {
        self.deposit.is_sealed() && self.deposit.claimed_type() != DepositType::Thin
    }

    pub fn is_sealed_full_deposit(&self) -> bool {
        self.deposit.is_sealed() && self.examination.deposit_type == DepositType::Full
    }

    pub fn has_passed(&self) -> bool {
        self.run.verdict == Verdict::Pass
    }
}
