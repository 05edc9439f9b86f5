//! Groups a case's findings for display.

use super::findings::EXAMPLES_PER_KIND;
use super::{Case, Finding, Report, Severity};

/// The findings of one case that have the same code.
pub(crate) struct CodeGroup<'a> {
    pub code: &'a str,
    /// The severity of the first kind, which is the worst.
    pub severity: Severity,
    /// There is at least one.
    pub kinds: Vec<KindGroup<'a>>,
    /// How many findings there were, kept or not.
    pub total: u64,
}

/// The findings of one kind.
pub(crate) struct KindGroup<'a> {
    /// The findings that were kept. There is at least one.
    pub findings: Vec<&'a Finding>,
    /// How many findings there were, kept or not.
    pub total: u64,
}

impl Case {
    /// One group for each code, in the order in which the codes first appear.
    pub(crate) fn by_code(&self) -> Vec<CodeGroup<'_>> {
        let mut by_kind: Vec<Vec<&Finding>> = vec![Vec::new(); self.kinds.len()];
        for finding in &self.findings {
            // A program may have changed the report, so the number need not be a kind's.
            if let Some(findings) = by_kind.get_mut(finding.kind) {
                findings.push(finding);
            }
        }
        let mut groups: Vec<CodeGroup<'_>> = Vec::new();
        for (kind, findings) in self.kinds.iter().zip(by_kind) {
            if findings.is_empty() {
                continue;
            }
            let of_kind = KindGroup {
                findings,
                total: kind.count,
            };
            match groups.iter_mut().find(|group| group.code == kind.code) {
                Some(group) => group.kinds.push(of_kind),
                None => groups.push(CodeGroup {
                    code: &kind.code,
                    severity: kind.severity,
                    kinds: vec![of_kind],
                    total: self.counts.get(&kind.code).copied().unwrap_or(0),
                }),
            }
        }
        groups
    }
}

impl CodeGroup<'_> {
    /// How many findings were of kinds beyond the bound on the code, of which no example is kept.
    pub fn of_other_kinds(&self) -> u64 {
        let of_known_kinds: u64 = self.kinds.iter().map(|kind| kind.total).sum();
        self.total.saturating_sub(of_known_kinds)
    }
}

impl<'a> KindGroup<'a> {
    pub fn first(&self) -> &'a Finding {
        self.findings[0]
    }

    /// The few findings that a report for people shows.
    pub fn examples(&self) -> &[&'a Finding] {
        &self.findings[..self.findings.len().min(EXAMPLES_PER_KIND)]
    }

    /// The earlier deposit that has these faults too, if `report` shows them there.
    pub fn shown_under(&self, report: &Report) -> Option<&'a str> {
        let subject = self.first().inherited_from.as_deref()?;
        let code = &self.first().code;
        let earlier_runs = report.runs.iter().filter(|run| run.subject == subject);
        let mut cases = earlier_runs.flat_map(|run| &run.cases);
        cases
            .any(|case| case.counts.contains_key(code))
            .then_some(subject)
    }
}
