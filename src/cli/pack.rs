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
const CHAIN: &str = "The deposit's chain";

#[derive(clap::Args)]
#[command(override_usage = USAGE)]
pub(super) struct Arguments {
    /// The deposit, gzipped or not, under any name; a manifest brings in the CSV files beside it
    // If `--report` has swallowed it, `run` can say so better than the parser.
    #[arg(value_name = "FILE.xml", required_unless_present = "report")]
    xml: Option<PathBuf>,
    /// The escrow agent's public key: a file, a folder or gnupg:ID
    #[arg(long, value_name = "KEY")]
    agent_key: PathBuf,
    /// The registry's secret key: a file, a folder or gnupg:ID
    #[arg(long, value_name = "KEY")]
    signing_key: PathBuf,
    /// The folder for the parts and signatures
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Encrypt to this key too, such as your own: a file, a folder or gnupg:ID (repeatable)
    #[arg(long, value_name = "KEY")]
    also_to: Vec<PathBuf>,
    /// The largest size of a part, such as 500M [default: one part]
    #[arg(long, value_name = "BYTES", value_parser = parse_size)]
    split: Option<u64>,
    /// The revision in the names [default: the deposit's resend]
    #[arg(long, value_name = "N")]
    revision: Option<u64>,
    /// The deposit is bulk registration data, to be named thin
    #[arg(long)]
    thin: bool,
    /// Write the rdeReport for ICANN too [default: NAME.rep beside the parts]
    #[arg(long, value_name = "FILE")]
    report: Option<Option<PathBuf>>,
    /// Replace the files of an earlier packing of this deposit and revision
    #[arg(long)]
    force: bool,
    /// Check the deposit on top of the earlier ones here: files or folders, plain or sealed (repeatable)
    #[arg(long, value_name = "PATH", help_heading = CHAIN)]
    after: Vec<PathBuf>,
    /// The key that opens the sealed ones: a file, a folder or gnupg:ID (repeatable)
    #[arg(long, value_name = "KEY", requires = "after", help_heading = CHAIN)]
    secret_key: Vec<PathBuf>,
    /// The registry's public key, which has signed them: a file, a folder or gnupg:ID (repeatable)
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
        say("Packed although a case could not run: see the reasons in the report.");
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
            "\nhint: --report took {} as the report's name; name the deposit before --report",
            path.display()
        );
    }
    Error::usage(message)
}
