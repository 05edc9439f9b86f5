//! What a case is, and the ways in which it can end early.

use std::iter;

use super::{Context, Table, rules};
use crate::epp::client::Failure;
use crate::report::Rule;
use crate::support::words::list;

pub(crate) struct Case {
    pub id: &'static str,
    pub summary: &'static str,
    /// Its own rules. Those on connections, logins and frames are added to them.
    pub rules: &'static [&'static Rule],
    /// The tables whose rows it sends.
    pub tables: &'static [&'static Table],
    pub tlds: Tlds,
    pub run: fn(&mut Context<'_>) -> Outcome,
}

/// The TLDs that a case runs in.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Tlds {
    /// The first that takes ASCII names, or else the very first.
    First,
    Each,
}

pub(crate) type Outcome<T = ()> = Result<T, Stop>;

/// Why a case does not go on.
#[derive(Debug)]
pub(crate) enum Stop {
    /// A fault that ends the row or the attempt, if there is one, and otherwise the case.
    Failed(Failure),
    /// The same, where the finding has been made already.
    Reported,
    /// A fault that ends the case, also from within a row.
    Ended(Failure),
    /// No session can be had. That ends the case, and blocks the later ones.
    Critical(Failure),
    /// The case does not apply to this registry.
    Inapplicable(String),
    /// The case applies, but cannot be finished.
    Unable(String),
    Interrupted,
    /// An earlier run with the same seed has left an object of this name.
    NameTaken,
}

impl Case {
    pub(super) fn has_id(&self, id: &str) -> bool {
        self.id.eq_ignore_ascii_case(id.trim())
    }

    /// The parts of ICANN's specification that it follows.
    pub(super) fn source(&self) -> String {
        let tables = self.tables.iter().map(|table| table.name);
        let parts = list(iter::once(self.id).chain(tables), "and");
        format!("ICANN RST v2.0, {parts}")
    }

    /// Its own rules, and then the common ones.
    pub(super) fn all_rules(&self) -> impl Iterator<Item = &'static Rule> {
        let mut common = rules::common(self.id);
        common.retain(|rule| !self.rules.contains(rule));
        self.rules.iter().copied().chain(common)
    }
}

impl Stop {
    pub fn failed(rule: &'static Rule, message: impl Into<String>) -> Self {
        Self::Failed(Failure::new(rule, message))
    }
}

impl From<Failure> for Stop {
    fn from(failure: Failure) -> Self {
        Self::Failed(failure)
    }
}
