//! Performs one step.

use std::time::{Duration, Instant};

use super::accounts::REFUSED_CREDENTIALS;
use super::{Halt, Runner, interrupted};
use crate::epp::client::Failure;
use crate::epp::client::Session;
use crate::epp::client::rules::{CONNECTED, EXTENSION_MISSING, LOGIN_FAILED};
use crate::epp::plan::expectation::Expectation;
use crate::epp::plan::{Action, Exchange, Step, TestCase};
use crate::epp::probe::{Check, Log, Unmet};
use crate::epp::protocol::ResultCode;
use crate::epp::protocol::message::{Response, service_uris};
use crate::epp::protocol::{Node, commands, fields};
use crate::report::{Coverage, Detail, Findings};
use crate::support::words::duration;

/// The document asks for a hello in every third of the time.
const HELLOS: u32 = 10;

/// The pauses before a refused look-up is repeated, unless the server names its own.
const RETRY_PAUSES: [Duration; 3] = [
    Duration::from_secs(1),
    Duration::from_secs(2),
    Duration::from_secs(4),
];
const LONGEST_RETRY_PAUSE: Duration = Duration::from_secs(60);

impl Runner<'_> {
    pub(super) fn step(
        &mut self,
        step: &Step,
        case: &TestCase,
        findings: &mut Findings,
    ) -> Result<(), Halt> {
        let actor = step.actor;
        match &step.action {
            Action::Connect => {
                self.sessions.remove(&actor);
                self.session(actor)?;
            }
            Action::Login(new_password) => {
                self.login(actor, new_password.as_deref())?;
                if case.actors_are_apart {
                    let protection = self.session(actor)?.protection();
                    findings.add(
                        &CONNECTED,
                        Detail::new(format!(
                            "logged in {}: {protection}",
                            self.plan.actors[actor].name
                        )),
                    );
                }
            }
            Action::Logout => self.logout(actor)?,
            Action::Send(exchange) => self.exchange(actor, exchange, case)?,
            Action::KeepAlive(time) => self.keep_alive(actor, *time, case)?,
            Action::Offers(uris) => {
                let offered: Vec<&str> = self
                    .session(actor)?
                    .greeting
                    .at("svcMenu")
                    .into_iter()
                    .flat_map(service_uris)
                    .collect();
                let missing = uris.iter().filter(|uri| !offered.contains(&uri.as_str()));
                all_of(
                    missing
                        .map(|uri| {
                            Failure::new(
                                &EXTENSION_MISSING,
                                format!("the greeting does not list {uri}"),
                            )
                        })
                        .collect(),
                )?;
            }
            Action::Verify(check) => self.verify(check, case)?,
            Action::Compare {
                info,
                other,
                expected,
            } => self.compare([actor, *other], info, expected)?,
            Action::Locate(location) => self.locate(location, findings)?,
        }
        Ok(())
    }

    /// Sends a command as a logged-in actor.
    pub(super) fn send(&mut self, actor: usize, command: Node) -> Result<Response, Failure> {
        self.be_logged_in(actor)?;
        self.transact(actor, command)
    }

    pub(super) fn logout(&mut self, actor: usize) -> Result<(), Failure> {
        let response = self.send(actor, commands::logout());
        self.sessions.remove(&actor);
        Expectation::codes(&[ResultCode::SESSION_ENDED]).check_code(&response?, &self.wire.redactor)
    }

    /// Checks a precondition, and asks again if the server refuses to answer.
    fn verify(&mut self, check: &Check, case: &TestCase) -> Result<(), Halt> {
        let mut pauses = RETRY_PAUSES.into_iter();
        loop {
            let (failure, retry_after) =
                match self.plan.probes.check(check, &mut Log::new(&mut self.wire)) {
                    Ok(()) => return Ok(()),
                    Err(Unmet::NotYet(failure) | Unmet::TooSlow(failure)) => {
                        return Err(failure.into());
                    }
                    Err(Unmet::Refused {
                        failure,
                        retry_after,
                    }) => (failure, retry_after),
                };
            let pause = pauses.next().map(|usual| retry_after.unwrap_or(usual));
            let Some(pause) = pause.filter(|pause| *pause <= LONGEST_RETRY_PAUSE) else {
                return Err(failure.into());
            };
            let words = format!("asking again in {}: {}", duration(pause), failure.message);
            (self.control.status)(&format!("{}, {words}", case.id));
            self.wire.transcript.add(&words, "");
            if !self.control.sleep_until(Instant::now() + pause) {
                return Err(Halt::Short(interrupted()));
            }
        }
    }

    fn exchange(&mut self, actor: usize, exchange: &Exchange, case: &TestCase) -> Result<(), Halt> {
        let command = self.captured.fill_node(&exchange.command);
        let lacks_value = |value: &str| {
            self.plan.is_sequence
                && self
                    .capture_names()
                    .any(|name| value.contains(&format!("${{{name}")))
        };
        if fields::flatten(&command)
            .iter()
            .any(|(_, value)| lacks_value(value))
        {
            return Err(Halt::Short(Coverage::Blocked(format!(
                "{} needs a value from an earlier step that did not give it",
                case.id
            ))));
        }
        let response = self.send(actor, command)?;
        self.last_answer = (response.code, Instant::now());
        exchange
            .expectation
            .check_code(&response, &self.wire.redactor)?;
        all_of(
            exchange
                .expectation
                .check_fields(&response, &mut self.captured),
        )
    }

    fn capture_names(&self) -> impl Iterator<Item = &String> {
        let actions = self
            .plan
            .cases
            .iter()
            .flat_map(|case| &case.steps)
            .map(|step| &step.action);
        actions
            .filter_map(|action| {
                if let Action::Send(exchange) = action {
                    Some(&exchange.expectation.captures)
                } else {
                    None
                }
            })
            .flatten()
            .map(|(name, _)| name)
    }

    fn keep_alive(&mut self, actor: usize, time: Duration, case: &TestCase) -> Result<(), Halt> {
        self.be_logged_in(actor)?;
        let start = Instant::now();
        for hello in 1..=HELLOS {
            (self.control.status)(&format!(
                "{}, keeping the session alive for another {}",
                case.id,
                duration(time - time * (hello - 1) / HELLOS)
            ));
            if !self.control.sleep_until(start + time * hello / HELLOS) {
                return Err(Halt::Short(interrupted()));
            }
            self.with_session(actor, Session::hello)?;
        }
        Ok(())
    }

    fn be_logged_in(&mut self, actor: usize) -> Result<(), Failure> {
        if self.session(actor)?.is_logged_in {
            Ok(())
        } else {
            self.login(actor, None)
        }
    }

    fn login(&mut self, actor: usize, new_password: Option<&str>) -> Result<(), Failure> {
        let account = &self.plan.actors[actor];
        let password = self.accounts.password(actor).to_owned();
        let command = account.login(
            &password,
            new_password,
            self.session(actor)?.greeting.at("svcMenu"),
        );
        let response = self.transact(actor, command)?;
        if let Err(failure) =
            Expectation::codes(&[ResultCode::SUCCESS]).check_code(&response, &self.wire.redactor)
        {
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

    fn transact(&mut self, actor: usize, command: Node) -> Result<Response, Failure> {
        let response = self.with_session(actor, |session, wire| session.command(command, wire))?;
        // RFC 5730 §3: with these codes the server closes the connection.
        if response.code.is_fatal() {
            self.sessions.remove(&actor);
        }
        Ok(response)
    }

    /// After a failure of the connection itself, nothing more is sent on it.
    fn with_session<T>(
        &mut self,
        actor: usize,
        use_it: impl FnOnce(&mut Session, &mut crate::epp::client::SessionContext) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        self.session(actor)?;
        let mut session = self
            .sessions
            .remove(&actor)
            .expect("it has just been opened");
        let outcome = use_it(&mut session, &mut self.wire)?;
        self.sessions.insert(actor, session);
        Ok(outcome)
    }

    fn session(&mut self, actor: usize) -> Result<&mut Session, Failure> {
        Ok(match self.sessions.entry(actor) {
            std::collections::hash_map::Entry::Occupied(open) => open.into_mut(),
            std::collections::hash_map::Entry::Vacant(none) => none.insert(Session::open(
                self.plan.actors[actor]
                    .peer
                    .as_ref()
                    .expect("the inputs were checked"),
                &mut self.wire,
            )?),
        })
    }
}

pub(super) fn all_of(failures: Vec<Failure>) -> Result<(), Halt> {
    if failures.is_empty() {
        Ok(())
    } else {
        Err(Halt::Failed(failures))
    }
}
