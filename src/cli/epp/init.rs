//! `rdecheck epp init`.

use std::path::PathBuf;

use crate::Error;
use crate::cli::output::write_text;
use crate::epp::suites::Suite;
use crate::epp::suites::template;
use crate::report::Verdict;

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// The suite, such as rst2 for ICANN's current test, or a script file. See the list below
    #[arg(long, value_name = "NAME")]
    suite: String,
    /// Write the configuration to this new file instead of standard output
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub(super) fn run(arguments: Arguments) -> Result<Verdict, Error> {
    let text = template(&Suite::find(&arguments.suite)?);
    match arguments.output.as_deref() {
        Some(path) if path.is_file() => {
            Err(Error::file(path, "exists already, and was not overwritten"))
        }
        file => write_text(file, &text).map(|()| Verdict::Pass),
    }
}
