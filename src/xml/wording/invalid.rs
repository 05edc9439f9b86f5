//! Words a violation of the schema.

use libxml::bindings as c;

use super::{between, requirement};
use crate::support::words::{clip, list, quote};
use crate::xml::collapse;
use crate::xml::libxml2::{LibxmlError, local_name};
use crate::xml::names::{NameId, Names};
use crate::xml::order::{Alternatives, Cause};

/// Where the validator stood at the error.
pub(in crate::xml) struct Context<'a> {
    pub namespace: &'a str,
    pub element: &'a str,
    pub parent: &'a str,
    /// Whether the parent allows this element somewhere.
    pub is_known_child: bool,
    /// What is wrong with the element's place or with its end, if the content model tells.
    pub cause: Option<&'a Cause>,
    pub names: &'a Names,
    /// The element's text, once it has ended.
    pub value: &'a str,
}

/// A longer list of elements is cut short.
const MAX_ALTERNATIVES: usize = 12;

pub(in crate::xml) fn foreign(namespace: &str, local: &str) -> String {
    format!(
        "<{}> belongs to {}, which is not in the approved profile",
        clip(local),
        clip(namespace)
    )
}

pub(in crate::xml) fn not_allowed(element: &str, parent: &str) -> String {
    format!("<{}> is not allowed in <{}>", clip(element), clip(parent))
}

pub(in crate::xml) fn out_of_order(first: &str, second: &str) -> String {
    format!(
        "<{}> is out of order: it must come before <{}>",
        clip(first),
        clip(second)
    )
}

pub(in crate::xml) fn invalid(error: &LibxmlError, context: &Context<'_>) -> String {
    let body = error.body().unwrap_or(&error.message);
    let element = format!("<{}>", clip(context.element));
    let subject = match error.attribute() {
        Some(name) => format!("attribute {} of {element}", clip(name)),
        None => element.clone(),
    };
    if error.is_misplacement() {
        return misplaced(body, context);
    }
    match error.code as u32 {
        c::xmlParserErrors_XML_SCHEMAV_ELEMENT_CONTENT => match context.cause {
            Some(Cause::Missing(elements)) => {
                format!("{} in {element}", missing(elements, context.names))
            }
            _ => format!(
                "{element} ends too early: {} must come next",
                tags(&expected(body))
            ),
        },
        c::xmlParserErrors_XML_SCHEMAV_CVC_ELT_1 => {
            format!("{element} is not an element that the schemas define")
        }
        c::xmlParserErrors_XML_SCHEMAV_CVC_ELT_2 => {
            format!("{element} is abstract: a concrete element must stand in for it")
        }
        c::xmlParserErrors_XML_SCHEMAV_CVC_COMPLEX_TYPE_4 => {
            let name = between(body, "The attribute '", "'").unwrap_or(body);
            format!("{element} lacks the attribute {}", local_name(name))
        }
        c::xmlParserErrors_XML_SCHEMAV_CVC_COMPLEX_TYPE_3_2_1
        | c::xmlParserErrors_XML_SCHEMAV_CVC_COMPLEX_TYPE_3_2_2
        | c::xmlParserErrors_XML_SCHEMAV_CVC_TYPE_3_1_1 => format!("{subject} is not allowed"),
        c::xmlParserErrors_XML_SCHEMAV_CVC_COMPLEX_TYPE_2_3 => {
            format!("{element} holds text, where only elements are allowed")
        }
        c::xmlParserErrors_XML_SCHEMAV_CVC_COMPLEX_TYPE_2_1
        | c::xmlParserErrors_XML_SCHEMAV_CVC_COMPLEX_TYPE_2_2
        | c::xmlParserErrors_XML_SCHEMAV_CVC_TYPE_3_1_2 => {
            if body.starts_with("Element content") {
                not_allowed(context.element, context.parent)
            } else {
                format!("{element} must be empty, without even white space")
            }
        }
        _ if error.attribute().is_some() => wrong_value(&subject, quoted_value(body), body),
        _ => wrong_value(&subject, Some(context.value), body),
    }
}

/// Says that the value of `subject`, an element or attribute, does not fit its type.
fn wrong_value(subject: &str, value: Option<&str>, body: &str) -> String {
    let Some(reason) = requirement(body) else {
        return format!("{subject}: {}", clip(body.trim_end_matches('.')));
    };
    match value.map(collapse).as_deref() {
        Some("") => format!("{subject} is empty, but {reason}"),
        Some(value) => format!("{subject} is {}, but {reason}", quote(value)),
        None => format!("{subject} {reason}"),
    }
}

/// The value that an error quotes, in either of libxml2's two wordings.
fn quoted_value(body: &str) -> Option<&str> {
    if let Some(value) = between(body, "The value '", "' ") {
        return Some(value);
    }
    let (value, _) = body.strip_prefix('\'')?.rsplit_once("' is not a valid")?;
    Some(value)
}

fn misplaced(body: &str, context: &Context<'_>) -> String {
    let expected = expected(body);
    let element = clip(context.element);
    if let Some(namesake) = expected.iter().find(|name| name.local == context.element) {
        let namespace = namesake.namespace;
        let actual = if context.namespace.is_empty() {
            "none".into()
        } else {
            clip(context.namespace)
        };
        return format!("<{element}> must be in the namespace {namespace}, but is in {actual}");
    }
    let parent = clip(context.parent);
    let local = |name: &NameId| &*context.names.get(*name).local;
    match context.cause {
        Some(Cause::Missing(elements)) => {
            format!("{} before <{element}>", missing(elements, context.names))
        }
        Some(Cause::BelongsBefore(sibling)) => out_of_order(context.element, local(sibling)),
        Some(Cause::Repeated) => {
            format!("<{element}> is repeated more often than <{parent}> allows")
        }
        Some(Cause::CannotFollow(sibling)) => {
            format!(
                "<{element}> cannot follow <{}> in <{parent}>",
                local(sibling)
            )
        }
        None if !context.is_known_child => not_allowed(context.element, context.parent),
        None if expected.is_empty() => {
            format!("<{element}> is out of order in <{parent}>, or stands there too often")
        }
        None => format!(
            "<{element}> stands where {} must come: \
             an element is missing, repeated or out of order",
            tags(&expected)
        ),
    }
}

/// Says that elements are missing: `<roid> and <status> are missing`.
fn missing(elements: &[Alternatives], names: &Names) -> String {
    let one_of = |alternatives: &Alternatives| {
        let tags = alternatives
            .iter()
            .map(|name| format!("<{}>", names.get(*name).local));
        match alternatives.len() {
            0 => "an element".to_owned(),
            1 => tags.collect(),
            2..=MAX_ALTERNATIVES => format!("either {}", list(tags, "or")),
            _ => format!("an element such as {}", list(tags.take(2), "or")),
        }
    };
    let verb = if elements.len() == 1 { "is" } else { "are" };
    format!(
        "{} {verb} missing",
        list(elements.iter().map(one_of), "and")
    )
}

/// A name that a validator expected.
struct Expected<'a> {
    namespace: &'a str,
    local: &'a str,
}

/// The names in `Expected is one of ( {urn:a}b, {urn:a}c ).`
fn expected(body: &str) -> Vec<Expected<'_>> {
    let Some(names) = between(body, "( ", " )") else {
        return Vec::new();
    };
    names
        .split(", ")
        .map(|name| Expected {
            namespace: between(name, "{", "}").unwrap_or(""),
            local: local_name(name),
        })
        .collect()
}

/// Lists names as `<a>, <b> or an extension`.
fn tags(names: &[Expected<'_>]) -> String {
    let tags = names.iter().map(|name| match name.local {
        "" | "*" => "an extension".to_owned(),
        local => format!("<{local}>"),
    });
    list(tags, "or")
}
