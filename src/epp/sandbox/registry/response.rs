//! Writes the outcome of a command as a `<response>` (RFC 5730 §2.6).

use std::ops::RangeInclusive;

use super::reply::{Outcome, Reply};
use crate::epp::config::Policy;
use crate::epp::protocol::{Node, ResultCode};

/// The lengths that the schema allows for a transaction id.
const TRANSACTION_ID_LENGTH: RangeInclusive<usize> = 3..=64;

/// `client_id` is the command's `clTRID`, and `serial` numbers the `svTRID`.
pub fn respond(outcome: Outcome, policy: &Policy, client_id: Option<&str>, serial: u64) -> Node {
    let mut explanation = None;
    let reply = match outcome {
        Ok(reply) => reply,
        Err(refusal) => {
            explanation = Some(explain(refusal.code, &refusal.reason, policy));
            Reply::code(refusal.code)
        }
    };
    let result = Node::new("result")
        .attribute("code", reply.code)
        .leaf("msg", message(reply.code))
        .with_all(explanation);
    // An id that the schema does not allow would make the response invalid too.
    let client_id = client_id.filter(|id| TRANSACTION_ID_LENGTH.contains(&id.chars().count()));
    let transaction_ids = Node::new("trID")
        .leaves("clTRID", client_id)
        .leaf("svTRID", format!("sandbox-{serial}"));
    let data = Node::new("resData").with_all(reply.data);
    let extensions = Node::new("extension").with_all(reply.extensions);
    Node::new("response")
        .with(result)
        .with_all(reply.queue)
        .with_all(data.unless_empty())
        .with_all(extensions.unless_empty())
        .with(transaction_ids)
}

/// The element of a result that carries the reason for a refusal.
fn explain(code: ResultCode, reason: &str, policy: &Policy) -> Node {
    match &policy.error_namespace {
        Some(namespace) => {
            let text = format!("{code}:{} ({reason})", message(code));
            Node::new("value").with(Node::named(namespace, "xcp").text(text))
        }
        None => Node::new("extValue")
            .with(Node::new("value").with(Node::new("undef")))
            .leaf("reason", reason),
    }
}

/// The text that RFC 5730 §3 has for each code. A fault can ask for a code that it lacks.
fn message(code: ResultCode) -> &'static str {
    match code {
        ResultCode::SUCCESS => "Command completed successfully",
        ResultCode::PENDING => "Command completed successfully; action pending",
        ResultCode::NO_MESSAGES => "Command completed successfully; no messages",
        ResultCode::MESSAGE_WAITING => "Command completed successfully; ack to dequeue",
        ResultCode::SESSION_ENDED => "Command completed successfully; ending session",
        ResultCode::UNKNOWN_COMMAND => "Unknown command",
        ResultCode::SYNTAX_ERROR => "Command syntax error",
        ResultCode::USE_ERROR => "Command use error",
        ResultCode::PARAMETER_MISSING => "Required parameter missing",
        ResultCode::VALUE_RANGE_ERROR => "Parameter value range error",
        ResultCode::VALUE_SYNTAX_ERROR => "Parameter value syntax error",
        ResultCode::UNIMPLEMENTED_VERSION => "Unimplemented protocol version",
        ResultCode::UNIMPLEMENTED_COMMAND => "Unimplemented command",
        ResultCode::UNIMPLEMENTED_OPTION => "Unimplemented option",
        ResultCode::UNIMPLEMENTED_EXTENSION => "Unimplemented extension",
        ResultCode::BILLING_FAILURE => "Billing failure",
        ResultCode::NOT_RENEWABLE => "Object is not eligible for renewal",
        ResultCode::NOT_TRANSFERABLE => "Object is not eligible for transfer",
        ResultCode::AUTHENTICATION_ERROR => "Authentication error",
        ResultCode::AUTHORIZATION_ERROR => "Authorization error",
        ResultCode::INVALID_AUTH_INFO => "Invalid authorization information",
        ResultCode::PENDING_TRANSFER => "Object pending transfer",
        ResultCode::NOT_PENDING_TRANSFER => "Object not pending transfer",
        ResultCode::OBJECT_EXISTS => "Object exists",
        ResultCode::OBJECT_DOES_NOT_EXIST => "Object does not exist",
        ResultCode::STATUS_PROHIBITS => "Object status prohibits operation",
        ResultCode::ASSOCIATION_PROHIBITS => "Object association prohibits operation",
        ResultCode::POLICY_ERROR => "Parameter value policy error",
        ResultCode::UNIMPLEMENTED_OBJECT => "Unimplemented object service",
        ResultCode::DATA_POLICY_VIOLATION => "Data management policy violation",
        ResultCode::FAILED_AND_CLOSING => "Command failed; server closing connection",
        ResultCode::AUTHENTICATION_ERROR_AND_CLOSING => {
            "Authentication error; server closing connection"
        }
        ResultCode::SESSION_LIMIT_EXCEEDED => "Session limit exceeded; server closing connection",
        _ if code.is_success() => message(ResultCode::SUCCESS),
        _ => "Command failed",
    }
}
