//! Derives other deposits from the sound one.

use super::xml::{cut, cut_all, element};
use crate::kit::{XML, edit};

/// The totals of the sound deposit.
pub const TOTALS: [(&str, u64); 7] = [
    ("Domain", 3),
    ("Host", 2),
    ("Contact", 2),
    ("Registrar", 2),
    ("IDN", 1),
    ("NNDN", 1),
    ("EppParams", 1),
];

/// The namespace of a type of object in the XML model, such as `Domain`.
pub fn uri(object: &str) -> String {
    format!("urn:ietf:params:xml:ns:rde{object}-1.0")
}

/// The sound deposit's object of this tag that contains `mark`.
#[track_caller]
pub fn object(tag: &str, mark: &str) -> &'static str {
    let start = XML
        .find(&format!("<{tag} xmlns"))
        .expect("the object is there");
    element(&XML[start..], tag, mark)
}

/// A count of the header. Each of the further `attributes` starts with a space.
pub fn count(object: &str, attributes: &str, value: u64) -> String {
    format!(
        r#"<header:count uri="{}"{attributes}>{value}</header:count>"#,
        uri(object)
    )
}

/// `xml` with `counts` in place of its first count of `object`.
#[track_caller]
pub fn with_counts(xml: &str, object: &str, counts: &str) -> String {
    edit(xml, element(xml, "header:count", &uri(object)), counts)
}

/// `xml` with another total for `object` in its header.
#[track_caller]
pub fn recount(xml: &str, object: &str, value: u64) -> String {
    with_counts(xml, object, &count(object, "", value))
}

/// `xml` without any object of a type, its count or its menu entry.
pub fn without(xml: &str, object: &str, tag: &str) -> String {
    let menu_entry = element(xml, "rde:objURI", &uri(object));
    let mut xml = with_counts(&edit(xml, menu_entry, ""), object, "");
    while let Some(start) = xml.find(&format!("<{tag} xmlns")) {
        xml = edit(&xml, element(&xml[start..], tag, ""), "");
    }
    xml
}

/// The sound deposit under the minimum data model.
pub fn without_contacts() -> String {
    let xml = without(XML, "Contact", "contact");
    let xml = cut_all(&xml, "registrant");
    let xml = cut(&xml, "contact");
    let xml = cut(&xml, "policy");
    edit(
        &xml,
        "<objURI>urn:ietf:params:xml:ns:contact-1.0</objURI>",
        "",
    )
}

/// A sound domain that the sound deposit lacks.
pub fn domain(name: &str, roid: &str) -> String {
    object("domain", "two.example")
        .replace("two.example", name)
        .replace("D2-", &format!("{roid}-"))
}

/// The sound full deposit, made on another day of January 2026.
pub fn full(day: u32) -> String {
    XML.replace("20260104001", &id(day))
        .replace("2026-01-04T", &format!("2026-01-{day:02}T"))
}

/// The id of the deposit of a day of January 2026.
pub fn id(day: u32) -> String {
    format!("202601{day:02}001")
}

/// A differential deposit on top of that of day `after`, with the totals of the sound deposit.
pub fn diff(day: u32, after: u32, deletes: &str, contents: &str) -> String {
    let xml = edit(
        &full(day),
        r#"type="FULL""#,
        &format!(r#"type="DIFF" prevId="{}""#, id(after)),
    );
    let start = &xml[..xml.find("<rde:contents>").unwrap()];
    let counts = TOTALS
        .map(|(object, total)| count(object, "", total))
        .join("\n");
    format!(
        "{start}<rde:deletes>{deletes}</rde:deletes>\n<rde:contents>\n\
         <header:header><header:tld>example</header:tld>\n{counts}</header:header>\n\
         {contents}\n</rde:contents></rde:deposit>"
    )
}

/// As [`diff`], but an incremental deposit.
pub fn incr(day: u32, after: u32, deletes: &str, contents: &str) -> String {
    edit(&diff(day, after, deletes, contents), "DIFF", "INCR")
}

/// The element that deletes the `object` whose `key` has this value.
pub fn delete(object: &str, key: &str, value: &str) -> String {
    format!(
        r#"<delete xmlns="{}"><{key}>{value}</{key}></delete>"#,
        uri(object)
    )
}

/// The file name, without its extension, of the deposit of a day of January 2026.
pub fn stem(day: u32, deposit_type: &str) -> String {
    format!("example_2026-01-{day:02}_{deposit_type}_S1_R0")
}

/// `xml` with the attribute `resend`.
pub fn resent(xml: &str, resend: u32) -> String {
    edit(xml, " id=", &format!(r#" resend="{resend}" id="#))
}

/// A policy object, with the prefixes `d`, `c`, `h` and `n` for domains, contacts, hosts and NNDNs.
pub fn policy(scope: &str, element: &str) -> String {
    let prefixes = [
        ("d", "Domain"),
        ("c", "Contact"),
        ("h", "Host"),
        ("n", "NNDN"),
    ];
    let prefixes = prefixes
        .map(|(prefix, object)| format!(r#"xmlns:{prefix}="{}""#, uri(object)))
        .join(" ");
    format!(
        r#"<policy xmlns="{}" {prefixes} scope="{scope}" element="{element}"/>"#,
        uri("Policy")
    )
}
