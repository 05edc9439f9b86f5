//! Why a step did not go as its case demands.

use crate::report::catalogue::Rule;

#[derive(Debug, Clone)]
pub(crate) struct Failure {
    pub rule: &'static Rule,
    pub message: String,
    /// The field of a frame that differs.
    pub field: Option<String>,
}

impl Failure {
    pub fn new(rule: &'static Rule, message: impl Into<String>) -> Self {
        Self {
            rule,
            message: message.into(),
            field: None,
        }
    }

    pub fn field(self, field: &str) -> Self {
        Self {
            field: Some(field.to_owned()),
            ..self
        }
    }

    /// The finding, with the words for the step that it happened in.
    pub fn report(self, step: &str, findings: &mut crate::report::Findings) {
        let detail = crate::report::Detail::new(self.message).object(step.to_owned());
        findings.add(
            self.rule,
            self.field
                .into_iter()
                .fold(detail, crate::report::Detail::field),
        );
    }
}
