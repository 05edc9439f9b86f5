//! The integrity suite: whether a registry could be rebuilt from the deposit.

use super::{Cases, Families, envelope_reach};
use crate::escrow::rules::Reaches;
use crate::report::catalogue::content::{CSV, DEPOSIT, PROFILE, XML};
use crate::report::catalogue::envelope::{ALGORITHMS, ARCHIVE, ENCRYPTION, SIGNATURES};
use crate::report::catalogue::integrity::{CHAIN, COUNTS, HEADER, POLICY};
use crate::report::catalogue::names::{NAMES, REVISION};
use crate::report::catalogue::objects::{REFERENCES, UNIQUENESS, VALUES};
use crate::report::{Reach, Status};

pub(super) static ENVELOPE: (&str, Families) = (
    "Envelope",
    &[&NAMES, &SIGNATURES, &ALGORITHMS, &ENCRYPTION, &ARCHIVE],
);
pub(super) static CONTENT: (&str, Families) =
    ("Content", &[&PROFILE, &XML, &DEPOSIT, &REVISION, &CSV]);

/// A case's id, its rules, and how far they were checked.
type Objects = (&'static str, Families, fn(&Reaches) -> Reach);

pub(super) static CASES: [Objects; 7] = [
    ("IntegrityHeader", &[&HEADER], |_| Reach::Done),
    ("IntegrityCounts", &[&COUNTS], |reaches| {
        reaches.counts.clone()
    }),
    ("IntegrityUniqueness", &[&UNIQUENESS], |_| Reach::Done),
    ("IntegrityReferences", &[&REFERENCES], |reaches| {
        reaches.references.clone()
    }),
    ("IntegrityPolicy", &[&POLICY], |reaches| {
        reaches.policy.clone()
    }),
    ("IntegrityValues", &[&VALUES], |_| Reach::Done),
    ("IntegrityChain", &[&CHAIN], |reaches| reaches.chain.clone()),
];

/// `after_pdt` says that the pdt cases have covered envelope and content.
pub(super) fn add(cases: &mut Cases<'_>, after_pdt: bool) {
    let examination = cases.examination;
    if !after_pdt {
        add_outer_cases(cases);
    }
    for (id, families, reach) in CASES {
        match &examination.objects {
            Ok(reaches) => cases.add(id, examination.of_objects(reach(reaches)), families),
            Err(reach) => cases.add(id, reach.clone(), &[]),
        }
    }
}

/// pdt has no cases for thin files and incremental deposits. When it runs alone, a fault in such a
/// deposit must still fail, while a sound one has not passed pdt.
pub(super) fn add_failed_outer_cases(cases: &mut Cases<'_>) {
    let first = cases.cases.len();
    add_outer_cases(cases);
    let mut added = cases.cases.split_off(first);
    added.retain(|case| case.status == Status::Fail);
    cases.cases.append(&mut added);
}

fn add_outer_cases(cases: &mut Cases<'_>) {
    let examination = cases.examination;
    cases.add(ENVELOPE.0, envelope_reach(examination), ENVELOPE.1);
    cases.require();
    cases.add(CONTENT.0, examination.document.clone(), CONTENT.1);
    cases.require();
}
