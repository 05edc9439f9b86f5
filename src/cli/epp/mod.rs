//! `rdecheck epp`.

mod examine;
mod init;
mod list;
mod prepare;
mod rst2_arguments;
mod run;
mod sandbox;
mod suite_arguments;

pub(super) use run::rehearse;

use super::EXIT_CODES;
use crate::Error;
use crate::report::Verdict;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Run a suite against a registry, or against the built-in sandbox
    #[command(after_help = EXIT_CODES)]
    Run(run::Arguments),
    /// Serve a small registry with EPP, DNS, Whois and RDAP, until stopped
    Sandbox(sandbox::Arguments),
    /// Follow a registrar's own client through a registry's test
    #[command(after_help = EXIT_CODES)]
    Examine(examine::Arguments),
    /// Write a commented configuration for a suite
    Init(init::Arguments),
    /// Create the objects that rst, pdt, tldsrs or srsgw expects, and write its configuration
    Prepare(prepare::Arguments),
    /// List the suites' cases
    List(list::Arguments),
}

pub(super) fn run(command: Command) -> Result<Verdict, Error> {
    match command {
        Command::Run(arguments) => run::run(arguments),
        Command::Sandbox(arguments) => sandbox::run(arguments),
        Command::Examine(arguments) => examine::run(arguments),
        Command::Init(arguments) => init::run(arguments),
        Command::Prepare(arguments) => prepare::run(arguments),
        Command::List(arguments) => list::run(arguments),
    }
}
