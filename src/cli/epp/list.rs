//! `rdecheck epp list`.

use crate::Error;
use crate::cli::output::print;
use crate::epp::examiner;
use crate::epp::suites::Suite;
use crate::report::Verdict;
use crate::support::words::printable;

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// rst, pdt, tldsrs, srsgw, org, deti, or a script file [default: all six]
    #[arg(long, value_name = "NAME")]
    suite: Option<String>,
}

pub(super) fn run(arguments: Arguments) -> Result<Verdict, Error> {
    let suites: Vec<Suite> = match &arguments.suite {
        Some(name) => vec![Suite::find(name)?],
        None => Suite::built_in().collect(),
    };
    print(|out| {
        for (index, suite) in suites.iter().enumerate() {
            if suites.len() > 1 {
                writeln!(
                    out,
                    "{}{}:",
                    if index > 0 { "\n" } else { "" },
                    suite.name()
                )?;
            }
            let cases = suite.cases(examiner::RULES);
            let width = cases
                .iter()
                .map(|case| case.id.chars().count())
                .max()
                .unwrap_or(0);
            cases.iter().try_for_each(|case| {
                writeln!(
                    out,
                    "{:width$}  {}",
                    case.id,
                    printable(&format!("{} ({})", case.summary, case.source.trim()))
                )
            })?;
        }
        Ok(())
    })
    .map(|()| Verdict::Pass)
}
