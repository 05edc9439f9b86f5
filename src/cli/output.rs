//! Where a report goes, and in which format.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::Error;
use crate::report::{Format, Report, Verdict};
use crate::support::outfile;

#[derive(clap::Args)]
#[command(next_help_heading = "Report")]
pub(super) struct Output {
    /// The report's format
    #[arg(long, ignore_case = true, default_value = "text")]
    format: Format,
    /// Write the report to this file instead of standard output
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Output {
    /// Finds out before a long run that its report would have nowhere to go.
    pub fn check(&self) -> Result<(), Error> {
        match &self.output {
            Some(path) if path.is_dir() => Err(Error::file(path, "is a folder")),
            Some(path) if !outfile::folder_of(path).is_dir() => {
                Err(Error::file(path, "its folder does not exist"))
            }
            _ => Ok(()),
        }
    }

    /// Writes a text in the report's place.
    pub fn write_text(&self, text: &str) -> Result<(), Error> {
        write_text(self.output.as_deref(), text)
    }

    pub fn write(&self, report: &Report) -> Result<Verdict, Error> {
        match &self.output {
            Some(path) => {
                let mut bytes = Vec::new();
                report
                    .write(self.format, &mut bytes)
                    .map_err(|error| Error::file(path, error))?;
                outfile::write(path, &bytes)?
            }
            None if self.format == Format::Text => print(|out| report.write_styled(out))?,
            None => print(|out| report.write(self.format, out))?,
        }
        Ok(report.verdict)
    }
}

/// Writes a text to a file or, without one, to standard output.
pub(super) fn write_text(file: Option<&Path>, text: &str) -> Result<(), Error> {
    match file {
        Some(path) => outfile::write(path, text.as_bytes()),
        None => print(|out| out.write_all(text.as_bytes())),
    }
}

/// Writes to standard output, with colour only on a terminal. A reader that has had enough, as
/// `head` has, is no error.
pub(super) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
    let mut out = BufWriter::new(anstream::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::system(format!("standard output: {error}")))
        }
        _ => Ok(()),
    }
}
