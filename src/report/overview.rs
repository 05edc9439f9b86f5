//! A batch as text: a line per deposit, then the failures.

use std::io::{self, Write};

use super::text::{verdict_style, write_run, write_verdict};
use super::{Report, Run, Status, Verdict};
use crate::support::words::{number, printable, size};

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let heading = [
        "VERDICT", "DEPOSIT", "TYPE", "SIZE", "DOMAINS", "WARNINGS", "",
    ]
    .map(str::to_owned);
    let rows: Vec<(Option<Verdict>, [String; 7])> = [(None, heading)]
        .into_iter()
        .chain(
            report
                .runs
                .iter()
                .map(|run| (Some(run.verdict), cells(run))),
        )
        .collect();
    let [a, b, c, d, e, f] = std::array::from_fn(|column| {
        rows.iter()
            .map(|(_, row)| row[column].chars().count())
            .max()
            .unwrap_or(0)
    });
    for (verdict, [word, subject, kind, size, domains, warnings, remark]) in &rows {
        let style = verdict.map_or(anstyle::Style::new().bold(), verdict_style);
        let line = format!(
            "{style}{word:a$}{style:#}  {subject:b$}  {kind:c$}  {size:>d$}  {domains:>e$}  {warnings:>f$}  {remark}"
        );
        writeln!(out, "{}", line.trim_end())?;
    }
    writeln!(out)?;
    for run in report
        .runs
        .iter()
        .filter(|run| run.verdict == Verdict::Fail)
    {
        write_run(
            run,
            run.facts.as_ref().map_or(&run.subject, |facts| &facts.path),
            |case| case.status == Status::Fail,
            out,
        )?;
    }
    write_verdict(report, out)
}

fn cells(run: &Run) -> [String; 7] {
    let facts = run.facts.clone().unwrap_or_default();
    let word = if run.verdict == Verdict::Fail {
        "FAIL"
    } else {
        run.verdict.as_str()
    };
    let domains = facts
        .objects
        .get("domain")
        .map_or("-".to_owned(), |domains| number(*domains));
    let cells = [
        word,
        &run.subject,
        facts.deposit_type.as_deref().unwrap_or("-"),
        &size(facts.size),
        &domains,
        &number(run.warnings()),
        &run.remark(),
    ];
    cells.map(|cell| printable(cell).into_owned())
}
