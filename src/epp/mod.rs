//! EPP's test cases: a client that runs them, a registry to rehearse on, and an examiner.
//!
//! Each folder uses only those before it in this order: `protocol`, `client`, `probe`, `config`,
//! `plan`, `suites`, `sandbox`, `examiner`.

pub(crate) mod client;
pub(crate) mod config;
pub(crate) mod examiner;
pub(crate) mod plan;
mod probe;
mod protocol;
pub(crate) mod sandbox;
pub(crate) mod suites;

use crate::report::reference::CaseInfo;
use suites::Suite;

/// The cases of all built-in suites, each with the rules that it can raise.
pub(crate) fn describe_cases() -> Vec<CaseInfo> {
    Suite::built_in()
        .flat_map(|suite| suite.cases(examiner::RULES))
        .collect()
}
