//! An EPP client: the way to the server, TLS, sessions, logins and the transcript.
//!
//! A case talks to [`Client`]. Below it, a `Session` pairs commands with responses, and a
//! `FrameStream` moves frames over TLS. Each layer checks what it receives.

mod accounts;
mod actor;
pub(crate) mod chain;
mod context;
mod failure;
pub(crate) mod hello;
pub(crate) mod identity;
mod login;
mod response;
mod result;
pub(crate) mod route;
mod session;
mod socks5;
mod stream;
pub(crate) mod tls;
mod tls_variants;
mod transaction;
mod transcript;

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use accounts::Accounts;
pub(crate) use actor::{Actor, Peer};
pub(crate) use context::SessionContext;
pub(crate) use failure::Failure;
pub(crate) use response::ResultData;
pub(crate) use session::{NO_GREETING, Session};
pub(crate) use stream::CONNECTION_CLOSED;
pub(crate) use transaction::EXTENSION_NOT_NAMED;
pub(crate) use transcript::Transcript;

use crate::epp::protocol::ResultCode;
use crate::epp::protocol::commands::Command;
use crate::epp::protocol::commands::session::Greeting;
use crate::epp::protocol::message::Response;
use crate::report::Rule;

/// The rules of this folder, by the file that checks them.
pub(crate) static CATALOGUE: &[&[&Rule]] = &[
    route::RULES,
    tls::RULES,
    session::RULES,
    stream::RULES,
    response::RULES,
    transaction::RULES,
    login::RULES,
    result::RULES,
];

/// The rules on any frame that arrives.
pub(crate) static FRAME_RULES: [&Rule; 6] = [
    &NO_GREETING,
    &stream::FRAME_MALFORMED,
    &stream::FRAME_INVALID,
    &stream::FRAME_LENGTH,
    &stream::TIMED_OUT,
    &CONNECTION_CLOSED,
];

/// The rules on any response to a command.
pub(crate) static RESPONSE_RULES: [&Rule; 3] = [
    &response::SURPLUS_RESULT,
    &transaction::TRANSACTION_ID,
    &EXTENSION_NOT_NAMED,
];

/// Speaks EPP for the actors of a run, each of which is named by its index.
///
/// It connects and logs in when a command needs that. A method fails if no usable response came.
/// A fault in a response that can still be used goes to the context's `flaws`.
pub(crate) struct Client<'a> {
    pub context: SessionContext,
    actors: &'a [Actor],
    accounts: Accounts,
    sessions: BTreeMap<usize, Session>,
}

impl<'a> Client<'a> {
    pub fn new(actors: &'a [Actor], context: SessionContext) -> Self {
        Self {
            context,
            actors,
            accounts: Accounts::new(actors),
            sessions: BTreeMap::new(),
        }
    }

    /// Opens a new connection, in place of any that the actor has.
    pub fn connect(&mut self, actor: usize) -> Result<(), Failure> {
        self.sessions.remove(&actor);
        self.session(actor)?;
        Ok(())
    }

    pub fn greeting(&mut self, actor: usize) -> Result<&Greeting, Failure> {
        Ok(&self.session(actor)?.greeting)
    }

    /// The TLS version and the cipher suite of the actor's connection.
    pub fn tls_parameters(&mut self, actor: usize) -> Result<String, Failure> {
        Ok(self.session(actor)?.stream.tls_parameters())
    }

    pub fn hello(&mut self, actor: usize) -> Result<(), Failure> {
        self.with_session(actor, Session::hello)
    }

    /// Sends a command, after a login if the actor needs one. Any result code is returned.
    pub fn send(&mut self, actor: usize, command: &impl Command) -> Result<Response, Failure> {
        self.ensure_login(actor)?;
        self.transact(actor, |session, context| {
            session.command(command.to_node(), context)
        })
    }

    /// Fails unless the response has one of `codes`.
    pub fn expect(&self, response: &Response, codes: &[ResultCode]) -> Result<(), Failure> {
        result::check(response, codes, &self.context.redactor)
    }

    /// Runs one exchange on the actor's session, whether that is logged in or not.
    ///
    /// With `Session::send_xml`, this sends any text as a frame, even one that is not XML.
    pub fn transact(
        &mut self,
        actor: usize,
        exchange: impl FnOnce(&mut Session, &mut SessionContext) -> Result<Response, Failure>,
    ) -> Result<Response, Failure> {
        let response = self.with_session(actor, exchange)?;
        if response.code.is_fatal() {
            self.sessions.remove(&actor);
        }
        Ok(response)
    }

    /// After a failure the session is closed, because its stream may be out of step.
    fn with_session<T>(
        &mut self,
        actor: usize,
        work: impl FnOnce(&mut Session, &mut SessionContext) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let mut session = match self.sessions.remove(&actor) {
            Some(session) => session,
            None => Session::open(&self.actors[actor], &mut self.context)?,
        };
        let outcome = work(&mut session, &mut self.context)?;
        self.sessions.insert(actor, session);
        Ok(outcome)
    }

    /// The actor's session, which is opened if there is none.
    fn session(&mut self, actor: usize) -> Result<&mut Session, Failure> {
        match self.sessions.entry(actor) {
            Entry::Occupied(open) => Ok(open.into_mut()),
            Entry::Vacant(vacant) => {
                let session = Session::open(&self.actors[actor], &mut self.context)?;
                Ok(vacant.insert(session))
            }
        }
    }
}
