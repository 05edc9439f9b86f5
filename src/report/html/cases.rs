//! A run's cases as the lines of a list.

use crate::report::{Case, Run, Severity, Status, TextOptions, blocked};
use crate::support::words::{count, number};

/// One case, or the cases in a row that one fault has blocked.
pub(super) struct CaseRow<'a> {
    pub first: &'a Case,
    pub ids: String,
    pub reason: String,
}

pub(super) fn rows(run: &Run, options: TextOptions) -> Vec<CaseRow<'_>> {
    let cases: Vec<&Case> = run.cases.iter().collect();
    let rows = cases.chunk_by(|one, other| one.is_blocked_like(other));
    rows.map(|cases| CaseRow {
        first: cases[0],
        ids: blocked::ids(cases),
        reason: cases[0].reason_with_hint(options),
    })
    .collect()
}

impl CaseRow<'_> {
    pub fn is_unchecked(&self) -> bool {
        self.first.incomplete || self.first.status == Status::Blocked
    }

    /// The class that gives its badge a colour.
    pub fn tone(&self) -> &'static str {
        if self.first.incomplete {
            "incomplete"
        } else {
            self.first.status.as_str()
        }
    }

    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        for group in self.first.by_code() {
            let kinds = group.kinds.iter();
            for kind in kinds.filter(|kind| kind.first().severity == Severity::Note) {
                notes.extend(kind.examples().iter().map(|note| note.message.clone()));
                if kind.total > kind.examples().len() as u64 {
                    notes.push(format!("{} of this kind", number(kind.total)));
                }
            }
            if group.severity == Severity::Note && group.of_other_kinds() > 0 {
                notes.push(count(group.of_other_kinds(), "more note"));
            }
        }
        notes.dedup();
        notes
    }
}
