//! The phrases and totals that all formats share.

use super::daily::FULL_DEPOSIT_NOT_RECEIVED;
use super::{Case, Difference, Finding, Report, Run, Severity, Status, Verdict};
use crate::support::words::{count, list, number};

impl Report {
    /// The report in one line, to follow its verdict.
    pub(crate) fn summary(&self) -> String {
        let mut line = if self.is_batch {
            self.deposit_tally()
        } else {
            self.case_tally()
        };
        let warnings = self.runs.iter().flat_map(|run| self.current_warnings(run));
        let warnings: u64 = warnings.map(|group| group.total).sum();
        let further = [
            (self.missing_day_count(), "missing day"),
            (self.missing_full_deposit_count(), "missing full deposit"),
            (self.unreadable_folder_count(), "unreadable folder"),
            (warnings, "warning"),
        ];
        for (total, noun) in further {
            if total > 0 {
                line += &format!("; {}", count(total, noun));
            }
        }
        if self.interrupted {
            line += "; interrupted, so this report is incomplete";
        }
        line
    }

    /// Which rdecheck made the report, and when.
    pub(crate) fn origin(&self) -> String {
        format!("rdecheck {}, {}", self.version, self.time)
    }

    fn deposit_tally(&self) -> String {
        let outcome = |run: &Run| match run.verdict {
            Verdict::Pass => Outcome::Current(Verdict::Pass),
            verdict if self.counts(run) => Outcome::Current(verdict),
            _ if self.is_repaired(run) => Outcome::Repaired,
            _ => Outcome::Superseded,
        };
        let outcomes: Vec<Outcome> = self.deposits().map(outcome).collect();
        let wording = [
            (Outcome::Current(Verdict::Pass), "passed"),
            (Outcome::Current(Verdict::Fail), "failed"),
            (Outcome::Current(Verdict::Incomplete), "incomplete"),
            (Outcome::Repaired, "repaired"),
            (Outcome::Superseded, "superseded"),
        ];
        tally("deposit", &outcomes, &wording)
    }

    fn missing_day_count(&self) -> u64 {
        self.runs.iter().flat_map(Run::missing_days).count() as u64
    }

    fn missing_full_deposit_count(&self) -> u64 {
        let cases = self.runs.iter().flat_map(|run| &run.cases);
        cases
            .filter_map(|case| case.counts.get(FULL_DEPOSIT_NOT_RECEIVED))
            .sum()
    }

    /// In a batch, only a folder can fail without being a deposit or a schedule.
    fn unreadable_folder_count(&self) -> u64 {
        let is_folder = |run: &&Run| {
            self.is_batch && run.verdict == Verdict::Fail && !run.is_deposit() && !run.is_schedule()
        };
        self.runs.iter().filter(is_folder).count() as u64
    }

    fn case_tally(&self) -> String {
        let cases = self.runs.iter().flat_map(|run| &run.cases);
        let statuses: Vec<Status> = cases.map(|case| case.status).collect();
        let wording = [
            (Status::Pass, "passed"),
            (Status::Fail, "failed"),
            (Status::Skip, "skipped"),
            (Status::Blocked, "blocked"),
        ];
        tally("case", &statuses, &wording)
    }
}

/// What has become of a deposit in a batch.
#[derive(PartialEq)]
enum Outcome {
    Current(Verdict),
    Repaired,
    /// It did not pass and a later revision takes its place, but that is no repair.
    Superseded,
}

/// Such as `5 cases: 4 passed and 1 failed`. `wording` has the word for each outcome.
fn tally<T: PartialEq>(noun: &str, outcomes: &[T], wording: &[(T, &str)]) -> String {
    let total = count(outcomes.len() as u64, noun);
    if outcomes.is_empty() {
        return total;
    }
    let mut phrases = Vec::new();
    for (outcome, word) in wording {
        let times = outcomes.iter().filter(|other| *other == outcome).count();
        if times > 0 {
            phrases.push(format!("{} {word}", number(times as u64)));
        }
    }
    format!("{total}: {}", list(phrases, "and"))
}

impl Run {
    /// How many warnings there were, kept or not.
    pub(crate) fn warnings(&self) -> u64 {
        self.cases
            .iter()
            .flat_map(Case::by_code)
            .filter(|group| group.severity == Severity::Warning)
            .map(|group| group.total)
            .sum()
    }

    /// The cases that failed, or why the run is incomplete.
    pub(crate) fn remark(&self) -> String {
        match self.verdict {
            Verdict::Pass => String::new(),
            Verdict::Incomplete => self.why_incomplete().unwrap_or_default(),
            Verdict::Fail => {
                let failed = self.cases.iter().filter(|case| case.status == Status::Fail);
                let ids: Vec<&str> = failed.map(|case| case.id.as_str()).collect();
                ids.join(", ")
            }
        }
    }

    fn why_incomplete(&self) -> Option<String> {
        let unfinished = self
            .cases
            .iter()
            .find(|case| case.incomplete || case.status == Status::Blocked);
        // A run is also incomplete if none of its cases applies.
        unfinished.or(self.cases.first())?.reason.clone()
    }
}

impl Finding {
    /// The number that stands in the margin of its excerpt.
    pub(crate) fn source_line(&self) -> u64 {
        self.line.or(self.row).unwrap_or(1)
    }

    /// File, line or row, field and object, as one phrase.
    pub(crate) fn place(&self) -> String {
        let line = match (self.line, self.column) {
            (Some(line), Some(column)) => Some(format!("{line}:{column}")),
            (line, _) => line.map(|line| line.to_string()),
        };
        let file = match (&self.file, line) {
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

impl Difference {
    /// The field, what was expected and what was sent, as a row of a table shows them.
    pub fn cells(&self) -> [&str; 3] {
        const ABSENT: &str = "(none)";
        let expected = self.expected.as_deref().unwrap_or(ABSENT);
        let sent = self.sent.as_deref().unwrap_or(ABSENT);
        [&self.field, expected, sent]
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
