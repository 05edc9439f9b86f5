//! Reads a table of settings as people write them, and lists every fault in it at once.
//!
//! Keys compare without regard to case, hyphens and underscores. A number or a truth value may
//! stand in quotes, and a list of one may be written as its item.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use toml::{Table, Value};

use crate::words::{closest, list, quote};
use crate::{Error, userfile};

pub(crate) struct Settings {
    file: PathBuf,
    /// The table's own name, with a final dot, for messages.
    prefix: String,
    values: Vec<(String, Value)>,
    /// The keys that have been asked for. Any other is a fault.
    known: Vec<String>,
    faults: Vec<String>,
}

impl Settings {
    pub fn read(path: &Path) -> Result<Self, Error> {
        Ok(Self::new(path, "", parse_toml(&userfile::text(path)?).map_err(|cause| Error::file(path, cause))?))
    }

    pub fn new(file: &Path, prefix: &str, table: Table) -> Self {
        let (file, prefix) = (file.to_owned(), prefix.to_owned());
        Self { file, prefix, values: table.into_iter().collect(), known: Vec::new(), faults: Vec::new() }
    }

    /// The tables inside the table `key`, each with its name.
    pub fn tables(&mut self, key: &str) -> Vec<(String, Self)> {
        let outer = self.convert(key, "a table", |value| value.as_table().cloned()).unwrap_or_default();
        let mut tables = Vec::new();
        for (name, value) in outer {
            match value {
                Value::Table(table) => {
                    tables.push((name.clone(), Self::new(&self.file, &format!("{key}.{name}."), table)))
                }
                _ => self
                    .fault(&format!("{key}.{name}"), &format!("must be a table, written [{key}.\"NAME\"]")),
            }
        }
        tables
    }

    /// A text without the spaces around it. An empty one counts as not set.
    pub fn text(&mut self, key: &str) -> Option<String> {
        self.convert(key, "a text", scalar).filter(|text| !text.is_empty())
    }

    pub fn texts(&mut self, key: &str) -> Option<Vec<String>> {
        let texts: Option<Vec<String>> =
            self.convert(key, "a text or a list of texts", |value| match value {
                Value::Array(items) => items.iter().map(scalar).collect(),
                other => Some(vec![scalar(other)?]),
            });
        texts.map(|texts| texts.into_iter().filter(|text| !text.is_empty()).collect())
    }

    /// A path, relative to the file.
    pub fn path(&mut self, key: &str) -> Option<PathBuf> {
        self.text(key).map(|path| self.beside(&path))
    }

    pub fn paths(&mut self, key: &str) -> Vec<PathBuf> {
        self.texts(key).unwrap_or_default().iter().map(|path| self.beside(path)).collect()
    }

    pub fn choice<T: ValueEnum>(&mut self, key: &str) -> Option<T> {
        let names = T::value_variants()
            .iter()
            .filter_map(|variant| Some(variant.to_possible_value()?.get_name().to_owned()));
        self.parsed(key, &list(names, "or"), |text| T::from_str(&text.replace(['_', ' '], "-"), true).ok())
    }

    /// A text that `parse` makes a value of; `expected` says what it takes.
    pub fn parsed<T>(
        &mut self,
        key: &str,
        expected: &str,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Option<T> {
        let text = self.text(key)?;
        let value = parse(&text);
        if value.is_none() {
            self.fault(key, &format!("is {}, but must be {expected}", quote(&text)));
        }
        value
    }

    pub fn fault(&mut self, key: &str, complaint: &str) {
        let fault = format!("{}{key} {complaint}", self.prefix);
        if !self.faults.contains(&fault) {
            self.faults.push(fault);
        }
    }

    /// Fails with every fault so far, and with each key that nobody has asked for.
    pub fn finish(mut self) -> Result<(), Error> {
        let known: Vec<String> = self.known.iter().map(|key| fold(key)).collect();
        for (key, _) in
            std::mem::take(&mut self.values).into_iter().filter(|(key, _)| !known.contains(&fold(key)))
        {
            let suggestion = closest(&key, self.known.iter().map(String::as_str))
                .map(|known| format!("; did you mean {known}?"));
            self.fault(&key, &format!("is not a known setting{}", suggestion.unwrap_or_default()));
        }
        match &self.faults[..] {
            [] => Ok(()),
            [only] => Err(Error::file(&self.file, only)),
            all => Err(Error::file(&self.file, format!("{} faults:\n  {}", all.len(), all.join("\n  ")))),
        }
    }

    fn beside(&self, path: &str) -> PathBuf {
        self.file.with_file_name(path)
    }

    fn convert<T>(
        &mut self,
        key: &str,
        expected: &str,
        convert: impl FnOnce(&Value) -> Option<T>,
    ) -> Option<T> {
        self.known.push(key.to_owned());
        let wanted = fold(key);
        let mut found = self.values.iter().filter(|(its, _)| fold(its) == wanted).map(|(_, value)| value);
        let (value, is_twice) = (convert(found.next()?), found.next().is_some());
        if is_twice {
            self.fault(key, "is set twice, in different spellings");
        } else if value.is_none() {
            self.fault(key, &format!("must be {expected}"));
        }
        value
    }
}

/// Parses TOML. The error names the line but does not repeat it, since it may hold a password.
pub(crate) fn parse_toml(text: &str) -> Result<Table, String> {
    text.parse().map_err(|error: toml::de::Error| {
        let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or_default();
        let number = before.matches('\n').count() + 1;
        let line = text.lines().nth(number - 1).unwrap_or_default();
        let hint = match line {
            _ if line.contains(['“', '”', '„', '‘', '’']) => "; use straight quotes",
            _ if line.contains('\u{a0}') => "; the line has a no-break space",
            _ if line.contains('\\') => "; put a value with backslashes in single quotes",
            _ if line.contains('=') && !line.contains(['"', '\'']) => "; put the value in quotes",
            _ => "",
        };
        format!("line {number} is not valid TOML: {}{hint}", error.message().trim().replace('\n', ", "))
    })
}

fn scalar(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.trim().to_owned()),
        Value::Array(_) | Value::Table(_) => None,
        other => Some(other.to_string()),
    }
}

fn fold(key: &str) -> String {
    key.trim().to_lowercase().replace(['-', '_'], "")
}
