//! Judges a response's result code, and advises on a refusal.

use super::Failure;
use crate::epp::protocol::ResultCode;
use crate::epp::protocol::mask::Redactor;
use crate::epp::protocol::message::Response;
use crate::report::{Rule, Severity};
use crate::support::words::{clip, list};

pub(super) static RULES: &[&Rule] = &[&COMMAND_FAILED, &COMMAND_SUCCEEDED, &OTHER_RESULT];

static COMMAND_FAILED: Rule = Rule {
    code: "EPP_UNEXPECTED_COMMAND_FAILURE",
    severity: Severity::Error,
    statement: "A command that should succeed ends with a result code that the case allows.",
    source: "The case's own section",
    remedy: "Read the server's reason, and check the case's inputs.",
    cases: &[],
};

static COMMAND_SUCCEEDED: Rule = Rule {
    code: "EPP_UNEXPECTED_COMMAND_SUCCESS",
    severity: Severity::Error,
    statement: "The server refuses a command that the case expects it to refuse.",
    source: "The case's own section",
    remedy: "Check that the registry has the objects and the policy that the case assumes.",
    cases: &[],
};

static OTHER_RESULT: Rule = Rule {
    code: "EPP_UNEXPECTED_RESULT_CODE",
    severity: Severity::Error,
    statement: "The result code is exactly the one that the case expects.",
    source: "The case's own section",
    remedy: "Answer with the result code that the test document gives.",
    cases: &[],
};

/// Fails unless the response has one of the `expected` codes.
pub(super) fn check(
    response: &Response,
    expected: &[ResultCode],
    redactor: &Redactor,
) -> Result<(), Failure> {
    if expected.contains(&response.code) {
        return Ok(());
    }
    let message = format!(
        "expected {}, got {}: {}",
        list(expected, "or"),
        list(response.codes(), "and"),
        clip(&redactor.scrub(&response.reason()))
    );
    let may_succeed = expected.iter().any(|code| code.is_success());
    if may_succeed == response.is_success() {
        Err(Failure::new(&OTHER_RESULT, message))
    } else if may_succeed {
        Err(Failure {
            help: remedy_for_refusal(response.code),
            ..Failure::new(&COMMAND_FAILED, message)
        })
    } else {
        Err(Failure::new(&COMMAND_SUCCEEDED, message))
    }
}

/// What to do about a command that was refused with one of the codes of RFC 5730 §3.
fn remedy_for_refusal(code: ResultCode) -> Option<&'static str> {
    Some(match code {
        ResultCode::UNKNOWN_COMMAND | ResultCode::UNIMPLEMENTED_COMMAND => {
            "The server does not implement this command. Check that this is the right server, and that it supports the command for this type of object."
        }
        ResultCode::SYNTAX_ERROR => {
            "The server could not parse the command. Check its URIs, schema locations and extensions; --dry-run prints the frames."
        }
        ResultCode::USE_ERROR => {
            "The server says that the command is out of sequence. Check that the session is still logged in, and that the login named every URI that the command uses."
        }
        ResultCode::PARAMETER_MISSING => {
            "The registry wants a value that the command lacks, such as a contact or an extension. Add it to the case's inputs."
        }
        ResultCode::VALUE_RANGE_ERROR => {
            "A value is outside the registry's range. Check the period, the dates and the numbers in the case's inputs."
        }
        ResultCode::VALUE_SYNTAX_ERROR => {
            "A value has a format that the registry does not accept. Check the format of the case's inputs."
        }
        ResultCode::UNIMPLEMENTED_VERSION => "The server must accept EPP version 1.0.",
        ResultCode::UNIMPLEMENTED_OPTION => {
            "The server does not support an option that the command uses. Check the language, and whether the server has host objects or host attributes."
        }
        ResultCode::UNIMPLEMENTED_EXTENSION => {
            "The server does not accept an extension. Check its URI against the greeting, and that the login names it."
        }
        ResultCode::BILLING_FAILURE => {
            "The registrar's account cannot pay for the command. Add credit to it."
        }
        ResultCode::NOT_RENEWABLE => {
            "The domain cannot be renewed at present. Choose one that can."
        }
        ResultCode::NOT_TRANSFERABLE => {
            "The object cannot be transferred at present. Choose one that another registrar sponsors, and that is no longer locked after its creation or last transfer."
        }
        ResultCode::AUTHENTICATION_ERROR | ResultCode::AUTHENTICATION_ERROR_AND_CLOSING => {
            "Check the id and the password, and that the client's certificate and address belong to this account."
        }
        ResultCode::AUTHORIZATION_ERROR => {
            "This registrar is not authorized. Check who sponsors the object, and the account's rights."
        }
        ResultCode::INVALID_AUTH_INFO => {
            "The object's password is wrong. Check the authInfo in the case's inputs. If it is a contact's password, check the ROID too."
        }
        ResultCode::PENDING_TRANSFER => {
            "A transfer is pending already, perhaps from an earlier run. Cancel it, or choose another object."
        }
        ResultCode::NOT_PENDING_TRANSFER => {
            "No transfer is pending. Have another registrar request one first."
        }
        ResultCode::OBJECT_EXISTS => {
            "The object exists already, perhaps from an earlier run. Use new names and ids for each run."
        }
        ResultCode::OBJECT_DOES_NOT_EXIST => {
            "The object, or one that the command refers to, does not exist. Create it first; an earlier run may have deleted it."
        }
        ResultCode::STATUS_PROHIBITS => {
            "A status of the object forbids the command. Remove the status, or choose another object."
        }
        ResultCode::ASSOCIATION_PROHIBITS => {
            "Another object depends on this one. Remove the link, or choose an object that is not in use."
        }
        ResultCode::POLICY_ERROR => {
            "A value violates the registry's policy. Check the case's inputs against that policy, and check what earlier runs have changed."
        }
        ResultCode::UNIMPLEMENTED_OBJECT => {
            "The server does not offer this type of object. Check the object URIs against the greeting. If the server has no host objects, leave EppNsHostUri out."
        }
        ResultCode::DATA_POLICY_VIOLATION => {
            "The command breaks the registry's policy on data management. Check the contact data and its disclosure against that policy."
        }
        ResultCode::COMMAND_FAILED | ResultCode::FAILED_AND_CLOSING => {
            "The server had an internal error. Search its log for the command's clTRID, which is in the transcript."
        }
        ResultCode::SESSION_LIMIT_EXCEEDED => {
            "The account has too many open sessions. Close the others, or raise the limit."
        }
        _ => return None,
    })
}
