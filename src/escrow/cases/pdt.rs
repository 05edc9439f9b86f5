//! The seven data escrow cases of ICANN's Pre-Delegation Testing.
//!
//! Three of them come twice, for full and for differential deposits. A rule names only the first.

use crate::report::CaseDefinition;

pub(crate) static ALL: [&CaseDefinition; 7] = [
    &FILE_NAME,
    &FILE_NAME_OF_DIFF,
    &VERIFY,
    &VERIFY_OF_DIFF,
    &PROFILE,
    &CONTENT,
    &CONTENT_OF_DIFF,
];

pub(crate) static FILE_NAME: CaseDefinition = CaseDefinition {
    id: "DataEscrowFileName01",
    summary: "A full deposit's parts and signatures are named correctly",
    source: "ICANN PDT, Data Escrow, DataEscrowFileName01",
    includes: &[],
};

pub(crate) static FILE_NAME_OF_DIFF: CaseDefinition = CaseDefinition {
    id: "DataEscrowFileName02",
    summary: "A differential deposit's parts and signatures are named correctly",
    source: "ICANN PDT, Data Escrow, DataEscrowFileName02",
    includes: &[&FILE_NAME],
};

pub(crate) static VERIFY: CaseDefinition = CaseDefinition {
    id: "DataEscrowVerify01",
    summary: "A full deposit's signatures, parts, encryption and tar are valid",
    source: "ICANN PDT, Data Escrow, DataEscrowVerify01",
    includes: &[],
};

pub(crate) static VERIFY_OF_DIFF: CaseDefinition = CaseDefinition {
    id: "DataEscrowVerify02",
    summary: "A differential deposit's signatures, parts, encryption and tar are valid",
    source: "ICANN PDT, Data Escrow, DataEscrowVerify02",
    includes: &[&VERIFY],
};

pub(crate) static PROFILE: CaseDefinition = CaseDefinition {
    id: "DataEscrowProfile",
    summary: "The deposit uses only approved XML namespaces",
    source: "ICANN PDT, Data Escrow, DataEscrowProfile",
    includes: &[],
};

pub(crate) static CONTENT: CaseDefinition = CaseDefinition {
    id: "DataEscrowContent01",
    summary: "A full deposit's XML and CSV files match the schemas and the file name",
    source: "ICANN PDT, Data Escrow, DataEscrowContent01",
    includes: &[],
};

pub(crate) static CONTENT_OF_DIFF: CaseDefinition = CaseDefinition {
    id: "DataEscrowContent02",
    summary: "A differential deposit's XML and CSV files match the schemas and the file name",
    source: "ICANN PDT, Data Escrow, DataEscrowContent02",
    includes: &[&CONTENT],
};
