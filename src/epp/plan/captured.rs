//! The values that steps take from responses, and the placeholders that stand for them.

use std::collections::BTreeMap;

use chrono::{Months, NaiveDate, Utc};

use crate::epp::protocol::Node;
use crate::xml::date_time;

/// The one value that need not be captured: the time at which a command is sent.
pub(crate) const NOW: &str = "now";

/// The values captured so far, by name.
#[derive(Default)]
pub(crate) struct Captured(BTreeMap<String, String>);

impl Captured {
    pub fn insert(&mut self, name: &str, value: &str) {
        self.0.insert(name.to_owned(), value.to_owned());
    }

    /// A text with each `${name}` that has been captured replaced. `${name|date}` gives the day
    /// of a timestamp, and `${name|+3y}` that day three years on.
    pub fn fill(&self, text: &str) -> String {
        replace_placeholders(text, |name, filter| {
            let value = match self.0.get(name) {
                Some(value) => value.clone(),
                None if name == NOW => date_time(Utc::now()),
                None => return None,
            };
            let filtered = filter.and_then(|filter| apply_filter(&value, filter));
            Some(filtered.unwrap_or(value))
        })
    }

    /// The same in every text and attribute of an element.
    pub fn fill_node(&self, node: &Node) -> Node {
        let mut node = node.clone();
        node.walk(&mut |node| {
            node.text = self.fill(&node.text);
            for (_, value) in &mut node.attributes {
                *value = self.fill(value);
            }
        });
        node
    }
}

fn apply_filter(timestamp: &str, filter: &str) -> Option<String> {
    let day: NaiveDate = timestamp.get(.."YYYY-MM-DD".len())?.parse().ok()?;
    Some(day.checked_add_months(months(filter)?)?.to_string())
}

/// The months that a filter adds, if it is a filter.
pub(crate) fn months(filter: &str) -> Option<Months> {
    if filter == "date" {
        return Some(Months::new(0));
    }
    let years: u8 = filter.strip_prefix('+')?.strip_suffix('y')?.parse().ok()?;
    Some(Months::new(u32::from(years) * 12))
}

/// Replaces each `${name}` or `${name|filter}` for which `value` has one.
pub(crate) fn replace_placeholders(
    text: &str,
    mut value: impl FnMut(&str, Option<&str>) -> Option<String>,
) -> String {
    let mut pieces = text.split("${");
    let mut filled = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let replaced = piece.split_once('}').and_then(|(placeholder, rest)| {
            let replacement = match placeholder.split_once('|') {
                Some((name, filter)) => value(name, Some(filter)),
                None => value(placeholder, None),
            };
            Some(replacement? + rest)
        });
        filled += &replaced.unwrap_or_else(|| format!("${{{piece}"));
    }
    filled
}
