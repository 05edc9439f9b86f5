//! Says what any command does, whoever has made it.

use std::collections::BTreeSet;

use crate::epp::protocol::node::prefix_of;
use crate::epp::protocol::{EPP, Node};
use crate::support::words::clip;

/// The element that says what a command does, and the object's element inside it.
pub(crate) fn verb(command: &Node) -> Option<(&Node, Option<&Node>)> {
    let verb = command.children.first()?;
    let object = verb.children.first().filter(|child| child.namespace != EPP);
    Some((verb, object))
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
    let mut words = Vec::new();
    if let Some(object) = object {
        words.push(prefix_of(&object.namespace).unwrap_or(&object.namespace));
    }
    words.push(&verb.local);
    words.extend(verb.get("op"));
    clip(&words.join(" ")).into_owned()
}

/// The operation with the name or id of its object.
pub(crate) fn describe(command: &Node) -> String {
    let key = verb(command)
        .and_then(|(_, object)| object?.children.first())
        .filter(|key| matches!(&*key.local, "name" | "id"));
    match key {
        Some(key) => format!("{} {}", operation(command), clip(&key.text)),
        None => operation(command),
    }
}
