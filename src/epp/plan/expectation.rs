//! What a response must say, and the values that later steps take from it.

use std::collections::BTreeMap;

use chrono::{Months, NaiveDate, Utc};

use crate::epp::client::Failure;
use crate::epp::client::rules::{
    COMMAND_FAILED, COMMAND_SUCCEEDED, FIELD_DIFFERS, OTHER_RESULT, remedy_for_refusal,
};
use crate::epp::plan::result_data::ResultData;
use crate::epp::protocol::ResultCode;
use crate::epp::protocol::mask::Redactor;
use crate::epp::protocol::message::Response;
use crate::epp::protocol::{Node, fields};
use crate::support::words::{clip, list};
use crate::xml::date_time;

/// The one value that need not be captured: the time at which a command is sent.
pub(crate) const NOW: &str = "now";

#[derive(Clone, Default)]
pub(crate) struct Expectation {
    pub codes: Vec<ResultCode>,
    /// Paths, each with exactly the values that it must have. `*` is any value.
    pub fields: Vec<(String, Vec<String>)>,
    /// Names, each with the path of the value to keep under it.
    pub captures: Vec<(String, String)>,
    pub data: Option<ResultData>,
}

/// The values captured so far.
#[derive(Default)]
pub(crate) struct Captured(pub BTreeMap<String, String>);

impl Expectation {
    pub fn codes(codes: &[ResultCode]) -> Self {
        Self {
            codes: codes.to_vec(),
            ..Self::default()
        }
    }

    pub fn check_code(&self, response: &Response, secrets: &Redactor) -> Result<(), Failure> {
        let rule = match (
            self.codes.iter().any(|code| code.is_success()),
            response.is_success(),
        ) {
            _ if self.codes.contains(&response.code) => return Ok(()),
            (true, false) => &COMMAND_FAILED,
            (false, true) => &COMMAND_SUCCEEDED,
            _ => &OTHER_RESULT,
        };
        let reason = secrets.scrub(&response.reason());
        let message = format!(
            "expected {}, got {}: {}",
            list(&self.codes, "or"),
            list(response.codes(), "and"),
            clip(&reason)
        );
        Err(Failure {
            help: remedy_for_refusal(response.code).filter(|_| *rule == COMMAND_FAILED),
            ..Failure::new(rule, message)
        })
    }

    /// Captures values, and then gives every field that is not as expected. A response without
    /// the data on its object has only that fault.
    pub fn check_fields(&self, response: &Response, captured: &mut Captured) -> Vec<Failure> {
        if let Some(mut data) = self.data.clone() {
            data.object = captured.fill(&data.object);
            if let Err(failure) = data.check(response) {
                return vec![failure];
            }
        }
        let (plain, mut failures) = (fields::normalise(response.node.clone(), &[]), Vec::new());
        let mut differs = |path: &str, expected: String, found: &[String]| {
            let found = fields::show(path, found);
            let found = if found == expected {
                "another value".to_owned()
            } else {
                found
            };
            failures.push(
                Failure::new(
                    &FIELD_DIFFERS,
                    format!("expected {path} to be {expected}, but it is {found}"),
                )
                .field(path),
            );
        };
        for (name, path) in &self.captures {
            match fields::select(&response.node, path).into_iter().next() {
                Some(value) => drop(captured.0.insert(name.clone(), value)),
                None => differs(path, "present".to_owned(), &[]),
            }
        }
        for (path, values) in &self.fields {
            let expected: Vec<String> = values.iter().map(|value| captured.fill(value)).collect();
            let is_same =
                |expected: &str, found: &str| same_value(&response.node, path, expected, found);
            if ![&response.node, &plain]
                .into_iter()
                .any(|node| pair_up(path, &expected, select(node, path), is_same))
            {
                let shown = if expected == ["*"] {
                    "present".to_owned()
                } else {
                    fields::show(path, &expected)
                };
                differs(path, shown, &select(&response.node, path));
            }
        }
        failures
    }
}

impl Captured {
    /// A text with each `${name}` that has been captured replaced. `${name|date}` gives the day
    /// of a moment, and `${name|+3y}` that day three years on.
    pub fn fill(&self, text: &str) -> String {
        replace_placeholders(text, |name, filter| {
            let now = (name == NOW).then(|| date_time(Utc::now()));
            let value = self.0.get(name).or(now.as_ref())?;
            let Some(filter) = filter else {
                return Some(value.clone());
            };
            let day = value
                .get(..10)
                .and_then(|day| day.parse::<NaiveDate>().ok());
            Some(
                day.and_then(|day| day.checked_add_months(months(filter)?))
                    .map_or(value.clone(), |day| day.to_string()),
            )
        })
    }

    pub fn fill_node(&self, node: &Node) -> Node {
        let mut node = node.clone();
        node.walk(&mut |node| {
            node.text = self.fill(&node.text);
            node.attributes
                .iter_mut()
                .for_each(|(_, value)| *value = self.fill(value));
        });
        node
    }
}

/// The months that a filter adds, if it is a filter.
pub(crate) fn months(filter: &str) -> Option<Months> {
    match filter {
        "date" => Some(Months::new(0)),
        _ => filter
            .strip_prefix('+')?
            .strip_suffix('y')?
            .parse::<u8>()
            .ok()
            .map(|years| Months::new(u32::from(years) * 12)),
    }
}

/// Replaces each `${name}` or `${name|filter}` for which `value` has one.
pub(crate) fn replace_placeholders(
    text: &str,
    mut value: impl FnMut(&str, Option<&str>) -> Option<String>,
) -> String {
    let mut pieces = text.split("${");
    let start = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(start, |filled, piece| {
        let replaced = piece.split_once('}').and_then(|(inside, rest)| {
            let (name, filter) = inside
                .split_once('|')
                .map_or((inside, None), |(name, filter)| (name, Some(filter)));
            Some(value(name, filter)? + rest)
        });
        filled + &replaced.unwrap_or_else(|| format!("${{{piece}"))
    })
}

/// The values at a path. `available` and `unavailable` stand for the names or ids that a check calls so.
fn select(response: &Node, path: &str) -> Vec<String> {
    let flags = match path {
        "available" => ["1", "true"],
        "unavailable" => ["0", "false"],
        _ => return fields::select(response, path),
    };
    let results = response
        .all("resData")
        .flat_map(|data| &data.children)
        .flat_map(|data| data.all("cd"))
        .flat_map(|result| &result.children);
    results
        .filter(|key| key.get("avail").is_some_and(|flag| flags.contains(&flag)))
        .map(|key| key.text.clone())
        .collect()
}

/// Whether two texts mean the same in a response's field, as two spellings of a host's name or
/// address do. A day matches any moment in it.
fn same_value(response: &Node, path: &str, expected: &str, found: &str) -> bool {
    let local = match path.rsplit('/').next().unwrap_or(path) {
        "available" | "unavailable" => "name",
        local => local,
    };
    let is_same_in = |data: &Node| {
        let [expected, found] = [expected, found].map(|text| {
            fields::normalise(Node::named(&data.namespace, local).text(text), &[]).text
        });
        !expected.is_empty() && expected == found
    };
    expected == found
        || (expected.parse::<NaiveDate>().is_ok() && found.starts_with(expected))
        || response
            .all("resData")
            .chain(response.all("extension"))
            .flat_map(|part| &part.children)
            .any(is_same_in)
}

/// The values match one to one: in order where the order has a meaning, and otherwise in any.
fn pair_up(
    path: &str,
    expected: &[String],
    mut found: Vec<String>,
    is_same: impl Fn(&str, &str) -> bool,
) -> bool {
    if expected == ["*"] {
        return !found.is_empty();
    }
    if path.rsplit('/').next().is_some_and(fields::is_ordered) {
        let mut pairs = expected.iter().zip(&found);
        return expected.len() == found.len()
            && pairs.all(|(expected, found)| is_same(expected, found));
    }
    let all_found = expected.iter().all(|expected| {
        found
            .iter()
            .position(|found| is_same(expected, found))
            .map(|index| found.remove(index))
            .is_some()
    });
    all_found && found.is_empty()
}
