//! The report that every check ends in. Each output format is a view of it.

mod blocked;
mod coverage;
mod daily;
mod detail;
mod findings;
mod group;
mod html;
mod json;
mod junit;

mod model;
pub(crate) mod reference;
mod rule;
mod summary;
mod text;

use std::io::{self, Write};

pub(crate) use coverage::Coverage;
pub(crate) use daily::{AddedNotification, Day, DayStatus};
pub(crate) use detail::Detail;
pub(crate) use findings::Findings;
pub(crate) use model::Difference;
pub use model::{Case, Facts, Finding, FindingKind, Report, Run, Severity, Status, Verdict};
pub(crate) use rule::{CaseDefinition, Label, Reported, Rule};
pub(crate) use text::TextOptions;

/// The ways to write a report.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// For a person
    Text,
    /// For a program
    Json,
    /// JUnit XML, for a CI server
    Junit,
    /// One self-contained web page
    Html,
}

impl Report {
    /// Writes the report, without colour.
    pub fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        self.write_with(format, TextOptions::default(), out)
    }

    /// The same, with options for the text format.
    pub(crate) fn write_with(
        &self,
        format: Format,
        options: TextOptions,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        match format {
            Format::Text => {
                let styled = self.styled_text(options);
                write!(out, "{}", anstream::adapter::strip_str(&styled))
            }
            Format::Json => json::write(self, out),
            Format::Junit => junit::write(self, out),
            Format::Html => html::write(self, options, out),
        }
    }

    /// The text format with its colours.
    pub(crate) fn styled_text(&self, options: TextOptions) -> String {
        text::render(self, options)
    }
}
