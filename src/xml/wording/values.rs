//! Says what a value must be, from libxml2's error about its type or one of its facets.

use super::between;
use super::examples::{self, Example};
use crate::support::words::list;
use crate::xml::base64;
use crate::xml::libxml2::local_name;
use crate::xml::model::Model;

/// What a refused value must be. It does not depend on the value.
#[derive(Debug)]
pub(crate) struct Wanted {
    /// Words such as `must be at least 1`.
    pub words: String,
    pub help: Option<&'static str>,
}

impl Wanted {
    pub(in crate::xml) fn new(words: impl Into<String>, help: &'static str) -> Self {
        Self {
            words: words.into(),
            help: Some(help),
        }
    }

    pub(in crate::xml) fn base64() -> Self {
        let help = "Encode the bytes as Base64, with its padding, such as AQPJ////4Q==.";
        Self::new("must be Base64", help)
    }

    /// A value of a type about which nothing but the name is known.
    pub(in crate::xml) fn valid(type_name: &str) -> Self {
        Self::without_help(format!("must be a valid {type_name}"))
    }

    fn without_help(words: String) -> Self {
        Self { words, help: None }
    }

    fn like(example: &Example) -> Self {
        let Example { noun, value, .. } = example;
        Self::new(format!("must be {noun} such as {value}"), example.help)
    }
}

/// What the value must be. It is `None` for another sort of error.
pub(in crate::xml) fn wanted(body: &str, model: &Model) -> Option<Wanted> {
    if body.starts_with('[')
        && let Some(facet) = between(body, "[facet '", "']")
    {
        return by_facet(facet, body);
    }
    if !body.contains("is not a valid value") {
        return None;
    }
    Some(by_type(between_last(body, " type '", "'")?, model))
}

fn by_facet(facet: &str, body: &str) -> Option<Wanted> {
    let length = |relation: &str, help: &'static str| {
        let length = between_last(body, " '", "'")?;
        let words = format!("must have a length of {relation}{length}");
        Some(Wanted::new(words, help))
    };
    let bound = |relation: &str| {
        let bound = between_last(body, "('", "')")?;
        let words = format!("must be {relation} {bound}");
        Some(Wanted::new(words, "Write a value within that bound."))
    };
    match facet {
        "enumeration" => {
            let set = between_last(body, "of the set {'", "'}")?;
            let words = format!("must be {}", list(set.split("', '"), "or"));
            let help = "Write one of those values exactly, with the same capital letters.";
            Some(Wanted::new(words, help))
        }
        "pattern" if body.contains(base64::PATTERN) => Some(Wanted::base64()),
        "pattern" => {
            let pattern = between_last(body, "by the pattern '", "'")?;
            Some(match examples::of_pattern(pattern) {
                Some(example) => Wanted::like(example),
                None => Wanted::without_help(format!("must match the pattern {pattern}")),
            })
        }
        "length" => length("", "Write a value of exactly that length."),
        "minLength" => length(
            "at least ",
            "Write the complete value. If an optional value is empty, leave it out.",
        ),
        "maxLength" => length(
            "at most ",
            "Shorten the value in the registry. It is too long for EPP too.",
        ),
        "minInclusive" => bound("at least"),
        "maxInclusive" => bound("at most"),
        _ => Some(Wanted::without_help(format!(
            "must satisfy its type's {facet}"
        ))),
    }
}

/// What a type wants, or else the nearest of its bases that there are words for. `name` is
/// written as `xs:local` or `{namespace}local`.
fn by_type(name: &str, model: &Model) -> Wanted {
    let local = local_name(name).trim_start_matches("xs:");
    let namespace = between(name, "{", "}").unwrap_or_default();
    let by_base = || {
        let bases = model.bases(model.global_type(namespace, local)?);
        let mut names = bases.filter_map(|base| base.name);
        names.find_map(|name| by_built_in(&model.names.get(name).local))
    };
    by_built_in(local)
        .or_else(by_base)
        .unwrap_or_else(|| Wanted::valid(local))
}

fn by_built_in(local: &str) -> Option<Wanted> {
    let number = |range: &str| {
        let words = format!("must be a whole number {range}");
        Some(Wanted::new(words, examples::DIGITS_ALONE))
    };
    match local {
        "boolean" => Some(Wanted::new(
            "must be true, false, 1 or 0",
            "Write true or false, in lower case.",
        )),
        "positiveInteger" => number("from 1"),
        "nonNegativeInteger" => number("from 0"),
        "unsignedByte" => number("from 0 to 255"),
        "unsignedShort" => number("from 0 to 65535"),
        "unsignedInt" => number("from 0 to 4294967295"),
        "unsignedLong" => number("from 0 to 18446744073709551615"),
        "base64Binary" => Some(Wanted::base64()),
        own if own.starts_with(base64::TYPE_NAME) => Some(Wanted::base64()),
        _ => examples::of_type(local).map(Wanted::like),
    }
}

/// The text between the last `start` and the last `end`. The search is from the end because an
/// error first quotes the value, which may hold anything.
fn between_last<'a>(text: &'a str, start: &str, end: &str) -> Option<&'a str> {
    let (_, rest) = text.rsplit_once(start)?;
    let (found, _) = rest.rsplit_once(end)?;
    Some(found)
}
