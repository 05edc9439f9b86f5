//! Groups a case's findings for display.

use super::{Case, Finding, Severity};

/// The findings of one case that have the same code.
pub(crate) struct FindingGroup<'a> {
    pub code: &'a str,
    /// The severity of the first finding, which is the worst.
    pub severity: Severity,
    /// The findings that were kept. There is at least one.
    pub findings: Vec<&'a Finding>,
    /// How many more were counted, but not kept.
    pub omitted: u64,
}

impl Case {
    /// One group for each code, in the order in which the codes first appear.
    pub(crate) fn by_code(&self) -> Vec<FindingGroup<'_>> {
        let mut groups: Vec<FindingGroup<'_>> = Vec::new();
        for finding in &self.findings {
            match groups.iter_mut().find(|group| group.code == finding.code) {
                Some(group) => group.findings.push(finding),
                None => groups.push(FindingGroup {
                    code: &finding.code,
                    severity: finding.severity,
                    findings: vec![finding],
                    omitted: 0,
                }),
            }
        }
        for group in &mut groups {
            let counted = self.counts.get(group.code).copied().unwrap_or(0);
            group.omitted = counted.saturating_sub(group.findings.len() as u64);
        }
        groups
    }
}

impl<'a> FindingGroup<'a> {
    /// How many findings there were, kept or not.
    pub fn total(&self) -> u64 {
        self.findings.len() as u64 + self.omitted
    }

    /// The remedy to show after the finding at `index`. Where several findings in a row share a
    /// remedy, it is shown once, after the last of them.
    pub fn remedy_after(&self, index: usize) -> Option<&'a str> {
        let help = &self.findings[index].help;
        match self.findings.get(index + 1) {
            Some(next) if next.help == *help => None,
            _ => help.as_deref(),
        }
    }
}
