//! Typed commands, in a file per object, with the parts of their responses that are read.
//!
//! A typed command is valid by its schema if its values are. To send one that is invalid on
//! purpose, change the [`Node`] that it gives: a node is a command too, and is sent as it is.

pub(crate) mod check;
pub(crate) mod contact;
pub(crate) mod domain;
pub(crate) mod host;
mod inspect;
pub(crate) mod session;

use std::net::IpAddr;

pub(crate) use inspect::{describe, operation, unnamed_extensions, verb};
pub(crate) use session::logout;

use super::Node;

/// Something that a client can send as a `<command>`.
pub(crate) trait Command {
    /// The `<command>` element, without the `clTRID` that the session adds.
    fn to_node(&self) -> Node;

    /// The same with a registry's own extensions, which follow those of the RFCs.
    fn with_extensions(&self, extensions: Vec<Node>) -> Node {
        let mut command = self.to_node();
        match command.children.last_mut() {
            Some(last) if last.local == "extension" => last.children.extend(extensions),
            _ => command
                .children
                .extend(Node::new("extension").with_all(extensions).unless_empty()),
        }
        command
    }
}

impl Command for Node {
    fn to_node(&self) -> Node {
        self.clone()
    }
}

/// The command around an object's element, such as `<domain:create>`.
pub(crate) fn on_object(object: Node) -> Node {
    Node::new("command").with(Node::new(&object.local).with(object))
}

/// The command around an object's `<transfer>`, with an operation such as `request`.
pub(crate) fn transfer(operation: &str, object: Node) -> Node {
    let verb = Node::new("transfer").attribute("op", operation);
    Node::new("command").with(verb.with(object))
}

/// An address under `name`, which is `host:addr` or `domain:hostAddr`.
pub(crate) fn address(name: &str, address: &IpAddr) -> Node {
    let family = if address.is_ipv4() { "v4" } else { "v6" };
    Node::new(name).attribute("ip", family).text(address)
}

#[cfg(test)]
mod testing {
    use super::Command;
    use crate::epp::protocol::{fields, message};

    /// The fields of a command as `path=value`, once it has proved valid by the RFCs' schemas.
    pub fn valid_fields(command: &impl Command) -> Vec<String> {
        let xml = message::document(command.to_node());
        let parsed = message::parse(xml.as_bytes(), &Default::default()).unwrap();
        assert_eq!(parsed.violations, [""; 0], "{xml}");
        fields::flatten(parsed.message().unwrap())
            .into_iter()
            .map(|(path, value)| format!("{path}={value}"))
            .collect()
    }
}
