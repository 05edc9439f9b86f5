//! The report as one self-contained page. The template escapes every value.

use std::collections::BTreeMap;
use std::io::{self, Write};

use askama::Template;
use data_encoding::BASE64;
use sha2::{Digest, Sha256};

use super::{Facts, Report, Run};
use crate::support::words::{count, number, printable, size};

const SCRIPT: &str = include_str!("../../templates/report.js");
const MAX_BARS: usize = 10;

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
    /// The bar's length, in percent of the longest.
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

// The functions below are called from the template.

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

/// A bar for each of the largest values, and one line for the sum of the rest.
fn bars(values: &BTreeMap<String, u64>) -> Vec<Bar> {
    let largest = values.values().copied().max().unwrap_or(0).max(1);
    let mut bars = Vec::new();
    for (label, &value) in values {
        bars.push(Bar {
            label: label.clone(),
            value,
            percent: (value * 100).div_ceil(largest),
        });
    }
    bars.sort_by_key(|bar| std::cmp::Reverse(bar.value));
    // A line for "1 other" would take the room of the bar that it stands for.
    if bars.len() > MAX_BARS + 1 {
        let rest = bars.split_off(MAX_BARS);
        bars.push(Bar {
            label: count(rest.len() as u64, "other"),
            value: rest.iter().map(|bar| bar.value).sum(),
            // A sum gets no bar, which would dwarf the others.
            percent: 0,
        });
    }
    bars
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
