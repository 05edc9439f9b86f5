//! A registry's test for registrars, as a data file. `docs/scripts.md` describes the format.

mod command;
mod data;
mod fill;
mod plan;
mod selection;
mod step;

use std::collections::BTreeMap;

pub(crate) use data::{Data, account_keys};
pub(super) use plan::declare_keys;
use serde::Deserialize;
use step::{Role, StepText};

use super::session_rules;
use crate::epp::config::Policy;
use crate::epp::plan::{TestCase, expectation, runner};
use crate::report::Rule;
use crate::report::reference::{CaseInfo, LabeledRule};
use crate::support::settings::{Settings, parse_duration, parse_toml, scalar};

/// The version of the format that this program reads.
const FORMAT: i64 = 1;
/// A configuration can name this many accounts.
const MOST_ACCOUNTS: usize = 9;

/// A script as it is written. [`Data`] settles its variables, and makes steps of its texts.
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

impl Script {
    /// Reads a script, and checks every step of it.
    pub fn parse(text: &str) -> Result<Self, String> {
        // The format is checked first, because a later one may have keys that are unknown here.
        let table: toml::Table = parse_toml(text)?;
        match table.get("format").and_then(toml::Value::as_integer) {
            Some(FORMAT) => {}
            Some(format) => return Err(format!("format {format} needs a later rdecheck")),
            None => {
                return Err(format!(
                    "a script starts with format = {FORMAT}, without quotes"
                ));
            }
        }
        let script: Self = parse_toml(text)?;
        debug_assert_eq!(script.format, FORMAT);
        script.check_accounts()?;
        script.check_variables()?;
        script.check_case_ids()?;
        if let Some(limit) = &script.time_limit {
            parse_duration(limit).map_err(|cause| format!("time-limit: {cause}"))?;
        }
        script.check_steps()?;
        Ok(script)
    }

    /// Each variable with the value that the script gives it.
    pub fn variables(&self) -> impl Iterator<Item = (&str, String)> {
        self.variables
            .iter()
            .map(|(name, value)| (&**name, plain_value(value).unwrap_or_default()))
    }

    pub(super) fn cases(&self, examiner_rules: &[&'static Rule]) -> Vec<CaseInfo> {
        let rules = [
            expectation::RULES,
            examiner_rules,
            runner::RULES,
            &session_rules(),
        ]
        .concat();
        let id_start = format!("{}-", self.name);
        let describe = |case: &CaseText| CaseInfo {
            suite: format!("epp {}", self.name),
            id: case.id.clone(),
            summary: case.title.clone(),
            source: format!("{} §{}", self.source, case.id.trim_start_matches(&id_start)),
            rules: rules.iter().copied().map(LabeledRule::new).collect(),
        };
        self.cases.iter().map(describe).collect()
    }

    fn check_accounts(&self) -> Result<(), String> {
        if !(1..=MOST_ACCOUNTS).contains(&self.accounts.len()) {
            return Err(format!("a script has 1 to {MOST_ACCOUNTS} accounts"));
        }
        for (index, Account { id, .. }) in self.accounts.iter().enumerate() {
            if self.accounts[index + 1..]
                .iter()
                .any(|later| later.id == *id)
            {
                return Err(format!("two accounts have the id {id}"));
            }
        }
        Ok(())
    }

    fn check_variables(&self) -> Result<(), String> {
        for (name, value) in &self.variables {
            if plain_value(value).is_none() {
                return Err(format!(
                    "the variable {name} must be a text in quotes, or a whole number"
                ));
            }
        }
        Ok(())
    }

    fn check_case_ids(&self) -> Result<(), String> {
        for (index, CaseText { id, steps, .. }) in self.cases.iter().enumerate() {
            // An id names the case's transcript file too.
            let is_plain = !id.is_empty()
                && !id.contains("..")
                && id.chars().all(|c| c.is_alphanumeric() || "-_.".contains(c));
            let is_taken = self.cases[..index]
                .iter()
                .any(|earlier| earlier.id.eq_ignore_ascii_case(id));
            if !is_plain || is_taken || steps.is_empty() {
                return Err(format!(
                    "case {id}: a case needs steps, and an id of its own from letters, digits, dots and hyphens"
                ));
            }
        }
        Ok(())
    }

    /// Makes every step once, with the script's own data.
    fn check_steps(&self) -> Result<(), String> {
        let data = self.data(&mut Settings::empty());
        for (send, xml) in &self.implied {
            data.implied(send, xml)
                .map_err(|cause| format!("implied {send}: {cause}"))?;
        }
        let mut captured = Vec::new();
        for (number, seed) in (1..).zip(&self.seeds) {
            let in_seed = |cause| format!("seed {number}: {cause}");
            seed.check_keys(Role::Seed).map_err(in_seed)?;
            data.step(seed, &mut captured).map_err(in_seed)?;
        }
        selection::check(self, self.test_cases(&data)?)
    }

    fn test_cases(&self, data: &Data<'_>) -> Result<Vec<TestCase>, String> {
        let mut captured = Vec::new();
        let mut cases = Vec::new();
        for case in &self.cases {
            let mut steps = Vec::new();
            for (number, text) in (1..).zip(&case.steps) {
                let in_step = |cause| format!("case {}, step {number}: {cause}", case.id);
                text.check_keys(Role::Step).map_err(in_step)?;
                steps.push(data.step(text, &mut captured).map_err(in_step)?);
            }
            cases.push(TestCase {
                id: case.id.clone(),
                steps,
                ..TestCase::default()
            });
        }
        Ok(cases)
    }

    /// The index of the account that the script gives this id.
    fn account_index(&self, id: &str) -> Option<usize> {
        self.accounts.iter().position(|account| account.id == id)
    }
}

/// A value as text. TOML reads an unquoted `+1.5555550100` as a fraction, and so loses digits.
fn plain_value(value: &toml::Value) -> Option<String> {
    scalar(value).filter(|_| !value.is_float())
}
