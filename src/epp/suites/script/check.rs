//! Checks a script that has just been read, so that no mistake shows only in the middle of a run.

use super::{Account, CaseText, Fault, MOST_ACCOUNTS, Role, Script, plain_value, selection};
use crate::support::settings::{Settings, parse_duration};

impl Script {
    pub(super) fn check(&self) -> Result<(), Fault> {
        self.check_accounts()?;
        self.check_variables()?;
        self.check_case_ids()?;
        if let Some(limit) = &self.time_limit {
            parse_duration(limit)
                .map_err(|cause| Fault::in_value("time-limit", cause).of("time-limit"))?;
        }
        self.check_steps()
    }

    fn check_accounts(&self) -> Result<(), Fault> {
        if !(1..=MOST_ACCOUNTS).contains(&self.accounts.len()) {
            let words = format!("a script has 1 to {MOST_ACCOUNTS} accounts");
            return Err(Fault::in_key("account", words));
        }
        for (index, Account { id, .. }) in self.accounts.iter().enumerate() {
            if self.account_index(id) != Some(index) {
                let words = format!("two accounts have the id {id}");
                return Err(Fault::in_value(&format!("account.{index}.id"), words));
            }
        }
        Ok(())
    }

    fn check_variables(&self) -> Result<(), Fault> {
        for (name, value) in &self.variables {
            if plain_value(value).is_none() {
                let words =
                    format!("the variable {name} must be a text in quotes, or a whole number");
                return Err(Fault::in_value(&format!("variables.{name}"), words));
            }
        }
        Ok(())
    }

    fn check_case_ids(&self) -> Result<(), Fault> {
        for (index, CaseText { id, steps, .. }) in self.cases.iter().enumerate() {
            // An id names the case's transcript file too.
            let is_plain = !id.is_empty()
                && !id.contains("..")
                && id.chars().all(|c| c.is_alphanumeric() || "-_.".contains(c));
            let is_taken = self.cases[..index]
                .iter()
                .any(|earlier| earlier.id.eq_ignore_ascii_case(id));
            if !is_plain || is_taken || steps.is_empty() {
                let words = format!(
                    "case {id}: a case needs steps, and a unique id made of letters, digits, dots and hyphens"
                );
                return Err(Fault::in_value(&format!("case.{index}.id"), words));
            }
        }
        Ok(())
    }

    /// Makes every step once, with the script's own data.
    fn check_steps(&self) -> Result<(), Fault> {
        let data = self.data(&mut Settings::empty());
        for (send, xml) in &self.implied {
            data.implied(send, xml).map_err(|cause| {
                Fault::in_value(&format!("implied.{send}"), cause).of(&format!("implied {send}"))
            })?;
        }
        let mut captured = Vec::new();
        for (index, seed) in self.seeds.iter().enumerate() {
            let in_seed = |fault: Fault| {
                fault
                    .under(&format!("seed.{index}"))
                    .of(&format!("seed {}", index + 1))
            };
            seed.check_keys(Role::Seed).map_err(in_seed)?;
            data.step(seed, &mut captured).map_err(in_seed)?;
        }
        selection::check(self, self.test_cases(&data)?)
    }
}
