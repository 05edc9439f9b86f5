//! A command on a domain, host or contact, and the parts that all such commands have.

use super::lapse::Lapse;
use super::reply::{Outcome, Refusal, Reply, refuse, required};
use super::rules::Rules;
use crate::epp::protocol::{Node, ResultCode, is_host_name};

pub(super) struct Request<'a> {
    /// The registrar that is logged in.
    pub account: &'a str,
    /// The object's element, such as `domain:create`.
    pub object: &'a Node,
    pub extensions: &'a [Node],
    pub rules: Rules<'a>,
}

/// What a check says of one name or id.
pub(super) enum Availability {
    Available,
    Unavailable { reason: &'static str },
}

impl Availability {
    pub const IN_USE: Self = Self::Unavailable { reason: "In use" };
}

impl<'a> Request<'a> {
    /// The name of the domain or host, in lower case.
    pub fn name(&self) -> Result<String, Refusal> {
        parse_name(required(self.object.value("name"), "name")?)
    }

    /// The id of the contact.
    pub fn id(&self) -> Result<&'a str, Refusal> {
        required(self.object.value("id"), "id")
    }

    /// The elements called `local` inside one part of an update: `add`, `rem` or `chg`.
    pub fn parts(&self, part: &'a str, local: &'a str) -> impl Iterator<Item = &'a Node> + use<'a> {
        self.object.all(part).flat_map(move |part| part.all(local))
    }

    /// The extension's element for this command, such as `secDNS:create` for a create.
    pub fn extension(&self, namespace: &str) -> Option<&'a Node> {
        self.extensions
            .iter()
            .find(|extension| extension.is(namespace, &self.object.local))
    }

    /// What a check says of a name that `parse_name` refuses.
    pub fn invalid_name(&self, refusal: Refusal) -> Result<Availability, Refusal> {
        if self.rules.has(Lapse::PolicyErrorForSyntax) {
            return Err(refusal);
        }
        Ok(Availability::Unavailable {
            reason: "Invalid name",
        })
    }

    /// Answers a check. `key` is the element that names an object: `name` or `id`.
    pub fn answer_check(
        &self,
        key: &str,
        availability: impl Fn(&str) -> Result<Availability, Refusal>,
    ) -> Outcome {
        let element = |local: &str| Node::named(&self.object.namespace, local);
        let mut data = element("chkData");
        for asked in self.object.all(key) {
            let object = element(key).text(&asked.text);
            let result = match availability(&asked.text)? {
                Availability::Available => element("cd").with(object.attribute("avail", 1)),
                Availability::Unavailable { reason } => element("cd")
                    .with(object.attribute("avail", 0))
                    .leaf("reason", reason),
            };
            data.children.push(result);
        }
        Ok(Reply::data(data))
    }
}

/// Checks the name of a domain or a host, and returns it in lower case.
pub(super) fn parse_name(text: &str) -> Result<String, Refusal> {
    if !is_host_name(text) {
        let reason = format!("{text} is not a name of letters, digits and hyphens");
        return Err(refuse(ResultCode::VALUE_SYNTAX_ERROR, reason));
    }
    Ok(text.to_ascii_lowercase())
}
