//! Parses TOML, and the texts and times in it.

use std::sync::LazyLock;
use std::time::Duration;

use regex::Regex;
use serde::de::DeserializeOwned;
use toml::Value;

use super::{Mark, Source};
use crate::Error;

/// A time must be shorter than this, which is some three years, so that no deadline overflows.
const MOST_SECONDS: f64 = 1e8;

/// Reads a number of seconds, or a number with the unit `ms`, `s`, `m`, `h` or `d`.
pub(crate) fn parse_duration(text: &str) -> Result<Duration, String> {
    seconds(text.trim())
        .filter(|seconds| (0.0..MOST_SECONDS).contains(seconds))
        .map(Duration::from_secs_f64)
        .ok_or_else(|| format!("\"{text}\" is not a time such as 90s, 10m or 2h"))
}

fn seconds(text: &str) -> Option<f64> {
    let unit_start = text.find(char::is_alphabetic).unwrap_or(text.len());
    let (digits, unit) = text.split_at(unit_start);
    let seconds_per_unit = match unit.to_lowercase().as_str() {
        "ms" => 0.001,
        "" | "s" | "sec" | "seconds" => 1.0,
        "m" | "min" | "minutes" => 60.0,
        "h" | "hours" => 3600.0,
        "d" | "days" => 86_400.0,
        _ => return None,
    };
    Some(digits.trim().parse::<f64>().ok()? * seconds_per_unit)
}

impl Source {
    /// Parses the text as TOML, and makes a `T` of it.
    pub fn parse<T: DeserializeOwned>(&self) -> Result<T, Error> {
        let document = toml::Deserializer::parse(self.text()).map_err(|error| {
            let line = error.span().map(|span| self.line_around(span.start));
            let hint = hint(&self.text()[line.unwrap_or_default()]);
            let words = format!("not valid TOML: {}{hint}", cause(&error));
            self.error(error.span().map(Mark::Other), &words)
        })?;
        T::deserialize(document).map_err(|error| {
            let words = cause(&error);
            let is_about_value = words.starts_with("invalid ");
            let mark = if is_about_value {
                error.span().map(Mark::Value)
            } else {
                // A key that is missing at the top has no place.
                error
                    .span()
                    .filter(|span| !span.is_empty())
                    .map(Mark::Other)
            };
            self.error(mark, &words)
        })
    }
}

/// The parser's words on one line, and without the value that they quote, which may be a password.
fn cause(error: &toml::de::Error) -> String {
    static QUOTED: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r#"^(invalid \w+: [\w ]+) [`"].*(, expected )"#).expect("the pattern is valid")
    });
    let words = error.message().trim().replace('\n', ", ");
    QUOTED.replace(&words, "$1$2").into_owned()
}

/// Advice on the usual mistakes in a line that is not TOML.
fn hint(line: &str) -> &'static str {
    if line.contains(['“', '”', '„', '‘', '’']) {
        "; use straight quotes"
    } else if line.contains('\u{a0}') {
        "; the line has a no-break space"
    } else if line.contains('\\') {
        "; put a value with backslashes in single quotes"
    } else if line.contains('=') && !line.contains(['"', '\'']) {
        "; put the value in quotes"
    } else {
        ""
    }
}

/// A value that is neither a list nor a table, as a text.
pub(crate) fn scalar(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.trim().to_owned()),
        Value::Array(_) | Value::Table(_) => None,
        other => Some(other.to_string()),
    }
}
