//! A mistake in a script, with the key at which it is shown.

use crate::support::settings::{Mark, Source};

pub(crate) struct Fault {
    /// The path of the key, such as `case.0.steps.1.with`.
    key: String,
    part: Part,
    words: String,
}

enum Part {
    Key,
    Value,
    /// A value that is a password, although its key does not say so.
    Password,
}

impl Fault {
    pub(super) fn in_key(key: &str, words: impl Into<String>) -> Self {
        Self::new(key, Part::Key, words.into())
    }

    pub(super) fn in_value(key: &str, words: impl Into<String>) -> Self {
        Self::new(key, Part::Value, words.into())
    }

    pub(super) fn in_password(key: &str, words: impl Into<String>) -> Self {
        Self::new(key, Part::Password, words.into())
    }

    fn new(key: &str, part: Part, words: String) -> Self {
        Self {
            key: key.to_owned(),
            part,
            words,
        }
    }

    /// The same fault, seen from outside the table at `path`.
    pub(super) fn under(mut self, path: &str) -> Self {
        self.key = format!("{path}.{}", self.key);
        self
    }

    /// Puts what the fault is in, such as `seed 3`, before its words.
    pub(super) fn of(mut self, subject: &str) -> Self {
        self.words = format!("{subject}: {}", self.words);
        self
    }

    /// The words with their place, and the line.
    pub(super) fn describe(&self, source: &Source) -> String {
        let mark = source.place(&self.key).map(|place| match self.part {
            Part::Key => Mark::Other(place.key),
            Part::Password => Mark::Other(place.value),
            Part::Value => {
                // A value may take many lines, so a placeholder that the words name is marked alone.
                let placeholder = self.placeholder();
                let found = placeholder.and_then(|name| source.find(place.value.clone(), name));
                Mark::Value(found.unwrap_or(place.value))
            }
        });
        source.describe(mark, &self.words)
    }

    fn placeholder(&self) -> Option<&str> {
        let start = self.words.find("${")?;
        let length = self.words[start..].find('}')?;
        Some(&self.words[start..=start + length])
    }
}

impl From<Fault> for String {
    fn from(fault: Fault) -> Self {
        fault.words
    }
}
