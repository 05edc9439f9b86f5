//! Frames as named fields, to compare them by meaning and to say where they differ.
//!
//! A field's path joins local names with `/`. A `type` attribute stands in brackets after its
//! element, and any other after `/@`: `infData/postalInfo[int]/addr/city`, `infData/status/@s`.

use std::collections::BTreeMap;
use std::net::IpAddr;

use super::mask::MASK;
use super::{CONTACT, DOMAIN, EPP, HOST, Node, SEC_DNS, wire_name};
use crate::support::words::{list, quote};

/// A field that two frames disagree on, with the values in each.
pub(crate) struct Difference {
    pub path: String,
    pub values: [Vec<String>; 2],
}

/// The fields inside an element, in document order.
pub(crate) fn flatten(node: &Node) -> Vec<(String, String)> {
    fn add(node: &Node, parent: &str, fields: &mut Vec<(String, String)>) {
        let path = format!("{parent}{}", step(node));
        let attributes = || node.attributes.iter().filter(|(name, _)| name != "type");
        if !node.text.is_empty() || (node.children.is_empty() && attributes().next().is_none()) {
            fields.push((path.clone(), node.text.clone()));
        }
        fields
            .extend(attributes().map(|(name, value)| (attribute_path(&path, name), value.clone())));
        node.children
            .iter()
            .for_each(|child| add(child, &format!("{path}/"), fields));
    }
    let mut fields = Vec::new();
    node.children
        .iter()
        .for_each(|child| add(child, "", &mut fields));
    fields
}

/// Whether `pattern` names the last steps of `path`. A step without brackets stands for any type.
pub(crate) fn matches(path: &str, pattern: &str) -> bool {
    let mut steps = path.rsplit('/');
    pattern.rsplit('/').all(|wanted| {
        steps
            .next()
            .is_some_and(|step| step == wanted || step.split('[').next() == Some(wanted))
    })
}

/// The values of the fields that `pattern` names.
///
/// The elements in a contact's `disclose` are named like its fields and hold no values
/// (RFC 5733 §2.9). Only a pattern that has the step `disclose` looks in there.
pub(crate) fn select(node: &Node, pattern: &str) -> Vec<String> {
    let has_disclose = |path: &str| path.split('/').any(|step| step == "disclose");
    let is_preference = |path: &str| {
        path.split_once("/disclose/")
            .is_some_and(|(_, rest)| !rest.starts_with('@'))
    };
    flatten(node)
        .into_iter()
        .filter(|(path, _)| matches(path, pattern))
        .filter(|(path, _)| !is_preference(path) || has_disclose(pattern))
        .map(|(_, value)| value)
        .collect()
}

/// Whether the order of the elements with this name has a meaning: that of the lines of an
/// address, and of the two statements of a restore report (RFC 3915 §4.2.5).
pub(crate) fn is_ordered(local: &str) -> bool {
    matches!(local, "street" | "statement")
}

/// Where two elements differ, apart from the order of their children. Ordered lists keep theirs.
pub(crate) fn differences(one: &Node, other: &Node) -> Vec<Difference> {
    let [one, other] = [one, other].map(|node| sorted(node.clone()));
    let mut fields: BTreeMap<String, [Vec<String>; 2]> = BTreeMap::new();
    for (side, node) in [&one, &other].into_iter().enumerate() {
        flatten(node)
            .into_iter()
            .for_each(|(path, value)| fields.entry(path).or_default()[side].push(value));
    }
    let mut found: Vec<Difference> = fields
        .into_iter()
        .filter(|(_, [a, b])| a != b)
        .map(|(path, values)| Difference { path, values })
        .collect();
    if found.is_empty() && one != other {
        found.extend(first_unlike(&one, &other, ""));
    }
    found
}

/// A command or response with one spelling for each meaning, and without what `ignore` names.
pub(crate) fn normalise(mut node: Node, ignore: &[String]) -> Node {
    prune(&mut node, "", ignore);
    node = node.without_xsi();
    node.walk(&mut |node| {
        node.attributes.retain(|(name, value)| {
            !matches!(
                (&**name, &**value),
                ("ip", "v4") | ("hosts", "all") | ("lang" | "xml:lang", _)
            )
        });
        for (_, value) in node
            .attributes
            .iter_mut()
            .filter(|(name, _)| matches!(&**name, "avail" | "flag"))
        {
            *value = truth(value).to_owned();
        }
        if let (Some("y"), Ok(years)) = (node.get("unit"), node.text.parse::<u64>()) {
            (node.attributes, node.text) = (
                vec![("unit".to_owned(), "m".to_owned())],
                years.saturating_mul(12).to_string(),
            );
        }
        node.text = match (&*node.namespace, &*node.local, &*node.text) {
            (DOMAIN | HOST, "name" | "hostObj" | "hostName" | "host", name) => wire_name(name),
            (DOMAIN | HOST, "addr" | "hostAddr", address) => address
                .parse::<IpAddr>()
                .map_or(address.to_owned(), |address| address.to_string()),
            (DOMAIN, "curExpDate", date) => date.get(..10).unwrap_or(date).to_owned(),
            (DOMAIN | HOST | CONTACT, "status", _) => String::new(),
            (_, "cc", text) | (SEC_DNS, "digest", text) => text.to_ascii_uppercase(),
            (SEC_DNS, "pubKey", key) => key.replace(' ', ""),
            (SEC_DNS, "all", flag) => truth(flag).to_owned(),
            (SEC_DNS, _, number) | (DOMAIN, "period", number) => number
                .parse::<u64>()
                .map_or(number.to_owned(), |number| number.to_string()),
            (_, _, text) => text.to_owned(),
        };
    });
    node
}

/// Values as a message shows them.
pub(crate) fn show(path: &str, values: &[String]) -> String {
    let is_secret = path
        .split('/')
        .any(|step| matches!(step, "pw" | "newPW" | "authInfo"));
    match values {
        [] => "absent".to_owned(),
        _ if is_secret => MASK.to_owned(),
        _ => list(
            values.iter().map(|value| {
                if value.is_empty() {
                    "empty".to_owned()
                } else {
                    quote(value)
                }
            }),
            "and",
        ),
    }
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

/// Like an element, an attribute stands in a path without its namespace.
fn attribute_path(element: &str, name: &str) -> String {
    let local = name.rsplit_once('}').map_or(name, |(_, local)| local);
    format!("{element}/@{local}")
}

fn step(node: &Node) -> String {
    node.get("type")
        .map_or(node.local.clone(), |kind| format!("{}[{kind}]", node.local))
}

fn sorted(mut node: Node) -> Node {
    node.attributes.sort();
    node.children = node.children.into_iter().map(sorted).collect();
    node.children.sort_by(|one, other| {
        if one.local == other.local && is_ordered(&one.local) {
            std::cmp::Ordering::Equal
        } else {
            (&one.local, one).cmp(&(&other.local, other))
        }
    });
    node
}

/// What the fields do not show: a namespace, or how equal values are grouped.
fn first_unlike(one: &Node, other: &Node, path: &str) -> Option<Difference> {
    let describe = |node: &Node| {
        vec![if one.namespace != other.namespace {
            format!("in {}", node.namespace)
        } else if one.attributes != other.attributes {
            let attributes = node.attributes.iter();
            let attributes = attributes.map(|(name, value)| format!("{name}={value}"));
            format!("with {}", list(attributes, "and"))
        } else {
            format!("{} elements", node.children.len())
        }]
    };
    match one
        .children
        .iter()
        .zip(&other.children)
        .find(|(one, other)| one != other)
    {
        Some((a, b))
            if one.namespace == other.namespace && one.children.len() == other.children.len() =>
        {
            first_unlike(a, b, &format!("{path}/{}", step(a)))
        }
        _ => Some(Difference {
            path: path.trim_start_matches('/').to_owned(),
            values: [describe(one), describe(other)],
        }),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn differing(one: &str, other: &str, ignore: &[&str]) -> Vec<String> {
        let ignore: Vec<String> = ignore.iter().map(|path| path.to_string()).collect();
        let [one, other] = [one, other].map(|xml| {
            let xml = format!(
                "<c xmlns='{DOMAIN}' xmlns:s='{SEC_DNS}' xmlns:c='{CONTACT}'><v>{xml}</v></c>"
            );
            normalise(
                crate::epp::protocol::message::parse(xml.as_bytes(), &Default::default())
                    .unwrap()
                    .root,
                &ignore,
            )
        });
        differences(&one, &other)
            .into_iter()
            .map(|difference| difference.path)
            .collect()
    }

    #[test]
    fn spelling_and_order_make_no_difference() {
        let one = "<name>ДЕТИ.Example</name><period unit='y'>1</period><hostObj>a</hostObj><hostObj>b</hostObj><s:digest>ab</s:digest><add/>";
        let other = "<period unit='m'>012</period><hostObj>B</hostObj><hostObj>a</hostObj><name>xn--d1acj3b.example</name><s:digest>AB</s:digest>";
        assert_eq!(differing(one, other, &[]), [""; 0]);
    }

    #[test]
    fn meaning_does() {
        assert_eq!(
            differing(
                "<contact type='tech'>a</contact>",
                "<contact type='admin'>a</contact>",
                &[]
            ),
            ["v/contact[admin]", "v/contact[tech]"]
        );
        assert_eq!(
            differing(
                "<c:street>a</c:street><c:street>b</c:street>",
                "<c:street>b</c:street><c:street>a</c:street>",
                &[]
            ),
            ["v/street"]
        );
        assert_eq!(
            differing("<c:name>a</c:name>", "<c:name>A</c:name>", &[]),
            ["v/name"]
        );
        assert_eq!(differing("<c:id>a</c:id>", "<s:id>a</s:id>", &[]), ["v/id"]);
        assert_eq!(
            differing("<id c:a='1'/>", "<id c:a='2'/>", &[]),
            ["v/id/@a"]
        );
        assert_eq!(differing("<id c:a='1'/>", "<id s:a='1'/>", &[]), ["v/id"]);
        assert_eq!(
            differing("<id/><chg><c:fax/></chg>", "<id/><chg/>", &[]),
            ["v/chg/fax"]
        );
        let ds = |a: u8, b: u8| format!("<s:ds><s:tag>{a}</s:tag><s:alg>{b}</s:alg></s:ds>");
        assert!(!differing(&(ds(1, 3) + &ds(2, 4)), &(ds(1, 4) + &ds(2, 3)), &[]).is_empty());
    }

    #[test]
    fn what_is_ignored_may_differ() {
        let (one, other) = (
            "<id/><contact type='tech'>a</contact><p type='int'><n>x</n></p>",
            "<id/><p type='loc'><n>x</n></p>",
        );
        assert_eq!(
            differing(one, other, &["contact[tech]", "p/@type"]),
            [""; 0]
        );
        assert_eq!(
            differing(one, other, &["contact[admin]", "p/@type"]),
            ["v/contact[tech]"]
        );
    }
}
