//! One connection to an EPP server, from its greeting on.

use super::stream::{CONNECTION_CLOSED, FrameStream, TIMED_OUT};
use super::{Actor, Failure, Peer, SessionContext};
use crate::epp::protocol::Node;
use crate::epp::protocol::commands::session::Greeting;
use crate::epp::protocol::message::{self, Response};
use crate::report::{Rule, Severity};
use crate::support::words::{clip, duration};

pub(super) static RULES: &[&Rule] = &[&NO_GREETING];

pub(crate) static NO_GREETING: Rule = Rule {
    code: "EPP_NO_GREETING_RECEIVED",
    severity: Severity::Error,
    statement: "The server sends a greeting when a client connects, and in answer to hello.",
    source: "RFC 5730 §2.4",
    remedy: "Check that this is the EPP port, and that the server accepts the client's certificate and address.",
    cases: &[],
};

pub(crate) struct Session {
    pub(super) stream: FrameStream,
    pub(super) greeting: Greeting,
    pub(super) is_logged_in: bool,
    /// The URIs that the login has named.
    pub(super) services: Vec<String>,
}

impl Session {
    pub(super) fn open(actor: &Actor, context: &mut SessionContext) -> Result<Self, Failure> {
        let peer = actor.peer.as_ref().expect("the inputs were checked");
        Self::connect(peer, context)
    }

    /// Connects and reads the greeting, all within the time for one operation.
    pub fn connect(peer: &Peer, context: &mut SessionContext) -> Result<Self, Failure> {
        let mut stream = FrameStream::connect(peer, context)?;
        let greeting = receive_greeting(&mut stream, context)?;
        Ok(Self {
            stream,
            greeting,
            is_logged_in: false,
            services: Vec::new(),
        })
    }

    pub fn greeting(&self) -> &Greeting {
        &self.greeting
    }

    pub(super) fn hello(&mut self, context: &mut SessionContext) -> Result<(), Failure> {
        self.stream
            .send(&message::document(Node::new("hello")), context)?;
        receive_greeting(&mut self.stream, context)?;
        Ok(())
    }
}

fn receive_greeting(
    stream: &mut FrameStream,
    context: &mut SessionContext,
) -> Result<Greeting, Failure> {
    let message = stream
        .receive(context)
        .map_err(|failure| while_awaiting_greeting(failure, context))?;
    if let Some(greeting) = Greeting::read(&message) {
        return Ok(greeting);
    }
    let instead = match Response::read(&message) {
        Ok(response) => format!("{} ({})", response.code, response.reason()),
        Err(_) => format!("a <{}>", message.local),
    };
    let instead = context.redactor.scrub(&instead);
    Err(Failure::new(
        &NO_GREETING,
        format!("instead of a greeting, the server sent {}", clip(&instead)),
    ))
}

/// Rewords a failure of the stream, so that it says that the greeting is what did not come.
fn while_awaiting_greeting(failure: Failure, context: &SessionContext) -> Failure {
    if *failure.rule == CONNECTION_CLOSED {
        Failure::new(
            &NO_GREETING,
            format!("no greeting came: {}", failure.message),
        )
    } else if *failure.rule == TIMED_OUT {
        let message = format!(
            "timed out: TLS is established, but no complete greeting came within {}",
            duration(context.timeout)
        );
        Failure::new(&TIMED_OUT, message).help(NO_GREETING.remedy)
    } else {
        failure
    }
}
