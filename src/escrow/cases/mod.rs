//! The test cases on deposits, by suite. A rule names the cases that report it.

pub(crate) mod integrity;
pub(crate) mod pdt;
pub(crate) mod rst2;

use crate::report::CaseDefinition;

/// The case that `validate --report` adds to any suite.
pub(crate) static DEPOSIT_REPORT: CaseDefinition = CaseDefinition {
    id: "DepositReport",
    summary: "That ICANN would accept the registry's report, and that it agrees with its deposit",
    source: "draft-lozano-icann-registry-interfaces",
    includes: &[],
};
