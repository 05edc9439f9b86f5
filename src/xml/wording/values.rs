//! Says what a value must be, from libxml2's error about its type or one of its facets.

use super::between;
use crate::support::words::list;
use crate::xml::base64;
use crate::xml::libxml2::local_name;

/// What the value must be, such as `must be at least 1`. It is `None` for another sort of error.
pub(in crate::xml) fn requirement(body: &str) -> Option<String> {
    if body.starts_with('[')
        && let Some(facet) = between(body, "[facet '", "']")
    {
        return facet_requirement(facet, body);
    }
    if !body.contains("is not a valid value") {
        return None;
    }
    let type_name = between_last(body, " type '", "'")?;
    Some(format!("must be {}", describe(local_name(type_name))))
}

fn facet_requirement(facet: &str, body: &str) -> Option<String> {
    let length = || between_last(body, " '", "'");
    let bound = || between_last(body, "('", "')");
    Some(match facet {
        "enumeration" => {
            let set = between_last(body, "of the set {'", "'}")?;
            format!("must be {}", list(set.split("', '"), "or"))
        }
        "pattern" if body.contains(base64::PATTERN) => "must be Base64".to_owned(),
        "pattern" => {
            let pattern = between_last(body, "by the pattern '", "'")?;
            format!("must match the pattern {pattern}")
        }
        "length" => format!("must have a length of {}", length()?),
        "minLength" => format!("must have a length of at least {}", length()?),
        "maxLength" => format!("must have a length of at most {}", length()?),
        "minInclusive" => format!("must be at least {}", bound()?),
        "maxInclusive" => format!("must be at most {}", bound()?),
        _ => format!("must keep to its type's {facet}"),
    })
}

fn describe(type_name: &str) -> String {
    let plain = match type_name.trim_start_matches("xs:") {
        "dateTime" => "a date and time such as 2026-01-31T12:00:00Z",
        "date" => "a date such as 2026-01-31",
        "boolean" => "true, false, 1 or 0",
        "long" | "int" | "integer" => "a whole number",
        "positiveInteger" => "a whole number from 1",
        "unsignedByte" => "a whole number from 0 to 255",
        "unsignedShort" => "a whole number from 0 to 65535",
        "hexBinary" => "pairs of hexadecimal digits",
        "base64Binary" => "Base64",
        own if own.starts_with(base64::TYPE_NAME) => "Base64",
        "anyURI" => "a URI",
        "language" => "a language tag such as en or pt-BR",
        other => return format!("a valid {other}"),
    };
    plain.to_owned()
}

/// The text between the last `start` and the last `end`. The search is from the end because an
/// error first quotes the value, which may hold anything.
fn between_last<'a>(text: &'a str, start: &str, end: &str) -> Option<&'a str> {
    let (_, rest) = text.rsplit_once(start)?;
    let (found, _) = rest.rsplit_once(end)?;
    Some(found)
}
