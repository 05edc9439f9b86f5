//! The words and groupings that all formats share.

use super::{Case, Finding, Report, Run, Severity, Status, Verdict};
use crate::support::words::{count, list, number};

impl Report {
    /// The report in one line, to follow its verdict.
    pub(crate) fn summary(&self) -> String {
        let (noun, words): (&str, Vec<&str>) = match self.is_batch {
            true => (
                "deposit",
                self.runs.iter().map(|run| run.verdict.as_str()).collect(),
            ),
            false => (
                "case",
                self.runs
                    .iter()
                    .flat_map(|run| &run.cases)
                    .map(|case| case.status.as_str())
                    .collect(),
            ),
        };
        let endings = [
            ("pass", "passed"),
            ("fail", "failed"),
            ("incomplete", "incomplete"),
            ("skip", "skipped"),
            ("blocked", "blocked"),
        ];
        let tally = endings.into_iter().filter_map(|(ending, said)| {
            let times = words.iter().filter(|word| **word == ending).count() as u64;
            (times > 0).then(|| format!("{} {said}", number(times)))
        });
        let mut line = count(words.len() as u64, noun);
        if !words.is_empty() {
            line += &format!(": {}", list(tally, "and"));
        }
        match self.runs.iter().map(Run::warnings).sum() {
            0 => {}
            warnings => line += &format!("; {}", count(warnings, "warning")),
        }
        if self.interrupted {
            line += "; interrupted, so this report is incomplete";
        }
        line
    }
}

impl Run {
    pub(crate) fn warnings(&self) -> u64 {
        let groups = self
            .cases
            .iter()
            .flat_map(Case::by_code)
            .filter(|(kept, _)| kept[0].severity == Severity::Warning);
        groups.map(|(kept, more)| kept.len() as u64 + more).sum()
    }

    /// The cases that failed, or why the run is incomplete.
    pub(crate) fn remark(&self) -> String {
        let failed = self
            .cases
            .iter()
            .filter(|case| case.status == Status::Fail)
            .map(|case| &*case.id);
        let short = self
            .cases
            .iter()
            .find(|case| case.incomplete || case.status == Status::Blocked)
            .or(self.cases.first());
        match self.verdict {
            Verdict::Pass => String::new(),
            Verdict::Incomplete => short
                .and_then(|case| case.reason.clone())
                .unwrap_or_default(),
            Verdict::Fail => failed.collect::<Vec<_>>().join(", "),
        }
    }
}

impl Case {
    /// The kept findings of each code, with the number that were counted but not kept.
    pub(crate) fn by_code(&self) -> Vec<(Vec<&Finding>, u64)> {
        let mut groups: Vec<(Vec<&Finding>, u64)> = Vec::new();
        for finding in &self.findings {
            match groups
                .iter_mut()
                .find(|(kept, _)| kept[0].code == finding.code)
            {
                Some((kept, _)) => kept.push(finding),
                None => groups.push((vec![finding], 0)),
            }
        }
        for (kept, more) in &mut groups {
            *more = self
                .counts
                .get(&kept[0].code)
                .map_or(0, |all| all.saturating_sub(kept.len() as u64));
        }
        groups
    }
}

impl Finding {
    /// File, line or row, field and object, as one phrase.
    pub(crate) fn place(&self) -> String {
        let file = match (&self.file, self.line) {
            (Some(file), Some(line)) => Some(format!("{file}:{line}")),
            (None, Some(line)) => Some(format!("line {line}")),
            (file, None) => file.clone(),
        };
        let row = self.row.map(|row| format!("row {row}"));
        let field = self.field.as_ref().map(|field| format!("field {field}"));
        [file, row, field, self.object.clone()]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join(", ")
    }
}

impl Verdict {
    pub(crate) fn as_str(self) -> &'static str {
        match self {
            Self::Pass => "pass",
            Self::Incomplete => "incomplete",
            Self::Fail => "fail",
        }
    }
}

impl Status {
    pub(crate) fn as_str(self) -> &'static str {
        match self {
            Self::Pass => "pass",
            Self::Fail => "fail",
            Self::Skip => "skip",
            Self::Blocked => "blocked",
        }
    }
}

impl Severity {
    pub(crate) fn as_str(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        }
    }
}

/// The remedy to show after one of a code's findings: one that several share follows the last of them.
pub(super) fn remedy<'a>(findings: &[&'a Finding], index: usize) -> Option<&'a str> {
    let help = &findings[index].help;
    help.as_deref().filter(|_| {
        findings
            .get(index + 1)
            .is_none_or(|next| next.help != *help)
    })
}
