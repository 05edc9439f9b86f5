//! Compares the data of two commands by meaning, so that a client may spell it in its own way.

use crate::epp::protocol::fields::{self, Difference};
use crate::epp::protocol::{EPP, Node, USUAL_PREFIXES};
use crate::report::Difference as Row;

const MAX_ROWS_DESCRIBED: usize = 3;

/// The fields in which two commands of the same operation differ, apart from the `ignored` ones.
pub(super) fn differences(expected: &Node, found: &Node, ignored: &[String]) -> Vec<Difference> {
    let normalise =
        |command: &Node| fields::normalise(without_placeholders(command, expected), ignored);
    fields::differences(&normalise(expected), &normalise(found))
}

/// A difference as a row of the report's table, with passwords masked.
pub(super) fn row(difference: &Difference) -> Row {
    let path = &difference.path;
    let show = |values: &[String]| (!values.is_empty()).then(|| fields::show(path, values));
    let [expected, sent] = &difference.values;
    let expected = show(expected);
    let mut sent = show(sent);
    // Two passwords look the same once they are masked.
    if sent == expected {
        sent = Some("another value".to_owned());
    }
    let unit = if path.ends_with("/period") {
        " in months"
    } else {
        ""
    };
    Row {
        field: format!("{}{unit}", short_path(path)),
        expected,
        sent,
    }
}

/// The first rows of a table in words, for a reader who sees the message alone.
pub(super) fn describe_table(table: &[Row]) -> String {
    let first_rows = table.iter().take(MAX_ROWS_DESCRIBED);
    let mut words: Vec<String> = first_rows.map(describe_row).collect();
    if table.len() > MAX_ROWS_DESCRIBED {
        words.push("further fields differ".to_owned());
    }
    words.join("; ")
}

/// Words such as `city is "Anyton", expected "Anytown"`.
fn describe_row(row: &Row) -> String {
    const ABSENT: &str = "absent";
    let expected = row.expected.as_deref().unwrap_or(ABSENT);
    let sent = row.sent.as_deref().unwrap_or(ABSENT);
    format!("{} is {sent}, expected {expected}", row.field)
}

/// A path without the command's own two elements: `create/create/id` becomes `id`.
pub(super) fn short_path(path: &str) -> &str {
    let parts: Vec<&str> = path.splitn(3, '/').collect();
    match parts[..] {
        [verb, object, rest] if verb == object => rest,
        _ => path,
    }
}

/// Removes what EPP libraries write where they have no value. That is a phone number's empty
/// extension, `urgent="false"`, and in a create the empty elements of a registry's own extension.
fn without_placeholders(command: &Node, expected: &Node) -> Node {
    let is_create = command.at("create").is_some();
    let mut command = command.clone();
    command.walk(&mut |node| {
        node.attributes
            .retain(|(name, value)| !is_default_attribute(name, value));
        // The children of `extension` are the extensions themselves, which count even if empty.
        if is_create && node.local != "extension" {
            node.children
                .retain(|child| !is_placeholder(child, expected));
        }
    });
    command
}

fn is_default_attribute(name: &str, value: &str) -> bool {
    match name {
        "x" => value.is_empty(),
        "urgent" => matches!(value, "false" | "0"),
        _ => false,
    }
}

/// Whether it is an empty element of a registry's own extension, which `expected` lacks.
fn is_placeholder(node: &Node, expected: &Node) -> bool {
    let is_standard =
        node.namespace == EPP || USUAL_PREFIXES.iter().any(|(_, uri)| *uri == node.namespace);
    let is_empty = node.attributes.is_empty() && node.text.is_empty() && node.children.is_empty();
    !is_standard && is_empty && fields::select(expected, &node.local).is_empty()
}
