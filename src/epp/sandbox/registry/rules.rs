//! The rules that a command is held to: the registry's policy, less its lapses.

use super::lapse::Lapse;
use super::reply::{Refusal, against_policy};
use crate::epp::config::Policy;

#[derive(Clone, Copy)]
pub(super) struct Rules<'a> {
    pub policy: &'a Policy,
    pub lapses: &'a [Lapse],
}

impl Rules<'_> {
    pub fn has(self, lapse: Lapse) -> bool {
        self.lapses.contains(&lapse)
    }

    /// Refuses an update that adds what an object has already.
    pub fn refuse_redundant(self, object: &str, value: &str) -> Result<(), Refusal> {
        if self.has(Lapse::RedundantAdd) {
            return Ok(());
        }
        Err(against_policy(format!("the {object} has {value} already")))
    }

    /// Refuses an update that removes what an object lacks.
    pub fn refuse_absent(self, object: &str, value: &str) -> Result<(), Refusal> {
        if self.has(Lapse::RemoveAbsent) {
            return Ok(());
        }
        Err(against_policy(format!("the {object} lacks {value}")))
    }
}
