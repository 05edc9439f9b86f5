//! Finds the `lastFullDate` of a notification: the day of the last full deposit that passed.

use std::collections::{BTreeSet, HashMap, HashSet};

use chrono::NaiveDate;

use super::job::examine_one;
use super::judged::Judged;
use crate::escrow::config::tld_config::TldConfig;
use crate::escrow::deposit::Deposit;
use crate::escrow::deposit::archive::Earlier;
use crate::escrow::deposit::name::DepositType;
use crate::escrow::index::Chain;
use crate::escrow::interfaces::notification::Status;
use crate::escrow::interfaces::records::Records;
use crate::report::Verdict;

pub(super) struct LastFull<'a> {
    /// The days of the full deposits that are known to have passed, by TLD.
    passed: HashMap<String, BTreeSet<NaiveDate>>,
    /// The subjects of the full deposits that this run has judged.
    judged: HashSet<String>,
    /// The TLDs whose deposits before the window have been searched.
    searched: HashSet<String>,
    earlier: &'a Earlier,
    records: &'a Records,
    tld_config: &'a TldConfig,
}

impl<'a> LastFull<'a> {
    pub fn new(earlier: &'a Earlier, records: &'a Records, tld_config: &'a TldConfig) -> Self {
        Self {
            passed: HashMap::new(),
            judged: HashSet::new(),
            searched: HashSet::new(),
            earlier,
            records,
            tld_config,
        }
    }

    /// Takes note of a deposit. What ICANN was told of it counts, and today's verdict only without that.
    pub fn note(&mut self, judged: &Judged) {
        let (Some(tld), Some(date)) = (&judged.examination.facts.tld, judged.examination.date())
        else {
            return;
        };
        if !judged.is_sealed_full_deposit() || judged.is_spare {
            return;
        }
        self.judged.insert(judged.deposit.subject.clone());
        let recorded = self.records.status_of(&judged.deposit.subject);
        if recorded.map_or(judged.has_passed(), |status| status == Status::Passed) {
            self.passed.entry(tld.clone()).or_default().insert(date);
        }
    }

    /// The last such day up to `date`. Earlier deposits are opened only if nothing else tells it.
    pub fn up_to(&mut self, tld: &str, date: NaiveDate) -> Option<NaiveDate> {
        if self.known(tld, date).is_none() && self.searched.insert(tld.to_owned()) {
            let found = self.search_earlier(tld);
            self.passed.entry(tld.to_owned()).or_default().extend(found);
        }
        self.known(tld, date)
    }

    fn known(&self, tld: &str, date: NaiveDate) -> Option<NaiveDate> {
        self.passed.get(tld)?.range(..=date).next_back().copied()
    }

    fn search_earlier(&self, tld: &str) -> Option<NaiveDate> {
        let is_candidate = |deposit: &Deposit| {
            deposit.is_sealed()
                && deposit.name.deposit_type == Some(DepositType::Full)
                && !self.judged.contains(&deposit.subject)
        };
        for deposit in self
            .earlier
            .days_backwards(tld)
            .flatten()
            .filter(is_candidate)
        {
            match self.verdict_of(&deposit, tld) {
                Verdict::Pass => return deposit.name.date,
                Verdict::Fail => {}
                // It may have passed, so no earlier day can be called the last.
                Verdict::Incomplete => return None,
            }
        }
        None
    }

    fn verdict_of(&self, deposit: &Deposit, tld: &str) -> Verdict {
        match self.records.status_of(&deposit.subject) {
            Some(Status::Passed) => Verdict::Pass,
            Some(_) => Verdict::Fail,
            None => {
                let setup = self.tld_config.setup(Some(tld));
                setup.progress().expect(deposit.size());
                let examined = examine_one(deposit, setup, &mut Chain::default());
                Judged::new(examined, Some(tld), setup).run.verdict
            }
        }
    }
}
