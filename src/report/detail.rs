//! Builds one finding: its message, and whatever is known of its place.

use std::hash::Hash;

use super::{Difference, Finding, Label, Rule, Severity};
use crate::support::excerpt::Excerpt;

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
            column: None,
            excerpt: None,
            kind: 0,
            inherited_from: None,
            marked_excerpt: None,
            differences: Vec::new(),
            particulars: Vec::new(),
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

    /// The place in the line, counted in characters from 1.
    pub fn column(mut self, column: u64) -> Self {
        self.0.column = Some(column);
        self
    }

    /// The source around the fault.
    pub fn excerpt(mut self, excerpt: Excerpt) -> Self {
        self.0.excerpt = Some(excerpt.text().to_owned());
        self.0.marked_excerpt = Some(excerpt);
        self
    }

    /// Says that an earlier deposit of the chain, the one with this subject, first had the fault.
    pub fn inherited_from(mut self, subject: impl Into<String>) -> Self {
        self.0.inherited_from = Some(subject.into());
        self
    }

    /// What was expected and what was sent, field by field, to be shown as a table.
    pub fn differences(mut self, differences: Vec<Difference>) -> Self {
        self.0.differences = differences;
        self
    }

    /// Adds further facts to the end of the message. The text and the HTML page list them below
    /// it instead.
    pub fn particulars(mut self, particulars: Vec<String>) -> Self {
        self.0.particulars = particulars.into_iter().map(bounded).collect();
        let ending = self.0.ending();
        self.0.message += &ending;
        self
    }

    /// What tells it from the rule's other findings, if its check names no kind.
    pub(super) fn wording(&self) -> impl Hash {
        (&self.0.message, &self.0.field)
    }

    pub(super) fn to_finding(&self, rule: &Rule, label: Label) -> Finding {
        let mut finding = Finding::clone(&self.0);
        finding.code = label.code.to_owned();
        finding.severity = label.severity;
        if finding.help.is_none() && !rule.remedy.is_empty() {
            finding.help = Some(rule.remedy.to_owned());
        }
        finding
    }
}

impl Finding {
    /// The message without its particulars.
    pub(super) fn headline(&self) -> &str {
        self.message
            .strip_suffix(&self.ending())
            .unwrap_or(&self.message)
    }

    /// The particulars, as the message has them.
    fn ending(&self) -> String {
        let mut ending = String::new();
        for particular in &self.particulars {
            ending += "; ";
            ending += particular;
        }
        ending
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
