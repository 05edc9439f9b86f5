//! `rdecheck explain`.

use super::output::print;
use crate::report::Verdict;
use crate::report::reference::Reference;
use crate::support::words::quote;
use crate::{Error, epp, escrow};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A case id such as rde-07, or a finding code such as RDE_PART_MISSING [default: list them all]
    id: Option<String>,
    /// Print the whole reference as Markdown
    #[arg(long, conflicts_with = "id")]
    markdown: bool,
}

pub(super) fn run(arguments: Arguments) -> Result<Verdict, Error> {
    let mut cases = escrow::describe_cases();
    cases.extend(epp::describe_cases());
    let reference = Reference::new(&cases);
    let text = match &arguments.id {
        Some(id) => explain(&reference, id)?,
        None if arguments.markdown => reference.markdown(),
        None => reference.index(),
    };
    print(|out| out.write_all(text.as_bytes()))?;
    Ok(Verdict::Pass)
}

fn explain(reference: &Reference<'_>, typed: &str) -> Result<String, Error> {
    // The text report shows a code in brackets, and people copy those along with it.
    let id = typed.trim().trim_matches(['[', ']']);
    reference.explain(id).map_err(|closest| {
        let advice = match closest {
            Some(closest) => format!("did you mean {closest}?"),
            None => "rdecheck explain lists them all".to_owned(),
        };
        Error::usage(format!(
            "{} is not a case id or a finding code; {advice}",
            quote(id)
        ))
    })
}
