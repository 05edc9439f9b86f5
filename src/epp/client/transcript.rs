//! A case's frames, queries and answers as they crossed the wire, with their secrets masked.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use chrono::{SecondsFormat, Utc};

use crate::Error;
use crate::support::words::printable;

#[derive(Default)]
pub(crate) struct Transcript {
    folder: Option<PathBuf>,
    /// The run's number in its folder, from 1.
    run: u32,
    /// The cases whose file this run has made.
    begun: HashSet<String>,
    file: Option<File>,
    /// The first thing that could not be written. A run is not stopped half way for its log.
    error: Option<io::Error>,
}

impl Transcript {
    /// Takes the first run number under which none of `cases` has a file in the folder.
    pub fn new(folder: &Path, cases: &[&str]) -> Result<Self, Error> {
        fs::create_dir_all(folder).map_err(|error| Error::file(folder, error))?;
        let mut run = 1;
        while cases.iter().any(|case| path(folder, case, run).exists()) {
            run += 1;
        }
        Ok(Self {
            folder: Some(folder.to_owned()),
            run,
            ..Self::default()
        })
    }

    /// How the files are named, if an earlier run has taken the usual names.
    pub fn unusual_names(&self) -> Option<PathBuf> {
        let folder = self.folder.as_ref().filter(|_| self.run > 1)?;
        Some(path(folder, "CASE", self.run))
    }

    /// Turns to a case's file, and makes it the first time.
    pub fn turn_to(&mut self, case: &str) {
        let Some(folder) = &self.folder else { return };
        let file = File::options()
            .append(true)
            .create_new(!self.begun.contains(case))
            .open(path(folder, case, self.run));
        self.file = None;
        match file {
            Ok(file) => {
                self.file = Some(file);
                self.begun.insert(case.to_owned());
            }
            Err(error) => {
                self.error.get_or_insert(error);
            }
        }
    }

    /// Writes a heading, and below it a text that has been masked.
    pub fn add(&mut self, heading: &str, text: &str) {
        self.add_with(heading, || text.to_owned());
    }

    /// The same for a text that is made only if there is a file for it.
    pub fn add_with(&mut self, heading: &str, text: impl FnOnce() -> String) {
        tracing::debug!("{}", printable(heading));
        let Some(file) = &mut self.file else { return };
        let lines: String = text()
            .lines()
            .map(|line| printable(&line.replace('\t', " ")).into_owned() + "\n")
            .collect();
        let now = Utc::now().to_rfc3339_opts(SecondsFormat::Millis, true);
        if let Err(error) = writeln!(file, "# {now} {}\n{lines}", printable(heading)) {
            self.error.get_or_insert(error);
        }
    }

    /// Fails if anything could not be written.
    pub fn finish(self) -> Result<(), Error> {
        match (self.folder, self.error) {
            (Some(folder), Some(error)) => Err(Error::file(
                &folder,
                format!("a transcript could not be written: {error}"),
            )),
            _ => Ok(()),
        }
    }
}

fn path(folder: &Path, case: &str, run: u32) -> PathBuf {
    folder.join(match run {
        1 => format!("{case}.log"),
        _ => format!("{case}.run{run}.log"),
    })
}
