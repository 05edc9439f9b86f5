//! `rdecheck manuals`: man pages and shell completions, for a package.

use std::io;
use std::path::{Path, PathBuf};

use clap::CommandFactory;
use clap_complete::Shell;

use super::Cli;
use crate::Error;
use crate::report::Verdict;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The folder to write the man pages and completions to
    dir: PathBuf,
}

pub(super) fn run(arguments: Arguments) -> Result<Verdict, Error> {
    write_all(&arguments.dir).map_err(|error| Error::file(&arguments.dir, error))?;
    Ok(Verdict::Pass)
}

fn write_all(folder: &Path) -> io::Result<()> {
    std::fs::create_dir_all(folder)?;
    for shell in [Shell::Bash, Shell::Zsh, Shell::Fish] {
        clap_complete::generate_to(shell, &mut Cli::command(), "rdecheck", folder)?;
    }
    clap_mangen::generate_to(Cli::command(), folder)
}
