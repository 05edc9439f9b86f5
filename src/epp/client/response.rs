//! Checks the parts that the RFCs demand of a response: its results, and its `resData`.

use super::Failure;
use crate::epp::protocol::message::Response;
use crate::epp::protocol::{Node, commands, wire_name};
use crate::report::{Rule, Severity};
use crate::support::words::{clip, list, quote};

pub(super) static RULES: &[&Rule] = &[&SURPLUS_RESULT, &RESULT_DATA];

pub(super) static SURPLUS_RESULT: Rule = Rule {
    code: "EPP_SURPLUS_RESULT",
    severity: Severity::Error,
    statement: "A successful response has only one result element.",
    source: "RFC 5730 §2.6",
    remedy: "Send a single result for a success. For a failure, send only error codes.",
    cases: &[],
};

static RESULT_DATA: Rule = Rule {
    code: "EPP_RESULT_DATA_MISSING",
    severity: Severity::Error,
    statement: "The response to a successful create, renew, transfer or info has creData, renData, trnData or infData for the command's object.",
    source: "RFC 5731 to 5733 §3",
    remedy: "Return that element in resData, also with the result code 1001.",
    cases: &[],
};

pub(super) fn check_results(response: &Response) -> Result<(), Failure> {
    if !response.has_surplus_result() {
        return Ok(());
    }
    let codes = list(response.codes(), "and");
    let message = format!(
        "the response has the results {}, but a success must be the only <result>",
        clip(&codes)
    );
    Err(Failure::new(&SURPLUS_RESULT, message))
}

/// The element that a success must hold, and the object that it must describe.
#[derive(Clone)]
pub(crate) struct ResultData {
    pub namespace: String,
    /// Such as `creData`.
    element: &'static str,
    /// The child that identifies the object: `name` or `id`.
    key: String,
    /// The name or id that the command has.
    pub object: String,
}

impl ResultData {
    /// `None` for a command that is answered without data on one object.
    pub fn due_for(command: &Node) -> Option<Self> {
        let (verb, object) = commands::verb(command)?;
        let element = match &*verb.local {
            "create" => "creData",
            "renew" => "renData",
            "transfer" => "trnData",
            "info" => "infData",
            _ => return None,
        };
        let object = object?;
        let key = object.at("name").or(object.at("id"))?;
        Some(Self {
            namespace: object.namespace.clone(),
            element,
            key: key.local.clone(),
            object: key.text.clone(),
        })
    }

    /// A refusal needs no data. A pending action does (RFC 5731 §3.3).
    pub fn check(&self, response: &Response) -> Result<(), Failure> {
        if !response.is_success() {
            return Ok(());
        }
        let Self { element, key, .. } = self;
        let failure = |message: String| Err(Failure::new(&RESULT_DATA, message));
        let due: Vec<&Node> = response
            .result_data()
            .filter(|data| data.is(&self.namespace, element))
            .collect();
        if due.is_empty() {
            return failure(match response.result_data().next() {
                None => format!("the response has no resData with <{element}>"),
                Some(other) => format!(
                    "resData has <{}> of {}, not <{element}> of {}",
                    clip(&other.local),
                    clip(&other.namespace),
                    self.namespace
                ),
            });
        }
        for data in due {
            match data.value(key) {
                Some(object) if self.is_about(object) => {}
                Some(other) => {
                    return failure(format!(
                        "<{element}> is about {}, not {}",
                        quote(other),
                        quote(&self.object)
                    ));
                }
                None => return failure(format!("<{element}> has no <{key}>")),
            }
        }
        Ok(())
    }

    /// Some registries change the case of a contact's id, so ids compare without regard to it.
    fn is_about(&self, object: &str) -> bool {
        match &*self.key {
            "name" => wire_name(object) == wire_name(&self.object),
            _ => object.to_lowercase() == self.object.to_lowercase(),
        }
    }
}
