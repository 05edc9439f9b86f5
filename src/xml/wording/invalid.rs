//! Words a violation of the schema.

use libxml::bindings as c;

use super::{Wording, between, wanted};
use crate::support::words::{clip, list, quote};
use crate::xml::libxml2::{LibxmlError, local_name};
use crate::xml::model::Model;
use crate::xml::names::{NameId, Names};
use crate::xml::order::{Alternatives, Cause};
use crate::xml::{Part, collapse};

/// Where the validator stood at the error.
pub(in crate::xml) struct Context<'a> {
    pub namespace: &'a str,
    pub element: &'a str,
    pub parent: &'a str,
    /// Whether the parent allows this element somewhere.
    pub is_known_child: bool,
    /// What is wrong with the element's place or with its end, if the content model tells.
    pub cause: Option<&'a Cause>,
    pub model: &'a Model,
    /// The element's text, once it has ended.
    pub value: &'a str,
}

/// A longer list of elements is cut short.
const MAX_ALTERNATIVES: usize = 12;

const ADD_IT: &str = "Add what is missing at this place. The schema requires it.";
const REMOVE_IT: &str = "Correct the name if it is misspelt. Otherwise remove it.";
const KEEP_THE_ORDER: &str = "Write the elements in the order that the schema requires.";

pub(in crate::xml) fn foreign(namespace: &str, local: &str) -> String {
    format!(
        "<{}> belongs to {}, which is not in the approved profile",
        clip(local),
        clip(namespace)
    )
}

pub(in crate::xml) fn not_allowed(element: &str, parent: &str) -> Wording {
    let message = format!("<{}> is not allowed in <{}>", clip(element), clip(parent));
    Wording::of_element(message, Some(REMOVE_IT))
}

pub(in crate::xml) fn out_of_order(first: &str, second: &str) -> Wording {
    let message = format!(
        "<{}> is out of order: it must come before <{}>",
        clip(first),
        clip(second)
    );
    Wording {
        gist: format!("<{}> is out of order", clip(first)),
        ..Wording::of_element(message, Some(KEEP_THE_ORDER))
    }
}

pub(in crate::xml) fn invalid(error: &LibxmlError, context: &Context<'_>) -> Wording {
    let body = error.body().unwrap_or(&error.message);
    if error.is_misplacement() {
        return misplaced(body, context);
    }
    let element = format!("<{}>", clip(context.element));
    let Some(name) = error.attribute() else {
        return wrong_content(error, &element, context).unwrap_or_else(|| Wording {
            part: Part::Text,
            ..wrong_value(&element, Some(context.value), error, context.model)
        });
    };
    let subject = format!("attribute {} of {element}", clip(name));
    let wording = match error.code as u32 {
        c::xmlParserErrors_XML_SCHEMAV_CVC_COMPLEX_TYPE_3_2_1
        | c::xmlParserErrors_XML_SCHEMAV_CVC_COMPLEX_TYPE_3_2_2
        | c::xmlParserErrors_XML_SCHEMAV_CVC_TYPE_3_1_1 => {
            Wording::of_element(format!("{subject} is not allowed"), Some(REMOVE_IT))
        }
        _ => wrong_value(&subject, quoted_value(body), error, context.model),
    };
    let part = match error.unqualified_attribute() {
        Some(_) => Part::attribute(name),
        None => Part::QualifiedAttribute(name.to_owned()),
    };
    Wording { part, ..wording }
}

/// Words an error about an element, unless it is about its value. `element` is its tag.
fn wrong_content(error: &LibxmlError, element: &str, context: &Context<'_>) -> Option<Wording> {
    let body = error.body().unwrap_or(&error.message);
    let (message, help) = match error.code as u32 {
        c::xmlParserErrors_XML_SCHEMAV_ELEMENT_CONTENT => {
            let message = match context.cause {
                Some(Cause::Missing(elements)) => {
                    format!("{} in {element}", missing(elements, &context.model.names))
                }
                _ => format!(
                    "{element} ends too early: {} must come next",
                    tags(&expected(body))
                ),
            };
            (message, Some(ADD_IT))
        }
        c::xmlParserErrors_XML_SCHEMAV_CVC_ELT_1 => (
            format!("{element} is not an element that the schemas define"),
            None,
        ),
        c::xmlParserErrors_XML_SCHEMAV_CVC_ELT_2 => (
            format!("{element} is abstract: use a concrete element in its place"),
            None,
        ),
        c::xmlParserErrors_XML_SCHEMAV_CVC_COMPLEX_TYPE_4 => {
            let name = between(body, "The attribute '", "'").unwrap_or(body);
            (
                format!("{element} lacks the attribute {}", local_name(name)),
                Some(ADD_IT),
            )
        }
        c::xmlParserErrors_XML_SCHEMAV_CVC_COMPLEX_TYPE_3_2_1
        | c::xmlParserErrors_XML_SCHEMAV_CVC_COMPLEX_TYPE_3_2_2
        | c::xmlParserErrors_XML_SCHEMAV_CVC_TYPE_3_1_1 => {
            (format!("{element} is not allowed"), None)
        }
        c::xmlParserErrors_XML_SCHEMAV_CVC_COMPLEX_TYPE_2_3 => (
            format!("{element} holds text, where only elements are allowed"),
            Some("Remove the text between its child elements."),
        ),
        c::xmlParserErrors_XML_SCHEMAV_CVC_COMPLEX_TYPE_2_1
        | c::xmlParserErrors_XML_SCHEMAV_CVC_COMPLEX_TYPE_2_2
        | c::xmlParserErrors_XML_SCHEMAV_CVC_TYPE_3_1_2 => {
            if body.starts_with("Element content") {
                return Some(not_allowed(context.element, context.parent));
            }
            (
                format!("{element} must be empty, without even white space"),
                Some("Write it as one tag that ends in />."),
            )
        }
        _ => return None,
    };
    Some(Wording::of_element(message, help))
}

/// Says that the value of `subject`, an element or attribute, does not fit its type.
fn wrong_value(subject: &str, value: Option<&str>, error: &LibxmlError, model: &Model) -> Wording {
    let body = error.body().unwrap_or(&error.message);
    let Some(wanted) = wanted(body, model) else {
        let message = format!("{subject}: {}", clip(body.trim_end_matches('.')));
        return Wording {
            gist: format!("{subject} {}", error.code),
            ..Wording::of_element(message, None)
        };
    };
    let reason = wanted.words;
    let gist = format!("{subject} {reason}");
    let message = match value.map(collapse).as_deref() {
        Some("") => format!("{subject} is empty, but {reason}"),
        Some(value) => format!("{subject} is {}, but {reason}", quote(value)),
        None => gist.clone(),
    };
    Wording {
        gist,
        ..Wording::of_element(message, wanted.help)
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

fn misplaced(body: &str, context: &Context<'_>) -> Wording {
    let expected = expected(body);
    let element = clip(context.element);
    if let Some(namesake) = expected.iter().find(|name| name.local == context.element) {
        let namespace = namesake.namespace;
        let actual = if context.namespace.is_empty() {
            "none".into()
        } else {
            clip(context.namespace)
        };
        let message =
            format!("<{element}> must be in the namespace {namespace}, but is in {actual}");
        let help = "Give the element a prefix that is declared for that namespace.";
        return Wording::of_element(message, Some(help));
    }
    let parent = clip(context.parent);
    let names = &context.model.names;
    let local = |name: &NameId| &*names.get(*name).local;
    let message = match context.cause {
        Some(Cause::Missing(elements)) => {
            let gist = missing(elements, names);
            let wording = Wording::of_element(format!("{gist} before <{element}>"), Some(ADD_IT));
            return Wording { gist, ..wording };
        }
        Some(Cause::BelongsBefore(sibling)) => {
            return out_of_order(context.element, local(sibling));
        }
        None if !context.is_known_child => return not_allowed(context.element, context.parent),
        Some(Cause::Repeated) => {
            format!("<{element}> is repeated more often than <{parent}> allows")
        }
        Some(Cause::CannotFollow(sibling)) => {
            format!(
                "<{element}> cannot follow <{}> in <{parent}>",
                local(sibling)
            )
        }
        None if expected.is_empty() => {
            format!("<{element}> is out of order in <{parent}>, or occurs there too often")
        }
        None => format!(
            "<{element}> is where {} is expected: an element is missing, repeated or out of order",
            tags(&expected)
        ),
    };
    Wording::of_element(message, None)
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
