//! The report as JUnit XML: a test suite per run, a test case per case.

use std::io::{self, Write};

use chrono::DateTime;
use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};

use super::{Case, Finding, Report, Severity, Status, Verdict};
use crate::support::words::{number, printable};

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let mut junit = quick_junit::Report::new("rdecheck");
    if let Ok(time) = DateTime::parse_from_rfc3339(&report.time) {
        junit.set_timestamp(time);
    }
    for run in &report.runs {
        let subject = printable(&run.subject);
        let mut suite = TestSuite::new(&*subject);
        suite.add_property(("verdict", run.verdict.as_str()));
        suite.add_property(("version", report.version.as_str()));
        let later = run.superseded_by.as_ref().filter(|_| !report.counts(run));
        suite.add_test_cases(run.cases.iter().map(|case| match later {
            Some(later) if case.status == Status::Fail => superseded_case(case, &subject, later),
            _ => test_case(case, &subject),
        }));
        junit.add_test_suite(suite);
    }
    // JUnit has no word for incomplete, and a CI server would show mere skips as green.
    if report.verdict == Verdict::Incomplete || report.interrupted {
        junit.add_test_suite(incomplete_suite(report));
    }
    junit.serialize(out).map_err(io::Error::other)
}

/// A suite with one error, which says why the report is incomplete.
fn incomplete_suite(report: &Report) -> TestSuite {
    let mut status = TestCaseStatus::non_success(NonSuccessKind::Error);
    status.set_message(if report.interrupted {
        "the run was interrupted"
    } else {
        "a case that applies could not run"
    });
    let mut case = TestCase::new("complete", status);
    case.set_classname("rdecheck");
    let mut suite = TestSuite::new("rdecheck");
    suite.add_test_case(case);
    suite
}

/// A failure that does not decide the verdict must not turn a build red.
fn superseded_case(case: &Case, subject: &str, later: &str) -> TestCase {
    let mut status = TestCaseStatus::skipped();
    status.set_message(format!("failed, but superseded by {}", printable(later)));
    let mut test = TestCase::new(&*printable(&case.id), status);
    test.set_classname(subject);
    test.set_system_out(findings_text(case));
    test
}

fn test_case(case: &Case, subject: &str) -> TestCase {
    let text = findings_text(case);
    let mut status = match case.status {
        Status::Pass => TestCaseStatus::success(),
        Status::Fail => TestCaseStatus::non_success(NonSuccessKind::Failure),
        Status::Skip | Status::Blocked => TestCaseStatus::skipped(),
    };
    let first_error = case
        .findings
        .iter()
        .find(|finding| finding.severity == Severity::Error);
    if let Some(first) = first_error {
        status
            .set_message(&*printable(&first.message))
            .set_type(&*first.code)
            .set_description(&*text);
    } else if let Some(reason) = &case.reason {
        status.set_message(format!("{}: {}", case.status.as_str(), printable(reason)));
    }
    let mut test = TestCase::new(&*printable(&case.id), status);
    test.set_classname(subject);
    if case.status != Status::Fail && !text.is_empty() {
        test.set_system_out(text);
    }
    test
}

fn findings_text(case: &Case) -> String {
    let mut lines: Vec<String> = Vec::new();
    for group in case.by_code() {
        let code = group.code;
        for kind in &group.kinds {
            lines.extend(
                kind.findings
                    .iter()
                    .flat_map(|finding| finding_lines(finding)),
            );
            let omitted = kind.total.saturating_sub(kind.findings.len() as u64);
            if omitted > 0 {
                lines.push(format!(
                    "and {} more of {code}, {} of this kind in all",
                    number(omitted),
                    number(kind.total)
                ));
            }
        }
        if group.of_other_kinds() > 0 {
            lines.push(format!(
                "and {} more of {code}, of other kinds",
                number(group.of_other_kinds())
            ));
        }
    }
    let lines: Vec<_> = lines.iter().map(|line| printable(line)).collect();
    lines.join("\n")
}

fn finding_lines(finding: &Finding) -> Vec<String> {
    let severity = finding.severity.as_str();
    let mut lines = vec![format!(
        "{severity}: {} [{}]",
        finding.message, finding.code
    )];
    let place = finding.place();
    if !place.is_empty() {
        lines.push(format!("  at {place}"));
    }
    if let Some(excerpt) = &finding.marked_excerpt {
        let source = excerpt.to_lines(finding.source_line());
        lines.extend(source.iter().map(|line| format!("  {line}")));
    }
    for difference in &finding.differences {
        let [field, expected, sent] = difference.cells();
        lines.push(format!("  {field}: expected {expected}, sent {sent}"));
    }
    if let Some(earlier) = &finding.inherited_from {
        lines.push(format!("  inherited from {earlier}"));
    }
    if let Some(help) = &finding.help {
        lines.push(format!("  help: {help}"));
    }
    lines
}
