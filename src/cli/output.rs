//! Where a report goes, and in which format.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::say;
use crate::Error;
use crate::report::{Format, Report, TextOptions, Verdict};
use crate::support::outfile;
use crate::support::words::printable;

#[derive(clap::Args)]
#[command(next_help_heading = "Report")]
pub(super) struct Output {
    /// The report's format [default: text]
    #[arg(long, ignore_case = true)]
    format: Option<Format>,
    /// Write the report to this file instead of standard output
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Print only what is wrong. A pass without warnings prints nothing
    #[arg(short, long)]
    quiet: bool,
}

impl Output {
    /// Finds out before a long run that its report would have nowhere to go.
    pub fn check(&self) -> Result<(), Error> {
        self.hint_at_format();
        match &self.output {
            Some(path) if path.is_dir() => Err(Error::file(path, "is a folder")),
            Some(path) if !outfile::folder_of(path).is_dir() => {
                Err(Error::file(path, "its folder does not exist"))
            }
            _ => Ok(()),
        }
    }

    pub fn is_quiet(&self) -> bool {
        self.quiet
    }

    /// Writes a text in the report's place.
    pub fn write_text(&self, text: &str) -> Result<(), Error> {
        write_text(self.output.as_deref(), text)
    }

    /// Says something on standard error that is no sign of a fault.
    pub fn inform(&self, line: &str) {
        if !self.quiet {
            say(&printable(line));
        }
    }

    /// Writes the report of a command that has no `--keep-going`.
    pub fn write(&self, report: &Report) -> Result<Verdict, Error> {
        self.write_as(report, TextOptions::default())
    }

    /// Writes the report, with a hint at `--keep-going` on blocked cases unless that was given.
    pub fn write_with_hint(&self, report: &Report, keep_going: bool) -> Result<Verdict, Error> {
        let options = TextOptions {
            suggests_keep_going: !keep_going,
            ..TextOptions::default()
        };
        self.write_as(report, options)
    }

    fn write_as(&self, report: &Report, options: TextOptions) -> Result<Verdict, Error> {
        let options = TextOptions {
            width: terminal_width().filter(|_| self.output.is_none()),
            quiet: self.quiet,
            ..options
        };
        match &self.output {
            Some(path) => {
                let mut bytes = Vec::new();
                report
                    .write_with(self.format(), options, &mut bytes)
                    .map_err(|error| Error::file(path, error))?;
                outfile::write(path, &bytes)?;
            }
            None if self.format() == Format::Text => {
                write_text(None, &report.styled_text(options))?
            }
            None => print(|out| report.write_with(self.format(), options, out))?,
        }
        Ok(report.verdict)
    }

    fn format(&self) -> Format {
        self.format.unwrap_or(Format::Text)
    }

    /// A file's name does not choose the format, since scripts rely on getting text. So say that.
    fn hint_at_format(&self) {
        let Some(path) = self.output.as_ref().filter(|_| self.format.is_none()) else {
            return;
        };
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let format = match extension.to_str() {
            Some("html" | "htm") => "html",
            Some("json") => "json",
            Some("xml") => "junit",
            _ => return,
        };
        let path = path.display();
        say(&printable(&format!(
            "hint: {path} will be written as text; add --format {format} if that is the format you want"
        )));
    }
}

/// The columns that a line may take: as `COLUMNS` says, or else as the terminal has them.
pub(super) fn terminal_width() -> Option<usize> {
    let named = std::env::var("COLUMNS")
        .ok()
        .and_then(|columns| columns.parse().ok());
    let of_terminal = || {
        let (width, _) = terminal_size::terminal_size_of(io::stdout())?;
        Some(usize::from(width.0))
    };
    named.or_else(of_terminal).filter(|width| *width > 0)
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
