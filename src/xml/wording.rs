//! Puts libxml2's errors into plain words.

use libxml::bindings as c;

use super::collapse;
use super::libxml2::Complaint;
use super::names::{NameId, Names};
use super::order::{Alternatives, Cause};
use crate::support::words::{clip, list, quote};

/// Where the validator stood when it complained.
pub(super) struct Context<'a> {
    pub namespace: &'a str,
    pub element: &'a str,
    pub parent: &'a str,
    /// Whether the parent allows this element somewhere.
    pub known_child: bool,
    /// What is wrong with the element's place or with its end, if the content model tells.
    pub cause: Option<&'a Cause>,
    pub names: &'a Names,
    /// The element's text, once it has ended.
    pub value: &'a str,
}

/// A longer list of elements is cut short.
const MOST_ALTERNATIVES: usize = 12;

pub(super) const UNDECODABLE: &str = "the bytes near here are not in the file's declared encoding";
pub(super) const BARE_AMPERSAND: &str = "an & must be written as &amp;";

pub(super) fn foreign(namespace: &str, local: &str) -> String {
    format!(
        "<{}> belongs to {}, which is not in the approved profile",
        clip(local),
        clip(namespace)
    )
}

pub(super) fn not_allowed(element: &str, parent: &str) -> String {
    format!("<{}> is not allowed in <{}>", clip(element), clip(parent))
}

pub(super) fn out_of_order(first: &str, second: &str) -> String {
    format!(
        "<{}> is out of order: it must come before <{}>",
        clip(first),
        clip(second)
    )
}

/// Whether a complaint is of a misplaced element, or of one that ends too early.
pub(super) fn is_about_children(complaint: &Complaint) -> bool {
    complaint.code as u32 == c::xmlParserErrors_XML_SCHEMAV_ELEMENT_CONTENT
}

pub(super) fn is_misplacement(complaint: &Complaint) -> bool {
    is_about_children(complaint) && complaint.message.contains("This element is not expected")
}

pub(super) fn is_undeclared(complaint: &Complaint) -> bool {
    complaint.code as u32 == c::xmlParserErrors_XML_SCHEMAV_CVC_ELT_1
}

/// Words a violation of the schema.
pub(super) fn invalid(complaint: &Complaint, context: &Context<'_>) -> String {
    let (head, body) = complaint
        .message
        .split_once("': ")
        .unwrap_or(("", &complaint.message));
    let attribute = head
        .split_once("', attribute '")
        .map(|(_, name)| clip(local(name)));
    let element = format!("<{}>", clip(context.element));
    let subject = attribute.as_ref().map_or(element.clone(), |name| {
        format!("attribute {name} of {element}")
    });
    match complaint.code as u32 {
        _ if is_misplacement(complaint) => misplaced(body, context),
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
            format!(
                "{element} lacks the attribute {}",
                local(between(body, "The attribute '", "'").unwrap_or(body))
            )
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
            match body.starts_with("Element content") {
                true => not_allowed(context.element, context.parent),
                false => format!("{element} must be empty, without even white space"),
            }
        }
        _ => {
            let quoted = between(body, "The value '", "' ").or_else(|| {
                body.strip_prefix('\'')?
                    .rsplit_once("' is not a valid")
                    .map(|(value, _)| value)
            });
            let value = if attribute.is_some() {
                quoted
            } else {
                Some(context.value)
            };
            match (wrong_value(body), value.map(collapse)) {
                (Some(reason), Some(value)) if value.is_empty() => {
                    format!("{subject} is empty, but {reason}")
                }
                (Some(reason), Some(value)) => {
                    format!("{subject} is {}, but {reason}", quote(&value))
                }
                (Some(reason), None) => format!("{subject} {reason}"),
                (None, _) => format!("{subject}: {}", clip(body.trim_end_matches('.'))),
            }
        }
    }
}

fn misplaced(body: &str, context: &Context<'_>) -> String {
    let (expected, element) = (expected(body), clip(context.element));
    if let Some((namespace, _)) = expected.iter().find(|(_, local)| *local == context.element) {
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
        None if !context.known_child => not_allowed(context.element, context.parent),
        None if expected.is_empty() => {
            format!("<{element}> is out of order in <{parent}>, or stands there too often")
        }
        None => format!(
            "<{element}> stands where {} must come: an element is missing, repeated or out of order",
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
            2..=MOST_ALTERNATIVES => format!("either {}", list(tags, "or")),
            _ => format!("an element such as {}", list(tags.take(2), "or")),
        }
    };
    let verb = if elements.len() == 1 { "is" } else { "are" };
    format!(
        "{} {verb} missing",
        list(elements.iter().map(one_of), "and")
    )
}

/// What a value must be, from a complaint about its type or one of its facets.
pub(super) fn wrong_value(body: &str) -> Option<String> {
    let last = |marker: &str, end: &str| {
        body.rsplit_once(marker)
            .and_then(|(_, rest)| rest.rsplit_once(end))
            .map(|(found, _)| found)
    };
    let limit = || last(" '", "'");
    Some(
        match between(body, "[facet '", "']").filter(|_| body.starts_with('[')) {
            Some("enumeration") => format!(
                "must be {}",
                list(last("of the set {'", "'}")?.split("', '"), "or")
            ),
            Some("pattern") if body.contains(super::base64::PATTERN) => "must be Base64".to_owned(),
            Some("pattern") => format!("must match the pattern {}", last("by the pattern '", "'")?),
            Some("length") => format!("must have a length of {}", limit()?),
            Some("minLength") => format!("must have a length of at least {}", limit()?),
            Some("maxLength") => format!("must have a length of at most {}", limit()?),
            Some("minInclusive") => format!("must be at least {}", last("('", "')")?),
            Some("maxInclusive") => format!("must be at most {}", last("('", "')")?),
            Some(facet) => format!("must keep to its type's {facet}"),
            None => format!(
                "must be {}",
                describe(local(
                    last(" type '", "'").filter(|_| body.contains("is not a valid value"))?
                ))
            ),
        },
    )
}

fn describe(kind: &str) -> String {
    let plain = match kind.trim_start_matches("xs:") {
        "dateTime" => "a date and time such as 2026-01-31T12:00:00Z",
        "date" => "a date such as 2026-01-31",
        "boolean" => "true, false, 1 or 0",
        "long" | "int" | "integer" => "a whole number",
        "positiveInteger" => "a whole number from 1",
        "unsignedByte" => "a whole number from 0 to 255",
        "unsignedShort" => "a whole number from 0 to 65535",
        "hexBinary" => "pairs of hexadecimal digits",
        "base64Binary" => "Base64",
        own if own.starts_with("rdecheck.base64") => "Base64",
        "anyURI" => "a URI",
        "language" => "a language tag such as en or pt-BR",
        other => return format!("a valid {other}"),
    };
    plain.to_owned()
}

/// Whether a complaint is of something that never ends.
pub(super) fn is_unfinished(complaint: &Complaint) -> bool {
    matches!(
        complaint.code as u32,
        c::xmlParserErrors_XML_ERR_DOCUMENT_END
            | c::xmlParserErrors_XML_ERR_DOCUMENT_EMPTY
            | c::xmlParserErrors_XML_ERR_TAG_NOT_FINISHED
            | c::xmlParserErrors_XML_ERR_CDATA_NOT_FINISHED
            | c::xmlParserErrors_XML_ERR_COMMENT_NOT_FINISHED
            | c::xmlParserErrors_XML_ERR_PI_NOT_FINISHED
    )
}

/// Words a breach of well-formedness. `open` is the innermost open element, and `at_end` says
/// that the input has run out.
pub(super) fn malformed(complaint: &Complaint, open: Option<&str>, at_end: bool) -> String {
    let message = complaint
        .message
        .lines()
        .next()
        .unwrap_or_default()
        .trim_end_matches(['.', '!', ' ']);
    match (complaint.code as u32, open) {
        (c::xmlParserErrors_XML_ERR_ENTITYREF_SEMICOL_MISSING, _) => BARE_AMPERSAND.to_owned(),
        _ if message.starts_with("xmlParseEntityRef") => BARE_AMPERSAND.to_owned(),
        (c::xmlParserErrors_XML_ERR_UNDECLARED_ENTITY, _) => {
            format!(
                "&{}; is not an entity of XML: write the character itself",
                clip(between(message, "'", "'").unwrap_or(""))
            )
        }
        (_, Some(open)) if at_end => {
            format!("the file ends inside <{}>: it was cut short", clip(open))
        }
        (c::xmlParserErrors_XML_NS_ERR_UNDEFINED_NAMESPACE, _) => {
            format!(
                "the prefix {} is not declared",
                clip(between(message, "prefix ", " ").unwrap_or(""))
            )
        }
        (c::xmlParserErrors_XML_ERR_TAG_NAME_MISMATCH, Some(open)) => {
            format!(
                "<{}> is closed by </{}>",
                clip(open),
                clip(message.rsplit(' ').next().unwrap_or(""))
            )
        }
        (c::xmlParserErrors_XML_ERR_DOCUMENT_EMPTY, _) => {
            "the file does not start as XML does".to_owned()
        }
        (c::xmlParserErrors_XML_ERR_DOCUMENT_END, _) => {
            "something follows the root element".to_owned()
        }
        (c::xmlParserErrors_XML_ERR_RESERVED_XML_NAME, _) => {
            "the XML declaration must stand at the very start of the file".to_owned()
        }
        _ if message.contains("not proper UTF-8") => {
            "these bytes are not UTF-8: convert the file, or declare its encoding".to_owned()
        }
        (c::xmlParserErrors_XML_ERR_INVALID_CHAR, _) => {
            format!(
                "a character here is not allowed in XML ({})",
                clip(message.rsplit(": ").next().unwrap_or(message))
            )
        }
        _ if message.is_empty() => UNDECODABLE.to_owned(),
        _ => format!("the XML is not well-formed: {}", clip(message)),
    }
}

/// The namespaces and local names in `Expected is one of ( {urn:a}b, {urn:a}c ).`
fn expected(body: &str) -> Vec<(&str, &str)> {
    let names = between(body, "( ", " )")
        .into_iter()
        .flat_map(|names| names.split(", "));
    names
        .map(|name| (between(name, "{", "}").unwrap_or(""), local(name)))
        .collect()
}

fn tags(names: &[(&str, &str)]) -> String {
    list(
        names.iter().map(|(_, local)| {
            if local.is_empty() || *local == "*" {
                "an extension".to_owned()
            } else {
                format!("<{local}>")
            }
        }),
        "or",
    )
}

fn local(name: &str) -> &str {
    name.rsplit('}').next().unwrap_or(name)
}

fn between<'a>(text: &'a str, start: &str, end: &str) -> Option<&'a str> {
    Some(text.split_once(start)?.1.split_once(end)?.0)
}
