//! Rules and the cases that report them. Each rule is defined beside the code that checks it.

use super::Severity;

/// One thing that is checked.
///
/// Several rules share a code where ICANN has one code for all of them. So a rule is a `static`,
/// and two rules are equal only if they are the same one.
#[derive(Debug)]
pub(crate) struct Rule {
    pub code: &'static str,
    /// The severity, unless `cases` gives another.
    pub severity: Severity,
    /// What must hold.
    pub statement: &'static str,
    /// The clause that says so.
    pub source: &'static str,
    /// What to do. It is empty for a note that asks for nothing.
    pub remedy: &'static str,
    /// The cases on deposits that report it. An EPP case reports whatever its steps raise.
    pub cases: &'static [Reported],
}

/// How a case reports a rule's findings.
#[derive(Debug)]
pub(crate) enum Reported {
    /// With the rule's own code and severity.
    In(&'static CaseDefinition),
    /// As errors, although the rule's own severity is milder.
    ErrorIn(&'static CaseDefinition),
    /// As errors, under the code that the case's document has for them.
    ErrorAs(&'static CaseDefinition, &'static str),
    /// As warnings, because the case's document has no such rule. They are left out if another
    /// case of the run shows them.
    WarningIn(&'static CaseDefinition),
}

/// A test case on deposits.
#[derive(Debug)]
pub(crate) struct CaseDefinition {
    pub id: &'static str,
    pub summary: &'static str,
    pub source: &'static str,
    /// The cases whose rules it reports too.
    pub includes: &'static [&'static CaseDefinition],
}

/// The code and the severity that a case gives to a finding.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Label {
    pub code: &'static str,
    pub severity: Severity,
}

impl Rule {
    /// Its own code and severity.
    pub fn label(&self) -> Label {
        Label {
            code: self.code,
            severity: self.severity,
        }
    }

    /// How `case` reports this rule, if it does.
    pub fn reported_in(&self, case: &CaseDefinition) -> Option<&Reported> {
        let is_meant = |named: &CaseDefinition| named == case || case.includes.contains(&named);
        self.cases.iter().find(|reported| is_meant(reported.case()))
    }
}

impl Reported {
    pub fn case(&self) -> &'static CaseDefinition {
        match self {
            Self::In(case)
            | Self::ErrorIn(case)
            | Self::ErrorAs(case, _)
            | Self::WarningIn(case) => case,
        }
    }

    pub fn label(&self, rule: &Rule) -> Label {
        let code = match self {
            Self::ErrorAs(_, code) => code,
            _ => rule.code,
        };
        let severity = match self {
            Self::In(_) => rule.severity,
            Self::ErrorIn(_) | Self::ErrorAs(..) => Severity::Error,
            Self::WarningIn(_) => Severity::Warning,
        };
        Label { code, severity }
    }
}

impl PartialEq for Rule {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl PartialEq for CaseDefinition {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}
