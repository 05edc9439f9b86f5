//! A registry's test for registrars, as a data file. `docs/scripts.md` describes the format.

mod render;
mod selection;

use std::collections::BTreeMap;
use std::time::Duration;

pub(crate) use render::{Data, StepText};
use render::{Role, plain_value};
use serde::Deserialize;

use crate::Error;
use crate::epp::client::rules::{FIELD_DIFFERS, SESSION, TIME_CHANGED};
use crate::epp::config::Policy;
use crate::epp::config::connection::{self, Connection};
use crate::epp::config::{Conditions, RunOptions, shortened};
use crate::epp::plan::runner::TIME_LIMIT;
use crate::epp::plan::{Action, Actor, Plan, TestCase};
use crate::epp::protocol::{CONTACT, DOMAIN, HOST};
use crate::report::Rule;
use crate::report::reference::{CaseInfo, LabeledRule};
use crate::support::settings::{Settings, parse_duration, parse_toml};
use crate::support::words::duration;

const FORMAT: i64 = 1;
/// A configuration can name this many accounts.
const MOST_ACCOUNTS: usize = 9;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Script {
    format: i64,
    pub name: String,
    /// The document that it follows.
    #[serde(default)]
    source: String,
    time_limit: Option<String>,
    /// The prefixes or URIs of the extensions to log in with.
    #[serde(default)]
    extensions: Vec<String>,
    /// The fields that an examiner leaves to the client in every step.
    #[serde(default)]
    ignore: Vec<String>,
    /// By command, an element that a client under examination may add, since the registry assumes it.
    #[serde(default)]
    implied: BTreeMap<String, String>,
    #[serde(default)]
    namespaces: BTreeMap<String, String>,
    #[serde(default)]
    variables: toml::Table,
    #[serde(default)]
    fragments: BTreeMap<String, String>,
    #[serde(rename = "account")]
    accounts: Vec<Account>,
    #[serde(default, rename = "section")]
    sections: Vec<selection::Section>,
    #[serde(default, rename = "case")]
    cases: Vec<CaseText>,
    /// The sandbox's rules for this test.
    #[serde(default)]
    pub registry: Policy,
    /// The commands that give the sandbox its objects.
    #[serde(default, rename = "seed")]
    pub seeds: Vec<StepText>,
}

#[derive(Deserialize, Clone)]
#[serde(deny_unknown_fields)]
pub(crate) struct Account {
    pub id: String,
    pub password: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct CaseText {
    id: String,
    #[serde(default)]
    title: String,
    #[serde(alias = "step")]
    steps: Vec<StepText>,
}

/// Marks the keys of scripts as known to a run of another suite.
pub(super) fn know_keys(settings: &mut Settings) {
    settings.table("Variables");
    settings.duration("KeepAlive");
    settings.duration("TimeLimit");
    (1..MOST_ACCOUNTS)
        .flat_map(account_keys)
        .for_each(|key| drop(settings.text(&key)));
}

/// The keys of an account's id and password.
pub(crate) fn account_keys(index: usize) -> [String; 2] {
    ["EppLoginId", "EppLoginPwd"].map(|key| {
        if index == 0 {
            key.to_owned()
        } else {
            format!("{key}{}", index + 1)
        }
    })
}

impl Script {
    /// Reads a script, and checks every step of it.
    pub fn parse(text: &str) -> Result<Self, String> {
        let format = parse_toml::<toml::Table>(text)?
            .get("format")
            .and_then(toml::Value::as_integer);
        if format != Some(FORMAT) {
            return Err(format.map_or(
                format!("a script starts with format = {FORMAT}, without quotes"),
                |format| format!("format {format} needs a later rdecheck"),
            ));
        }
        let script: Self = parse_toml(text)?;
        debug_assert_eq!(script.format, FORMAT);
        if !(1..=MOST_ACCOUNTS).contains(&script.accounts.len()) {
            return Err(format!("a script has 1 to {MOST_ACCOUNTS} accounts"));
        }
        let ids = || script.accounts.iter().map(|account| &account.id);
        if let Some(id) = ids().find(|id| ids().filter(|other| other == id).count() > 1) {
            return Err(format!("two accounts have the id {id}"));
        }
        if let Some((name, _)) = script
            .variables
            .iter()
            .find(|(_, value)| plain_value(value).is_none())
        {
            return Err(format!(
                "the variable {name} must be a text in quotes, or a whole number"
            ));
        }
        for (index, case) in script.cases.iter().enumerate() {
            // An id names the case's transcript file too.
            let is_plain = !case.id.is_empty()
                && !case.id.contains("..")
                && case
                    .id
                    .chars()
                    .all(|c| c.is_alphanumeric() || "-_.".contains(c));
            if !is_plain
                || case.steps.is_empty()
                || script.cases[..index]
                    .iter()
                    .any(|earlier| earlier.id.eq_ignore_ascii_case(&case.id))
            {
                return Err(format!(
                    "case {}: a case needs steps, and an id of its own from letters, digits, dots and hyphens",
                    case.id
                ));
            }
        }
        script
            .time_limit
            .as_deref()
            .map(parse_duration)
            .transpose()
            .map_err(|cause| format!("time-limit: {cause}"))?;
        let data = script.data(&mut Settings::empty());
        for (send, xml) in &script.implied {
            data.implied(send, xml)
                .map_err(|cause| format!("implied {send}: {cause}"))?;
        }
        let mut captured = Vec::new();
        for (number, seed) in (1..).zip(&script.seeds) {
            let step = seed
                .check_keys(Role::Seed)
                .and_then(|()| data.step(seed, &mut captured));
            step.map_err(|cause| format!("seed {number}: {cause}"))?;
        }
        selection::check(&script, script.test_cases(&data)?)?;
        Ok(script)
    }

    pub fn variables(&self) -> impl Iterator<Item = (&str, String)> {
        self.variables
            .iter()
            .map(|(name, value)| (&**name, plain_value(value).unwrap_or_default()))
    }

    /// The test's data, with what a configuration overrides.
    pub fn data(&self, settings: &mut Settings) -> Data<'_> {
        let mut table = settings.table("Variables");
        let variables = self
            .variables()
            .map(|(name, printed)| (name.to_owned(), table.text(name).unwrap_or(printed)))
            .collect();
        settings.absorb(table);
        let accounts = self.accounts.iter().enumerate().map(|(index, printed)| {
            let [id, password] = account_keys(index).map(|key| settings.text(&key));
            Account {
                id: id.unwrap_or_else(|| printed.id.clone()),
                password: password.unwrap_or_else(|| printed.password.clone()),
            }
        });
        Data {
            script: self,
            variables,
            accounts: accounts.collect(),
        }
    }

    pub(super) fn cases(&self, examiner_rules: &[&'static Rule]) -> Vec<CaseInfo> {
        let describe = |case: &CaseText| CaseInfo {
            suite: format!("epp {}", self.name),
            id: case.id.clone(),
            summary: case.title.clone(),
            source: format!(
                "{} §{}",
                self.source,
                case.id.trim_start_matches(&format!("{}-", self.name))
            ),
            rules: [&FIELD_DIFFERS]
                .iter()
                .chain(examiner_rules)
                .chain(&[&TIME_LIMIT])
                .chain(SESSION)
                .map(|rule| LabeledRule::new(rule))
                .collect(),
        };
        self.cases.iter().map(describe).collect()
    }

    pub(super) fn plan(
        &self,
        settings: &mut Settings,
        choices: &RunOptions,
    ) -> Result<Plan, Error> {
        if self.cases.is_empty() {
            return Err(Error::usage(format!(
                "the script {} has no case",
                self.name
            )));
        }
        let (nodes, conditions, data) = (
            connection::nodes(settings),
            Conditions::read(settings, choices),
            self.data(settings),
        );
        let server = Connection::read(settings, "Epp", &nodes, choices);
        let node = server
            .node
            .clone()
            .or(nodes.first().cloned())
            .unwrap_or_default();
        let extensions = self
            .extensions
            .iter()
            .map(|name| data.namespace(name).unwrap_or(name).to_owned());
        let mut extensions: Vec<String> = extensions.collect();
        extensions.extend(
            server
                .other_extensions
                .iter()
                .filter(|uri| !extensions.contains(uri))
                .cloned()
                .collect::<Vec<String>>(),
        );
        let actors = data.accounts.iter().map(|account| Actor {
            id: account.id.clone(),
            password: account.password.clone(),
            objects: [DOMAIN, CONTACT, HOST].map(str::to_owned).to_vec(),
            extensions: extensions.clone(),
            follows_greeting: true,
            ..server.actor(format!("as {}", account.id), &node, None)
        });

        let mut cases = selection::choose(
            self,
            self.test_cases(&data).map_err(Error::usage)?,
            &choices.cases,
        )?;
        for case in &mut cases {
            for step in &mut case.steps {
                if let Action::KeepAlive(time) = &mut step.action {
                    let documented =
                        std::mem::replace(time, shortened(settings, "KeepAlive", *time));
                    let words = format!(
                        "the keep-alive was shortened from {} to {}",
                        duration(documented),
                        duration(*time)
                    );
                    case.remarks
                        .extend((*time < documented).then_some((&TIME_CHANGED, words)));
                }
            }
        }
        let documented = self
            .time_limit
            .as_deref()
            .and_then(|limit| parse_duration(limit).ok());
        let time_limit = Some(shortened(
            settings,
            "TimeLimit",
            documented.unwrap_or(Duration::MAX),
        ))
        .filter(|limit| *limit < Duration::MAX);
        cases[0].remarks.extend(conditions.remarks);
        cases[0].remarks.extend(
            time_limit
                .filter(|_| time_limit != documented)
                .map(|limit| {
                    (
                        &TIME_CHANGED,
                        format!("the time limit was shortened to {}", duration(limit)),
                    )
                }),
        );
        Ok(Plan {
            suite: self.name.clone(),
            actors: actors.collect(),
            cases,
            is_sequence: true,
            timeout: conditions.timeout,
            time_limit,
            probes: conditions.probes,
        })
    }

    fn test_cases(&self, data: &Data<'_>) -> Result<Vec<TestCase>, String> {
        let mut captured = Vec::new();
        let build = |case: &CaseText| {
            let steps = (1..).zip(&case.steps).map(|(number, step)| {
                let step = step
                    .check_keys(Role::Step)
                    .and_then(|()| data.step(step, &mut captured));
                step.map_err(|cause| format!("case {}, step {number}: {cause}", case.id))
            });
            Ok(TestCase {
                id: case.id.clone(),
                steps: steps.collect::<Result<_, String>>()?,
                ..TestCase::default()
            })
        };
        self.cases.iter().map(build).collect()
    }
}
