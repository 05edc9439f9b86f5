//! Explains cases and codes from the catalogue, for the terminal and as the manual's reference.

use std::collections::BTreeMap;

use super::{Label, Rule, Severity};
use crate::support::words::{closest, list};

/// If more cases than this report a rule, their suites are named in their place.
const MAX_CASES_NAMED: usize = 6;

/// A test case as its suite describes it.
pub(crate) struct CaseInfo {
    pub suite: String,
    pub id: String,
    pub summary: String,
    pub source: String,
    pub rules: Vec<LabeledRule>,
}

/// A rule, with the code and the severity under which a case reports it.
pub(crate) struct LabeledRule {
    pub rule: &'static Rule,
    pub label: Label,
}

impl LabeledRule {
    /// A rule under its own code and severity.
    pub fn new(rule: &'static Rule) -> Self {
        Self {
            rule,
            label: rule.label(),
        }
    }
}

/// All cases, and the rules behind each code.
pub(crate) struct Reference<'a> {
    cases: &'a [CaseInfo],
    codes: BTreeMap<&'static str, Vec<Usage<'a>>>,
}

/// A rule under one code, and the cases that report it under that code.
struct Usage<'a> {
    rule: &'static Rule,
    reporters: Vec<Reporter<'a>>,
}

/// A case that reports a rule, and the severity that it gives to the findings.
struct Reporter<'a> {
    case: &'a CaseInfo,
    severity: Severity,
}

impl<'a> Reference<'a> {
    pub fn new(cases: &'a [CaseInfo]) -> Self {
        let mut codes: BTreeMap<&str, Vec<Usage>> = BTreeMap::new();
        for case in cases {
            for LabeledRule { rule, label } in &case.rules {
                let reporter = Reporter {
                    case,
                    severity: label.severity,
                };
                let usages = codes.entry(label.code).or_default();
                match usages.iter_mut().find(|usage| usage.rule == *rule) {
                    Some(usage) => usage.reporters.push(reporter),
                    None => usages.push(Usage {
                        rule,
                        reporters: vec![reporter],
                    }),
                }
            }
        }
        Self { cases, codes }
    }

    /// Every case and code, a line each.
    pub fn index(&self) -> String {
        let mut text = String::new();
        for cases in self.suites() {
            let width = cases.iter().map(|case| case.id.len()).max().unwrap_or(0);
            text += &format!("Cases of {}\n", cases[0].suite);
            for case in cases {
                text += &format!("  {:width$}  {}\n", case.id, case.summary);
            }
            text += "\n";
        }
        text += "Codes\n";
        for code in self.codes.keys() {
            text += &format!("  {code}\n");
        }
        text + "\nrdecheck explain ID gives the rule, its source and the remedy.\n"
    }

    /// Explains a case or a code. The error is the closest id, if one is close.
    pub fn explain(&self, id: &str) -> Result<String, Option<&str>> {
        let mut entries = Vec::new();
        for case in self.cases {
            if case.id.eq_ignore_ascii_case(id) {
                entries.push(explain_case(case));
            }
        }
        for (code, usages) in &self.codes {
            if code.eq_ignore_ascii_case(id) {
                entries.push(explain_code(code, usages));
            }
        }
        if entries.is_empty() {
            let case_ids = self.cases.iter().map(|case| case.id.as_str());
            return Err(closest(id, case_ids.chain(self.codes.keys().copied())));
        }
        Ok(entries.join("\n"))
    }

    /// The manual's reference page.
    pub fn markdown(&self) -> String {
        let mut page = "# Cases and codes\n\n".to_owned();
        page += "This page is the output of `rdecheck explain --markdown`. ";
        page += "`rdecheck explain ID` prints one entry.\n";
        for cases in self.suites() {
            page += &format!("\n## Cases of {}\n\n", cases[0].suite);
            page += "| Case | Checks | Source |\n|---|---|---|\n";
            for case in cases {
                let summary = escape_cell(&case.summary);
                let source = escape_cell(&case.source);
                page += &format!("| `{}` | {summary} | {source} |\n", case.id);
            }
        }
        page += "\n## Codes\n\n";
        page += "Where ICANN has one code for several rules, each rule has a row.\n\n";
        page += "| Code | Rule | Source | Remedy | Reported as |\n|---|---|---|---|---|\n";
        for (code, usages) in &self.codes {
            for usage in usages {
                let statement = escape_cell(usage.rule.statement);
                let source = escape_cell(usage.rule.source);
                let remedy = escape_cell(usage.rule.remedy);
                let places = usage.places();
                page += &format!("| `{code}` | {statement} | {source} | {remedy} | {places} |\n");
            }
        }
        page
    }

    /// The cases, a slice for each suite.
    fn suites(&self) -> impl Iterator<Item = &'a [CaseInfo]> {
        self.cases.chunk_by(|one, other| one.suite == other.suite)
    }
}

impl Usage<'_> {
    /// Such as `warning in IntegrityValues; error in rde-07`.
    fn places(&self) -> String {
        let mut phrases = Vec::new();
        for severity in [Severity::Error, Severity::Warning, Severity::Note] {
            let names = self.reporter_names(severity);
            if !names.is_empty() {
                phrases.push(format!("{} in {}", severity.as_str(), list(names, "and")));
            }
        }
        phrases.join("; ")
    }

    /// The cases, or the suites, that report the rule with this severity.
    fn reporter_names(&self, severity: Severity) -> Vec<&str> {
        let names_suites = self.reporters.len() > MAX_CASES_NAMED;
        let mut names: Vec<&str> = Vec::new();
        for reporter in &self.reporters {
            if reporter.severity == severity {
                let case = reporter.case;
                names.push(if names_suites { &case.suite } else { &case.id });
            }
        }
        names.dedup();
        names
    }
}

fn explain_case(case: &CaseInfo) -> String {
    let mut text = format!("{} (suite {})\n", case.id, case.suite);
    text += &format!("{}\nSource: {}\n", case.summary, case.source);
    for LabeledRule { rule, label } in &case.rules {
        text += &format!("\n  {} ({})\n", label.code, label.severity.as_str());
        text += &explain_rule(rule);
    }
    text
}

fn explain_code(code: &str, usages: &[Usage<'_>]) -> String {
    let mut text = format!("{code}\n");
    for usage in usages {
        text += "\n";
        text += &explain_rule(usage.rule);
        text += &format!("    Reported: {}\n", usage.places());
    }
    text
}

fn explain_rule(rule: &Rule) -> String {
    let mut text = format!("    Rule:     {}\n", rule.statement);
    text += &format!("    Source:   {}\n", rule.source);
    if !rule.remedy.is_empty() {
        text += &format!("    Remedy:   {}\n", rule.remedy);
    }
    text
}

/// Escapes what Markdown would take for markup in a table's cell.
fn escape_cell(text: &str) -> String {
    text.replace('|', "\\|")
        .replace('<', "\\<")
        .replace('*', "\\*")
}
