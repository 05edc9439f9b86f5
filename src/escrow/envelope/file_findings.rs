//! Reports findings that all concern one file.

use super::algorithms::Algorithm;
use crate::report::{Detail, Findings, Rule};

/// A run's findings, and the name of the file that is being checked.
pub(super) struct FileFindings<'a> {
    pub file: &'a str,
    pub all: &'a mut Findings,
}

impl FileFindings<'_> {
    /// Reports a finding in the file.
    pub fn add(&mut self, rule: &'static Rule, message: impl Into<String>) {
        self.all.add(rule, Detail::new(message).file(self.file));
    }

    /// Reports a fact about the whole deposit, which names no file.
    pub fn note(&mut self, rule: &'static Rule, message: impl Into<String>) {
        self.all.add(rule, Detail::new(message));
    }

    /// Reports an algorithm if it is weak or not listed.
    pub fn judge(&mut self, algorithm: &Algorithm) {
        algorithm.judge(self.file, self.all);
    }
}
