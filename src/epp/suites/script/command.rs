//! Makes the command that a script's step sends.

use std::collections::BTreeMap;

use super::{Data, Fault, StepText};
use crate::epp::protocol::commands::{self, Command};
use crate::epp::protocol::{DOMAIN, HOST, Node, USUAL_PREFIXES, message, wire_name};
use crate::support::limits::Limits;
use crate::xml::escape;

const VERBS: [&str; 6] = ["check", "info", "create", "update", "renew", "delete"];
const TRANSFER_OPERATIONS: [&str; 5] = ["request", "query", "approve", "reject", "cancel"];

impl Data<'_> {
    pub(super) fn command(&self, text: &StepText, captured: &[String]) -> Result<Node, Fault> {
        let poll = |operation| Node::new("poll").attribute("op", operation);
        let words: Vec<&str> = text.send.split_whitespace().collect();
        let command = match words[..] {
            ["poll", "req"] => return Ok(Node::new("command").with(poll("req"))),
            ["poll", "ack"] => {
                let id = self.with_text(text, captured)?;
                return Ok(Node::new("command").with(poll("ack").attribute("msgID", id)));
            }
            [prefix, verb] if VERBS.contains(&verb) => {
                commands::on_object(self.object(prefix, verb, text, captured)?)
            }
            [prefix, "transfer", operation] if TRANSFER_OPERATIONS.contains(&operation) => {
                commands::transfer(operation, self.object(prefix, "transfer", text, captured)?)
            }
            _ => return Err(unknown_command(text)),
        };
        let extensions = self
            .elements(&text.extension, "", captured)
            .map_err(|cause| Fault::in_value("extension", cause))?;
        Ok(command.with_extensions(extensions))
    }

    /// The step's `with`, where that is a text and not XML.
    pub(super) fn with_text(&self, text: &StepText, captured: &[String]) -> Result<String, Fault> {
        self.fill_text(&text.with, captured)
            .map_err(|cause| Fault::in_value("with", cause))
    }

    /// The object's element, with A-labels in place of any U-labels.
    fn object(
        &self,
        prefix: &str,
        verb: &str,
        text: &StepText,
        captured: &[String],
    ) -> Result<Node, Fault> {
        let namespace = self
            .namespace(prefix)
            .ok_or_else(|| unknown_command(text))?;
        let children = self
            .elements(&text.with, namespace, captured)
            .map_err(|cause| Fault::in_value("with", cause))?;
        let mut object = Node::named(namespace, verb).with_all(children);
        object.walk(&mut |node| {
            let is_name = matches!(&*node.namespace, DOMAIN | HOST)
                && matches!(&*node.local, "name" | "hostObj" | "hostName");
            if is_name && !node.text.is_ascii() {
                node.text = wire_name(&node.text);
            }
        });
        Ok(object)
    }

    /// Parses XML in which names without a prefix are in `namespace`, and all prefixes are declared.
    fn elements(
        &self,
        xml: &str,
        namespace: &str,
        captured: &[String],
    ) -> Result<Vec<Node>, String> {
        let mut prefixes: BTreeMap<&str, &str> = USUAL_PREFIXES.into();
        prefixes.extend(
            self.script
                .namespaces
                .iter()
                .map(|(prefix, uri)| (&**prefix, &**uri)),
        );
        let declarations: String = prefixes
            .iter()
            .map(|(prefix, uri)| format!(" xmlns:{prefix}=\"{}\"", escape(uri)))
            .collect();
        let document = format!(
            "<part xmlns=\"{}\"{declarations}>{}</part>",
            escape(namespace),
            self.fill_xml(xml, captured)?
        );
        let root = message::parse(document.as_bytes(), &Limits::default())
            .map_err(|cause| format!("its XML is not well-formed: {cause}"))?
            .root;
        if root.text.is_empty() {
            Ok(root.children)
        } else {
            Err("its XML has text outside any element".to_owned())
        }
    }
}

fn unknown_command(text: &StepText) -> Fault {
    let words = format!(
        "\"{}\" is not a command such as \"domain create\", \"contact transfer query\" or \"poll req\"",
        text.send
    );
    Fault::in_value("send", words)
}
