//! A case's frames as they crossed the wire, with their secrets masked.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use chrono::{SecondsFormat, Utc};

use crate::Error;
use crate::words::printable;

#[derive(Default)]
pub(crate) struct Transcript {
    folder: Option<PathBuf>,
    file: Option<File>,
    /// The first thing that could not be written. A run is not stopped half way for its log.
    error: Option<io::Error>,
}

impl Transcript {
    pub fn new(folder: Option<&Path>) -> Result<Self, Error> {
        folder.map_or(Ok(()), |folder| {
            fs::create_dir_all(folder).map_err(|error| Error::file(folder, error))
        })?;
        Ok(Self {
            folder: folder.map(Path::to_owned),
            ..Self::default()
        })
    }

    /// Turns to a case's file: a new one, or with `resume` the one that it has.
    pub fn turn_to(&mut self, case: &str, resume: bool) {
        let open = |folder: &PathBuf| {
            File::options()
                .create(true)
                .write(true)
                .append(resume)
                .truncate(!resume)
                .open(folder.join(format!("{case}.log")))
        };
        self.file = self
            .folder
            .as_ref()
            .map(open)
            .and_then(|file| file.map_err(|error| self.error.get_or_insert(error)).ok());
    }

    /// Writes a heading, and below it a text that has been masked.
    pub fn add(&mut self, heading: &str, text: &str) {
        tracing::debug!("{}", printable(heading));
        let Some(file) = &mut self.file else { return };
        let lines: String = text
            .lines()
            .map(|line| printable(&line.replace('\t', " ")).into_owned() + "\n")
            .collect();
        if let Err(error) = writeln!(
            file,
            "# {} {}\n{lines}",
            Utc::now().to_rfc3339_opts(SecondsFormat::Millis, true),
            printable(heading)
        ) {
            self.error.get_or_insert(error);
        }
    }

    pub fn finish(self) -> Result<(), Error> {
        self.folder
            .zip(self.error)
            .map_or(Ok(()), |(folder, error)| {
                Err(Error::file(
                    &folder,
                    format!("a transcript could not be written: {error}"),
                ))
            })
    }
}
