//! A script's variables and accounts, with what a configuration overrides.

use std::collections::BTreeMap;

use super::{Account, Script};
use crate::epp::protocol::namespace_of;
use crate::support::settings::Settings;

pub(super) const VARIABLES_KEY: &str = "Variables";

/// A script with its variables and accounts settled.
pub(crate) struct Data<'s> {
    pub(super) script: &'s Script,
    pub(super) variables: BTreeMap<String, String>,
    pub accounts: Vec<Account>,
}

/// The keys of an account's id and password. Those of the first account have no number.
pub(crate) fn account_keys(index: usize) -> [String; 2] {
    let number = if index == 0 {
        String::new()
    } else {
        (index + 1).to_string()
    };
    [
        format!("EppLoginId{number}"),
        format!("EppLoginPwd{number}"),
    ]
}

impl Script {
    pub fn data(&self, settings: &mut Settings) -> Data<'_> {
        let mut overrides = settings.table(VARIABLES_KEY);
        let mut variables = BTreeMap::new();
        for (name, own) in self.variables() {
            variables.insert(name.to_owned(), overrides.text(name).unwrap_or(own));
        }
        settings.absorb(overrides);

        let mut accounts = Vec::new();
        for (index, own) in self.accounts.iter().enumerate() {
            let [id_key, password_key] = account_keys(index);
            accounts.push(Account {
                id: settings.text(&id_key).unwrap_or_else(|| own.id.clone()),
                password: settings
                    .text(&password_key)
                    .unwrap_or_else(|| own.password.clone()),
            });
        }
        Data {
            script: self,
            variables,
            accounts,
        }
    }
}

impl Data<'_> {
    pub fn variables(&self) -> impl Iterator<Item = (&String, &String)> {
        self.variables.iter()
    }

    /// The namespace of one of the script's prefixes, or of the RFCs'.
    pub(super) fn namespace(&self, prefix: &str) -> Option<&str> {
        self.script
            .namespaces
            .get(prefix)
            .map(String::as_str)
            .or(namespace_of(prefix))
    }
}
