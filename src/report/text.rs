//! The report as text: a line per case, its findings below it, the verdict last.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};

use super::group::FindingGroup;
use super::{Case, Facts, Finding, Report, Run, Severity, Status, Verdict};
use crate::support::words::{number, printable, size};

const BOLD: Style = Style::new().bold();
const DIM: Style = Style::new().dimmed();
const GOOD: Style = AnsiColor::Green.on_default().bold();
const BAD: Style = AnsiColor::Red.on_default().bold();
const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();
const STATUS_WIDTH: usize = "blocked".len();
/// Findings start below the id of their case.
const INDENT: &str = "           ";

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    for run in &report.runs {
        write_run(run, &run.subject, |_| true, out)?;
    }
    write_verdict(report, out)
}

/// Writes a run's heading and those of its cases that `show` accepts.
pub(super) fn write_run(
    run: &Run,
    heading: &str,
    show: impl Fn(&Case) -> bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "{BOLD}{}{BOLD:#}", printable(heading))?;
    if let Some(facts) = &run.facts {
        write_facts(facts, out)?;
    }
    let id_width = run
        .cases
        .iter()
        .map(|case| case.id.len())
        .max()
        .unwrap_or(0);
    for case in run.cases.iter().filter(|case| show(case)) {
        write_case(case, id_width, out)?;
    }
    writeln!(out)
}

fn write_case(case: &Case, id_width: usize, out: &mut dyn Write) -> io::Result<()> {
    let style = match case.status {
        Status::Pass => GOOD,
        Status::Fail => BAD,
        Status::Skip if case.incomplete => DOUBTFUL,
        Status::Skip | Status::Blocked => DIM,
    };
    let status = match case.status {
        Status::Fail => "FAIL",
        other => other.as_str(),
    };
    write!(out, "  {style}{status:STATUS_WIDTH$}{style:#}  ")?;
    let id = printable(&case.id);
    match &case.reason {
        Some(reason) => writeln!(out, "{id:id_width$}  {DIM}{}{DIM:#}", printable(reason))?,
        None => writeln!(out, "{id}")?,
    }
    for group in case.by_code() {
        write_group(&group, out)?;
    }
    Ok(())
}

fn write_facts(facts: &Facts, out: &mut dyn Write) -> io::Result<()> {
    if let Some(deposit_type) = &facts.deposit_type
        && let Some(id) = &facts.id
        && let Some(watermark) = &facts.watermark
    {
        let line = format!(
            "{deposit_type} deposit {id}, watermark {watermark}, {}",
            size(facts.size)
        );
        writeln!(out, "  {DIM}{}{DIM:#}", printable(&line))?;
    }
    if !facts.objects.is_empty() {
        let objects: Vec<String> = facts
            .objects
            .iter()
            .map(|(kind, count)| format!("{kind} {}", number(*count)))
            .collect();
        writeln!(
            out,
            "  {DIM}objects: {}{DIM:#}",
            printable(&objects.join(", "))
        )?;
    }
    Ok(())
}

fn write_group(group: &FindingGroup<'_>, out: &mut dyn Write) -> io::Result<()> {
    for (index, finding) in group.findings.iter().enumerate() {
        write_finding(finding, out)?;
        let is_last = index + 1 == group.findings.len();
        if is_last && group.omitted > 0 {
            let omitted = number(group.omitted);
            writeln!(out, "{INDENT}and {omitted} more of {}", group.code)?;
        }
        if let Some(help) = group.remedy_after(index) {
            writeln!(out, "{INDENT}  {BOLD}help{BOLD:#}: {}", printable(help))?;
        }
    }
    Ok(())
}

fn write_finding(finding: &Finding, out: &mut dyn Write) -> io::Result<()> {
    let message = printable(&finding.message);
    let severity = finding.severity.as_str();
    let code = &finding.code;
    let with_code =
        |style: Style| format!("{style}{severity}{style:#}: {message} {DIM}[{code}]{DIM:#}");
    let line = match finding.severity {
        Severity::Error => with_code(BAD),
        Severity::Warning => with_code(DOUBTFUL),
        Severity::Note => format!("{DIM}{severity}: {message}{DIM:#}"),
    };
    writeln!(out, "{INDENT}{line}")?;
    let place = finding.place();
    if !place.is_empty() {
        writeln!(out, "{INDENT}  at {}", printable(&place))?;
    }
    Ok(())
}

pub(super) fn verdict_style(verdict: Verdict) -> Style {
    match verdict {
        Verdict::Pass => GOOD,
        Verdict::Incomplete => DOUBTFUL,
        Verdict::Fail => BAD,
    }
}

pub(super) fn write_verdict(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let style = verdict_style(report.verdict);
    writeln!(
        out,
        "{style}{}{style:#}  {}",
        report.verdict.as_str().to_uppercase(),
        report.summary()
    )
}
