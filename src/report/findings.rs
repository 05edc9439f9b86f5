//! Collects findings in bounded memory: all are counted, the first of each rule are kept.

use std::collections::BTreeMap;

use super::{Case, Coverage, Finding, Label, Rule, Severity};

/// The most bytes of any text in a finding, should its check not have clipped a foreign value.
const LONGEST_TEXT: usize = 4096;

/// What a check knows of one finding. Its rule supplies code, severity and remedy.
#[derive(Debug, Clone)]
pub(crate) struct Detail(Box<Finding>);

impl Detail {
    pub fn new(message: impl Into<String>) -> Self {
        let (code, severity, message) = (String::new(), Severity::Error, bounded(message.into()));
        Self(Box::new(Finding {
            code,
            severity,
            message,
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
}

fn bounded(text: String) -> String {
    match text
        .char_indices()
        .find(|(index, _)| *index >= LONGEST_TEXT)
    {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}

/// The findings of one run, in the order in which they were made.
#[derive(Debug, Clone)]
pub(crate) struct Findings {
    keep: u64,
    kept: Vec<(&'static Rule, Detail)>,
    counts: Vec<(&'static Rule, u64)>,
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
            self.kept.push((rule, detail()));
        }
    }

    /// Takes over the findings of a later step.
    pub fn append(&mut self, later: Self) {
        self.kept.extend(later.kept);
        for (rule, count) in later.counts {
            self.count(rule, count);
        }
    }

    /// The rules that have found something.
    pub fn rules(&self) -> impl Iterator<Item = &'static Rule> {
        self.counts.iter().map(|(rule, _)| *rule)
    }

    /// Whether any finding's rule is one that `test` accepts.
    pub fn any(&self, test: impl Fn(&'static Rule) -> bool) -> bool {
        self.counts.iter().any(|(rule, _)| test(rule))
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
        for (rule, count) in &self.counts {
            if let Some(Label { code, .. }) = label(rule) {
                *counts.entry(code.to_owned()).or_default() += count;
            }
        }
        let mut findings: Vec<Finding> = (self.kept.iter())
            .filter_map(|(rule, detail)| {
                let Label { code, severity } = label(rule)?;
                let help = (!rule.remedy.is_empty()).then(|| rule.remedy.to_owned());
                Some(Finding {
                    code: code.to_owned(),
                    severity,
                    help: detail.0.help.clone().or(help),
                    ..*detail.0.clone()
                })
            })
            .collect();
        findings.sort_by_key(|finding| finding.severity);
        // Several rules may share a code, and the bound is on the code.
        let mut seen: BTreeMap<String, u64> = BTreeMap::new();
        findings.retain(|finding| {
            let seen = seen.entry(finding.code.clone()).or_default();
            *seen += 1;
            *seen <= self.keep
        });
        Case::new(id, coverage, findings, counts)
    }

    fn count(&mut self, rule: &'static Rule, more: u64) -> u64 {
        let index = self
            .counts
            .iter()
            .position(|(known, _)| *known == rule)
            .unwrap_or_else(|| {
                self.counts.push((rule, 0));
                self.counts.len() - 1
            });
        self.counts[index].1 += more;
        self.counts[index].1
    }
}
