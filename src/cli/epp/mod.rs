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

/// Ends the help of each command that takes any suite.
const SUITES: &str = "Suites of EPP (Extensible Provisioning Protocol) tests:
  For a registry: ICANN's current test, Registry System Testing (RST) v2.0
    rst2              the EPP server
    rst2-srsgw        a Shared Registration System (SRS) gateway, against the primary registry
    rst2-integration  that changes reach DNS, escrow and RDAP (Registration Data Access Protocol)
  For a registry: ICANN's older tests
    rst               the EPP server (RST before v2.0)
    tldsrs            like rst, for the primary server of a registry with a gateway
    srsgw             like rst, for the gateway
    pdt               the EPP server (Pre-Delegation Testing, which is older still)
  For a registrar: a registry's acceptance test
    org, deti         the tests of .org and .ДЕТИ
    FILE              a script of your own

The suites pdt and rst2 of rdecheck validate are different: they check escrow deposits.";

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Run a test suite against a registry, or against the built-in one (the sandbox)
    #[command(after_help = format!("{SUITES}\n\n{EXIT_CODES}"))]
    Run(run::Arguments),
    /// Start the built-in test registry, and keep it running until you stop it
    ///
    /// It serves EPP (Extensible Provisioning Protocol), DNS, Whois and RDAP (Registration Data
    /// Access Protocol).
    #[command(after_help = SUITES)]
    Sandbox(sandbox::Arguments),
    /// Act as the registry, and check that a registrar's client sends each step of an acceptance test
    #[command(
        after_help = EXIT_CODES,
        mut_arg("suite", |suite| suite.help(examine::SUITE_HELP))
    )]
    Examine(examine::Arguments),
    /// Write a configuration file for a suite, with comments, for you to fill in
    #[command(after_help = SUITES)]
    Init(init::Arguments),
    /// Create the test objects that one of ICANN's older suites needs, and write its configuration
    Prepare(prepare::Arguments),
    /// List the test cases of a suite
    #[command(after_help = SUITES)]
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
