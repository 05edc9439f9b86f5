//! A deposit's facts, and the charts of its counts.

use std::collections::BTreeMap;

use crate::report::{Facts, Run};
use crate::support::words::{count, size};

const MAX_BARS: usize = 10;

pub(super) struct Chart {
    pub title: &'static str,
    pub bars: Vec<Bar>,
}

pub(super) struct Bar {
    pub label: String,
    pub value: u64,
    /// The bar's length, in percent of the longest.
    pub percent: u64,
}

pub(super) fn of(run: &Run) -> Facts {
    run.facts.clone().unwrap_or_default()
}

/// A dash stands for a fact that is not known.
pub(super) fn or_dash(fact: &Option<String>) -> &str {
    fact.as_deref().unwrap_or("–")
}

pub(super) fn bytes(facts: &Facts) -> String {
    size(facts.size)
}

/// The domains of the whole registry, or else those that the deposit holds.
pub(super) fn domains(facts: &Facts) -> Option<u64> {
    let held = facts.objects.get("domain").copied();
    facts.registry_domains.or(held)
}

pub(super) fn charts(facts: &Facts) -> Vec<Chart> {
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
