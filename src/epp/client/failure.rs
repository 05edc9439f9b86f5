//! Why a step did not go as its case demands.

use crate::report::{Detail, Difference, Findings, Rule};

#[derive(Debug, Clone)]
pub(crate) struct Failure {
    pub rule: &'static Rule,
    pub message: String,
    /// The field of a frame that differs.
    pub field: Option<String>,
    /// A remedy that fits better than the rule's.
    pub help: Option<&'static str>,
    /// Its kind, if it names no field and its message holds a value.
    pub kind: Option<&'static str>,
    /// What a client was to send, beside what it sent.
    pub differences: Box<[Difference]>,
    /// Further facts, which would make the message too long to read.
    pub particulars: Box<[String]>,
}

impl Failure {
    pub fn new(rule: &'static Rule, message: impl Into<String>) -> Self {
        Self {
            rule,
            message: message.into(),
            field: None,
            help: None,
            kind: None,
            differences: Box::default(),
            particulars: Box::default(),
        }
    }

    pub fn field(self, field: &str) -> Self {
        Self {
            field: Some(field.to_owned()),
            ..self
        }
    }

    pub fn help(self, help: &'static str) -> Self {
        Self {
            help: Some(help),
            ..self
        }
    }

    pub fn of_kind(self, kind: &'static str) -> Self {
        Self {
            kind: Some(kind),
            ..self
        }
    }

    /// Adds it to the findings. `step` describes the step that it happened in.
    pub fn report(self, step: &str, findings: &mut Findings) {
        let mut detail = Detail::new(&self.message)
            .object(step.to_owned())
            .differences(self.differences.into_vec())
            .particulars(self.particulars.into_vec());
        if let Some(field) = &self.field {
            detail = detail.field(field);
        }
        if let Some(help) = self.help {
            detail = detail.help(help);
        }
        let kind = self.kind.or(self.field.as_deref()).unwrap_or(&self.message);
        findings.add_of_kind(self.rule, (kind, self.help), || detail);
    }
}
