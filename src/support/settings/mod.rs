//! Reads a table of settings as people write them, and lists every fault in it at once.
//!
//! Keys compare without regard to case, hyphens and underscores. A number or a truth value may
//! stand in quotes, and a list of one may be written as its item. In place of any value,
//! `{ env = "NAME" }` takes it from the environment.

mod export;
mod faults;
mod json;
mod secrets;
mod source;
mod syntax;
mod values;

use std::path::Path;
use std::sync::Arc;

use faults::Fault;
pub(crate) use source::{Mark, Place, Source};
pub(crate) use syntax::{parse_duration, scalar};
use toml::{Table, Value};

use crate::Error;

/// Stands in place of a file for what the command line sets.
const COMMAND_LINE: &str = "--set";
/// The most bytes in a file of settings or a script.
const LARGEST_FILE: u64 = 64 << 20;

/// Settings that are being read.
///
/// A method that reads a key never fails. It notes any fault and gives `None`, and
/// [`Settings::finish`] reports all faults in the end.
#[derive(Clone)]
pub(crate) struct Settings {
    /// The file that a missing key belongs in. With several files, there is none.
    file: Option<Arc<Source>>,
    /// The table's own name, with a final dot, for messages.
    prefix: String,
    values: Vec<Entry>,
    /// The keys that have been read or declared. Any other is a fault.
    known: Vec<String>,
    /// The keys that the command line has set: folded, and each after the names of its tables.
    overridden: Vec<String>,
    faults: Vec<Fault>,
}

#[derive(Clone)]
struct Entry {
    /// The key as it was written.
    key: String,
    /// The key as it compares.
    folded: String,
    value: Value,
    /// The file that it comes from, which paths in the value are relative to.
    file: Arc<Source>,
}

impl Entry {
    fn new(key: String, value: Value, file: &Arc<Source>) -> Self {
        Self {
            folded: fold(&key),
            key,
            value,
            file: Arc::clone(file),
        }
    }
}

impl Settings {
    pub fn read(path: &Path) -> Result<Self, Error> {
        Self::from_toml(Source::read(path)?)
    }

    /// The settings in a TOML file.
    pub fn from_toml(source: Source) -> Result<Self, Error> {
        let table = source.parse()?;
        Ok(Self::new(&Arc::new(source), "", table))
    }

    pub fn new(file: &Arc<Source>, prefix: &str, table: Table) -> Self {
        let values = table
            .into_iter()
            .map(|(key, value)| Entry::new(key, value, file))
            .collect();
        Self {
            file: Some(Arc::clone(file)),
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
            ..Self::new(&command_line(), "", Table::new())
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
        self.overridden.push(fold(key));
        let Some((outer, inner)) = key.split_once('.') else {
            self.remove(key);
            self.values
                .push(Entry::new(key.to_owned(), value, &command_line()));
            return;
        };
        // The other keys of the table stay, and stay those of its file.
        let old = self.remove(outer);
        let file = old
            .as_ref()
            .map_or_else(command_line, |old| Arc::clone(&old.file));
        let old_table = old.as_ref().and_then(|old| old.value.as_table().cloned());
        let mut table = Self::new(&file, "", old_table.unwrap_or_default());
        table.set(inner, value);
        let entries = table
            .values
            .into_iter()
            .map(|entry| (entry.key, entry.value));
        self.values.push(Entry::new(
            outer.to_owned(),
            Value::Table(entries.collect()),
            &file,
        ));
    }

    /// Turns the keys in each of these tables into keys of their own, written `TABLE.KEY`.
    pub fn flatten(&mut self, tables: &[&str]) {
        for name in tables {
            let Some(Entry {
                value: Value::Table(table),
                file,
                ..
            }) = self.entries(name).next().cloned()
            else {
                continue;
            };
            self.remove(name);
            for (key, value) in table {
                let key = format!("{name}.{key}");
                self.remove(&key);
                self.values.push(Entry::new(key, value, &file));
            }
        }
    }

    /// The keys as they were written.
    pub fn keys(&self) -> Vec<String> {
        self.values.iter().map(|entry| entry.key.clone()).collect()
    }

    /// Makes keys known although this run may not read them. Each is `start` and one of `names`.
    pub fn declare(&mut self, start: &str, names: &[impl AsRef<str>]) {
        for name in names {
            self.known.push(format!("{start}{}", name.as_ref()));
        }
    }

    #[cfg(test)]
    pub fn known_keys(&self) -> std::collections::BTreeSet<String> {
        self.known.iter().cloned().collect()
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

    fn remove(&mut self, key: &str) -> Option<Entry> {
        let wanted = fold(key);
        let index = self
            .values
            .iter()
            .position(|entry| entry.folded == wanted)?;
        Some(self.values.remove(index))
    }

    fn entries(&self, key: &str) -> impl Iterator<Item = &Entry> {
        let wanted = fold(key);
        self.values
            .iter()
            .filter(move |entry| entry.folded == wanted)
    }

    /// The file that a key was set in, or else should have been. `TABLE.KEY` is a key inside a table.
    fn origin(&self, key: &str) -> Option<Arc<Source>> {
        if self
            .overridden
            .contains(&fold(&format!("{}{key}", self.prefix)))
        {
            return Some(command_line());
        }
        let outer = key.split_once('.').map_or(key, |(outer, _)| outer);
        let entry = self.entries(key).chain(self.entries(outer)).next();
        entry
            .map(|entry| &entry.file)
            .or(self.file.as_ref())
            .cloned()
    }
}

/// It has no text, so what the command line sets has no line to show.
fn command_line() -> Arc<Source> {
    Arc::new(Source::toml(Path::new(COMMAND_LINE), ""))
}

fn is_set(value: &Value) -> bool {
    match value {
        Value::Array(items) => items.iter().any(is_set),
        other => scalar(other).is_none_or(|text| !text.is_empty()),
    }
}

/// A key as it compares.
fn fold(key: &str) -> String {
    key.trim().to_lowercase().replace(['-', '_'], "")
}
