//! A registry's test for registrars, as a data file. `docs/script-format.md` describes the format.

mod check;
mod command;
mod data;
mod fault;
mod fill;
mod plan;
mod selection;
mod step;

use std::collections::BTreeMap;
use std::path::Path;

pub(crate) use data::{Data, account_keys};
use fault::Fault;
pub(super) use plan::declare_keys;
use serde::Deserialize;
use step::{Role, StepText};

use super::session_rules;
use crate::epp::config::Policy;
use crate::epp::plan::{TestCase, expectation, runner};
use crate::report::Rule;
use crate::report::reference::{CaseInfo, LabeledRule};
use crate::support::settings::{Mark, Source, scalar};
use crate::{Error, ErrorKind};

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
    /// The file, in which a fault is shown.
    #[serde(skip)]
    file: Source,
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
    /// Reads a script that has no file.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::read(Source::toml(Path::new("the script"), text))
    }

    /// Reads a script, and checks every step of it.
    pub fn read(file: Source) -> Result<Self, Error> {
        // The format is checked first, because a later one may have keys that are unknown here.
        let table: toml::Table = file.parse()?;
        let format = table.get("format").and_then(toml::Value::as_integer);
        if format != Some(FORMAT) {
            let words = match format {
                Some(format) => format!("format {format} needs a newer version of rdecheck"),
                None => format!("a script must start with format = {FORMAT}, without quotes"),
            };
            let mark = file.place("format").map(|place| Mark::Value(place.value));
            return Err(file.error(mark, &words));
        }
        let mut script: Self = file.parse()?;
        script.file = file;
        debug_assert_eq!(script.format, FORMAT);
        script.check().map_err(|fault| script.error(&fault))?;
        Ok(script)
    }

    /// The words about a seed that the sandbox refuses, with its place and its line.
    pub fn seed_fault(&self, index: usize, words: String) -> String {
        Fault::in_value(&format!("seed.{index}.send"), words).describe(&self.file)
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

    fn error(&self, fault: &Fault) -> Error {
        Error::new(ErrorKind::File, fault.describe(&self.file))
    }

    fn test_cases(&self, data: &Data<'_>) -> Result<Vec<TestCase>, Fault> {
        let mut captured = Vec::new();
        let mut cases = Vec::new();
        for (case_index, case) in self.cases.iter().enumerate() {
            let mut steps = Vec::new();
            for (index, text) in case.steps.iter().enumerate() {
                let in_step = |fault: Fault| {
                    fault.under(&self.step_path(case_index, index)).of(&format!(
                        "case {}, step {}",
                        case.id,
                        index + 1
                    ))
                };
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

    /// The path of a step in the file, where its list is called `steps` or `step`.
    fn step_path(&self, case: usize, step: usize) -> String {
        let place = self.file.place(&format!("case.{case}.step"));
        let is_singular = place.is_some_and(|place| &self.file.text()[place.key] == "step");
        let list = if is_singular { "step" } else { "steps" };
        format!("case.{case}.{list}.{step}")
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
