//! Reads the value of a key as a text, a flag, a time, a path or a table.

use std::path::PathBuf;
use std::time::Duration;

use clap::ValueEnum;
use toml::{Table, Value};

use super::{Settings, command_line, parse_duration, scalar};
use crate::support::excerpt::MASK;
use crate::support::words::{list, quote};

impl Settings {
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

    /// Like `parsed`, for each text of a list.
    pub fn each_parsed<T>(
        &mut self,
        key: &str,
        expected: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Vec<T> {
        let texts = self.texts(key).unwrap_or_default();
        (texts.iter())
            .filter_map(|text| self.parse(key, text, expected, &parse))
            .collect()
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

    /// Like `flag`, but a wrong value is no fault.
    pub fn peek_flag(&mut self, key: &str) -> Option<bool> {
        let fault_count = self.faults.len();
        let flag = self.flag(key);
        self.faults.truncate(fault_count);
        flag
    }

    pub fn duration(&mut self, key: &str) -> Option<Duration> {
        let text = self.any_text(key)?;
        self.parse(key, &text, "a time such as 90s, 10m or 2h", |text| {
            parse_duration(text).ok()
        })
    }

    /// The settings in the table `key`. Hand them to `absorb` once they are read.
    pub fn table(&mut self, key: &str) -> Self {
        let table = self.convert(key, "a table", |value| value.as_table().cloned());
        self.inner(key, table.unwrap_or_default())
    }

    /// The tables in the list `key`. Hand each to `absorb` once it is read.
    pub fn table_list(&mut self, key: &str) -> Vec<Self> {
        let tables: Option<Vec<Table>> = self.convert(key, "a list of objects", |value| {
            let items = value.as_array()?.iter();
            items.map(|item| item.as_table().cloned()).collect()
        });
        let numbered = tables.unwrap_or_default().into_iter().enumerate();
        numbered
            .map(|(index, table)| Self {
                prefix: format!("{}{key}.{index}.", self.prefix),
                ..self.inner(key, table)
            })
            .collect()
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
                "is read as a decimal number, which loses a plus sign and trailing zeros; put it in quotes",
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
            let shown = quote(&without_login(text));
            self.fault(key, &format!("is {shown}, but must be {expected}"));
        }
        value
    }

    /// A path that is relative to the file in which `key` was set.
    fn beside(&self, key: &str, path: &str) -> PathBuf {
        self.origin(key)
            .map_or(path.into(), |file| file.path().with_file_name(path))
    }

    /// The settings of the table under `key`.
    fn inner(&self, key: &str, table: Table) -> Self {
        let file = self.origin(key).unwrap_or_else(command_line);
        Self {
            overridden: self.overridden.clone(),
            ..Self::new(&file, &format!("{}{key}.", self.prefix), table)
        }
    }

    /// Every value is read through here. `expected` says what `convert` takes.
    fn convert<T>(
        &mut self,
        key: &str,
        expected: &str,
        convert: impl FnOnce(&Value) -> Option<T>,
    ) -> Option<T> {
        self.known.push(key.to_owned());
        let written = self.entries(key).next()?.value.clone();
        let value = match resolve_environment(written) {
            Ok(value) => convert(&value),
            Err(complaint) => {
                self.fault(key, &complaint);
                return None;
            }
        };
        if self.entries(key).count() > 1 {
            self.fault_in_key(key, "is set twice, in different spellings");
        } else if value.is_none() {
            self.fault(key, &format!("must be {expected}"));
        }
        value
    }
}

/// Replaces `{ env = "NAME" }` by the text of that variable. Any other value stays.
fn resolve_environment(written: Value) -> Result<Value, String> {
    let table = written.as_table().filter(|table| table.len() == 1);
    let Some(name) = table.and_then(|table| table.get("env")?.as_str()) else {
        return Ok(written);
    };
    let state = match std::env::var(name) {
        Ok(text) if !text.trim().is_empty() => return Ok(Value::String(text)),
        Ok(_) => "empty",
        Err(_) => "not set",
    };
    Err(format!(
        "comes from the environment variable {name}, which is {state}"
    ))
}

/// Masks the `user:password` before the `@` of an address.
fn without_login(text: &str) -> String {
    match text.rsplit_once('@') {
        Some((login, address)) if login.contains(':') => format!("{MASK}@{address}"),
        _ => text.to_owned(),
    }
}
