//! The integrity suite: whether a registry could be rebuilt from the deposit.

use super::{Cases, Families, envelope_reach};
use crate::escrow::rules::Reaches;
use crate::report::Reach;
use crate::report::catalogue::content::{CSV, DEPOSIT, PROFILE, XML};
use crate::report::catalogue::envelope::{ALGORITHMS, ARCHIVE, ENCRYPTION, SIGNATURES};
use crate::report::catalogue::integrity::{CHAIN, COUNTS, HEADER, POLICY};
use crate::report::catalogue::names::NAMES;
use crate::report::catalogue::objects::{REFERENCES, UNIQUENESS, VALUES};

pub(super) static ENVELOPE: (&str, Families) = (
    "Envelope",
    &[&NAMES, &SIGNATURES, &ALGORITHMS, &ENCRYPTION, &ARCHIVE],
);
pub(super) static CONTENT: (&str, Families) = ("Content", &[&PROFILE, &XML, &DEPOSIT, &CSV]);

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
        for ((id, families), reach) in [
            (ENVELOPE, envelope_reach(examination)),
            (CONTENT, examination.document.clone()),
        ] {
            cases.add(id, reach, families);
            cases.require();
        }
    }
    for (id, families, reach) in CASES {
        match &examination.objects {
            Ok(reaches) => cases.add(id, examination.of_objects(reach(reaches)), families),
            Err(reach) => cases.add(id, reach.clone(), &[]),
        }
    }
}
