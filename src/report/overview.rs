//! A batch as text: a line per deposit, then the failures.

use std::io::{self, Write};

use anstyle::Style;

use super::text::{verdict_style, write_run, write_verdict};
use super::{Report, Run, Status, Verdict};
use crate::support::words::{number, printable, size};

/// A line of the table.
struct Row {
    /// The style of the first cell.
    style: Style,
    verdict: String,
    subject: String,
    deposit_type: String,
    size: String,
    domains: String,
    warnings: String,
    remark: String,
}

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let mut rows = vec![Row::headings()];
    rows.extend(report.runs.iter().map(Row::of));
    write_table(&rows, out)?;
    writeln!(out)?;
    for run in &report.runs {
        if run.verdict == Verdict::Fail {
            let heading = run.facts.as_ref().map_or(&run.subject, |facts| &facts.path);
            write_run(run, heading, |case| case.status == Status::Fail, out)?;
        }
    }
    write_verdict(report, out)
}

fn write_table(rows: &[Row], out: &mut dyn Write) -> io::Result<()> {
    let width = |cell: fn(&Row) -> &str| {
        let widths = rows.iter().map(|row| cell(row).chars().count());
        widths.max().unwrap_or(0)
    };
    let verdict_width = width(|row| &row.verdict);
    let subject_width = width(|row| &row.subject);
    let type_width = width(|row| &row.deposit_type);
    let size_width = width(|row| &row.size);
    let domains_width = width(|row| &row.domains);
    let warnings_width = width(|row| &row.warnings);
    for row in rows {
        let style = row.style;
        let cells = [
            format!("{style}{:verdict_width$}{style:#}", row.verdict),
            format!("{:subject_width$}", row.subject),
            format!("{:type_width$}", row.deposit_type),
            format!("{:>size_width$}", row.size),
            format!("{:>domains_width$}", row.domains),
            format!("{:>warnings_width$}", row.warnings),
            row.remark.clone(),
        ];
        writeln!(out, "{}", cells.join("  ").trim_end())?;
    }
    Ok(())
}

impl Row {
    fn headings() -> Self {
        Self {
            style: Style::new().bold(),
            verdict: "VERDICT".to_owned(),
            subject: "DEPOSIT".to_owned(),
            deposit_type: "TYPE".to_owned(),
            size: "SIZE".to_owned(),
            domains: "DOMAINS".to_owned(),
            warnings: "WARNINGS".to_owned(),
            remark: String::new(),
        }
    }

    fn of(run: &Run) -> Self {
        let facts = run.facts.clone().unwrap_or_default();
        let verdict = match run.verdict {
            Verdict::Fail => "FAIL",
            other => other.as_str(),
        };
        let domains = match facts.objects.get("domain") {
            Some(domains) => number(*domains),
            None => "-".to_owned(),
        };
        Self {
            style: verdict_style(run.verdict),
            verdict: verdict.to_owned(),
            subject: printable(&run.subject).into_owned(),
            deposit_type: printable(facts.deposit_type.as_deref().unwrap_or("-")).into_owned(),
            size: size(facts.size),
            domains,
            warnings: number(run.warnings()),
            remark: printable(&run.remark()).into_owned(),
        }
    }
}
