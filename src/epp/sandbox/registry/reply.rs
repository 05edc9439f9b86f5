//! What the registry answers, and the response that says it (RFC 5730 §2.6, §3).

use chrono::{DateTime, SecondsFormat, Utc};

use crate::epp::config::Policy;
use crate::epp::protocol::Node;

pub type Outcome = Result<Reply, Refusal>;

pub struct Reply {
    pub code: u16,
    pub queue: Option<Node>,
    pub data: Option<Node>,
    pub extensions: Vec<Node>,
}

pub struct Refusal {
    pub code: u16,
    reason: String,
}

const MESSAGES: [(u16, &str); 28] = [
    (1000, "Command completed successfully"),
    (1001, "Command completed successfully; action pending"),
    (1300, "Command completed successfully; no messages"),
    (1301, "Command completed successfully; ack to dequeue"),
    (1500, "Command completed successfully; ending session"),
    (2000, "Unknown command"),
    (2001, "Command syntax error"),
    (2002, "Command use error"),
    (2003, "Required parameter missing"),
    (2004, "Parameter value range error"),
    (2005, "Parameter value syntax error"),
    (2101, "Unimplemented command"),
    (2102, "Unimplemented option"),
    (2103, "Unimplemented extension"),
    (2106, "Object is not eligible for transfer"),
    (2200, "Authentication error"),
    (2201, "Authorization error"),
    (2202, "Invalid authorization information"),
    (2300, "Object pending transfer"),
    (2301, "Object not pending transfer"),
    (2302, "Object exists"),
    (2303, "Object does not exist"),
    (2304, "Object status prohibits operation"),
    (2305, "Object association prohibits operation"),
    (2306, "Parameter value policy error"),
    (2307, "Unimplemented object service"),
    (2500, "Command failed; server closing connection"),
    (2501, "Authentication error; server closing connection"),
];

impl Reply {
    pub fn code(code: u16) -> Self {
        Self {
            code,
            queue: None,
            data: None,
            extensions: Vec::new(),
        }
    }

    pub fn data(data: Node) -> Self {
        Self {
            data: Some(data),
            ..Self::code(1000)
        }
    }
}

pub fn refuse(code: u16, reason: impl Into<String>) -> Refusal {
    Refusal {
        code,
        reason: reason.into(),
    }
}

/// Refuses unless a rule holds.
pub fn ensure(holds: bool, code: u16, reason: impl Into<String>) -> Result<(), Refusal> {
    if holds {
        Ok(())
    } else {
        Err(refuse(code, reason))
    }
}

pub fn required<T>(value: Option<T>, name: &str) -> Result<T, Refusal> {
    value.ok_or_else(|| refuse(2003, format!("{name} is missing")))
}

pub fn stamp(moment: DateTime<Utc>) -> String {
    moment.to_rfc3339_opts(SecondsFormat::Millis, true)
}

pub fn respond(outcome: Outcome, policy: &Policy, client_id: Option<&str>, serial: u64) -> Node {
    let (reply, reason) = outcome.map_or_else(
        |refusal| (Reply::code(refusal.code), Some(refusal.reason)),
        |reply| (reply, None),
    );
    let message = MESSAGES
        .iter()
        .find(|(code, _)| *code == reply.code)
        .map_or("Command failed", |(_, message)| message);
    let detail = reason.map(|reason| match &policy.error_namespace {
        Some(namespace) => Node::new("value").with(
            Node::named(namespace, "xcp").text(format!("{}:{message} ({reason})", reply.code)),
        ),
        None => Node::new("extValue")
            .with(Node::new("value").with(Node::new("undef")))
            .leaf("reason", reason),
    });
    let result = Node::new("result")
        .attribute("code", reply.code)
        .leaf("msg", message)
        .with_all(detail);
    // An id that the schema does not allow would make the response invalid too.
    let ids = Node::new("trID").leaves(
        "clTRID",
        client_id.filter(|id| (3..=64).contains(&id.chars().count())),
    );
    (Node::new("response").with(result).with_all(reply.queue))
        .with_all(Node::new("resData").with_all(reply.data).unless_empty())
        .with_all(
            Node::new("extension")
                .with_all(reply.extensions)
                .unless_empty(),
        )
        .with(ids.leaf("svTRID", format!("sandbox-{serial}")))
}
