//! The index of a batch: each problem once, with the deposits that have it.

use std::collections::BTreeMap;

use super::RunView;
use crate::report::{Severity, Verdict};
use crate::support::words::count;

/// A problem names this many deposits, and counts the rest.
const MOST_NAMED: usize = 3;
/// What is no error is routine if more deposits than this have it, and more than one in so many.
const MOST_RARE: usize = 10;
const ROUTINE_ONE_IN: usize = 4;

pub(super) struct Problem<'a> {
    pub weight: Weight,
    /// A finding's code, or why a deposit was not checked.
    pub name: String,
    /// Whether so many deposits have it that a few must stand for all.
    pub is_routine: bool,
    deposits: Vec<Link<'a>>,
}

/// The heaviest comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Weight {
    Error,
    Incomplete,
    Warning,
}

pub(super) struct Link<'a> {
    pub subject: &'a str,
    pub number: usize,
    /// What the run is of: a deposit, or a TLD.
    noun: &'static str,
}

pub(super) fn problems<'a>(runs: &[RunView<'a>]) -> Vec<Problem<'a>> {
    let mut by_name: BTreeMap<(Weight, String), Vec<Link<'a>>> = BTreeMap::new();
    for view in runs.iter().filter(|view| view.counts) {
        let mut add = |weight, name| {
            let links = by_name.entry((weight, name)).or_default();
            if links.last().is_none_or(|last| last.number != view.number) {
                links.push(Link {
                    subject: &view.run.subject,
                    number: view.number,
                    noun: if view.run.is_schedule() {
                        "TLD"
                    } else {
                        "deposit"
                    },
                });
            }
        };
        for fault in &view.faults {
            let weight = match fault.severity {
                Severity::Error => Weight::Error,
                Severity::Warning | Severity::Note => Weight::Warning,
            };
            add(weight, fault.code.to_owned());
        }
        if view.run.verdict == Verdict::Incomplete {
            add(Weight::Incomplete, view.run.remark());
        }
    }
    let most_rare = MOST_RARE.max(runs.len() / ROUTINE_ONE_IN);
    let mut problems: Vec<Problem<'a>> = by_name
        .into_iter()
        .map(|((weight, name), deposits)| Problem {
            weight,
            name,
            is_routine: weight != Weight::Error && deposits.len() > most_rare,
            deposits,
        })
        .collect();
    problems.sort_by_key(|problem| (problem.weight, problem.is_routine));
    problems
}

impl<'a> Problem<'a> {
    pub fn counted(&self) -> String {
        count(self.deposits.len() as u64, self.deposits[0].noun)
    }

    pub fn named(&self) -> &[Link<'a>] {
        &self.deposits[..self.deposits.len().min(MOST_NAMED)]
    }

    /// The further deposits, which are named once the reader asks for them.
    pub fn folded(&self) -> &[Link<'a>] {
        if self.is_routine {
            return &[];
        }
        &self.deposits[self.named().len()..]
    }
}

impl Weight {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Incomplete => "incomplete",
            Self::Warning => "warning",
        }
    }
}
