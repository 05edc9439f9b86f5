//! Tells when a result may be due to the run itself, so that no lasting notification must rest on it.

use chrono::NaiveDate;

use super::judged::Judged;
use crate::escrow::config::Suite;
use crate::escrow::config::setup::Setup;
use crate::escrow::deposit::archive::Archive;
use crate::escrow::deposit::clock::Clock;
use crate::escrow::deposit::name::DepositType;
use crate::escrow::rules::chain::CHAIN_LINK;
use crate::report::Verdict;

/// Why a deposit that has failed may yet be sound.
pub(super) fn about_failure(judged: &Judged, archive: &Archive, setup: &Setup) -> Option<String> {
    if judged.run.verdict != Verdict::Fail {
        return None;
    }
    let examination = &judged.examination;
    // An archive holds the deposits of many registries, and --tld does not choose among them.
    if setup.is_batch
        && let (Some(named), Some(expected)) = (&examination.name.tld, &setup.tld)
        && named != expected
    {
        return Some(format!(
            "it belongs to the TLD {named}, but --tld is {expected}"
        ));
    }
    if let Some(date) = judged.date()
        && setup.clock.today() < date
        && date <= setup.clock.real().today()
    {
        return Some("its date is after --as-of".to_owned());
    }
    if setup.suites.contains(&Suite::Rst2)
        && matches!(
            examination.deposit_type,
            DepositType::Diff | DepositType::Incr
        )
    {
        return Some("the suite rst2 takes full deposits only".to_owned());
    }
    if examination.findings.has_error(&[&CHAIN_LINK]) {
        return hiding_place("the deposit before it", archive);
    }
    None
}

/// Why a deposit that was not found may yet be there, or come in time.
pub(super) fn about_missing(date: NaiveDate, archive: &Archive, clock: Clock) -> Option<String> {
    if date >= clock.today() {
        return Some("that day is not over".to_owned());
    }
    hiding_place("the deposit", archive)
}

fn hiding_place(deposit: &str, archive: &Archive) -> Option<String> {
    let (folder, _) = archive.unreadable.first_key_value()?;
    let folder = folder.display();
    Some(format!(
        "{deposit} may be in {folder}, which cannot be read"
    ))
}
