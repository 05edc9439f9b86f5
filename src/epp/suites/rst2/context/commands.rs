//! Sends a case's commands, and judges their result codes.

use std::net::SocketAddr;
use std::ops::Deref;

use super::connections::as_tls_failure;
use super::{Context, Kind};
use crate::epp::client::tls::{CERTIFICATE_REJECTED, Tls};
use crate::epp::client::{Session, route};
use crate::epp::protocol::commands::{self, Command};
use crate::epp::protocol::message::Response;
use crate::epp::protocol::{Node, ResultCode, fields};
use crate::epp::suites::rst2::rules::{COMMAND_ERROR, COMMAND_FAILED};
use crate::epp::suites::rst2::{Account, Outcome, Row, Stop};
use crate::report::Rule;
use crate::support::words::{clip, list};

/// A response, with the command that it answers.
pub(crate) struct Answer {
    /// The command in a few words, and its values.
    pub sent: String,
    pub response: Response,
}

impl Answer {
    fn new(command: &Node, response: Response) -> Self {
        Self {
            sent: summary(command),
            response,
        }
    }

    /// What was sent, and what came back.
    pub fn describe(&self) -> String {
        format!("sent {}; got {}", self.sent, result(&self.response))
    }
}

impl Deref for Answer {
    type Target = Response;

    fn deref(&self) -> &Response {
        &self.response
    }
}

impl Context<'_> {
    /// Sends a command, after a login if the account needs one. Any result is returned.
    ///
    /// What the command may have created is noted for deletion, and a 2400 is reported.
    pub fn send(&mut self, account: Account, command: &impl Command) -> Outcome<Answer> {
        self.check_interruption()?;
        let command = command.to_node();
        let outcome = self.connections.send(account, &command, self.wire);
        self.record_flaws();
        let response = match outcome {
            Ok(response) => response,
            Err(Stop::Failed(mut failure)) => {
                self.ledger.note(account, &command, None);
                failure.message = format!("sent {}; {}", summary(&command), failure.message);
                return Err(Stop::Failed(failure));
            }
            Err(stop) => return Err(stop),
        };
        if response.code == ResultCode::OBJECT_EXISTS && self.is_from_earlier_run(&command) {
            return Err(Stop::NameTaken);
        }
        self.ledger.note(account, &command, Some(response.code));
        let answer = Answer::new(&command, response);
        self.check_for_internal_error(&answer);
        Ok(answer)
    }

    /// Sends a command without which the case cannot go on.
    pub fn must(&mut self, account: Account, command: &impl Command) -> Outcome<Answer> {
        let answer = self.send(account, command)?;
        if self.expect_accepted(&answer, &COMMAND_FAILED) {
            Ok(answer)
        } else {
            Err(Stop::Reported)
        }
    }

    /// Reports `rule` unless the command was accepted, and tells whether it was.
    pub fn expect_accepted(&mut self, answer: &Answer, rule: &'static Rule) -> bool {
        self.expect(answer, answer.is_success(), "it accepted", rule)
    }

    /// Reports `rule` unless the command was refused, and tells whether it was.
    pub fn expect_refused(&mut self, answer: &Answer, rule: &'static Rule) -> bool {
        self.expect(answer, !answer.is_success(), "it refused", rule)
    }

    /// Reports `rule` unless the answer has one of `codes`, and tells whether it has.
    pub fn expect_code(
        &mut self,
        answer: &Answer,
        codes: &[ResultCode],
        rule: &'static Rule,
    ) -> bool {
        let is_met = codes.contains(&answer.code);
        self.expect(answer, is_met, &list(codes, "or"), rule)
    }

    /// Reports the row's rule unless the answer is what the row wants, and tells whether it is.
    pub fn judge(&mut self, row: &Row, answer: &Answer) -> bool {
        if row.is_accepted {
            self.expect_accepted(answer, row.rule)
        } else {
            self.expect_refused(answer, row.rule)
        }
    }

    /// Reports a 2400. `send` does so for the commands that go through it.
    pub fn check_for_internal_error(&mut self, answer: &Answer) {
        if answer.code == ResultCode::COMMAND_FAILED {
            let message = format!("{}; ICANN never accepts 2400", answer.describe());
            self.report(&COMMAND_ERROR, message);
        }
    }

    /// Whether the greeting of the account's server has this URI.
    pub fn offers(&mut self, account: Account, uri: &str) -> Outcome<bool> {
        let offers = self.connections.offers(account, uri, self.wire);
        self.record_flaws();
        offers
    }

    /// Logs in, unless the account is logged in.
    pub fn login(&mut self, account: Account) -> Outcome {
        self.check_interruption()?;
        let outcome = self.connections.login(account, self.wire);
        self.record_flaws();
        outcome
    }

    /// The addresses at which the account's server can be reached. Each other one gets a warning.
    pub fn addresses(&mut self, account: Account) -> Outcome<Vec<SocketAddr>> {
        let addresses = self.connections.reachable(account, self.wire);
        self.record_flaws();
        addresses
    }

    /// Has the account's next command go to this address, in a new session.
    pub fn use_address(&mut self, account: Account, address: SocketAddr) {
        self.connections.use_address(account, address, self.wire);
    }

    /// Opens a session with the primary server that is the case's own, and is not logged in.
    pub fn connect(&mut self, address: SocketAddr, tls: &Tls) -> Outcome<Session> {
        self.check_interruption()?;
        let peer = self.inputs.server(Account::First).peer(address, tls);
        let session = Session::connect(&peer, self.wire);
        self.record_flaws();
        session.map_err(|failure| {
            // The address has accepted a connection before.
            if *failure.rule == route::UNREACHABLE {
                Stop::Unable(failure.message)
            } else if *failure.rule == CERTIFICATE_REJECTED {
                Stop::Critical(as_tls_failure(failure))
            } else {
                Stop::Failed(failure)
            }
        })
    }

    /// Logs all accounts out.
    pub fn hang_up(&mut self) {
        self.connections.hang_up(self.wire);
    }

    /// Notes an object with a random name that the server may have made without a `<create>`.
    pub fn may_have_created(&mut self, account: Account, kind: Kind, name: &str) {
        self.ledger.suspect(account, kind, name);
    }

    /// A 2400 never meets an expectation. It has been reported as what it is.
    fn expect(&mut self, answer: &Answer, is_met: bool, wanted: &str, rule: &'static Rule) -> bool {
        if answer.code == ResultCode::COMMAND_FAILED {
            return false;
        }
        if !is_met {
            let message = format!("{}; ICANN wants {wanted}", answer.describe());
            self.report(rule, message);
        }
        is_met
    }

    /// Whether a command creates an object under a random name that this case has not used yet.
    fn is_from_earlier_run(&self, command: &Node) -> bool {
        self.may_restart
            && Kind::object_of(command, "create").is_some_and(|(kind, name)| {
                self.random.has_drawn(name) && !self.ledger.has(kind, name)
            })
    }
}

/// A response's code, with the server's reason.
pub(super) fn result(response: &Response) -> String {
    format!("{} ({})", response.code, clip(&response.reason()))
}

/// Such as `host create ns.example with addr "192.0.2.1", addr/@ip "v4"`.
fn summary(command: &Node) -> String {
    let mut values = Vec::new();
    for (path, value) in fields::flatten(command) {
        // The first two steps are the verb and the object, or `extension` and its element.
        let Some(field) = path.splitn(3, '/').nth(2) else {
            continue;
        };
        let is_key = values.is_empty() && matches!(field, "name" | "id") && !value.is_empty();
        if !is_key {
            let shown = match value.as_str() {
                "" => "empty".to_owned(),
                _ => fields::show(&path, &[value]),
            };
            values.push(format!("{field} {shown}"));
        }
    }
    let description = commands::describe(command);
    if values.is_empty() {
        description
    } else {
        format!("{} with {}", description.trim_end(), values.join(", "))
    }
}
