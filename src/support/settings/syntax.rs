//! Parses TOML, and the texts and times in it.

use std::time::Duration;

use toml::Value;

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

/// Parses TOML. The error names the line but does not repeat it, since it may hold a password.
pub(crate) fn parse_toml<T: serde::de::DeserializeOwned>(text: &str) -> Result<T, String> {
    toml::from_str(text).map_err(|error: toml::de::Error| {
        let before = error
            .span()
            .and_then(|span| text.get(..span.start))
            .unwrap_or_default();
        let index = before.matches('\n').count();
        let line = text.lines().nth(index).unwrap_or_default();
        let cause = error.message().trim().replace('\n', ", ");
        format!("line {} is not valid: {cause}{}", index + 1, hint(line))
    })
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
