//! The inputs that hold an `<extension>` element for some command (RST v2.0 §2.9).
//!
//! ICANN judges them only when they are used, and so do we.

use super::References;
use crate::epp::client::Failure;
use crate::epp::protocol::commands::session::Greeting;
use crate::epp::protocol::{EPP, LOGIN_SECURITY, Node, message};
use crate::epp::suites::rst2::{Outcome, Stop};
use crate::report::Rule;
use crate::support::limits::Limits;
use crate::support::settings::Settings;
use crate::support::words::clip;

pub(super) struct Extension {
    /// The commands that it is for, such as `domain transfer request`.
    pub operation: &'static str,
    key: &'static str,
    rule: &'static Rule,
    /// The elements inside it, or else what is wrong with it.
    elements: Result<Vec<Node>, String>,
}

impl Extension {
    pub fn read(
        settings: &mut Settings,
        key: &'static str,
        operation: &'static str,
        rule: &'static Rule,
        references: &References,
    ) -> Option<Self> {
        Some(Self {
            operation,
            key,
            rule,
            elements: parse(&settings.text(key)?, references),
        })
    }

    /// The elements to send to a server with this greeting.
    pub fn elements(&self, greeting: &Greeting) -> Outcome<Vec<Node>> {
        let invalid = |complaint: &str| {
            Stop::Ended(Failure::new(self.rule, format!("{} {complaint}", self.key)))
        };
        let elements = self.elements.as_ref().map_err(|fault| invalid(fault))?;
        for Node { namespace, .. } in elements {
            if !greeting.offers(namespace) {
                let complaint = format!("uses {namespace}, which the greeting does not offer");
                return Err(invalid(&complaint));
            }
        }
        Ok(elements.clone())
    }
}

/// The schemas know an `<extension>` only inside a command, so it is put into one.
fn parse(text: &str, references: &References) -> Result<Vec<Node>, String> {
    let element = match text.split_once("?>") {
        Some((_, rest)) if text.starts_with("<?xml") => rest,
        _ => text,
    };
    let frame = format!("<epp xmlns='{EPP}'><command><logout/>{element}</command></epp>");
    let schema = references.schema.as_deref();
    let parsed = message::parse_with(frame.as_bytes(), schema, &Limits::default())
        .map_err(|cause| format!("is not well-formed XML: {cause}"))?;
    let elements = match &parsed.message()?.children[..] {
        [_, only] if only.is(EPP, "extension") => only.children.clone(),
        _ => return Err(format!("is not one <extension> element of {EPP}")),
    };
    for Node { namespace, .. } in &elements {
        if namespace == LOGIN_SECURITY {
            return Err(
                "holds the login security extension (RFC 8807), which rdecheck sends by itself"
                    .to_owned(),
            );
        }
        if !references.namespaces.extensions.contains(namespace) {
            return Err(format!("uses {}, which is not registered", clip(namespace)));
        }
    }
    match parsed.violations.first() {
        Some(violation) => Err(format!("is not valid: {violation}")),
        None => Ok(elements),
    }
}
