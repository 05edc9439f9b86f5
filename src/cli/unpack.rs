//! `rdecheck unpack`.

use std::path::PathBuf;

use super::checking::{Keys, Opening};
use super::output::Output;
use super::progress::{Bar, with_bar};
use super::say;
use crate::Error;
use crate::escrow::unpack::{Unpacking, unpack};
use crate::report::Verdict;

pub(super) const EXIT_CODES: &str = "Exit codes:
  0  pass        names, signatures, encryption and tar are valid; the files were written
  1  fail        one of those is not valid; no file was written, unless --keep-going allowed it
  2              rdecheck could not run, and wrote no file
  3  incomplete  the signature could not be verified, or the deposit could not be opened";

#[derive(clap::Args)]
#[command(mut_arg("secret_key", |key| key.required(true)))]
#[command(mut_arg("keep_going", |flag| flag.help(
    "Write the files even if a name or signature is wrong, as long as the encrypted message is intact"
)))]
pub(super) struct Arguments {
    /// Any .ryde file of the deposit, or a folder that holds just one deposit
    #[arg(value_name = "DEPOSIT")]
    deposit: PathBuf,
    /// The folder to write the XML and CSV files to. Only their owner can read them
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Overwrite existing files
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    keys: Keys,
    #[command(flatten)]
    opening: Opening,
    #[command(flatten)]
    output: Output,
}

pub(super) fn run(arguments: Arguments) -> Result<Verdict, Error> {
    let unpacking = Unpacking {
        out: arguments.out,
        force: arguments.force,
    };
    let mut options = arguments.opening.into_options()?;
    arguments.keys.add_to(&mut options);
    let output = arguments.output;
    output.check()?;
    let report = with_bar(&options.progress, Bar::of(&output), || {
        unpack(&arguments.deposit, &unpacking, &options)
    })?;

    let verdict = output.write(&report)?;
    match verdict {
        _ if report.written.is_empty() => say("Nothing was written."),
        Verdict::Pass => {}
        Verdict::Incomplete => say("Unpacked although the envelope could not be verified."),
        Verdict::Fail => say("Unpacked although the envelope is faulty, because of --keep-going."),
    }
    for path in &report.written {
        output.inform(&format!("wrote {path}"));
    }
    Ok(verdict)
}
