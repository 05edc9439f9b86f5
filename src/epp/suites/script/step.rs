//! Turns a script's step into an action and an expectation.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::{Data, Fault, plain_value};
use crate::epp::client::ResultData;
use crate::epp::plan::expectation::{Capture, Expectation, ExpectedField};
use crate::epp::plan::{Action, Exchange, Step};
use crate::epp::protocol::{CONTACT, DOMAIN, HOST, Node, ResultCode, commands};
use crate::support::settings::parse_duration;

/// A step as it is written.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct StepText {
    pub send: String,
    #[serde(rename = "as")]
    account: Option<String>,
    #[serde(default)]
    pub(super) with: String,
    #[serde(default)]
    pub(super) extension: String,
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
    pub(super) fn check_keys(&self, role: Role) -> Result<(), Fault> {
        let send = self.operation();
        let is_command = !matches!(&*send, "connect" | "login" | "logout" | "keep-alive");
        let is_step = role == Role::Step;
        let is_sent = role != Role::Alternative;
        let place = match role {
            Role::Step => "",
            Role::Alternative => " under also",
            Role::Seed => " as a seed",
        };
        if !is_command && !is_step {
            return Err(Fault::in_value(
                "send",
                format!("{send} cannot be used{place}"),
            ));
        }
        for key in self.keys() {
            let is_allowed = match key {
                "as" => is_sent,
                "with" => !matches!(&*send, "connect" | "logout" | "poll req"),
                "extension" => is_command && !send.starts_with("poll"),
                "code" | "ignore" | "also" => is_command && is_step,
                "expect" | "capture" => is_command && is_sent,
                "optional" => is_step,
                "days-ago" => role == Role::Seed,
                _ => false,
            };
            if !is_allowed {
                let words = format!("{send}{place} takes no key \"{key}\"");
                return Err(Fault::in_key(key, words));
            }
        }
        for (index, other) in self.also.iter().enumerate() {
            other
                .check_keys(Role::Alternative)
                .map_err(|fault| fault.under(&format!("also.{index}")))?;
        }
        Ok(())
    }

    /// The optional keys that it has.
    fn keys(&self) -> impl Iterator<Item = &'static str> {
        let keys = [
            self.account.is_some().then_some("as"),
            (!self.with.is_empty()).then_some("with"),
            (!self.extension.is_empty()).then_some("extension"),
            self.code.is_some().then_some("code"),
            (!self.expect.is_empty()).then_some("expect"),
            (!self.capture.is_empty()).then_some("capture"),
            (!self.ignore.is_empty()).then_some("ignore"),
            (!self.also.is_empty()).then_some("also"),
            self.optional.then_some("optional"),
            (self.days_ago > 0).then_some("days-ago"),
        ];
        keys.into_iter().flatten()
    }

    /// `send`, with single spaces between its words.
    fn operation(&self) -> String {
        self.send.split_whitespace().collect::<Vec<_>>().join(" ")
    }
}

impl Data<'_> {
    /// `captured` holds the names that earlier steps capture, and gains this one's.
    pub fn step(&self, text: &StepText, captured: &mut Vec<String>) -> Result<Step, Fault> {
        let actor = match &text.account {
            Some(id) => self.script.account_index(id).ok_or_else(|| {
                Fault::in_value("as", format!("{id} is not an account of the script"))
            })?,
            None => 0,
        };
        let action = match text.send.trim() {
            "connect" => Action::Connect,
            "login" => {
                let new_password = self
                    .fill_text(&text.with, captured)
                    .map_err(|cause| Fault::in_password("with", cause))?;
                Action::Login((!new_password.is_empty()).then_some(new_password))
            }
            "logout" => Action::Logout,
            "keep-alive" => {
                let time = parse_duration(&self.with_text(text, captured)?);
                Action::KeepAlive(time.map_err(|cause| Fault::in_value("with", cause))?)
            }
            _ => Action::Send(self.exchange(text, captured)?),
        };
        Ok(Step {
            actor,
            action,
            is_optional: text.optional,
        })
    }

    /// The one element that the registry assumes in a command.
    pub(super) fn implied(&self, send: &str, xml: &str) -> Result<Node, String> {
        let text = StepText {
            send: send.to_owned(),
            with: xml.to_owned(),
            ..StepText::default()
        };
        let command = self.command(&text, &[])?;
        match commands::verb(&command) {
            Some((_, Some(object))) if object.children.len() == 1 => Ok(object.children[0].clone()),
            _ => Err("it must be one element of a command on an object".to_owned()),
        }
    }

    fn exchange(&self, text: &StepText, captured: &mut Vec<String>) -> Result<Exchange, Fault> {
        let command = self.command(text, captured)?;
        let alternatives = self.alternatives(text, &command, captured)?;
        // The step's own captures may stand in what it expects, but not in what it sends.
        captured.extend(text.capture.keys().cloned());
        let captures = text.capture.iter().map(|(name, path)| Capture {
            name: name.clone(),
            path: path.clone(),
        });
        // Only the RFCs' own objects are bound by what the RFCs demand.
        let data = ResultData::due_for(&command)
            .filter(|data| matches!(&*data.namespace, DOMAIN | HOST | CONTACT));
        let expectation = Expectation {
            codes: codes(text).ok_or_else(|| {
                let words = "code must be a result code such as 2303, or a list of them";
                Fault::in_value("code", words)
            })?,
            fields: self.expected_fields(text, captured)?,
            captures: captures.collect(),
            data,
        };
        Ok(Exchange {
            command,
            expectation,
            alternatives,
            ignore: [&self.script.ignore[..], &text.ignore].concat(),
        })
    }

    /// The commands under `also`, and each command once more with what the registry implies in it.
    fn alternatives(
        &self,
        text: &StepText,
        command: &Node,
        captured: &[String],
    ) -> Result<Vec<Node>, Fault> {
        let mut alternatives = Vec::new();
        for (index, other) in text.also.iter().enumerate() {
            let command = self.command(other, captured);
            alternatives.push(command.map_err(|fault| fault.under(&format!("also.{index}")))?);
        }
        let operation = text.operation();
        if let Some(xml) = self.script.implied.get(&operation) {
            let implied = self
                .implied(&operation, xml)
                .map_err(|cause| Fault::in_value("send", cause))?;
            let spelt_out: Vec<Node> = std::iter::once(command)
                .chain(&alternatives)
                .filter(|command| commands::operation(command) == operation)
                .filter_map(|command| spell_out(command, &implied))
                .collect();
            alternatives.extend(spelt_out);
        }
        Ok(alternatives)
    }

    fn expected_fields(
        &self,
        text: &StepText,
        captured: &[String],
    ) -> Result<Vec<ExpectedField>, Fault> {
        let mut fields = Vec::new();
        for (path, value) in &text.expect {
            let in_value = |words| Fault::in_value(&format!("expect.{path}"), words);
            let Some(written) = plain_values(value) else {
                return Err(in_value(format!(
                    "the value of {path} must be a text in quotes, a whole number, or a list of them"
                )));
            };
            let values = written.iter().map(|value| self.fill_text(value, captured));
            fields.push(ExpectedField {
                path: path.clone(),
                values: values.collect::<Result<_, _>>().map_err(in_value)?,
            });
        }
        Ok(fields)
    }
}

/// The result codes that a step allows, if they are rightly written.
fn codes(text: &StepText) -> Option<Vec<ResultCode>> {
    let Some(written) = &text.code else {
        return Some(vec![ResultCode::SUCCESS]);
    };
    let codes: Vec<ResultCode> = plain_values(written)?
        .iter()
        .map(|code| code.parse().ok())
        .collect::<Option<_>>()?;
    let are_codes = !codes.is_empty() && codes.iter().all(|code| code.is_in_range());
    are_codes.then_some(codes)
}

/// A list of values, or one value in place of a list.
fn plain_values(value: &toml::Value) -> Option<Vec<String>> {
    match value.as_array() {
        Some(items) => items.iter().map(plain_value).collect(),
        None => Some(vec![plain_value(value)?]),
    }
}

/// A command with an element added to its object, unless that has one of the name.
fn spell_out(command: &Node, implied: &Node) -> Option<Node> {
    let mut command = command.clone();
    let object = command.children.first_mut()?.children.first_mut()?;
    let is_lacking = object.find(&implied.namespace, &implied.local).is_none();
    object.children.push(implied.clone());
    is_lacking.then_some(command)
}
