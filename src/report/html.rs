//! The report as one self-contained page. The template escapes every value.

use std::collections::BTreeMap;
use std::io::{self, Write};

use askama::Template;
use data_encoding::BASE64;
use sha2::{Digest, Sha256};

use super::{Facts, Report, Run};
use crate::support::words::{count, number, printable, size};

const SCRIPT: &str = include_str!("../../templates/report.js");
const MOST_BARS: usize = 10;

#[derive(Template)]
#[template(path = "report.html")]
struct Page<'a> {
    report: &'a Report,
    /// Whether the runs are deposits, and not EPP suites.
    has_deposits: bool,
    script: &'static str,
    /// Lets the page's own script run, and no other.
    script_hash: String,
}

struct Chart {
    title: &'static str,
    bars: Vec<Bar>,
}

struct Bar {
    label: String,
    value: u64,
    percent: u64,
}

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let has_deposits = report.runs.iter().any(|run| run.facts.is_some());
    let page = Page {
        report,
        has_deposits,
        script: SCRIPT,
        script_hash: BASE64.encode(&Sha256::digest(SCRIPT)),
    };
    writeln!(out, "{}", page.render().map_err(io::Error::other)?)
}

fn facts(run: &Run) -> Facts {
    run.facts.clone().unwrap_or_default()
}

fn domains(facts: &Facts) -> u64 {
    facts.objects.get("domain").copied().unwrap_or(0)
}

fn charts(facts: &Facts) -> Vec<Chart> {
    let charts = [
        ("Objects per type", &facts.objects),
        ("Domains per registrar", &facts.domains_per_registrar),
    ];
    charts
        .into_iter()
        .filter(|(_, values)| !values.is_empty())
        .map(|(title, values)| Chart {
            title,
            bars: bars(values),
        })
        .collect()
}

/// The largest values, then the rest as one.
fn bars(values: &BTreeMap<String, u64>) -> Vec<Bar> {
    let mut values: Vec<(String, u64)> = values
        .iter()
        .map(|(label, value)| (label.clone(), *value))
        .collect();
    values.sort_by_key(|(_, value)| std::cmp::Reverse(*value));
    let largest = values.first().map_or(1, |(_, value)| *value).max(1);
    let rest = values.split_off(if values.len() > MOST_BARS + 1 {
        MOST_BARS
    } else {
        values.len()
    });
    let bars = values.into_iter().map(|(label, value)| Bar {
        label,
        value,
        percent: (value * 100).div_ceil(largest),
    });
    // The rest is a sum and not an item, so it gets no bar to dwarf the others.
    let rest = (!rest.is_empty()).then(|| Bar {
        label: count(rest.len() as u64, "other"),
        value: rest.iter().map(|(_, value)| value).sum(),
        percent: 0,
    });
    bars.chain(rest).collect()
}

fn text(text: impl AsRef<str>) -> String {
    printable(text.as_ref()).into_owned()
}

fn optional(value: &Option<String>) -> String {
    text(value.as_deref().unwrap_or("–"))
}

fn figure(value: impl std::borrow::Borrow<u64>) -> String {
    number(*value.borrow())
}

fn bytes(facts: &Facts) -> String {
    size(facts.size)
}
