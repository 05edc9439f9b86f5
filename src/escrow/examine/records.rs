//! Reads a sealed deposit for its records alone, whether or not it is valid.

use super::reading::read_files;
use crate::escrow::config::setup::Setup;
use crate::escrow::content::{Content, Sink};
use crate::escrow::deposit::{Deposit, Form};
use crate::escrow::envelope::parts;
use crate::report::{Coverage, Findings, Severity};

/// Gives each record to `sink`. What that has seen counts only if there is no error, which says
/// why the deposit could not be read to its end.
pub(crate) fn read_records(
    deposit: &Deposit,
    setup: &Setup,
    sink: &mut impl Sink,
) -> Result<(), String> {
    let mut findings = Findings::new(1);
    if let Form::Sealed(parts) = &deposit.form
        && !parts::check(parts, &setup.envelope.limits, &mut findings)
    {
        return Err(reason(findings, "a part is missing".to_owned()));
    }
    let mut content = Content::new(deposit.name.clone(), &setup.content, sink);
    let opened = read_files(deposit, setup, &mut content, &mut findings);
    for coverage in [opened.decryption, opened.files] {
        if let Coverage::Unable(gap) | Coverage::Blocked(gap) = coverage {
            return Err(reason(findings, gap));
        }
    }
    let (manifest, _) = content.finish();
    if !manifest.complete {
        return Err("the XML could not be read to its end".to_owned());
    }
    Ok(())
}

/// The first error that was found, or else `gap`.
fn reason(findings: Findings, gap: String) -> String {
    let errors = findings.case("", Coverage::Done, |rule| {
        (rule.severity == Severity::Error).then(|| rule.label())
    });
    let first = errors.findings.into_iter().next();
    first.map_or(gap, |finding| finding.message)
}
