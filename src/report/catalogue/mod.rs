//! The catalogue: every rule with its code, severity, source and remedy.
//!
//! Several rules share a code where ICANN has one code for all of them.

use super::Severity;

/// One thing that is checked.
#[derive(Debug)]
pub(crate) struct Rule {
    pub code: &'static str,
    /// The severity unless a suite says otherwise.
    pub severity: Severity,
    /// What must hold.
    pub statement: &'static str,
    /// The clause that says so.
    pub source: &'static str,
    /// What to do; empty for a note that asks for nothing.
    pub remedy: &'static str,
}

impl PartialEq for Rule {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

/// Declares a family of rules, and a list of them for suites to claim.
macro_rules! rules {
    ($family:ident: $($name:ident = $code:ident, $severity:ident, $source:literal, $statement:literal, $remedy:literal;)+) => {
        $(pub(crate) static $name: $crate::report::catalogue::Rule = $crate::report::catalogue::Rule {
            code: stringify!($code),
            severity: $crate::report::Severity::$severity,
            statement: $statement,
            source: $source,
            remedy: $remedy,
        };)+
        pub(crate) static $family: &[&$crate::report::catalogue::Rule] = &[$(&$name),+];
    };
}

pub(crate) mod content;
pub(crate) mod envelope;
pub(crate) mod epp;
pub(crate) mod integrity;
pub(crate) mod names;
pub(crate) mod objects;
pub(crate) mod rst2;

/// Every family of rules on deposits.
pub(crate) static ESCROW: &[&&[&Rule]] = &[
    &names::NAMES,
    &names::REVISION,
    &envelope::SIGNATURES,
    &envelope::ALGORITHMS,
    &envelope::ENCRYPTION,
    &envelope::ARCHIVE,
    &content::PROFILE,
    &content::XML,
    &content::DEPOSIT,
    &content::CSV,
    &integrity::HEADER,
    &integrity::COUNTS,
    &integrity::POLICY,
    &integrity::CHAIN,
    &integrity::REPORT,
    &objects::UNIQUENESS,
    &objects::REFERENCES,
    &objects::VALUES,
    &rst2::RST2,
];
