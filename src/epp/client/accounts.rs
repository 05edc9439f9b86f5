//! Keeps each actor's password, and sees to it that one that was refused is not sent again.
//! Registries lock an account after a few wrong passwords.

use super::Actor;

/// One account for each actor. Actors that differ only in their node have the same credentials.
pub(super) struct Accounts(Vec<Account>);

struct Account {
    id: String,
    password: String,
    was_accepted: bool,
    is_refused: bool,
}

impl Accounts {
    pub fn new(actors: &[Actor]) -> Self {
        let account = |actor: &Actor| Account {
            id: actor.id.clone(),
            password: actor.password.clone(),
            was_accepted: false,
            is_refused: false,
        };
        Self(actors.iter().map(account).collect())
    }

    pub fn password(&self, actor: usize) -> &str {
        &self.0[actor].password
    }

    pub fn accept(&mut self, actor: usize, new_password: Option<&str>) {
        let account = &mut self.0[actor];
        account.was_accepted = true;
        if let Some(password) = new_password {
            password.clone_into(&mut account.password);
        }
    }

    /// Bars all actors with these credentials. If another of them has logged in, the fault lies
    /// with this one's node or server, and it alone is barred.
    pub fn refuse(&mut self, actor: usize) {
        let id = self.0[actor].id.clone();
        let password = self.0[actor].password.clone();
        let is_same = |account: &Account| account.id == id && account.password == password;
        let works_elsewhere = self
            .0
            .iter()
            .enumerate()
            .any(|(other, account)| other != actor && is_same(account) && account.was_accepted);
        for (other, account) in self.0.iter_mut().enumerate() {
            account.is_refused |= other == actor || (is_same(account) && !works_elsewhere);
        }
    }

    pub fn is_barred(&self, actor: usize) -> bool {
        self.0[actor].is_refused
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_password_that_works_from_one_node_is_barred_only_where_it_was_refused() {
        let account = |_| Account {
            id: "registrar".to_owned(),
            password: "password".to_owned(),
            was_accepted: false,
            is_refused: false,
        };
        let mut accounts = Accounts((0..3).map(account).collect());
        accounts.accept(0, None);
        accounts.refuse(1);
        let is_barred = |actor| accounts.is_barred(actor);
        assert_eq!([0, 1, 2].map(is_barred), [false, true, false]);
    }
}
