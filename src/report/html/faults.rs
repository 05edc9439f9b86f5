//! A run's errors and warnings: each kind once, with its count, examples and remedy.

use crate::report::group::KindGroup;
use crate::report::{Finding, Report, Severity};
use crate::support::words::{count, list, number};

/// A fault that more cases report names this many, and counts the rest.
const MOST_CASES_NAMED: usize = 3;

pub(super) struct Fault<'a> {
    pub code: &'a str,
    pub severity: Severity,
    /// How many findings there were, kept or not.
    pub total: u64,
    /// The ids of the cases that report it.
    cases: Vec<&'a str>,
    pub body: Body<'a>,
}

pub(super) enum Body<'a> {
    /// There is at least one.
    Examples(Vec<&'a Finding>),
    /// The faults are shown under an earlier deposit.
    Inherited(Earlier<'a>),
    /// The code had more kinds than are kept.
    OtherKinds,
}

pub(super) struct Earlier<'a> {
    pub subject: &'a str,
    /// Its place in the report, from 1.
    pub number: usize,
}

/// The faults of the run at `index`, errors first.
pub(super) fn of_run(report: &Report, index: usize) -> Vec<Fault<'_>> {
    let mut faults: Vec<Fault<'_>> = Vec::new();
    for case in &report.runs[index].cases {
        let of_earlier_cases = faults.len();
        for group in case.by_code() {
            let mut add = |severity, total, body| {
                let fault = Fault {
                    code: group.code,
                    severity,
                    total,
                    cases: vec![&case.id],
                    body,
                };
                // Several suites may find one fault, and one cause may fail many EPP cases.
                let mut earlier = faults[..of_earlier_cases].iter_mut();
                match earlier.find(|other| other.is_same(&fault)) {
                    Some(other) => other.cases.push(&case.id),
                    None => faults.push(fault),
                }
            };
            for kind in &group.kinds {
                add(kind.first().severity, kind.total, body(report, index, kind));
            }
            if group.of_other_kinds() > 0 {
                add(group.severity, group.of_other_kinds(), Body::OtherKinds);
            }
        }
    }
    faults.retain(|fault| fault.severity != Severity::Note);
    faults.iter_mut().for_each(|fault| fault.cases.dedup());
    faults.sort_by_key(|fault| fault.severity);
    faults
}

fn body<'a>(report: &'a Report, index: usize, kind: &KindGroup<'a>) -> Body<'a> {
    let earlier = kind.shown_under(report).and_then(|subject| {
        // In a batch, deposits in several folders may have one subject.
        let position = (0..report.runs.len())
            .filter(|other| *other != index && report.runs[*other].subject == subject)
            .min_by_key(|other| other.abs_diff(index))?;
        Some(Earlier {
            subject,
            number: position + 1,
        })
    });
    earlier.map_or_else(|| Body::Examples(kind.examples().to_vec()), Body::Inherited)
}

impl Fault<'_> {
    pub fn case_names(&self) -> String {
        if self.cases.len() <= MOST_CASES_NAMED + 1 {
            return list(&self.cases, "and");
        }
        let (named, rest) = self.cases.split_at(MOST_CASES_NAMED);
        let rest = count(rest.len() as u64, "more case");
        format!("{} and {rest}", named.join(", "))
    }

    pub fn has_examples(&self) -> bool {
        matches!(self.body, Body::Examples(_))
    }

    pub fn counted(&self) -> String {
        count(self.total, "fault")
    }

    /// How many findings are not among the examples, if any.
    pub fn omitted(&self) -> Option<String> {
        let Body::Examples(examples) = &self.body else {
            return None;
        };
        let omitted = self.total.saturating_sub(examples.len() as u64);
        (omitted > 0).then(|| number(omitted))
    }

    fn is_same(&self, other: &Self) -> bool {
        if self.code != other.code || self.severity != other.severity || self.total != other.total {
            return false;
        }
        match (&self.body, &other.body) {
            (Body::Examples(own), Body::Examples(others)) => {
                own.iter().zip(others).all(|(one, other)| {
                    one.message == other.message
                        && one.differences == other.differences
                        && one.place() == other.place()
                })
            }
            _ => false,
        }
    }
}
