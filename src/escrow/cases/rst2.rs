//! The cases rde-01 to rde-15 of ICANN's Registry System Testing v2.0.

use crate::report::CaseDefinition;

pub(crate) static ALL: [&CaseDefinition; 15] = [
    &RDE_01, &RDE_02, &RDE_03, &RDE_04, &RDE_05, &RDE_06, &RDE_07, &RDE_08, &RDE_09, &RDE_10,
    &RDE_11, &RDE_12, &RDE_13, &RDE_14, &RDE_15,
];

pub(crate) static RDE_01: CaseDefinition = CaseDefinition {
    id: "rde-01",
    summary: "The file name is valid, and the deposit is a full one",
    source: "ICANN RST v2.0, rde-01",
    includes: &[],
};

pub(crate) static RDE_02: CaseDefinition = CaseDefinition {
    id: "rde-02",
    summary: "The signature is valid",
    source: "ICANN RST v2.0, rde-02",
    includes: &[],
};

pub(crate) static RDE_03: CaseDefinition = CaseDefinition {
    id: "rde-03",
    summary: "The deposit can be decrypted",
    source: "ICANN RST v2.0, rde-03",
    includes: &[],
};

pub(crate) static RDE_04: CaseDefinition = CaseDefinition {
    id: "rde-04",
    summary: "The XML and CSV files are valid",
    source: "ICANN RST v2.0, rde-04",
    includes: &[],
};

pub(crate) static RDE_05: CaseDefinition = CaseDefinition {
    id: "rde-05",
    summary: "The menu and the header list the right object types",
    source: "ICANN RST v2.0, rde-05",
    includes: &[],
};

pub(crate) static RDE_06: CaseDefinition = CaseDefinition {
    id: "rde-06",
    summary: "The header's counts are right",
    source: "ICANN RST v2.0, rde-06",
    includes: &[],
};

pub(crate) static RDE_07: CaseDefinition = CaseDefinition {
    id: "rde-07",
    summary: "The domains are valid",
    source: "ICANN RST v2.0, rde-07",
    includes: &[],
};

pub(crate) static RDE_08: CaseDefinition = CaseDefinition {
    id: "rde-08",
    summary: "The hosts are valid (if the registry has host objects)",
    source: "ICANN RST v2.0, rde-08",
    includes: &[],
};

pub(crate) static RDE_09: CaseDefinition = CaseDefinition {
    id: "rde-09",
    summary: "The contacts are valid (unless the data model is minimum)",
    source: "ICANN RST v2.0, rde-09",
    includes: &[],
};

pub(crate) static RDE_10: CaseDefinition = CaseDefinition {
    id: "rde-10",
    summary: "The registrars are valid",
    source: "ICANN RST v2.0, rde-10",
    includes: &[],
};

pub(crate) static RDE_11: CaseDefinition = CaseDefinition {
    id: "rde-11",
    summary: "The IDN tables are valid (if there are any)",
    source: "ICANN RST v2.0, rde-11",
    includes: &[],
};

pub(crate) static RDE_12: CaseDefinition = CaseDefinition {
    id: "rde-12",
    summary: "The NNDNs are valid (if there are any)",
    source: "ICANN RST v2.0, rde-12",
    includes: &[],
};

pub(crate) static RDE_13: CaseDefinition = CaseDefinition {
    id: "rde-13",
    summary: "The EPP parameters are present and valid",
    source: "ICANN RST v2.0, rde-13",
    includes: &[],
};

pub(crate) static RDE_14: CaseDefinition = CaseDefinition {
    id: "rde-14",
    summary: "The policy fits the data model (if the domains are in XML)",
    source: "ICANN RST v2.0, rde-14",
    includes: &[],
};

pub(crate) static RDE_15: CaseDefinition = CaseDefinition {
    id: "rde-15",
    summary: "fRegistrant is required if, and only if, the data model is maximum (if the domains are in CSV)",
    source: "ICANN RST v2.0, rde-15",
    includes: &[],
};
