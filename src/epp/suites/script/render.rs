//! Turns a script's step into a command and an expectation, with the test's data filled in.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::{Account, Script};
use crate::epp::plan::expectation::{Expectation, NOW, months, replace_placeholders};
use crate::epp::plan::result_data::ResultData;
use crate::epp::plan::{Action, Exchange, Step};
use crate::epp::protocol::ResultCode;
use crate::epp::protocol::{
    CONTACT, DOMAIN, HOST, Node, USUAL_PREFIXES, commands, message, namespace_of, wire_name,
};
use crate::support::limits::Limits;
use crate::support::settings::{parse_duration, scalar};
use crate::xml::escape;

/// How deep variables and fragments may refer to each other.
const DEPTH: usize = 8;

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct StepText {
    pub send: String,
    #[serde(rename = "as")]
    account: Option<String>,
    #[serde(default)]
    with: String,
    #[serde(default)]
    extension: String,
    code: Option<toml::Value>,
    #[serde(default)]
    expect: toml::Table,
    #[serde(default)]
    capture: BTreeMap<String, String>,
    #[serde(default)]
    ignore: Vec<String>,
    #[serde(default)]
    also: Vec<StepText>,
    #[serde(default)]
    optional: bool,
    /// For a seed, how long before the test it is sent.
    #[serde(default)]
    pub days_ago: u16,
}

/// Where a step stands in a script.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Step,
    Alternative,
    Seed,
}

impl StepText {
    /// Refuses a key that would have no effect, since its author counts on one.
    pub(super) fn check_keys(&self, role: Role) -> Result<(), String> {
        let send = self.operation();
        let is_command = !matches!(&*send, "connect" | "login" | "logout" | "keep-alive");
        let (is_step, is_sent) = (role == Role::Step, role != Role::Alternative);
        let place = match role {
            Role::Step => "",
            Role::Alternative => " under also",
            Role::Seed => " as a seed",
        };
        if !is_command && !is_step {
            return Err(format!("{send} cannot stand{place}"));
        }
        // Each key, whether it is there, and whether it may be.
        let keys = [
            ("as", self.account.is_some(), is_sent),
            (
                "with",
                !self.with.is_empty(),
                !matches!(&*send, "connect" | "logout" | "poll req"),
            ),
            (
                "extension",
                !self.extension.is_empty(),
                is_command && !send.starts_with("poll"),
            ),
            ("code", self.code.is_some(), is_command && is_step),
            ("expect", !self.expect.is_empty(), is_command && is_sent),
            ("capture", !self.capture.is_empty(), is_command && is_sent),
            ("ignore", !self.ignore.is_empty(), is_command && is_step),
            ("also", !self.also.is_empty(), is_command && is_step),
            ("optional", self.optional, is_step),
            ("days-ago", self.days_ago > 0, role == Role::Seed),
        ];
        match keys
            .into_iter()
            .find(|(_, is_there, is_allowed)| *is_there && !is_allowed)
        {
            Some((key, ..)) => Err(format!("{send}{place} takes no key \"{key}\"")),
            None => self
                .also
                .iter()
                .try_for_each(|other| other.check_keys(Role::Alternative)),
        }
    }

    fn operation(&self) -> String {
        self.send.split_whitespace().collect::<Vec<_>>().join(" ")
    }
}

/// A value as text. TOML reads an unquoted `+1.5555550100` as a fraction, and so loses digits.
pub(super) fn plain_value(value: &toml::Value) -> Option<String> {
    scalar(value).filter(|_| !value.is_float())
}

/// A script with its variables and accounts settled.
pub(crate) struct Data<'s> {
    pub(super) script: &'s Script,
    pub(super) variables: BTreeMap<String, String>,
    pub accounts: Vec<Account>,
}

impl Data<'_> {
    /// `captured` holds the names that earlier steps capture, and gains this one's.
    pub fn step(&self, text: &StepText, captured: &mut Vec<String>) -> Result<Step, String> {
        let actor = match &text.account {
            Some(id) => self
                .script
                .accounts
                .iter()
                .position(|account| account.id == *id)
                .ok_or_else(|| format!("{id} is no account of the script"))?,
            None => 0,
        };
        let plain = || self.fill(&text.with, false, captured, 0);
        let action = match text.send.trim() {
            "connect" => Action::Connect,
            "login" => Action::Login(Some(plain()?).filter(|password| !password.is_empty())),
            "logout" => Action::Logout,
            "keep-alive" => Action::KeepAlive(parse_duration(&plain()?)?),
            _ => {
                let command = self.command(text, captured)?;
                let mut alternatives: Vec<Node> = text
                    .also
                    .iter()
                    .map(|other| self.command(other, captured))
                    .collect::<Result<_, _>>()?;
                if let Some((send, xml)) = self.script.implied.get_key_value(&text.operation()) {
                    let implied = self.implied(send, xml)?;
                    let own = [&command]
                        .into_iter()
                        .chain(&alternatives)
                        .filter(|own| commands::operation(own) == *send);
                    alternatives.extend(
                        own.filter_map(|own| spelt_out(own, &implied))
                            .collect::<Vec<Node>>(),
                    );
                }
                captured.extend(text.capture.keys().cloned());
                let ignore = [&self.script.ignore[..], &text.ignore].concat();
                // Only the RFCs' own objects are bound by what the RFCs demand.
                let data = ResultData::due_for(&command)
                    .filter(|data| matches!(&*data.namespace, DOMAIN | HOST | CONTACT));
                Action::Send(Exchange {
                    command,
                    expectation: Expectation {
                        data,
                        ..self.expectation(text, captured)?
                    },
                    alternatives,
                    ignore,
                })
            }
        };
        Ok(Step {
            actor,
            action,
            is_optional: text.optional,
        })
    }

    pub fn variables(&self) -> impl Iterator<Item = (&String, &String)> {
        self.variables.iter()
    }

    /// The namespace of one of the script's prefixes, or of the RFCs'.
    pub fn namespace(&self, prefix: &str) -> Option<&str> {
        self.script
            .namespaces
            .get(prefix)
            .map(String::as_str)
            .or(namespace_of(prefix))
    }

    /// The one element that the registry assumes in a command.
    pub(super) fn implied(&self, send: &str, xml: &str) -> Result<Node, String> {
        let text = StepText {
            send: send.to_owned(),
            with: xml.to_owned(),
            ..StepText::default()
        };
        match commands::verb(&self.command(&text, &[])?)
            .and_then(|(_, object)| object)
            .map(|object| &object.children[..])
        {
            Some([element]) => Ok(element.clone()),
            _ => Err("it must be one element of a command on an object".to_owned()),
        }
    }

    fn command(&self, text: &StepText, captured: &[String]) -> Result<Node, String> {
        let unknown = || {
            format!(
                "\"{}\" is not a command such as \"domain create\", \"contact transfer query\" or \"poll req\"",
                text.send
            )
        };
        let (prefix, verb, operation) = match text.send.split_whitespace().collect::<Vec<_>>()[..] {
            ["poll", "req"] => {
                return Ok(Node::new("command").with(Node::new("poll").attribute("op", "req")));
            }
            ["poll", "ack"] => {
                return Ok(Node::new("command").with(
                    Node::new("poll")
                        .attribute("op", "ack")
                        .attribute("msgID", self.fill(&text.with, false, captured, 0)?),
                ));
            }
            [
                prefix,
                verb @ ("check" | "info" | "create" | "update" | "renew" | "delete"),
            ] => (prefix, verb, None),
            [
                prefix,
                "transfer",
                operation @ ("request" | "query" | "approve" | "reject" | "cancel"),
            ] => (prefix, "transfer", Some(operation)),
            _ => return Err(unknown()),
        };
        let namespace = self.namespace(prefix).ok_or_else(unknown)?;
        let mut object =
            Node::named(namespace, verb).with_all(self.elements(&text.with, namespace, captured)?);
        object.walk(&mut |node| {
            if matches!(
                (&*node.namespace, &*node.local),
                (DOMAIN | HOST, "name" | "hostObj" | "hostName")
            ) && !node.text.is_ascii()
            {
                node.text = wire_name(&node.text);
            }
        });
        Ok(commands::command(
            object,
            operation,
            self.elements(&text.extension, "", captured)?,
        ))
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
            self.fill(xml, true, captured, 0)?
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

    fn expectation(&self, text: &StepText, captured: &[String]) -> Result<Expectation, String> {
        let values = |value: &toml::Value| -> Option<Vec<String>> {
            value
                .as_array()
                .map_or(std::slice::from_ref(value), Vec::as_slice)
                .iter()
                .map(plain_value)
                .collect()
        };
        let codes: Option<Vec<ResultCode>> = text
            .code
            .as_ref()
            .map_or(Some(vec![ResultCode::SUCCESS]), |code| {
                values(code)?.iter().map(|code| code.parse().ok()).collect()
            });
        let fields = text.expect.iter().map(|(path, value)| {
            let values = values(value).ok_or_else(|| {
                format!("the value of {path} must be a text in quotes, a whole number, or a list of them")
            })?;
            Ok((
                path.clone(),
                values
                    .iter()
                    .map(|value| self.fill(value, false, captured, 0))
                    .collect::<Result<_, String>>()?,
            ))
        });
        Ok(Expectation {
            codes: codes
                .filter(|codes| !codes.is_empty() && codes.iter().all(|code| code.is_in_range()))
                .ok_or("code must be a result code such as 2303, or a list of them")?,
            fields: fields.collect::<Result<_, String>>()?,
            captures: text.capture.clone().into_iter().collect(),
            data: None,
        })
    }

    /// Fills in variables, accounts and, in XML, fragments. Captured values are filled in later.
    fn fill(
        &self,
        text: &str,
        is_xml: bool,
        captured: &[String],
        depth: usize,
    ) -> Result<String, String> {
        let mut error = None;
        let filled = replace_placeholders(text, |name, filter| {
            // After an error the rest is left alone, or a loop would be followed from every mention.
            if error.is_some() {
                return None;
            }
            let account = self
                .script
                .accounts
                .iter()
                .position(|account| account.id == name)
                .map(|index| &self.accounts[index].id);
            // The years that a filter adds may be a variable's.
            let years = filter
                .and_then(|filter| {
                    self.variables.get(
                        filter
                            .strip_prefix('+')
                            .filter(|_| months(filter).is_none())?,
                    )
                })
                .filter(|years| years.parse::<u8>().is_ok());
            if let Some(years) = years {
                return self
                    .fill(&format!("${{{name}|+{years}y}}"), is_xml, captured, depth)
                    .map_err(|cause| error = Some(cause))
                    .ok();
            }
            let value = match (
                self.variables.get(name).or(account),
                self.script.fragments.get(name).filter(|_| is_xml),
                filter,
            ) {
                _ if (name == NOW || captured.iter().any(|known| known == name))
                    && filter.is_none_or(|filter| months(filter).is_some()) =>
                {
                    return None;
                }
                (_, _, Some(filter)) => Err(format!(
                    "${{{name}|{filter}}}: only a captured value takes a filter, which is date, +Ny or +VARIABLE"
                )),
                _ if depth == DEPTH => Err(format!("${{{name}}} refers to itself")),
                (Some(value), ..) => self
                    .fill(value, false, captured, depth + 1)
                    .map(|value| if is_xml { escape(&value) } else { value }),
                (_, Some(fragment), _) => self.fill(fragment, true, captured, depth + 1),
                (None, None, _) => Err(format!(
                    "${{{name}}} is no variable, account, fragment or earlier capture"
                )),
            };
            value.map_err(|cause| error = Some(cause)).ok()
        });
        error.map_or(Ok(filled), Err)
    }
}

/// A command with an element added to its object, unless that has one of the name.
fn spelt_out(command: &Node, implied: &Node) -> Option<Node> {
    let mut command = command.clone();
    let object = command.children.first_mut()?.children.first_mut()?;
    let is_lacking = object.find(&implied.namespace, &implied.local).is_none();
    object.children.push(implied.clone());
    is_lacking.then_some(command)
}
