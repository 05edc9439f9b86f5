//! The cases of the integrity suite: whether a registry could be rebuilt from the deposit.

use super::pdt;
use crate::report::CaseDefinition;

pub(crate) static ALL: [&CaseDefinition; 9] = [
    &ENVELOPE,
    &CONTENT,
    &HEADER,
    &COUNTS,
    &UNIQUENESS,
    &REFERENCES,
    &POLICY,
    &VALUES,
    &CHAIN,
];

pub(crate) static ENVELOPE: CaseDefinition = CaseDefinition {
    id: "Envelope",
    summary: "File names, signatures, encryption and the tar are valid (for deposits that pdt does not check)",
    source: "ICANN PDT, Data Escrow",
    includes: &[&pdt::FILE_NAME, &pdt::VERIFY],
};

pub(crate) static CONTENT: CaseDefinition = CaseDefinition {
    id: "Content",
    summary: "The XML and CSV files are valid (for deposits that pdt does not check)",
    source: "RFC 8909 §5; RFC 9022 §5",
    includes: &[&pdt::PROFILE, &pdt::CONTENT],
};

pub(crate) static HEADER: CaseDefinition = CaseDefinition {
    id: "IntegrityHeader",
    summary: "The header, menu, watermark and EPP parameters are valid, and no object type is both XML and CSV",
    source: "RFC 9022 §2, §5.7, §5.9",
    includes: &[],
};

pub(crate) static COUNTS: CaseDefinition = CaseDefinition {
    id: "IntegrityCounts",
    summary: "The header counts every type of object, and each count is right",
    source: "RFC 9022 §5.9, §8",
    includes: &[],
};

pub(crate) static UNIQUENESS: CaseDefinition = CaseDefinition {
    id: "IntegrityUniqueness",
    summary: "No name, id or ROID is used twice",
    source: "RFC 8909 §5.2; RFC 9022 §8",
    includes: &[],
};

pub(crate) static REFERENCES: CaseDefinition = CaseDefinition {
    id: "IntegrityReferences",
    summary: "Every object that another object refers to exists",
    source: "RFC 9022 §4.6.1, §8",
    includes: &[],
};

pub(crate) static POLICY: CaseDefinition = CaseDefinition {
    id: "IntegrityPolicy",
    summary: "Objects have the elements that the deposit's policies require",
    source: "RFC 9022 §5.8, §8",
    includes: &[],
};

pub(crate) static VALUES: CaseDefinition = CaseDefinition {
    id: "IntegrityValues",
    summary: "Names, addresses, dates and statuses are valid",
    source: "RFC 9022 §4, §5",
    includes: &[],
};

pub(crate) static CHAIN: CaseDefinition = CaseDefinition {
    id: "IntegrityChain",
    summary: "Each deposit builds on the one before it",
    source: "RFC 8909 §5.1, §5.2",
    includes: &[],
};
