//! The greeting, with the services that the sandbox offers (RFC 5730 §2.4).

use chrono::Utc;

use super::answer::Answer;
use super::{Role, Server, next_serial};
use crate::epp::config::Policy;
use crate::epp::protocol::Node;
use crate::epp::sandbox::registry::{Reply, respond, timestamp};
use crate::epp::sandbox::state::{Fault, ResponseFault};

impl Server {
    pub(super) fn greeting(&self) -> Answer {
        let policy = self.state.policy();
        let fault = self.state.response_fault("greeting");
        if let Some(ResponseFault::Code(code)) = fault {
            let response = respond(Ok(Reply::code(code)), &policy, None, next_serial());
            return Answer::without_fault(response);
        }
        let name = match self.role {
            Role::Registry => "rdecheck sandbox",
            Role::Gateway => "rdecheck sandbox gateway",
        };
        let message = Node::new("greeting")
            .leaf("svID", name)
            .leaf("svDate", timestamp(Utc::now()))
            .with(self.service_menu(&policy))
            .with(data_collection_policy());
        Answer { message, fault }
    }

    fn service_menu(&self, policy: &Policy) -> Node {
        let entry = |uri: &&str| menu_entry(uri, policy);
        let menu = Node::new("svcMenu")
            .leaf("version", "1.0")
            .leaf("lang", "en")
            .leaves("objURI", policy.object_uris().iter().map(entry));
        if self.state.has_fault(&Fault::HideExtensions) {
            return menu;
        }
        let uris = policy.extension_uris();
        let extensions = Node::new("svcExtension").leaves("extURI", uris.iter().map(entry));
        menu.with_all(extensions.unless_empty())
    }
}

/// A URI, followed by its schema's file name if the policy asks for that.
fn menu_entry(uri: &str, policy: &Policy) -> String {
    if !policy.greeting_names_schemas {
        return uri.to_owned();
    }
    let schema = uri.rsplit([':', '/']).next().unwrap_or(uri);
    format!("{uri} {schema}.xsd")
}

pub fn data_collection_policy() -> Node {
    let choice = |topic: &str, value: &str| Node::new(topic).with(Node::new(value));
    let statement = Node::new("statement")
        .with(choice("purpose", "prov"))
        .with(choice("recipient", "ours"))
        .with(choice("retention", "none"));
    Node::new("dcp")
        .with(choice("access", "all"))
        .with(statement)
}
