//! The registrars that have an account.

use std::collections::BTreeMap;

use super::Registry;

/// IANA keeps this id and the next few for tests and for registries.
const FIRST_IANA_ID: u32 = 9995;

#[derive(Clone)]
pub struct Registrar {
    pub iana_id: u32,
    password: String,
}

/// Makes a registrar of each account. `passwords` is keyed by the account's id.
pub(super) fn accredit(passwords: BTreeMap<String, String>) -> BTreeMap<String, Registrar> {
    (FIRST_IANA_ID..)
        .zip(passwords)
        .map(|(iana_id, (id, password))| (id, Registrar { iana_id, password }))
        .collect()
}

impl Registry {
    /// Returns whether the password is the account's. If it is, any new password replaces it.
    pub fn authenticate(&mut self, id: &str, password: &str, new_password: Option<&str>) -> bool {
        let Some(registrar) = self.registrars.get_mut(id) else {
            return false;
        };
        if registrar.password != password {
            return false;
        }
        if let Some(new_password) = new_password {
            registrar.password = new_password.to_owned();
        }
        true
    }
}
