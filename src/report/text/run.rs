//! One run as text: its facts, and a line per case.

use anstyle::Style;

use super::findings;
use super::page::{BAD, BOLD, DIM, DOUBTFUL, GOOD, Page};
use crate::report::{Case, Facts, Run, Severity, Status, Verdict, blocked};
use crate::support::words::{number, printable, size};

const CASE_INDENT: usize = 2;
const STATUS_WIDTH: usize = "blocked".len();
/// Where a case's id starts.
const ID_COLUMN: usize = CASE_INDENT + STATUS_WIDTH + 2;
/// On a terminal with fewer columns than this, findings move left to have room.
const NARROW: usize = 100;
const NARROW_INDENT: usize = 4;

/// The cases of a run that are shown.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cases {
    All,
    /// Those that failed, have a warning, or leave the run incomplete.
    Faulty,
    Failed,
}

pub(super) fn write(page: &mut Page<'_>, run: &Run, shown: Cases) {
    // In a batch, deposits in several folders may have one subject.
    let path = run.facts.as_ref().map(|facts| &facts.path);
    let heading = path
        .filter(|_| page.report.is_batch)
        .unwrap_or(&run.subject);
    page.line(0, &format!("{BOLD}{}{BOLD:#}", printable(heading)));
    if let Some(facts) = run.facts.as_ref().filter(|_| !page.options.quiet) {
        write_facts(page, facts);
    }

    let id_width = run
        .cases
        .iter()
        .map(|case| case.id.len())
        .max()
        .unwrap_or(0);
    let cases: Vec<&Case> = run
        .cases
        .iter()
        .filter(|case| shown.includes(case, run))
        .collect();
    for row in cases.chunk_by(|one, other| one.is_blocked_like(other)) {
        if row[0].status == Status::Blocked {
            write_blocked(page, row);
        } else {
            write_case(page, row[0], id_width);
        }
        let is_narrow = page.options.width.is_some_and(|width| width < NARROW);
        findings::write(
            page,
            row[0],
            if is_narrow { NARROW_INDENT } else { ID_COLUMN },
        );
    }
    page.blank_line();
}

impl Cases {
    fn includes(self, case: &Case, run: &Run) -> bool {
        let has_warning = || {
            case.kinds
                .iter()
                .any(|kind| kind.severity == Severity::Warning)
        };
        // A run to which no case applies is incomplete, and only its skipped cases say why.
        let nothing_applies = || {
            run.verdict == Verdict::Incomplete
                && run
                    .cases
                    .iter()
                    .all(|case| case.status == Status::Skip && !case.incomplete)
        };
        match self {
            Self::All => true,
            Self::Failed => case.status == Status::Fail,
            Self::Faulty => {
                matches!(case.status, Status::Fail | Status::Blocked)
                    || case.incomplete
                    || has_warning()
                    || nothing_applies()
            }
        }
    }
}

fn write_case(page: &mut Page<'_>, case: &Case, id_width: usize) {
    let status = match case.status {
        Status::Pass => status_cell("pass", GOOD),
        Status::Fail => status_cell("FAIL", BAD),
        Status::Skip if case.incomplete => status_cell("skip", DOUBTFUL),
        other => status_cell(other.as_str(), DIM),
    };
    let id = printable(&case.id);
    let text = match &case.reason {
        Some(reason) => format!("{status}{id:id_width$}  {DIM}{}{DIM:#}", printable(reason)),
        None => format!("{status}{id}"),
    };
    page.paragraph(CASE_INDENT, ID_COLUMN, &text);
}

/// One line for cases in a row that the same fault has blocked.
fn write_blocked(page: &mut Page<'_>, cases: &[&Case]) {
    let ids = blocked::ids(cases);
    let reason = cases[0].reason_with_hint(page.options);
    let status = status_cell("blocked", DIM);
    let text = format!(
        "{status}{}: {DIM}{}{DIM:#}",
        printable(&ids),
        printable(&reason)
    );
    page.paragraph(CASE_INDENT, ID_COLUMN, &text);
}

fn status_cell(status: &str, style: Style) -> String {
    format!("{style}{status:STATUS_WIDTH$}{style:#}  ")
}

fn write_facts(page: &mut Page<'_>, facts: &Facts) {
    let mut write = |line: String| {
        let text = format!("{DIM}{}{DIM:#}", printable(&line));
        page.paragraph(CASE_INDENT, CASE_INDENT + 2, &text);
    };
    if let Some(deposit_type) = &facts.deposit_type
        && let Some(id) = &facts.id
        && let Some(watermark) = &facts.watermark
    {
        write(format!(
            "{deposit_type} deposit {id}, watermark {watermark}, {}",
            size(facts.size)
        ));
    }
    if !facts.objects.is_empty() {
        let objects: Vec<String> = (facts.objects.iter())
            .map(|(kind, count)| format!("{kind} {}", number(*count)))
            .collect();
        write(format!("objects: {}", objects.join(", ")));
    }
}
