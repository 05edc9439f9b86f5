//! Collects findings in bounded memory: all are counted, the first of each rule are kept.

use std::collections::BTreeMap;

use super::{Case, Coverage, Finding, Label, Rule, Severity};

/// The most bytes of any text in a finding. It is a safeguard, since checks clip foreign values.
const MAX_TEXT_SIZE: usize = 4096;

/// What a check knows of one finding. Its rule supplies code, severity and remedy.
#[derive(Debug, Clone)]
pub(crate) struct Detail(Box<Finding>);

impl Detail {
    pub fn new(message: impl Into<String>) -> Self {
        // The code and the severity are filled in by the case that reports the finding.
        Self(Box::new(Finding {
            code: String::new(),
            severity: Severity::Error,
            message: bounded(message.into()),
            file: None,
            line: None,
            row: None,
            field: None,
            object: None,
            help: None,
        }))
    }

    pub fn file(mut self, file: impl Into<String>) -> Self {
        self.0.file = Some(bounded(file.into()));
        self
    }

    pub fn line(mut self, line: u64) -> Self {
        self.0.line = Some(line);
        self
    }

    pub fn row(mut self, row: u64) -> Self {
        self.0.row = Some(row);
        self
    }

    pub fn field(mut self, field: impl Into<String>) -> Self {
        self.0.field = Some(bounded(field.into()));
        self
    }

    pub fn object(mut self, object: impl Into<Option<String>>) -> Self {
        self.0.object = object.into().map(bounded);
        self
    }

    /// A remedy that fits this finding better than its rule's.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    fn to_finding(&self, rule: &Rule, label: Label) -> Finding {
        let mut finding = Finding::clone(&self.0);
        finding.code = label.code.to_owned();
        finding.severity = label.severity;
        if finding.help.is_none() && !rule.remedy.is_empty() {
            finding.help = Some(rule.remedy.to_owned());
        }
        finding
    }
}

fn bounded(text: String) -> String {
    match text
        .char_indices()
        .find(|(index, _)| *index >= MAX_TEXT_SIZE)
    {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}

/// The findings of one run, in the order in which they were made.
///
/// Checks add to it by rule, and know nothing of cases. A suite then calls [`case`](Self::case)
/// for each of its cases, to pick out the findings that the case reports.
#[derive(Debug, Clone)]
pub(crate) struct Findings {
    /// How many findings of one rule are kept.
    keep: u64,
    kept: Vec<KeptFinding>,
    counts: Vec<RuleCount>,
}

#[derive(Debug, Clone)]
struct KeptFinding {
    rule: &'static Rule,
    detail: Detail,
}

/// How many findings a rule has had, kept or not.
#[derive(Debug, Clone)]
struct RuleCount {
    rule: &'static Rule,
    count: u64,
}

impl Findings {
    /// Keeps the first `keep` findings of each code, and always one, so that a failure shows.
    pub fn new(keep: u64) -> Self {
        Self {
            keep: keep.max(1),
            kept: Vec::new(),
            counts: Vec::new(),
        }
    }

    /// An empty collection with the same bound.
    pub fn fresh(&self) -> Self {
        Self::new(self.keep)
    }

    pub fn add(&mut self, rule: &'static Rule, detail: Detail) {
        self.add_with(rule, || detail);
    }

    /// Counts a finding, and words it only if it will be kept.
    pub fn add_with(&mut self, rule: &'static Rule, detail: impl FnOnce() -> Detail) {
        if self.count(rule, 1) <= self.keep {
            let detail = detail();
            self.kept.push(KeptFinding { rule, detail });
        }
    }

    /// Takes over the findings of a later step.
    pub fn append(&mut self, later: Self) {
        self.kept.extend(later.kept);
        for RuleCount { rule, count } in later.counts {
            self.count(rule, count);
        }
    }

    /// The rules that have found something.
    pub fn rules(&self) -> impl Iterator<Item = &'static Rule> {
        self.counts.iter().map(|counted| counted.rule)
    }

    /// Whether any finding's rule is one that `test` accepts.
    pub fn any(&self, test: impl Fn(&'static Rule) -> bool) -> bool {
        self.rules().any(test)
    }

    /// Whether one of `rules` has found an error.
    pub fn has_error(&self, rules: &[&'static Rule]) -> bool {
        self.any(|rule| rule.severity == Severity::Error && rules.contains(&rule))
    }

    /// Makes a case of the findings to which `label` gives a code and a severity.
    pub fn case(
        &self,
        id: &str,
        coverage: Coverage,
        label: impl Fn(&'static Rule) -> Option<Label>,
    ) -> Case {
        let mut counts: BTreeMap<String, u64> = BTreeMap::new();
        for RuleCount { rule, count } in &self.counts {
            if let Some(Label { code, .. }) = label(rule) {
                *counts.entry(code.to_owned()).or_default() += count;
            }
        }
        let mut findings = Vec::new();
        for KeptFinding { rule, detail } in &self.kept {
            if let Some(label) = label(rule) {
                findings.push(detail.to_finding(rule, label));
            }
        }
        findings.sort_by_key(|finding| finding.severity);
        self.keep_first_of_each_code(&mut findings);
        Case::new(id, coverage, findings, counts)
    }

    /// Several rules may share a code, and the bound is on the code.
    fn keep_first_of_each_code(&self, findings: &mut Vec<Finding>) {
        let mut seen: BTreeMap<String, u64> = BTreeMap::new();
        findings.retain(|finding| {
            let seen = seen.entry(finding.code.clone()).or_default();
            *seen += 1;
            *seen <= self.keep
        });
    }

    /// Adds to a rule's count, and returns the new count.
    fn count(&mut self, rule: &'static Rule, more: u64) -> u64 {
        if let Some(known) = self.counts.iter_mut().find(|known| known.rule == rule) {
            known.count += more;
            return known.count;
        }
        self.counts.push(RuleCount { rule, count: more });
        more
    }
}
