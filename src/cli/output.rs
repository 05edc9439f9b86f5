//! Where a report goes, and in which format.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use crate::Error;
use crate::report::{Format, Report, Verdict};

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
    pub fn write(&self, report: &Report) -> Result<Verdict, Error> {
        match &self.output {
            Some(path) => {
                let written = File::create(path)
                    .map(BufWriter::new)
                    .and_then(|mut file| report.write(self.format, &mut file).and_then(|()| file.flush()));
                written.map_err(|error| Error::file(path, error))?
            }
            None if self.format == Format::Text => print(|out| report.write_styled(out))?,
            None => print(|out| report.write(self.format, out))?,
        }
        Ok(report.verdict)
    }
}

/// Writes to standard output, with colour only on a terminal. A reader that has had enough, as
/// `head` has, is no error.
pub(super) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
    let mut out = BufWriter::new(anstream::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(format!("standard output: {error}")))
        }
        _ => Ok(()),
    }
}
