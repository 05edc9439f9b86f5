//! What a response must say, and which of its values later steps need.

use chrono::NaiveDate;

pub(crate) use super::captured::Captured;
use crate::epp::client::{Failure, ResultData};
use crate::epp::protocol::message::Response;
use crate::epp::protocol::{Node, ResultCode, fields};
use crate::report::{Rule, Severity};

pub(crate) static RULES: &[&Rule] = &[&FIELD_DIFFERS];

static FIELD_DIFFERS: Rule = Rule {
    code: "EPP_RESPONSE_FIELD_DIFFERS",
    severity: Severity::Error,
    statement: "A response has the values that the test document gives.",
    source: "The case's own section",
    remedy: "Check the registry's answer in the transcript, or override the test's data under [Variables].",
    cases: &[],
};

/// As the only expected value, this accepts any values but none.
const ANY: &str = "*";

#[derive(Clone, Default)]
pub(crate) struct Expectation {
    pub codes: Vec<ResultCode>,
    pub fields: Vec<ExpectedField>,
    pub captures: Vec<Capture>,
    pub data: Option<ResultData>,
}

/// A path with exactly the values that it must have.
#[derive(Clone)]
pub(crate) struct ExpectedField {
    pub path: String,
    pub values: Vec<String>,
}

/// The path of a value to keep, and the name to keep it under.
#[derive(Clone)]
pub(crate) struct Capture {
    pub name: String,
    pub path: String,
}

impl Expectation {
    /// Captures values, and then gives every field that is not as expected. A response without
    /// the data on its object has only that fault.
    pub fn check_fields(&self, response: &Response, captured: &mut Captured) -> Vec<Failure> {
        if let Some(mut data) = self.data.clone() {
            data.object = captured.fill(&data.object);
            if let Err(failure) = data.check(response) {
                return vec![failure];
            }
        }
        let mut failures = Vec::new();
        for Capture { name, path } in &self.captures {
            match fields::select(&response.node, path).first() {
                Some(value) => captured.insert(name, value),
                None => failures.push(difference(path, "present", &[])),
            }
        }
        let normalised = fields::normalise(response.node.clone(), &[]);
        for ExpectedField { path, values } in &self.fields {
            let expected: Vec<String> = values.iter().map(|value| captured.fill(value)).collect();
            let is_same =
                |expected: &str, found: &str| same_value(&response.node, path, expected, found);
            let found = select(&response.node, path);
            if pair_up(path, &expected, found.clone(), is_same)
                || pair_up(path, &expected, select(&normalised, path), is_same)
            {
                continue;
            }
            let shown = if expected == [ANY] {
                "present".to_owned()
            } else {
                fields::show(path, &expected)
            };
            failures.push(difference(path, &shown, &found));
        }
        failures
    }
}

fn difference(path: &str, expected: &str, found: &[String]) -> Failure {
    let mut found = fields::show(path, found);
    // Two passwords look alike once they are masked.
    if found == expected {
        found = "another value".to_owned();
    }
    Failure::new(
        &FIELD_DIFFERS,
        format!("expected {path} to be {expected}, but it is {found}"),
    )
    .field(path)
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
/// address do. A day matches any time on that day.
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
    if expected == [ANY] {
        return !found.is_empty();
    }
    if path.rsplit('/').next().is_some_and(fields::is_ordered) {
        let mut pairs = expected.iter().zip(&found);
        return expected.len() == found.len()
            && pairs.all(|(expected, found)| is_same(expected, found));
    }
    for expected in expected {
        let Some(index) = found.iter().position(|found| is_same(expected, found)) else {
            return false;
        };
        found.remove(index);
    }
    found.is_empty()
}
