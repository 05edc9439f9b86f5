//! Reads settings from a JSON object, and finds where each of its values is written.

use std::collections::BTreeMap;
use std::iter::Peekable;
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, LazyLock};

use regex::{Match, Matches, Regex};
use serde_json::Value as Json;
use toml::{Table, Value};

use super::source::lossy;
use super::{Mark, Place, Settings, Source, fold};
use crate::Error;
use crate::support::userfile;
use crate::support::words::number;

/// The time to list faults grows with the square of their number, and any value may be one.
const MOST_VALUES: u64 = 20_000;
/// Each value is stored with the keys that lead to it.
const LONGEST_PATH: usize = 1000;

/// A string, a sign, or a bare word or number.
static TOKEN: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r#""(?:[^"\\]|\\.)*"|[{}\[\]:,]|[^\s{}\[\]:,]+"#).expect("the pattern is valid")
});

/// Finds the places in a text that is known to be valid, and so is not nested too deeply.
struct Placer<'t> {
    tokens: Peekable<Matches<'static, 't>>,
    places: BTreeMap<String, Place>,
    values: u64,
}

/// Why a valid JSON text is refused.
struct Refusal {
    at: Range<usize>,
    cause: String,
}

impl Settings {
    /// The settings in a JSON file, in UTF-8 or UTF-16. A `null` counts as left out.
    pub fn from_json(path: &Path, bytes: &[u8]) -> Result<Self, Error> {
        let text = userfile::decode(bytes).map_err(|cause| {
            let source = Source::json(path, lossy(bytes), None);
            let mark = source.find(0..source.text().len(), "\u{fffd}");
            source.error(mark.map(Mark::Other), &cause)
        })?;
        let object = match serde_json::from_str(&text) {
            Ok(object) => object,
            Err(error) => return Err(syntax_error(&Source::json(path, text, None), &error)),
        };
        let mut placer = Placer {
            tokens: tokens(&text).peekable(),
            places: BTreeMap::new(),
            values: 0,
        };
        let outcome = placer.value("");
        let places = placer.places;
        let source = Source::json(path, text, Some(places));
        if let Err(Refusal { at, cause }) = outcome {
            return Err(source.error(Some(Mark::Other(at)), &cause));
        }
        Ok(Self::new(&Arc::new(source), "", table(object)))
    }
}

pub(super) fn tokens(text: &str) -> Matches<'static, '_> {
    TOKEN.find_iter(text)
}

impl<'t> Placer<'t> {
    /// Passes the value at `path`, and gives its bytes.
    fn value(&mut self, path: &str) -> Result<Range<usize>, Refusal> {
        let first = self.next();
        self.check_limits(path, first.range())?;
        if !matches!(first.as_str(), "{" | "[") {
            return Ok(first.range());
        }
        let mut index = 0;
        loop {
            if let Some(last) = self.take(&["}", "]"]) {
                return Ok(first.start()..last.end());
            }
            let key = (first.as_str() == "{").then(|| self.next());
            self.take(&[":"]);
            let name = key.map_or(index.to_string(), |key| {
                fold(key.as_str().trim_matches('"'))
            });
            let inner = match path {
                "" => name,
                _ => format!("{path}.{name}"),
            };
            let value = self.value(&inner)?;
            let key = key.map_or(value.clone(), |key| key.range());
            let place = Place {
                key: key.clone(),
                value,
            };
            if self.places.insert(inner, place).is_some() && path.is_empty() {
                let cause = "this key is set twice".to_owned();
                return Err(Refusal { at: key, cause });
            }
            self.take(&[","]);
            index += 1;
        }
    }

    fn check_limits(&mut self, path: &str, at: Range<usize>) -> Result<(), Refusal> {
        self.values += 1;
        let cause = if self.values > MOST_VALUES {
            format!("the file has more than {} values", number(MOST_VALUES))
        } else if path.len() > LONGEST_PATH {
            let limit = number(LONGEST_PATH as u64);
            format!("the keys that lead to this value are longer than {limit} bytes")
        } else {
            return Ok(());
        };
        Err(Refusal { at, cause })
    }

    fn next(&mut self) -> Match<'t> {
        self.tokens.next().expect("the text is valid JSON")
    }

    fn take(&mut self, signs: &[&str]) -> Option<Match<'t>> {
        self.tokens.next_if(|token| signs.contains(&token.as_str()))
    }
}

fn table(object: serde_json::Map<String, Json>) -> Table {
    let entries = object.into_iter();
    entries
        .filter_map(|(key, json)| Some((key, value(json)?)))
        .collect()
}

fn value(json: Json) -> Option<Value> {
    Some(match json {
        Json::Null => return None,
        Json::Bool(truth) => truth.into(),
        Json::Number(number) => match number.as_i64() {
            Some(integer) => integer.into(),
            None => number.as_f64()?.into(),
        },
        Json::String(text) => text.into(),
        Json::Array(items) => Value::Array(items.into_iter().filter_map(value).collect()),
        Json::Object(object) => Value::Table(table(object)),
    })
}

fn syntax_error(source: &Source, error: &serde_json::Error) -> Error {
    let text = source.text();
    let lines_before = text
        .split_inclusive('\n')
        .take(error.line().saturating_sub(1));
    let line_start: usize = lines_before.map(str::len).sum();
    let byte = (line_start + error.column().saturating_sub(1)).min(text.len());
    let position = (0..=byte).rfind(|index| text.is_char_boundary(*index));
    let position = position.unwrap_or_default();
    let words = error.to_string();
    let cause = match words.split(" at line ").next().unwrap_or_default() {
        _ if error.is_data() => "the file must hold one object, in braces",
        "recursion limit exceeded" => "it is nested more than 127 deep",
        other => other,
    };
    let line = text[source.line_around(position)].trim_start();
    let hint = if line.contains(['“', '”', '„']) {
        "; use straight quotes"
    } else if line.contains('\u{a0}') {
        "; the line has a no-break space"
    } else if line.starts_with("```") {
        "; remove the lines with backticks"
    } else if text[position..].starts_with(['/', '#']) {
        "; JSON has no comments"
    } else {
        ""
    };
    let mark = Mark::Other(position..position);
    source.error(Some(mark), &format!("not valid JSON: {cause}{hint}"))
}
