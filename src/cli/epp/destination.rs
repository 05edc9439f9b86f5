//! The options on where a report goes, for a command that may write plain text there instead.

use std::path::PathBuf;

use clap::{ArgMatches, Args, Command, FromArgMatches};

use crate::cli::output::{Output, print};
use crate::{Error, outfile};

pub(super) struct Destination {
    pub report: Output,
    file: Option<PathBuf>,
}

impl Destination {
    pub fn write_text(&self, text: &str) -> Result<(), Error> {
        match &self.file {
            Some(path) => outfile::write(path, text.as_bytes()),
            None => print(|out| out.write_all(text.as_bytes())),
        }
    }
}

impl FromArgMatches for Destination {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self { report: Output::from_arg_matches(matches)?, file: matches.get_one("output").cloned() })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|updated| *self = updated)
    }
}

impl Args for Destination {
    fn augment_args(command: Command) -> Command {
        Output::augment_args(command)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Output::augment_args_for_update(command)
    }
}
