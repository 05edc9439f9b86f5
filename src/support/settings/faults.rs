//! Collects the faults in settings, and reports them all at once.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::{Settings, fold};
use crate::Error;
use crate::support::words::closest;

/// Only this many unknown keys get a suggestion. Each is a search through all known keys, and a
/// file with more unknown ones is the wrong file.
const MOST_SUGGESTIONS: usize = 20;

#[derive(Clone, PartialEq)]
pub(super) struct Fault {
    /// Where the key was set, or should have been.
    file: Option<PathBuf>,
    words: String,
}

impl Settings {
    /// Reports a key that is not set.
    pub fn require(&mut self, key: &str) {
        if !self.has(key) {
            self.fault(key, "is missing");
        }
    }

    /// Notes a fault. The complaint goes on from the key, as in `is missing`.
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

    /// Takes over the faults of an inner table.
    pub fn absorb(&mut self, mut inner: Self) {
        inner.report_unknown();
        self.faults.append(&mut inner.faults);
    }

    fn report_unknown(&mut self) {
        let mut known = std::mem::take(&mut self.known);
        let mut folded = HashSet::new();
        known.retain(|key| folded.insert(fold(key)));
        let unknown: Vec<String> = self
            .values
            .iter()
            .filter(|entry| !folded.contains(&entry.folded))
            .map(|entry| entry.key.clone())
            .collect();
        for (index, key) in unknown.iter().enumerate() {
            let mut complaint = "is not a known setting".to_owned();
            if index < MOST_SUGGESTIONS
                && let Some(meant) = closest(key, known.iter().map(String::as_str))
            {
                complaint += &format!("; did you mean {meant}?");
            }
            self.fault(key, &complaint);
        }
    }
}
