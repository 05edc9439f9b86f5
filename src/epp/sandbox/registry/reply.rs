//! What the registry makes of a command: a reply with its data, or a refusal with its reason.

use chrono::{DateTime, SecondsFormat, Utc};

use crate::epp::protocol::{Node, ResultCode};

pub type Outcome = Result<Reply, Refusal>;

pub struct Reply {
    pub code: ResultCode,
    /// The `msgQ` element.
    pub queue: Option<Node>,
    /// The content of `resData`.
    pub data: Option<Node>,
    pub extensions: Vec<Node>,
}

pub struct Refusal {
    pub code: ResultCode,
    pub(super) reason: String,
}

impl Reply {
    /// A reply that has only a result code.
    pub fn code(code: ResultCode) -> Self {
        Self {
            code,
            queue: None,
            data: None,
            extensions: Vec::new(),
        }
    }

    pub fn success() -> Self {
        Self::code(ResultCode::SUCCESS)
    }

    /// A success with data.
    pub fn data(data: Node) -> Self {
        Self {
            data: Some(data),
            ..Self::success()
        }
    }
}

pub fn refuse(code: ResultCode, reason: impl Into<String>) -> Refusal {
    Refusal {
        code,
        reason: reason.into(),
    }
}

/// Refuses a command that lacks a value. `name` is what the reason calls the value.
pub fn required<T>(value: Option<T>, name: &str) -> Result<T, Refusal> {
    value.ok_or_else(|| missing(name))
}

pub fn missing(name: &str) -> Refusal {
    refuse(ResultCode::PARAMETER_MISSING, format!("{name} is missing"))
}

/// Refuses a value that is well-formed, but against the registry's rules.
pub fn against_policy(reason: impl Into<String>) -> Refusal {
    refuse(ResultCode::POLICY_ERROR, reason)
}

/// Writes a time as all of the registry's services show it.
pub fn timestamp(time: DateTime<Utc>) -> String {
    time.to_rfc3339_opts(SecondsFormat::Millis, true)
}
