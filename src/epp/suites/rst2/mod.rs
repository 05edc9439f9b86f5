//! ICANN's Registry System Testing v2.0: its EPP, gateway and integration suites.
//!
//! A [`Case`] is a function over a [`Context`], which sends its commands, takes its findings, and
//! deletes its objects afterwards. `runner` calls the cases in the order of their ids.

mod account;
mod availability;
mod case;
mod cases;
mod contacts;
mod context;
mod dnssec;
mod domains;
#[cfg(any(test, fuzzing))]
pub(crate) mod fuzzing;
mod hosts;
mod inputs;
mod integration;
mod pending;
mod random;
mod roid;
mod rules;
mod runner;
mod srsgw;
mod statuses;
mod table;
mod template;
#[cfg(test)]
mod tests;

pub(crate) use account::Account;
pub(crate) use case::{Case, Outcome, Stop, Tlds};
pub(crate) use context::{Answer, Context, Kind};
pub(crate) use inputs::{Inputs, References, Tld, declare_keys};
pub(crate) use random::Random;
pub(crate) use runner::Run;
pub(crate) use table::{Cell, Row, Table};

use crate::Error;
use crate::report::reference::{CaseInfo, LabeledRule};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Rst2 {
    Epp,
    Srsgw,
    Integration,
}

impl Rst2 {
    pub const ALL: [Self; 3] = [Self::Epp, Self::Srsgw, Self::Integration];

    pub fn name(self) -> &'static str {
        match self {
            Self::Epp => "rst2",
            Self::Srsgw => "rst2-srsgw",
            Self::Integration => "rst2-integration",
        }
    }

    /// The cases with their rules, for `epp list` and `explain`.
    pub(super) fn describe_cases(self) -> Vec<CaseInfo> {
        let describe = |case: &Case| CaseInfo {
            suite: format!("epp {}", self.name()),
            id: case.id.to_owned(),
            summary: case.summary.to_owned(),
            source: case.source(),
            rules: case.all_rules().map(LabeledRule::new).collect(),
        };
        self.cases().into_iter().map(describe).collect()
    }

    /// In the order in which they run.
    fn cases(self) -> Vec<&'static Case> {
        let mut cases = match self {
            Self::Epp => cases::CASES.to_vec(),
            Self::Srsgw => srsgw::CASES.to_vec(),
            Self::Integration => integration::CASES.to_vec(),
        };
        cases.sort_by_key(|case| case.id);
        cases
    }

    /// The cases with these ids, or all if there is no id.
    fn select(self, ids: &[String]) -> Result<Vec<&'static Case>, Error> {
        let mut cases = self.cases();
        for id in ids {
            if !cases.iter().any(|case| case.has_id(id)) {
                let known = cases.iter().map(|case| case.id);
                return Err(super::no_such_case(id, self.name(), known));
            }
        }
        cases.retain(|case| ids.is_empty() || ids.iter().any(|id| case.has_id(id)));
        Ok(cases)
    }
}

/// The cases of all three suites.
fn all_cases() -> impl Iterator<Item = &'static Case> {
    Rst2::ALL.into_iter().flat_map(Rst2::cases)
}
