//! `rdecheck manuals`: man pages and shell completions, for a package.

use std::io;
use std::path::PathBuf;

use clap::CommandFactory;
use clap_complete::Shell;

use super::Cli;
use crate::Error;
use crate::report::Verdict;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The folder to write them to
    dir: PathBuf,
}

pub(super) fn run(Arguments { dir }: Arguments) -> Result<Verdict, Error> {
    let write = || -> io::Result<()> {
        std::fs::create_dir_all(&dir)?;
        for shell in [Shell::Bash, Shell::Zsh, Shell::Fish] {
            clap_complete::generate_to(shell, &mut Cli::command(), "rdecheck", &dir)?;
        }
        clap_mangen::generate_to(Cli::command(), &dir)
    };
    write()
        .map(|()| Verdict::Pass)
        .map_err(|error| Error::file(&dir, error))
}
