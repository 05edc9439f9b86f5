//! `rdecheck pack`.

use std::path::PathBuf;

use super::checking::Checking;
use super::output::Output;
use super::progress::with_bar;
use super::say;
use crate::Error;
use crate::escrow::pack::{Packing, ReportPlace, pack};
use crate::report::Verdict;
use crate::support::limits::parse_size;
use crate::support::words::printable;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The deposit, under any name; a manifest brings in the CSV files beside it
    #[arg(value_name = "FILE.xml")]
    xml: PathBuf,
    /// The escrow agent's public key
    #[arg(long, value_name = "FILE")]
    agent_key: PathBuf,
    /// The registry's secret key
    #[arg(long, value_name = "FILE")]
    signing_key: PathBuf,
    /// The folder for the parts and signatures
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Encrypt to this key too, such as your own (repeatable)
    #[arg(long, value_name = "FILE")]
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
    #[command(flatten)]
    checking: Checking,
    #[command(flatten)]
    output: Output,
}

pub(super) fn run(arguments: Arguments) -> Result<Verdict, Error> {
    let packing = Packing {
        agent_key: arguments.agent_key,
        also_to: arguments.also_to,
        signing_key: arguments.signing_key,
        out: arguments.out,
        split: arguments.split,
        revision: arguments.revision,
        thin: arguments.thin,
        report: arguments
            .report
            .map(|path| path.map_or(ReportPlace::BesideParts, ReportPlace::At)),
        force: arguments.force,
    };
    let options = arguments.checking.into_options()?;
    arguments.output.check()?;
    let packed = with_bar(&options.progress, || {
        pack(&arguments.xml, &packing, &options)
    })?;

    let verdict = arguments
        .output
        .write_with_hint(&packed.report, options.keep_going)?;
    if packed.written.is_empty() {
        say("Nothing was written.");
        return Ok(verdict);
    }
    if verdict == Verdict::Incomplete {
        say("Packed although a case could not run: see the reasons in the report.");
    }
    for path in &packed.written {
        arguments
            .output
            .inform(&format!("wrote {}", path.display()));
    }
    for refusal in &packed.refusals {
        say(&printable(&format!(
            "Expect ICANN to refuse the report: {refusal}"
        )));
    }
    Ok(Verdict::Pass)
}
