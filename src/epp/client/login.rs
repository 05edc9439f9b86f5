//! Logs actors in and out.

use super::{Client, Failure};
use crate::epp::protocol::{ResultCode, commands};
use crate::report::{Rule, Severity};

pub(super) static RULES: &[&Rule] = &[&LOGIN_FAILED];

static LOGIN_FAILED: Rule = Rule {
    code: "EPP_LOGIN_ERROR",
    severity: Severity::Error,
    statement: "The server answers a login with 1000. If it refuses a password, rdecheck does not send it again, and the cases that need it are blocked.",
    source: "ICANN RST EPP §5.4",
    remedy: "Check the id and password, and that the server offers every URI that the login names.",
    cases: &[],
};

/// The result codes with which servers refuse credentials (RFC 5730 §3).
const REFUSED_CREDENTIALS: [ResultCode; 4] = [
    ResultCode::AUTHENTICATION_ERROR,
    ResultCode::AUTHORIZATION_ERROR,
    ResultCode::INVALID_AUTH_INFO,
    ResultCode::AUTHENTICATION_ERROR_AND_CLOSING,
];

impl Client<'_> {
    /// Logs in. A new password that the server accepts is used from then on.
    pub fn login(&mut self, actor: usize, new_password: Option<&str>) -> Result<(), Failure> {
        let account = &self.actors[actor];
        let password = self.accounts.password(actor).to_owned();
        let response = self.transact(actor, |session, context| {
            let login = account.login(&password, new_password, session.greeting.menu.as_ref());
            session.command(login, context)
        })?;
        if let Err(failure) = self.expect(&response, &[ResultCode::SUCCESS]) {
            self.sessions.remove(&actor);
            if REFUSED_CREDENTIALS.contains(&response.code) {
                self.accounts.refuse(actor);
            }
            return Err(Failure {
                rule: &LOGIN_FAILED,
                message: format!("login as {}: {}", account.id, failure.message),
                ..failure
            });
        }
        self.session(actor)?.is_logged_in = true;
        self.accounts.accept(actor, new_password);
        Ok(())
    }

    /// Logs in, unless the actor is logged in.
    pub fn ensure_login(&mut self, actor: usize) -> Result<(), Failure> {
        if self.session(actor)?.is_logged_in {
            return Ok(());
        }
        self.login(actor, None)
    }

    /// Whether the actor's password has been refused, so that another login could lock the account.
    pub fn is_barred(&self, actor: usize) -> bool {
        self.accounts.is_barred(actor)
    }

    pub fn logout(&mut self, actor: usize) -> Result<(), Failure> {
        let response = self.send(actor, &commands::logout());
        self.sessions.remove(&actor);
        self.expect(&response?, &[ResultCode::SESSION_ENDED])
    }

    /// Ends all sessions. Nothing that happens here is judged.
    pub fn hang_up(&mut self) {
        for mut session in std::mem::take(&mut self.sessions).into_values() {
            if session.is_logged_in {
                let _ = session.command(commands::logout(), &mut self.context);
            }
        }
        self.context.flaws.clear();
    }
}
