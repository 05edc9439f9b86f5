//! Frames as named fields, to compare them by meaning and to say where they differ.
//!
//! A field's path joins local names with `/`. A `type` attribute stands in brackets after its
//! element, and any other after `/@`: `infData/postalInfo[int]/addr/city`, `infData/status/@s`.

mod normal_form;

use std::collections::BTreeMap;

pub(crate) use normal_form::normalise;

use super::Node;
use super::mask::MASK;
use crate::support::words::{list, quote};

/// A field that two frames disagree on, with the values in each.
pub(crate) struct Difference {
    pub path: String,
    pub values: [Vec<String>; 2],
}

/// The path and the value of each field inside an element, in document order.
pub(crate) fn flatten(node: &Node) -> Vec<(String, String)> {
    let mut fields = Vec::new();
    for child in &node.children {
        add_fields(child, "", &mut fields);
    }
    fields
}

fn add_fields(node: &Node, parent: &str, fields: &mut Vec<(String, String)>) {
    let path = format!("{parent}{}", step(node));
    let attributes: Vec<_> = node
        .attributes
        .iter()
        .filter(|(name, _)| name != "type")
        .collect();
    // An empty element is a field too, or its presence would not show.
    let is_empty = node.children.is_empty() && attributes.is_empty();
    if !node.text.is_empty() || is_empty {
        fields.push((path.clone(), node.text.clone()));
    }
    for (name, value) in attributes {
        fields.push((attribute_path(&path, name), value.clone()));
    }
    for child in &node.children {
        add_fields(child, &format!("{path}/"), fields);
    }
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
    let one = sorted(one.clone());
    let other = sorted(other.clone());
    let mut fields: BTreeMap<String, [Vec<String>; 2]> = BTreeMap::new();
    for (side, node) in [&one, &other].into_iter().enumerate() {
        for (path, value) in flatten(node) {
            fields.entry(path).or_default()[side].push(value);
        }
    }
    let mut found: Vec<Difference> = fields
        .into_iter()
        .filter(|(_, [in_one, in_other])| in_one != in_other)
        .map(|(path, values)| Difference { path, values })
        .collect();
    if found.is_empty() && one != other {
        found.push(structural_difference(&one, &other, ""));
    }
    found
}

/// Values as a message shows them.
pub(crate) fn show(path: &str, values: &[String]) -> String {
    if values.is_empty() {
        return "absent".to_owned();
    }
    if path
        .split('/')
        .any(|step| matches!(step, "pw" | "newPW" | "authInfo"))
    {
        return MASK.to_owned();
    }
    let shown = values.iter().map(|value| {
        if value.is_empty() {
            "empty".to_owned()
        } else {
            quote(value)
        }
    });
    list(shown, "and")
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

/// The first difference that the fields do not show: a namespace, or how equal values are grouped.
fn structural_difference(one: &Node, other: &Node, path: &str) -> Difference {
    if one.namespace == other.namespace && one.children.len() == other.children.len() {
        for (child, counterpart) in one.children.iter().zip(&other.children) {
            if child != counterpart {
                return structural_difference(
                    child,
                    counterpart,
                    &format!("{path}/{}", step(child)),
                );
            }
        }
    }
    let describe = |node: &Node| {
        if one.namespace != other.namespace {
            format!("in {}", node.namespace)
        } else if one.attributes != other.attributes {
            let attributes = node
                .attributes
                .iter()
                .map(|(name, value)| format!("{name}={value}"));
            format!("with {}", list(attributes, "and"))
        } else {
            format!("{} elements", node.children.len())
        }
    };
    Difference {
        path: path.trim_start_matches('/').to_owned(),
        values: [vec![describe(one)], vec![describe(other)]],
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::epp::protocol::{CONTACT, DOMAIN, SEC_DNS};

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
        let one = "<id/><contact type='tech'>a</contact><p type='int'><n>x</n></p>";
        let other = "<id/><p type='loc'><n>x</n></p>";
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
