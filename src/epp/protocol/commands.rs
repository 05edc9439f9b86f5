//! The parts that commands are put together from, and the words for a command.

use std::collections::BTreeSet;
use std::net::IpAddr;

use super::{EPP, Node, USUAL_PREFIXES};
use crate::support::words::clip;

/// The command for an object's element, such as `domain:create`, without its `clTRID`.
pub(crate) fn command(object: Node, operation: Option<&str>, extensions: Vec<Node>) -> Node {
    let verb = operation
        .into_iter()
        .fold(Node::new(&object.local), |verb, operation| {
            verb.attribute("op", operation)
        });
    Node::new("command")
        .with(verb.with(object))
        .with_all(Node::new("extension").with_all(extensions).unless_empty())
}

pub(crate) fn login(
    id: &str,
    password: &str,
    new_password: Option<&str>,
    language: &str,
    objects: &[String],
    extensions: &[String],
) -> Node {
    let options = Node::new("options")
        .leaf("version", "1.0")
        .leaf("lang", language);
    let services = Node::new("svcs").leaves("objURI", objects).with_all(
        Node::new("svcExtension")
            .leaves("extURI", extensions)
            .unless_empty(),
    );
    Node::new("command").with(
        Node::new("login")
            .leaf("clID", id)
            .leaf("pw", password)
            .leaves("newPW", new_password)
            .with(options)
            .with(services),
    )
}

pub(crate) fn logout() -> Node {
    Node::new("command").with(Node::new("logout"))
}

/// `name` is `host:addr` or `domain:hostAddr`.
pub(crate) fn address(name: &str, address: &IpAddr) -> Node {
    Node::new(name)
        .attribute("ip", if address.is_ipv4() { "v4" } else { "v6" })
        .text(address)
}

/// A domain's `ns`, with host objects or with host attributes.
pub(crate) fn name_servers<'a>(
    servers: impl Iterator<Item = (&'a str, &'a [IpAddr])>,
    as_objects: bool,
) -> Option<Node> {
    let servers = servers.map(|(name, addresses)| match as_objects {
        true => Node::new("domain:hostObj").text(name),
        false => Node::new("domain:hostAttr")
            .leaf("hostName", name)
            .with_all(addresses.iter().map(|ip| address("domain:hostAddr", ip))),
    });
    Node::new("domain:ns").with_all(servers).unless_empty()
}

/// The element that says what a command does, and the object's element inside it.
pub(crate) fn verb(command: &Node) -> Option<(&Node, Option<&Node>)> {
    let verb = command.children.first()?;
    Some((
        verb,
        verb.children
            .first()
            .filter(|object| object.namespace != EPP),
    ))
}

/// The URIs of the extensions that a command uses and that are not among `named`, each once.
pub(crate) fn unnamed_extensions(command: &Node, named: &[String]) -> BTreeSet<String> {
    command
        .all("extension")
        .flat_map(|extensions| &extensions.children)
        .map(|extension| extension.namespace.clone())
        .filter(|uri| !named.contains(uri))
        .collect()
}

/// Such as `domain transfer request`, `poll req` or `login`.
pub(crate) fn operation(command: &Node) -> String {
    let Some((verb, object)) = verb(command) else {
        return clip(&command.local).into_owned();
    };
    let noun = object.map(|object| {
        USUAL_PREFIXES
            .iter()
            .find(|(_, its)| *its == object.namespace)
            .map_or(&*object.namespace, |(prefix, _)| prefix)
    });
    clip(
        &[noun, Some(&verb.local), verb.get("op")]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join(" "),
    )
    .into_owned()
}

/// The operation with the name or id of its object.
pub(crate) fn describe(command: &Node) -> String {
    let key = verb(command)
        .and_then(|(_, object)| object?.children.first())
        .filter(|key| matches!(&*key.local, "name" | "id"));
    key.map_or_else(
        || operation(command),
        |key| format!("{} {}", operation(command), clip(&key.text)),
    )
}
