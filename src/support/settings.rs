//! Reads a table of settings as people write them, and lists every fault in it at once.
//!
//! Keys compare without regard to case, hyphens and underscores. A number or a truth value may
//! stand in quotes, and a list of one may be written as its item. In place of any value,
//! `{ env = "NAME" }` takes it from the environment.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::ValueEnum;
use toml::{Table, Value};

use super::userfile;
use super::words::{closest, list, quote};
use crate::Error;

/// Each is a search through all known keys, and a file with more unknown ones is the wrong file.
const MOST_SUGGESTIONS: usize = 20;

/// Stands in place of a file for what the command line sets.
const COMMAND_LINE: &str = "--set";

pub(crate) struct Settings {
    /// The file that a missing key belongs in. Of several files, none is.
    file: Option<PathBuf>,
    /// The table's own name, with a final dot, for messages.
    prefix: String,
    values: Vec<Entry>,
    /// The keys that have been asked for. Any other is a fault.
    known: Vec<String>,
    /// The keys that the command line has set: folded, and each after the names of its tables.
    overridden: Vec<String>,
    faults: Vec<Fault>,
}

#[derive(PartialEq)]
struct Fault {
    /// Where the key was set, or should have been.
    file: Option<PathBuf>,
    words: String,
}

struct Entry {
    /// As it was written, and as it compares.
    key: String,
    folded: String,
    value: Value,
    /// The file that it comes from, which paths in the value are relative to.
    file: PathBuf,
}

impl Entry {
    fn new(key: String, value: Value, file: &Path) -> Self {
        Self {
            folded: fold(&key),
            key,
            value,
            file: file.to_owned(),
        }
    }
}

impl Settings {
    pub fn read(path: &Path) -> Result<Self, Error> {
        Ok(Self::new(
            path,
            "",
            parse_toml(&userfile::text(path)?).map_err(|cause| Error::file(path, cause))?,
        ))
    }

    pub fn new(file: &Path, prefix: &str, table: Table) -> Self {
        let values = table
            .into_iter()
            .map(|(key, value)| Entry::new(key, value, file))
            .collect();
        Self {
            file: Some(file.to_owned()),
            prefix: prefix.to_owned(),
            values,
            known: Vec::new(),
            overridden: Vec::new(),
            faults: Vec::new(),
        }
    }

    /// No settings yet, and no file.
    pub fn empty() -> Self {
        Self {
            file: None,
            ..Self::new(Path::new(""), "", Table::new())
        }
    }

    /// Adds the settings of `later`, which replace those of the same key.
    pub fn overlay(&mut self, later: Self) {
        self.file = later.file.clone().filter(|_| self.values.is_empty());
        self.values
            .retain(|entry| later.entries(&entry.key).next().is_none());
        self.values.extend(later.values);
    }

    /// Sets one key from the command line, where `TABLE.KEY` is a key inside a table.
    pub fn set(&mut self, key: &str, value: Value) {
        let (outer, inner) = key
            .split_once('.')
            .map_or((key, None), |(outer, inner)| (outer, Some(inner)));
        self.overridden.push(fold(key));
        let old = self
            .values
            .iter()
            .position(|entry| entry.folded == fold(outer))
            .map(|index| self.values.remove(index));
        // The other keys of a table stay those of its file.
        let file = old
            .as_ref()
            .filter(|_| inner.is_some())
            .map_or(PathBuf::from(COMMAND_LINE), |old| old.file.clone());
        let value = match (inner, old) {
            (None, _) => value,
            (Some(inner), old) => {
                let mut table = Self::new(
                    &file,
                    "",
                    old.and_then(|old| old.value.as_table().cloned())
                        .unwrap_or_default(),
                );
                table.set(inner, value);
                Value::Table(
                    table
                        .values
                        .into_iter()
                        .map(|entry| (entry.key, entry.value))
                        .collect(),
                )
            }
        };
        self.values.push(Entry::new(outer.to_owned(), value, &file));
    }

    /// Lets `read` ask for keys, so that they are known, and forgets the faults that it finds.
    pub fn survey<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.faults.len();
        let outcome = read(self);
        self.faults.truncate(before);
        outcome
    }

    /// Takes over the faults of an inner table.
    pub fn absorb(&mut self, mut inner: Self) {
        inner.report_unknown();
        self.faults.append(&mut inner.faults);
    }

    pub fn table(&mut self, key: &str) -> Self {
        let table = self.convert(key, "a table", |value| value.as_table().cloned());
        self.inner(key, table.unwrap_or_default())
    }

    /// Whether a key is set at all, rightly or wrongly.
    pub fn has(&self, key: &str) -> bool {
        self.entries(key).any(|entry| is_set(&entry.value))
    }

    /// Whether any key that starts like this has a value.
    pub fn has_any(&self, start: &str) -> bool {
        let start = fold(start);
        self.values
            .iter()
            .any(|entry| entry.folded.starts_with(&start) && is_set(&entry.value))
    }

    /// Reports a key that is not set.
    pub fn require(&mut self, key: &str) {
        if !self.has(key) {
            self.fault(key, "is missing");
        }
    }

    pub fn flag(&mut self, key: &str) -> Option<bool> {
        self.parsed(key, "yes or no", |text| {
            match text.to_lowercase().as_str() {
                "true" | "yes" | "y" | "on" | "1" => Some(true),
                "false" | "no" | "n" | "off" | "0" => Some(false),
                _ => None,
            }
        })
    }

    pub fn duration(&mut self, key: &str) -> Option<Duration> {
        let text = self.any_text(key)?;
        self.parse(key, &text, "a time such as 90s, 10m or 2h", |text| {
            parse_duration(text).ok()
        })
    }

    /// The tables inside the table `key`, each with its name.
    pub fn tables(&mut self, key: &str) -> Vec<(String, Self)> {
        let outer = self
            .convert(key, "a table", |value| value.as_table().cloned())
            .unwrap_or_default();
        let mut tables = Vec::new();
        for (name, value) in outer {
            match value {
                Value::Table(table) => {
                    tables.push((name.clone(), self.inner(&format!("{key}.{name}"), table)))
                }
                _ => self.fault(
                    &format!("{key}.{name}"),
                    &format!("must be a table, written [{key}.\"NAME\"]"),
                ),
            }
        }
        tables
    }

    /// A text without the spaces around it. An empty one counts as not set.
    pub fn text(&mut self, key: &str) -> Option<String> {
        self.any_text(key).filter(|_| self.is_as_written(key))
    }

    pub fn texts(&mut self, key: &str) -> Option<Vec<String>> {
        let texts: Option<Vec<String>> =
            self.convert(key, "a text or a list of texts", |value| match value {
                Value::Array(items) => items.iter().map(scalar).collect(),
                other => Some(vec![scalar(other)?]),
            });
        texts
            .filter(|_| self.is_as_written(key))
            .map(|texts| texts.into_iter().filter(|text| !text.is_empty()).collect())
    }

    /// A path, relative to the file.
    pub fn path(&mut self, key: &str) -> Option<PathBuf> {
        self.text(key).map(|path| self.beside(key, &path))
    }

    pub fn paths(&mut self, key: &str) -> Vec<PathBuf> {
        self.texts(key)
            .unwrap_or_default()
            .iter()
            .map(|path| self.beside(key, path))
            .collect()
    }

    pub fn choice<T: ValueEnum>(&mut self, key: &str) -> Option<T> {
        let names = T::value_variants()
            .iter()
            .filter_map(|variant| Some(variant.to_possible_value()?.get_name().to_owned()));
        self.parsed(key, &list(names, "or"), |text| {
            T::from_str(&text.replace(['_', ' '], "-"), true).ok()
        })
    }

    /// A text that `parse` makes a value of; `expected` says what it takes.
    pub fn parsed<T>(
        &mut self,
        key: &str,
        expected: &str,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Option<T> {
        let text = self.text(key)?;
        self.parse(key, &text, expected, parse)
    }

    pub fn fault(&mut self, key: &str, complaint: &str) {
        let fault = Fault {
            file: self.origin(key).map(Path::to_owned),
            words: format!("{}{key} {complaint}", self.prefix),
        };
        if !self.faults.contains(&fault) {
            self.faults.push(fault);
        }
    }

    /// Fails with every fault so far, and with each key that nobody has asked for.
    pub fn finish(mut self) -> Result<(), Error> {
        self.report_unknown();
        let Some(first) = self.faults.first() else {
            return Ok(());
        };
        // A file that all faults share is named once.
        let shared = first
            .file
            .as_ref()
            .filter(|_| self.faults.iter().all(|fault| fault.file == first.file));
        let lines: Vec<String> = self
            .faults
            .iter()
            .map(|fault| match &fault.file {
                Some(file) if shared.is_none() => format!("{}: {}", file.display(), fault.words),
                _ => fault.words.clone(),
            })
            .collect();
        let text = match &lines[..] {
            [only] => only.clone(),
            all => format!("{} faults:\n  {}", all.len(), all.join("\n  ")),
        };
        Err(match shared {
            Some(file) => Error::file(file, text),
            None => Error::usage(text),
        })
    }

    fn any_text(&mut self, key: &str) -> Option<String> {
        self.convert(key, "a text", scalar)
            .filter(|text| !text.is_empty())
    }

    /// Reports a float, whose spelling is lost: TOML reads `+7.4950` as 7.495.
    fn is_as_written(&mut self, key: &str) -> bool {
        let has_float = self.entries(key).any(|entry| match &entry.value {
            Value::Array(items) => items.iter().any(Value::is_float),
            other => other.is_float(),
        });
        if has_float {
            self.fault(
                key,
                "is read as a fraction, which loses a plus sign and final zeros; put it in quotes",
            );
        }
        !has_float
    }

    fn parse<T>(
        &mut self,
        key: &str,
        text: &str,
        expected: &str,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Option<T> {
        let value = parse(text);
        if value.is_none() {
            self.fault(key, &format!("is {}, but must be {expected}", quote(text)));
        }
        value
    }

    fn report_unknown(&mut self) {
        let mut folded: HashSet<String> = HashSet::new();
        let known: Vec<String> = std::mem::take(&mut self.known)
            .into_iter()
            .filter(|key| folded.insert(fold(key)))
            .collect();
        let unknown: Vec<String> = self
            .values
            .iter()
            .filter(|entry| !folded.contains(&entry.folded))
            .map(|entry| entry.key.clone())
            .collect();
        for (number, key) in unknown.into_iter().enumerate() {
            let suggestion = (number < MOST_SUGGESTIONS)
                .then(|| closest(&key, known.iter().map(String::as_str)))
                .flatten();
            let suggestion = suggestion.map(|known| format!("; did you mean {known}?"));
            self.fault(
                &key,
                &format!("is not a known setting{}", suggestion.unwrap_or_default()),
            );
        }
    }

    fn entries(&self, key: &str) -> impl Iterator<Item = &Entry> {
        let wanted = fold(key);
        self.values
            .iter()
            .filter(move |entry| entry.folded == wanted)
    }

    fn beside(&self, key: &str, path: &str) -> PathBuf {
        self.origin(key)
            .map_or(path.into(), |file| file.with_file_name(path))
    }

    /// The file that a key was set in, or else should have been. `TABLE.KEY` is a key inside a table.
    fn origin(&self, key: &str) -> Option<&Path> {
        if self
            .overridden
            .contains(&fold(&format!("{}{key}", self.prefix)))
        {
            return Some(Path::new(COMMAND_LINE));
        }
        let outer = key.split_once('.').map_or(key, |(outer, _)| outer);
        let entry = self.entries(key).chain(self.entries(outer)).next();
        entry.map(|entry| &*entry.file).or(self.file.as_deref())
    }

    /// The settings of the table under `key`.
    fn inner(&self, key: &str, table: Table) -> Self {
        let file = self.origin(key).unwrap_or(Path::new(COMMAND_LINE));
        Self {
            overridden: self.overridden.clone(),
            ..Self::new(file, &format!("{key}."), table)
        }
    }

    fn convert<T>(
        &mut self,
        key: &str,
        expected: &str,
        convert: impl FnOnce(&Value) -> Option<T>,
    ) -> Option<T> {
        self.known.push(key.to_owned());
        let (written, is_twice) = (
            self.entries(key).next()?.value.clone(),
            self.entries(key).count() > 1,
        );
        let variable = written
            .as_table()
            .filter(|table| table.len() == 1)
            .and_then(|table| table.get("env")?.as_str());
        let value = match variable.map(|name| (name, std::env::var(name))) {
            Some((name, Err(_))) => {
                self.fault(
                    key,
                    &format!("comes from the environment variable {name}, which is not set"),
                );
                return None;
            }
            Some((name, Ok(text))) if text.trim().is_empty() => {
                self.fault(
                    key,
                    &format!("comes from the environment variable {name}, which is empty"),
                );
                return None;
            }
            Some((_, Ok(text))) => convert(&Value::String(text)),
            None => convert(&written),
        };
        if is_twice {
            self.fault(key, "is set twice, in different spellings");
        } else if value.is_none() {
            self.fault(key, &format!("must be {expected}"));
        }
        value
    }
}

/// Reads a number of seconds, or a number with the unit `ms`, `s`, `m`, `h` or `d`.
pub(crate) fn parse_duration(text: &str) -> Result<Duration, String> {
    let (digits, unit) = text.trim().split_at(
        text.trim()
            .find(char::is_alphabetic)
            .unwrap_or(text.trim().len()),
    );
    let seconds = match unit.to_lowercase().as_str() {
        "ms" => 0.001,
        "" | "s" | "sec" | "seconds" => 1.0,
        "m" | "min" | "minutes" => 60.0,
        "h" | "hours" => 3600.0,
        "d" | "days" => 86_400.0,
        _ => f64::NAN,
    };
    let seconds = digits
        .trim()
        .parse::<f64>()
        .map(|number| number * seconds)
        .ok()
        .filter(|seconds| (0.0..1e8).contains(seconds));
    seconds
        .map(Duration::from_secs_f64)
        .ok_or_else(|| format!("\"{text}\" is not a time such as 90s, 10m or 2h"))
}

/// Parses TOML. The error names the line but does not repeat it, since it may hold a password.
pub(crate) fn parse_toml<T: serde::de::DeserializeOwned>(text: &str) -> Result<T, String> {
    toml::from_str(text).map_err(|error: toml::de::Error| {
        let before = error
            .span()
            .and_then(|span| text.get(..span.start))
            .unwrap_or_default();
        let number = before.matches('\n').count() + 1;
        let line = text.lines().nth(number - 1).unwrap_or_default();
        let hint = match line {
            _ if line.contains(['“', '”', '„', '‘', '’']) => "; use straight quotes",
            _ if line.contains('\u{a0}') => "; the line has a no-break space",
            _ if line.contains('\\') => "; put a value with backslashes in single quotes",
            _ if line.contains('=') && !line.contains(['"', '\'']) => "; put the value in quotes",
            _ => "",
        };
        format!(
            "line {number} is not valid: {}{hint}",
            error.message().trim().replace('\n', ", ")
        )
    })
}

pub(crate) fn scalar(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.trim().to_owned()),
        Value::Array(_) | Value::Table(_) => None,
        other => Some(other.to_string()),
    }
}

fn is_set(value: &Value) -> bool {
    match value {
        Value::Array(items) => items.iter().any(is_set),
        other => scalar(other).is_none_or(|text| !text.is_empty()),
    }
}

fn fold(key: &str) -> String {
    key.trim().to_lowercase().replace(['-', '_'], "")
}
