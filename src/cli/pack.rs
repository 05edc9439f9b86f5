//! `rdecheck pack`.

use std::path::PathBuf;

use super::checking::Checking;
use super::output::Output;
use super::progress::{Bar, with_bar};
use super::say;
use crate::Error;
use crate::escrow::pack::{Packing, ReportPlace, pack};
use crate::report::Verdict;
use crate::support::limits::parse_size;
use crate::support::words::printable;

const USAGE: &str =
    "rdecheck pack [OPTIONS] --agent-key <KEY> --signing-key <KEY> --out <DIR> <FILE.xml>";
const CHAIN: &str = "Earlier deposits";

#[derive(clap::Args)]
#[command(override_usage = USAGE)]
pub(super) struct Arguments {
    /// The deposit's XML file, plain or gzipped, with any name. The CSV files that it names are
    /// taken from the same folder
    // If `--report` has swallowed it, `run` can say so better than the parser.
    #[arg(value_name = "FILE.xml", required_unless_present = "report")]
    xml: Option<PathBuf>,
    /// The escrow agent's public key, to encrypt to. A KEY is a file, a folder, or gnupg:ID for a
    /// key in your GnuPG keyring
    #[arg(long, value_name = "KEY")]
    agent_key: PathBuf,
    /// The registry's secret key, to sign with
    #[arg(long, value_name = "KEY")]
    signing_key: PathBuf,
    /// The folder to write the .ryde and .sig files to
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Encrypt to this key too, such as your own (repeatable)
    #[arg(long, value_name = "KEY")]
    also_to: Vec<PathBuf>,
    /// Split the deposit into parts of at most this size, such as 500M [default: one part]
    #[arg(long, value_name = "BYTES", value_parser = parse_size)]
    split: Option<u64>,
    /// The revision in the file names, as in R0 [default: the deposit's resend attribute]
    #[arg(long, value_name = "N")]
    revision: Option<u64>,
    /// The file is bulk registration data: write "thin" as the type in the file names
    #[arg(long)]
    thin: bool,
    /// Also write the deposit report for ICANN (rdeReport) [default: NAME.rep beside the parts]
    #[arg(long, value_name = "FILE")]
    report: Option<Option<PathBuf>>,
    /// Overwrite the files if this deposit and revision have been packed before
    #[arg(long)]
    force: bool,
    /// The earlier deposits that this one builds on, to check its counts and references. Give files
    /// or folders, plain or encrypted (repeatable)
    #[arg(long, value_name = "PATH", help_heading = CHAIN)]
    after: Vec<PathBuf>,
    /// The secret key that decrypts the earlier deposits (repeatable)
    #[arg(long, value_name = "KEY", requires = "after", help_heading = CHAIN)]
    secret_key: Vec<PathBuf>,
    /// The registry's public key, to verify the earlier deposits (repeatable)
    #[arg(long, value_name = "KEY", requires = "after", help_heading = CHAIN)]
    public_key: Vec<PathBuf>,
    #[command(flatten)]
    checking: Checking,
    #[command(flatten)]
    output: Output,
}

pub(super) fn run(arguments: Arguments) -> Result<Verdict, Error> {
    let Some(xml) = arguments.xml else {
        return Err(no_deposit_named(arguments.report.flatten()));
    };
    let packing = Packing {
        agent_key: arguments.agent_key,
        also_to: arguments.also_to,
        signing_key: arguments.signing_key,
        out: arguments.out,
        after: arguments.after,
        split: arguments.split,
        revision: arguments.revision,
        thin: arguments.thin,
        report: arguments
            .report
            .map(|path| path.map_or(ReportPlace::BesideParts, ReportPlace::At)),
        force: arguments.force,
    };
    let mut options = arguments.checking.into_options()?;
    options.secret_keys = arguments.secret_key;
    options.public_keys = arguments.public_key;
    arguments.output.check()?;
    let packed = with_bar(&options.progress, Bar::of(&arguments.output), || {
        pack(&xml, &packing, &options)
    })?;

    let verdict = arguments
        .output
        .write_with_hint(&packed.report, options.keep_going)?;
    if packed.report.written.is_empty() {
        say("Nothing was written.");
        return Ok(verdict);
    }
    if verdict == Verdict::Incomplete {
        say("Packed, although a case could not run. The report says why.");
    }
    for path in &packed.report.written {
        arguments.output.inform(&format!("wrote {path}"));
    }
    for refusal in &packed.refusals {
        say(&printable(&format!(
            "Expect ICANN to refuse the report: {refusal}"
        )));
    }
    Ok(Verdict::Pass)
}

/// `report` is the value of `--report`, which is optional and so takes whatever follows the option.
fn no_deposit_named(report: Option<PathBuf>) -> Error {
    let mut message = "no deposit was named".to_owned();
    if let Some(path) = report {
        message += &format!(
            "\nhint: --report took {} as the report's file name; put the deposit before --report",
            path.display()
        );
    }
    Error::usage(message)
}
