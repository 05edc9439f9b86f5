//! Gives a frame one spelling for each meaning, so that frames can be compared.

use std::net::IpAddr;
use std::str::FromStr;

use super::{attribute_path, matches, step};
use crate::epp::protocol::{CONTACT, DOMAIN, EPP, HOST, Node, SEC_DNS, wire_name};

/// A command or response in its normal form, and without the fields that `ignore` names.
pub(crate) fn normalise(mut node: Node, ignore: &[String]) -> Node {
    prune(&mut node, "", ignore);
    node = node.without_xsi();
    node.walk(&mut |node| {
        normalise_attributes(node);
        count_in_months(node);
        node.text = normal_text(node);
    });
    node
}

/// Removes the attributes that state a default or a language, and spells truth values alike.
fn normalise_attributes(node: &mut Node) {
    node.attributes.retain(|(name, value)| {
        !matches!(
            (&**name, &**value),
            ("ip", "v4") | ("hosts", "all") | ("lang" | "xml:lang", _)
        )
    });
    for (name, value) in &mut node.attributes {
        if name == "avail" || name == "flag" {
            *value = truth(value).to_owned();
        }
    }
}

/// Turns a period in years into one in months.
fn count_in_months(node: &mut Node) {
    if node.get("unit") == Some("y")
        && let Ok(years) = node.text.parse::<u64>()
    {
        node.attributes = vec![("unit".to_owned(), "m".to_owned())];
        node.text = years.saturating_mul(12).to_string();
    }
}

fn normal_text(node: &Node) -> String {
    let text = &*node.text;
    match (&*node.namespace, &*node.local) {
        (DOMAIN | HOST, "name" | "hostObj" | "hostName" | "host") => wire_name(text),
        (DOMAIN | HOST, "addr" | "hostAddr") => respell::<IpAddr>(text),
        (DOMAIN, "curExpDate") => text.get(.."YYYY-MM-DD".len()).unwrap_or(text).to_owned(),
        // The text of a status is a remark for people.
        (DOMAIN | HOST | CONTACT, "status") => String::new(),
        (_, "cc") | (SEC_DNS, "digest") => text.to_ascii_uppercase(),
        (SEC_DNS, "pubKey") => text.replace(' ', ""),
        (SEC_DNS, "all") => truth(text).to_owned(),
        (SEC_DNS, _) | (DOMAIN, "period") => respell::<u64>(text),
        _ => text.to_owned(),
    }
}

/// The usual spelling of a `T`. A text that is no `T` stays as it is.
fn respell<T: FromStr + ToString>(text: &str) -> String {
    text.parse::<T>()
        .map_or(text.to_owned(), |value| value.to_string())
}

fn truth(value: &str) -> &str {
    match value {
        "1" => "true",
        "0" => "false",
        other => other,
    }
}

/// Removes what `ignore` names, and the containers and optional parts that then say nothing.
fn prune(node: &mut Node, path: &str, ignore: &[String]) {
    let is_ignored = |path: &str| ignore.iter().any(|pattern| matches(path, pattern));
    node.attributes
        .retain(|(name, _)| !is_ignored(&attribute_path(path, name)));
    // In a change, an empty element asks for a value to be removed.
    let is_change = path.contains("/chg");
    node.children.retain_mut(|child| {
        let path = format!("{path}/{}", step(child));
        prune(child, &path, ignore);
        let is_blank = child.children.is_empty() && child.text.is_empty();
        let is_optional = matches!(&*child.local, "add" | "rem" | "chg" | "ns" | "extension")
            || (!is_change
                && child.namespace == CONTACT
                && matches!(
                    &*child.local,
                    "org" | "street" | "sp" | "pc" | "voice" | "fax"
                ));
        !(is_ignored(&path) || child.is(EPP, "clTRID") || (is_blank && is_optional))
    });
}
