//! The one line that stands for cases in a row that the same fault has blocked.

use super::{Case, Status, TextOptions};
use crate::support::words::count;

impl Case {
    /// Whether the two share a line.
    pub(super) fn is_blocked_like(&self, other: &Self) -> bool {
        let is_only_blocked =
            |case: &Self| case.status == Status::Blocked && case.findings.is_empty();
        is_only_blocked(self) && is_only_blocked(other) && self.reason == other.reason
    }

    /// Why it did not run, and for a blocked case what would run it.
    pub(super) fn reason_with_hint(&self, options: TextOptions) -> String {
        let mut reason = self.reason.clone().unwrap_or_default();
        if self.status == Status::Blocked && options.suggests_keep_going {
            reason += "; add --keep-going to check as much as possible";
        }
        reason
    }
}

/// Names the cases of a line, of which there is at least one.
pub(super) fn ids(cases: &[&Case]) -> String {
    let first = &cases[0].id;
    let last = &cases[cases.len() - 1].id;
    match cases.len() {
        1 => first.clone(),
        2 => format!("{first} and {last}"),
        many => format!("{}, {first} to {last}", count(many as u64, "case")),
    }
}
