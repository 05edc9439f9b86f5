//! Tells a deposit's own faults from those that it merely inherits from its chain.
//!
//! A fault needs a cause, such as a missing contact, and something that suffers from it, such as a
//! domain that names the contact. It belongs to the deposit that brought the later of the two.

use std::hash::Hash;

use super::Dataset;
use crate::escrow::index::{Cause, Epoch, FaultyEntries, History, Onsets};
use crate::report::{Detail, Findings, Rule};

/// The findings of rules that read the rebuilt registry.
pub(super) struct ChainFindings<'a> {
    /// The faults of the current deposit.
    pub own: Findings,
    /// These are kept apart, so that they come last and cannot crowd out a new fault.
    inherited: Findings,
    history: &'a History,
    current: Epoch,
    onsets: Onsets,
}

impl<'a> ChainFindings<'a> {
    /// An empty collection with the bound of `findings`.
    pub fn new(dataset: &Dataset<'a>, findings: &Findings) -> Self {
        Self {
            own: findings.fresh(),
            inherited: findings.fresh(),
            history: &dataset.standing.inherited.history,
            current: dataset.index.epoch(),
            onsets: Onsets::default(),
        }
    }

    /// Notes for the next deposit that a cause stands, and returns the deposit since which it has.
    pub fn trace(&mut self, cause: Cause) -> Epoch {
        let onset = self.history.onset(cause).unwrap_or(self.current);
        self.onsets.insert(cause, onset);
        onset
    }

    /// Notes for the next deposit which entries have faulty references.
    pub fn remember(&mut self, entries: FaultyEntries) {
        self.onsets.faulty_entries = Some(entries);
    }

    /// Adds a fault that the registry has had since the deposit `since`, which may be this one.
    pub fn add_since(
        &mut self,
        since: Epoch,
        rule: &'static Rule,
        kind: impl Hash,
        detail: impl FnOnce() -> Detail,
    ) {
        let Some(subject) = self.history.subject(since) else {
            self.own.add_of_kind(rule, kind, detail);
            return;
        };
        self.inherited
            .add_of_kind(rule, (kind, since), || detail().inherited_from(subject));
    }

    /// Takes over the findings of other rules.
    pub fn append(&mut self, other: Self) {
        self.own.append(other.own);
        self.inherited.append(other.inherited);
        self.onsets.append(other.onsets);
    }

    /// Hands over all findings, and returns what the next deposit may inherit.
    pub fn finish(self, findings: &mut Findings) -> Onsets {
        findings.append(self.own);
        findings.append(self.inherited);
        self.onsets
    }
}
