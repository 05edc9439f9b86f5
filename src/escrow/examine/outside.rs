//! Checks what shows of a sealed deposit without a secret key: its names, parts and signatures.

use chrono::NaiveDate;

use super::{Examination, facts};
use crate::escrow::config::setup::Setup;
use crate::escrow::deposit::Part;
use crate::escrow::deposit::files::file_name;
use crate::escrow::deposit::name_rules::{self, Expected};
use crate::escrow::envelope::{parts, signature};
use crate::report::{Coverage, Findings};

/// What the outside of a deposit allows.
pub(super) struct Outside {
    /// Whether the examination goes on to decrypt it.
    pub may_open: bool,
    /// Whether the registry's key has signed every part.
    pub is_signed: bool,
}

pub(super) fn check(parts: &[Part], setup: &Setup, examination: &mut Examination) -> Outside {
    // Where age is no fault, the names are judged on their own day.
    let own_day = examination.name.date.filter(|_| !setup.judges_age);
    let today = own_day.unwrap_or(setup.clock.today());
    check_names(parts, setup, today, &mut examination.findings);
    examination.names = Coverage::Done;
    if setup.tld.is_none() {
        facts::note_assumed_tld("file name", examination);
    }

    let findings = &mut examination.findings;
    let limits = &setup.envelope.limits;
    let has_all_parts = parts::check(parts, limits, findings);
    examination.signatures = if parts.len() as u64 <= limits.parts {
        tracing::info!(parts = parts.len(), "verifying signatures");
        signature::check(parts, &setup.envelope, findings)
    } else {
        Coverage::Blocked("a part is missing".to_owned())
    };

    let has_bad_signature = signature::has_failed(findings);
    let has_failed = has_bad_signature || findings.has_error(name_rules::RULES);
    Outside {
        may_open: has_all_parts && (!has_failed || setup.opens_failed_deposits()),
        is_signed: examination.signatures == Coverage::Done && !has_bad_signature,
    }
}

fn check_names(parts: &[Part], setup: &Setup, today: NaiveDate, findings: &mut Findings) {
    for part in parts {
        for (path, extension) in [(&part.data, "ryde"), (&part.signature, "sig")] {
            let Some(path) = path else { continue };
            let expected = Expected {
                extension,
                tld: setup.tld.as_deref(),
                today,
            };
            name_rules::check(&file_name(path), expected, findings);
        }
    }
}
