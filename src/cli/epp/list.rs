//! `rdecheck epp list`.

use crate::Error;
use crate::cli::output::print;
use crate::epp::examiner;
use crate::epp::suites::Suite;
use crate::report::Verdict;
use crate::support::words::printable;

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// The suite, or a script file. See the list below [default: all suites]
    #[arg(long, value_name = "NAME")]
    suite: Option<String>,
}

pub(super) fn run(arguments: Arguments) -> Result<Verdict, Error> {
    let suites: Vec<Suite> = match &arguments.suite {
        Some(name) => vec![Suite::find(name)?],
        None => Suite::built_in().collect(),
    };
    let mut parts = Vec::new();
    for suite in &suites {
        let heading = if suites.len() > 1 {
            format!("{}:\n", suite.name())
        } else {
            String::new()
        };
        parts.push(heading + &table(suite));
    }
    print(|out| out.write_all(parts.join("\n").as_bytes()))?;
    Ok(Verdict::Pass)
}

/// A line for each case.
fn table(suite: &Suite) -> String {
    let cases = suite.cases(examiner::RULES);
    let width = cases
        .iter()
        .map(|case| case.id.chars().count())
        .max()
        .unwrap_or(0);
    let mut text = String::new();
    for case in &cases {
        let description = format!("{} ({})", case.summary, case.source.trim());
        text += &format!("{:width$}  {}\n", case.id, printable(&description));
    }
    text
}
