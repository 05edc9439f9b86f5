//! Collects the faults in settings, and reports them all at once.

use std::collections::HashSet;
use std::sync::Arc;

use super::{Mark, Settings, Source, fold};
use crate::support::words::closest;
use crate::{Error, ErrorKind};

/// Only this many unknown keys get a suggestion. Each is a search through all known keys, and a
/// file with more unknown ones is the wrong file.
const MOST_SUGGESTIONS: usize = 20;

/// To show a fault's line, its file is searched. Once that has covered this many bytes, further
/// faults are only listed.
const MOST_BYTES_SEARCHED: usize = 8 << 20;

#[derive(Clone)]
pub(super) struct Fault {
    /// Where the key was set, or should have been.
    file: Option<Arc<Source>>,
    /// The key after the names of its tables.
    key: String,
    part: Part,
    words: String,
}

/// The part of a setting that is wrong.
#[derive(Clone, Copy)]
enum Part {
    Key,
    Value,
}

impl Fault {
    fn mark(&self) -> Option<Mark> {
        let place = self.file.as_ref()?.place(&self.key)?;
        Some(match self.part {
            Part::Key => Mark::Other(place.key),
            Part::Value => Mark::Value(place.value),
        })
    }

    fn describe(&self, mark: Option<Mark>) -> String {
        match &self.file {
            Some(file) => file.describe(mark, &self.words),
            None => self.words.clone(),
        }
    }

    fn to_error(&self) -> Error {
        let kind = match self.file {
            Some(_) => ErrorKind::File,
            None => ErrorKind::Usage,
        };
        Error::new(kind, self.describe(self.mark()))
    }
}

impl Settings {
    /// Reports a key that is not set.
    pub fn require(&mut self, key: &str) {
        if !self.has(key) {
            self.fault(key, "is missing");
        }
    }

    /// Reports a list that is not there. An empty one will do.
    pub fn require_list(&mut self, key: &str) {
        if self.entries(key).next().is_none() {
            self.fault(key, "is missing; write [] for an empty list");
        }
    }

    /// Notes a fault. The complaint goes on from the key, as in `is missing`.
    pub fn fault(&mut self, key: &str, complaint: &str) {
        self.add_fault(key, Part::Value, complaint);
    }

    /// Notes a fault in the key itself. Its value is masked, since it may be a password.
    pub(super) fn fault_in_key(&mut self, key: &str, complaint: &str) {
        self.add_fault(key, Part::Key, complaint);
    }

    /// The error for a fault that shows only when a value is used, such as a file that is missing.
    pub fn error_at(&self, key: &str, complaint: &str) -> Error {
        self.new_fault(key, Part::Value, complaint).to_error()
    }

    /// Fails with every fault so far, and with each key that nobody has asked for.
    pub fn finish(mut self) -> Result<(), Error> {
        self.report_unknown();
        match &self.faults[..] {
            [] => Ok(()),
            [only] => Err(only.to_error()),
            all => Err(list_faults(all)),
        }
    }

    /// Takes over the faults of an inner table.
    pub fn absorb(&mut self, mut inner: Self) {
        inner.report_unknown();
        self.faults.append(&mut inner.faults);
    }

    fn add_fault(&mut self, key: &str, part: Part, complaint: &str) {
        let fault = self.new_fault(key, part, complaint);
        if !self.faults.iter().any(|other| other.words == fault.words) {
            self.faults.push(fault);
        }
    }

    fn new_fault(&self, key: &str, part: Part, complaint: &str) -> Fault {
        let path = format!("{}{key}", self.prefix);
        Fault {
            file: self.origin(key),
            words: format!("{path} {complaint}"),
            key: path,
            part,
        }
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
            self.fault_in_key(key, &complaint);
        }
    }
}

fn list_faults(faults: &[Fault]) -> Error {
    let paths: HashSet<_> = faults
        .iter()
        .map(|fault| fault.file.as_deref().map(Source::path))
        .collect();
    // A file that all faults share is named in the heading, and then only with a line.
    let shared = faults[0].file.as_ref().filter(|_| paths.len() == 1);
    let mut text = format!("{} faults:", faults.len());
    let mut searched = 0;
    for fault in faults {
        let mark = (searched < MOST_BYTES_SEARCHED).then(|| fault.mark());
        searched += fault.file.as_ref().map_or(0, |file| file.text().len());
        let entry = match mark.flatten() {
            None if shared.is_some() => fault.words.clone(),
            mark => fault.describe(mark),
        };
        text += &format!("\n{entry}").replace('\n', "\n  ");
    }
    match shared {
        Some(file) => Error::file(file.path(), text),
        None => Error::usage(text),
    }
}
