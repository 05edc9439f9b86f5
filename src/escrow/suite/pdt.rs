//! The seven data escrow cases of ICANN's Pre-Delegation Testing.

use super::{Cases, Families, envelope_reach};
use crate::escrow::examine::Examination;
use crate::escrow::name::Class;
use crate::report::catalogue::content::{CSV, DEPOSIT, PROFILE, XML};
use crate::report::catalogue::envelope::{ALGORITHMS, ARCHIVE, ENCRYPTION, SIGNATURES};
use crate::report::catalogue::names::{NAMES, REVISION};
use crate::report::{Case, Reach};

/// A step's case for a full and for a differential deposit, its rules, and how far they were checked.
type Step = ([&'static str; 2], Families, fn(&Examination) -> Reach);

pub(super) static STEPS: [Step; 4] = [
    (
        ["DataEscrowFileName01", "DataEscrowFileName02"],
        &[&NAMES],
        |examination| examination.names.clone(),
    ),
    (
        ["DataEscrowVerify01", "DataEscrowVerify02"],
        &[&SIGNATURES, &ALGORITHMS, &ENCRYPTION, &ARCHIVE],
        envelope_reach,
    ),
    (
        ["DataEscrowProfile", "DataEscrowProfile"],
        &[&PROFILE],
        |examination| examination.document.clone(),
    ),
    (
        ["DataEscrowContent01", "DataEscrowContent02"],
        &[&XML, &DEPOSIT, &REVISION, &CSV],
        |examination| examination.document.clone(),
    ),
];

/// Adds the cases, and tells whether they cover this sort of deposit.
pub(super) fn add(cases: &mut Cases<'_>) -> bool {
    let examination = cases.examination;
    let Some(variant) = [Class::Full, Class::Diff]
        .iter()
        .position(|class| *class == examination.class)
    else {
        let reason =
            Reach::Inapplicable("pdt covers full and differential deposits only".to_owned());
        let mut ids: Vec<&str> = STEPS.iter().flat_map(|(ids, ..)| *ids).collect();
        ids.dedup();
        cases
            .cases
            .extend(ids.into_iter().map(|id| Case::not_run(id, reason.clone())));
        return false;
    };
    for (ids, families, reach) in STEPS {
        cases.add(ids[variant], reach(examination), families);
        cases.require();
    }
    true
}
