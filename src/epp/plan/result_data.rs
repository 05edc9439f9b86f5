//! The `resData` that RFC 5731 to 5733 demand in the response to a command.

use crate::epp::client::Failure;
use crate::epp::client::rules::RESULT_DATA;
use crate::epp::protocol::message::Response;
use crate::epp::protocol::{Node, commands, wire_name};
use crate::support::words::{clip, quote};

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
        let found: Vec<&Node> = response
            .node
            .all("resData")
            .flat_map(|data| &data.children)
            .collect();
        let due: Vec<&&Node> = found
            .iter()
            .filter(|data| data.is(&self.namespace, element))
            .collect();
        if due.is_empty() {
            return failure(match found.first() {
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
