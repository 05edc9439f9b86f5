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
    summary: "Names, signatures, encryption and archive, where pdt does not check them",
    source: "ICANN PDT, Data Escrow",
    includes: &[&pdt::FILE_NAME, &pdt::VERIFY],
};

pub(crate) static CONTENT: CaseDefinition = CaseDefinition {
    id: "Content",
    summary: "The XML and CSV files, where pdt does not check them",
    source: "RFC 8909 §5; RFC 9022 §5",
    includes: &[&pdt::PROFILE, &pdt::CONTENT],
};

pub(crate) static HEADER: CaseDefinition = CaseDefinition {
    id: "IntegrityHeader",
    summary: "Header, menu, watermark, EPP parameters and models",
    source: "RFC 9022 §2, §5.7, §5.9",
    includes: &[],
};

pub(crate) static COUNTS: CaseDefinition = CaseDefinition {
    id: "IntegrityCounts",
    summary: "That the header's counts are right and complete",
    source: "RFC 9022 §5.9, §8",
    includes: &[],
};

pub(crate) static UNIQUENESS: CaseDefinition = CaseDefinition {
    id: "IntegrityUniqueness",
    summary: "That no name, id or ROID stands twice",
    source: "RFC 8909 §5.2; RFC 9022 §8",
    includes: &[],
};

pub(crate) static REFERENCES: CaseDefinition = CaseDefinition {
    id: "IntegrityReferences",
    summary: "That every object that is named is there",
    source: "RFC 9022 §4.6.1, §8",
    includes: &[],
};

pub(crate) static POLICY: CaseDefinition = CaseDefinition {
    id: "IntegrityPolicy",
    summary: "That what a policy requires is there",
    source: "RFC 9022 §5.8, §8",
    includes: &[],
};

pub(crate) static VALUES: CaseDefinition = CaseDefinition {
    id: "IntegrityValues",
    summary: "Names, addresses, dates and statuses",
    source: "RFC 9022 §4, §5",
    includes: &[],
};

pub(crate) static CHAIN: CaseDefinition = CaseDefinition {
    id: "IntegrityChain",
    summary: "That each deposit builds on the one before it",
    source: "RFC 8909 §5.1, §5.2",
    includes: &[],
};
