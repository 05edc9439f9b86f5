//! Keeps a session for each account: finds an address that answers, and logs in.

use std::collections::{BTreeMap, BTreeSet};
use std::net::SocketAddr;
use std::time::{Duration, Instant};

use super::commands::result;
use crate::epp::client::route::{self, Address};
use crate::epp::client::tls::{CERTIFICATE_REJECTED, TLS_FAILED};
use crate::epp::client::{CONNECTION_CLOSED, Failure, Session, SessionContext};
use crate::epp::protocol::message::Response;
use crate::epp::protocol::{Node, ResultCode, commands};
use crate::epp::suites::rst2::rules::{LOGIN_REFUSED, NO_PORT_REACHABLE, PORT_UNREACHABLE};
use crate::epp::suites::rst2::{Account, Inputs, Outcome, Stop};

/// A server may have closed a session that has been idle for longer.
const IDLE_TIME: Duration = Duration::from_secs(5);

pub(super) struct Connections<'a> {
    inputs: &'a Inputs,
    links: BTreeMap<Account, Link>,
    /// The addresses that a case has chosen.
    chosen: BTreeMap<Account, SocketAddr>,
    /// The addresses that have had their warning, and are not tried again in this case.
    unreachable: BTreeSet<SocketAddr>,
    /// Why an account's login was refused. It is not tried again, since that could lock it.
    refusals: BTreeMap<Account, Failure>,
}

struct Link {
    session: Session,
    is_logged_in: bool,
    /// From this time on, it is no fault if the server has closed the connection.
    may_close_at: Option<Instant>,
}

impl<'a> Connections<'a> {
    pub fn new(inputs: &'a Inputs) -> Self {
        Self {
            inputs,
            links: BTreeMap::new(),
            chosen: BTreeMap::new(),
            unreachable: BTreeSet::new(),
            refusals: BTreeMap::new(),
        }
    }

    /// Sends a command, with any extension that the inputs have for it.
    /// It fails with `Stop::Failed` only if the command has been sent.
    pub fn send(
        &mut self,
        account: Account,
        command: &Node,
        wire: &mut SessionContext,
    ) -> Outcome<Response> {
        self.login(account, wire)?;
        let link = &self.links[&account];
        let may_be_closed = link.may_close_at.is_some_and(|time| time <= Instant::now());
        let server = self.inputs.server(account);
        let command = server.extend(command, link.session.greeting())?;
        let mut outcome = self.exchange(account, command.clone(), wire);
        if may_be_closed && matches!(&outcome, Err(failure) if *failure.rule == CONNECTION_CLOSED) {
            self.login(account, wire)?;
            outcome = self.exchange(account, command, wire);
        }
        Ok(outcome?)
    }

    pub fn login(&mut self, account: Account, wire: &mut SessionContext) -> Outcome {
        if let Some(refusal) = self.refusals.get(&account) {
            return Err(Stop::Critical(refusal.clone()));
        }
        let inputs = self.inputs;
        let link = self.link(account, wire)?;
        if link.is_logged_in {
            return Ok(());
        }
        let registrar = inputs.registrar(account);
        let server = inputs.server(account);
        let login = server.login(&registrar.id, &registrar.password, link.session.greeting())?;
        let cause = match self.exchange(account, login, wire) {
            Ok(response) if response.is_success() => {
                self.link(account, wire)?.is_logged_in = true;
                return Ok(());
            }
            Ok(response) => format!("got {}", result(&response)),
            Err(failure) if *failure.rule == CONNECTION_CLOSED => failure.message,
            Err(failure) => return Err(Stop::Ended(failure)),
        };
        self.links.remove(&account);
        let message = format!(
            "sent login as {} to {}; {cause}; ICANN wants it accepted",
            registrar.id, server.name
        );
        let refusal = Failure::new(&LOGIN_REFUSED, message);
        self.refusals.insert(account, refusal.clone());
        Err(Stop::Critical(refusal))
    }

    pub fn offers(
        &mut self,
        account: Account,
        uri: &str,
        wire: &mut SessionContext,
    ) -> Outcome<bool> {
        Ok(self.link(account, wire)?.session.greeting().offers(uri))
    }

    /// The addresses of the account's server that accept a TCP connection.
    pub fn reachable(
        &mut self,
        account: Account,
        wire: &mut SessionContext,
    ) -> Outcome<Vec<SocketAddr>> {
        let route = &self.inputs.server(account).route;
        let mut reachable = Vec::new();
        for address in self.candidates(account)? {
            match route.connect(&Address::from(address), wire.timeout) {
                Ok(_) => reachable.push(address),
                Err(failure) => self.give_up(address, failure, wire),
            }
        }
        if reachable.is_empty() {
            return Err(self.none_reachable(account));
        }
        Ok(reachable)
    }

    pub fn use_address(
        &mut self,
        account: Account,
        address: SocketAddr,
        wire: &mut SessionContext,
    ) {
        self.logout(account, wire);
        self.chosen.insert(account, address);
    }

    pub fn hang_up(&mut self, wire: &mut SessionContext) {
        while let Some(account) = self.links.keys().next().copied() {
            self.logout(account, wire);
        }
    }

    /// Forgets which addresses the case has chosen, and which it could not reach.
    pub fn start_afresh(&mut self, wire: &mut SessionContext) {
        self.unreachable.clear();
        for account in std::mem::take(&mut self.chosen).into_keys() {
            self.logout(account, wire);
        }
    }

    /// The answer is not judged.
    fn logout(&mut self, account: Account, wire: &mut SessionContext) {
        if let Some(mut link) = self.links.remove(&account)
            && link.is_logged_in
        {
            let _ = link.session.command(commands::logout(), wire);
        }
    }

    /// After a failure the session is closed, because its stream may be out of step.
    fn exchange(
        &mut self,
        account: Account,
        command: Node,
        wire: &mut SessionContext,
    ) -> Result<Response, Failure> {
        let mut link = self.links.remove(&account).expect("the session is open");
        let response = link.session.command(command, wire)?;
        // Some servers close the connection after a command that breaks the schema.
        link.may_close_at = Some(match response.code {
            ResultCode::SYNTAX_ERROR => Instant::now(),
            _ => Instant::now() + IDLE_TIME,
        });
        if !response.code.is_fatal() {
            self.links.insert(account, link);
        }
        Ok(response)
    }

    /// The account's session, which is opened if there is none.
    fn link(&mut self, account: Account, wire: &mut SessionContext) -> Outcome<&mut Link> {
        let link = match self.links.remove(&account) {
            Some(link) => link,
            None => Link {
                session: self.open(account, wire)?,
                is_logged_in: false,
                may_close_at: None,
            },
        };
        Ok(self.links.entry(account).or_insert(link))
    }

    fn open(&mut self, account: Account, wire: &mut SessionContext) -> Outcome<Session> {
        let server = self.inputs.server(account);
        let tls = self.inputs.registrar(account).tls();
        let chosen = self.chosen.get(&account).copied();
        let addresses = match chosen {
            Some(address) => vec![address],
            None => self.candidates(account)?,
        };
        for address in addresses {
            let mut failure = match Session::connect(&server.peer(address, tls), wire) {
                Ok(session) => return Ok(session),
                Err(failure) => failure,
            };
            if *failure.rule == route::UNREACHABLE {
                self.give_up(address, failure, wire);
                continue;
            }
            if *failure.rule == CERTIFICATE_REJECTED {
                failure = as_tls_failure(failure);
            }
            failure.message = format!("at {address}: {}", failure.message);
            return Err(match chosen {
                Some(_) => Stop::Ended(failure),
                None => Stop::Critical(failure),
            });
        }
        Err(self.none_reachable(account))
    }

    fn candidates(&self, account: Account) -> Outcome<Vec<SocketAddr>> {
        let all = self.inputs.server(account).addresses();
        let mut addresses = all.map_err(Stop::Critical)?;
        addresses.retain(|address| !self.unreachable.contains(address));
        Ok(addresses)
    }

    fn give_up(&mut self, address: SocketAddr, failure: Failure, wire: &mut SessionContext) {
        self.unreachable.insert(address);
        let warning = Failure::new(&PORT_UNREACHABLE, failure.message);
        wire.flaws.push(warning);
    }

    fn none_reachable(&self, account: Account) -> Stop {
        let name = &self.inputs.server(account).name;
        let message = format!("no address of {name} accepts a connection");
        Stop::Critical(Failure::new(&NO_PORT_REACHABLE, message))
    }
}

/// Only epp-01 has codes for the faults of a server's certificate.
pub(super) fn as_tls_failure(rejection: Failure) -> Failure {
    Failure {
        rule: &TLS_FAILED,
        help: rejection.help.or(Some(rejection.rule.remedy)),
        ..rejection
    }
}
