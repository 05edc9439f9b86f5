//! The command line: arguments in, a report out.

mod batch;
mod checking;
mod common;
mod demo;
mod epp;
mod explain;
mod manuals;
mod notifying;
mod output;
mod pack;
mod progress;
mod unpack;
mod validate;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::Error;
use crate::report::Verdict;
use crate::support::words::printable;

const EXIT_FAIL: u8 = 1;
const EXIT_ERROR: u8 = 2;
const EXIT_INCOMPLETE: u8 = 3;
const EXIT_CODES: &str = "Exit codes:
  0  pass        every case that applies passed
  1  fail        a case failed
  2              rdecheck could not run
  3  incomplete  nothing failed, but a case that applies could not run";

/// Checks a domain registry's data escrow deposits, and tests EPP (Extensible Provisioning
/// Protocol) servers and clients
#[derive(Parser)]
#[command(name = "rdecheck", version, after_help = EXIT_CODES, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Log each step to standard error; -vv gives more detail
    #[arg(short, long, global = true, action = clap::ArgAction::Count)]
    verbose: u8,
}

#[derive(Subcommand)]
#[allow(
    clippy::large_enum_variant,
    reason = "there is one value, for the life of the process"
)]
enum Command {
    /// Check deposits: .ryde files, a folder of them, or a plain .tar, .xml or .xml.gz
    #[command(after_help = EXIT_CODES)]
    Validate(validate::Arguments),
    /// Check all deposits in some folders and their subfolders, in parallel
    #[command(after_help = EXIT_CODES)]
    Batch(batch::Arguments),
    /// Check a plain deposit, then tar, compress, encrypt, split and sign it
    Pack(pack::Arguments),
    /// Verify and decrypt a deposit, and write out its XML and CSV files
    #[command(after_help = unpack::EXIT_CODES)]
    Unpack(unpack::Arguments),
    /// Explain a test case or a finding code: the rule, its source, and what to do
    Explain(explain::Arguments),
    /// Check built-in sample deposits, and run EPP tests against a built-in registry
    Demo,
    /// Test a registry's EPP (Extensible Provisioning Protocol) server, or a registrar's client
    #[command(subcommand)]
    Epp(epp::Command),
    /// Write man pages, and shell completions for bash, zsh and fish
    Manuals(manuals::Arguments),
}

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    let cli = Cli::parse();
    start_log(cli.verbose);
    let outcome: Result<Verdict, Error> = match cli.command {
        Command::Validate(arguments) => validate::run(arguments),
        Command::Batch(arguments) => batch::run(arguments),
        Command::Pack(arguments) => pack::run(arguments),
        Command::Unpack(arguments) => unpack::run(arguments),
        Command::Explain(arguments) => explain::run(arguments),
        Command::Demo => demo::run(),
        Command::Manuals(arguments) => manuals::run(arguments),
        Command::Epp(command) => epp::run(command),
    };
    match outcome {
        Ok(Verdict::Pass) => ExitCode::SUCCESS,
        Ok(Verdict::Fail) => ExitCode::from(EXIT_FAIL),
        Ok(Verdict::Incomplete) => ExitCode::from(EXIT_INCOMPLETE),
        Err(error) => {
            let message = error.to_string();
            let lines: Vec<_> = message.lines().map(printable).collect();
            say(&format!("rdecheck: {}", lines.join("\n")));
            ExitCode::from(EXIT_ERROR)
        }
    }
}

fn start_log(verbosity: u8) {
    let level = match verbosity {
        0 => return,
        1 => tracing::Level::INFO,
        _ => tracing::Level::DEBUG,
    };
    tracing_subscriber::fmt()
        .with_max_level(level)
        .with_target(false)
        .with_writer(io::stderr)
        .init();
}

/// Writes a line to standard error. If even that fails, there is nobody left to tell.
fn say(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}
