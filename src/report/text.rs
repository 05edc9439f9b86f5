//! The report as text: a line per case, its findings below it, the verdict last.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};

use super::{Case, Facts, Report, Run, Severity, Status, Verdict};
use crate::support::words::{number, printable, size};

const BOLD: Style = Style::new().bold();
const DIM: Style = Style::new().dimmed();
const GOOD: Style = AnsiColor::Green.on_default().bold();
const BAD: Style = AnsiColor::Red.on_default().bold();
const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();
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
    let width = run
        .cases
        .iter()
        .map(|case| case.id.len())
        .max()
        .unwrap_or(0);
    for case in run.cases.iter().filter(|case| show(case)) {
        let (style, word) = match case.status {
            Status::Pass => (GOOD, "pass"),
            Status::Fail => (BAD, "FAIL"),
            Status::Skip if case.incomplete => (DOUBTFUL, "skip"),
            status => (DIM, status.as_str()),
        };
        let id = printable(&case.id);
        match &case.reason {
            Some(reason) => writeln!(
                out,
                "  {style}{word:7}{style:#}  {id:width$}  {DIM}{}{DIM:#}",
                printable(reason)
            )?,
            None => writeln!(out, "  {style}{word:7}{style:#}  {id}")?,
        }
        write_findings(case, out)?;
    }
    writeln!(out)
}

fn write_facts(facts: &Facts, out: &mut dyn Write) -> io::Result<()> {
    if let (Some(kind), Some(id), Some(watermark)) =
        (&facts.deposit_type, &facts.id, &facts.watermark)
    {
        let line = format!(
            "{kind} deposit {id}, watermark {watermark}, {}",
            size(facts.size)
        );
        writeln!(out, "  {DIM}{}{DIM:#}", printable(&line))?;
    }
    if !facts.objects.is_empty() {
        let objects: Vec<String> = facts
            .objects
            .iter()
            .map(|(kind, n)| format!("{kind} {}", number(*n)))
            .collect();
        writeln!(
            out,
            "  {DIM}objects: {}{DIM:#}",
            printable(&objects.join(", "))
        )?;
    }
    Ok(())
}

fn write_findings(case: &Case, out: &mut dyn Write) -> io::Result<()> {
    for (findings, more) in case.by_code() {
        for (index, finding) in findings.iter().enumerate() {
            let message = printable(&finding.message);
            let (severity, code) = (finding.severity.as_str(), &finding.code);
            match finding.severity {
                Severity::Error => writeln!(
                    out,
                    "{INDENT}{BAD}{severity}{BAD:#}: {message} {DIM}[{code}]{DIM:#}"
                )?,
                Severity::Warning => writeln!(
                    out,
                    "{INDENT}{DOUBTFUL}{severity}{DOUBTFUL:#}: {message} {DIM}[{code}]{DIM:#}"
                )?,
                Severity::Note => writeln!(out, "{INDENT}{DIM}{severity}: {message}{DIM:#}")?,
            }
            let place = finding.place();
            if !place.is_empty() {
                writeln!(out, "{INDENT}  at {}", printable(&place))?;
            }
            if index + 1 == findings.len() && more > 0 {
                writeln!(out, "{INDENT}and {} more of {code}", number(more))?;
            }
            if let Some(help) = super::summary::remedy(&findings, index) {
                writeln!(out, "{INDENT}  {BOLD}help{BOLD:#}: {}", printable(help))?;
            }
        }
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
