//! The report as JUnit XML: a test suite per run, a test case per case.

use std::io::{self, Write};

use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};

use super::{Case, Report, Severity, Status, Verdict};
use crate::support::words::{number, printable};

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let mut junit = quick_junit::Report::new("rdecheck");
    for run in &report.runs {
        let subject = printable(&run.subject);
        let mut suite = TestSuite::new(&*subject);
        suite.add_property(("verdict", run.verdict.as_str()));
        suite.add_test_cases(run.cases.iter().map(|case| test_case(case, &subject)));
        junit.add_test_suite(suite);
    }
    // JUnit has no word for incomplete, and a CI server would show mere skips as green.
    if report.verdict == Verdict::Incomplete || report.interrupted {
        let mut status = TestCaseStatus::non_success(NonSuccessKind::Error);
        status.set_message(if report.interrupted {
            "the run was interrupted"
        } else {
            "a case that applies could not run"
        });
        let (mut suite, mut case) = (
            TestSuite::new("rdecheck"),
            TestCase::new("complete", status),
        );
        case.set_classname("rdecheck");
        suite.add_test_case(case);
        junit.add_test_suite(suite);
    }
    junit.serialize(out).map_err(io::Error::other)
}

fn test_case(case: &Case, subject: &str) -> TestCase {
    let mut lines: Vec<String> = Vec::new();
    for (findings, more) in case.by_code() {
        for finding in &findings {
            lines.push(format!(
                "{}: {} [{}]",
                finding.severity.as_str(),
                finding.message,
                finding.code
            ));
            lines.extend(
                Some(finding.place())
                    .filter(|place| !place.is_empty())
                    .map(|place| format!("  at {place}")),
            );
            lines.extend(finding.help.iter().map(|help| format!("  help: {help}")));
        }
        lines.extend(
            (more > 0).then(|| format!("and {} more of {}", number(more), findings[0].code)),
        );
    }
    let text = lines
        .iter()
        .map(|line| printable(line))
        .collect::<Vec<_>>()
        .join("\n");
    let mut status = match case.status {
        Status::Pass => TestCaseStatus::success(),
        Status::Fail => TestCaseStatus::non_success(NonSuccessKind::Failure),
        Status::Skip | Status::Blocked => TestCaseStatus::skipped(),
    };
    if let Some(first) = case
        .findings
        .iter()
        .find(|finding| finding.severity == Severity::Error)
    {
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
