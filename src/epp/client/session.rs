//! One connection to an EPP server. Every frame that arrives on it is checked.

use std::io::Write;
use std::time::Duration;

use openssl::ssl::SslStream;

use super::Transcript;
use super::route::{Address, Route};
use super::tls::{self, Tls};
use crate::epp::client::Failure;
use crate::epp::client::rules::*;
use crate::epp::protocol::ResultCode;
use crate::epp::protocol::frame::{self, FrameError};
use crate::epp::protocol::mask::{self, Redactor};
use crate::epp::protocol::message::{self, Response};
use crate::epp::protocol::{DeadlineStream, Node, commands, is_timeout};
use crate::support::limits::Limits;
use crate::support::words::{clip, count, duration, list, quote, size};

/// A server, as one node reaches it.
#[derive(Clone)]
pub(crate) struct Peer {
    pub address: Address,
    /// The name for SNI and for the certificate.
    pub name: String,
    pub tls: Tls,
    pub route: Route,
}

/// What all sessions of a run share.
pub(crate) struct SessionContext {
    /// The time for one whole operation.
    pub timeout: Duration,
    pub limits: Limits,
    pub transcript: Transcript,
    pub redactor: Redactor,
    /// Faults of frames that could still be read. They fail the case, but do not end it.
    pub flaws: Vec<Failure>,
    /// The start of every `clTRID` of this run, and the number of the last.
    transactions: (String, u64),
}

pub(crate) struct Session {
    stream: SslStream<DeadlineStream>,
    pub greeting: Node,
    pub is_logged_in: bool,
    /// The URIs that the login has named.
    services: Vec<String>,
}

impl SessionContext {
    pub fn new(timeout: Duration, limits: Limits, transcript: Transcript) -> Self {
        let start = format!(
            "rdecheck-{:x}-{:x}",
            chrono::Utc::now().timestamp_micros(),
            std::process::id()
        );
        Self {
            timeout,
            limits,
            transcript,
            redactor: Redactor::default(),
            flaws: Vec::new(),
            transactions: (start, 0),
        }
    }

    /// The command with a `clTRID` that no other has, and that id.
    pub fn number(&mut self, command: Node) -> (Node, String) {
        self.transactions.1 += 1;
        let id = format!("{}-{}", self.transactions.0, self.transactions.1);
        (command.leaf("clTRID", &id), id)
    }
}

impl Session {
    /// Connects and reads the greeting, all as one operation.
    pub fn open(peer: &Peer, wire: &mut SessionContext) -> Result<Self, Failure> {
        let stream = peer
            .tls
            .connect(peer.route.connect(&peer.address, wire.timeout)?, &peer.name)?;
        let mut session = Self {
            stream,
            greeting: Node::default(),
            is_logged_in: false,
            services: Vec::new(),
        };
        wire.transcript.add(
            &format!(
                "connected to {} with {}",
                peer.address,
                session.protection()
            ),
            "",
        );
        session.greeting = session.receive_greeting(wire)?;
        Ok(session)
    }

    /// The TLS version and cipher suite.
    pub fn protection(&self) -> String {
        let ssl = self.stream.ssl();
        format!(
            "{}, {}",
            ssl.version_str(),
            ssl.current_cipher()
                .map_or("no cipher", |cipher| cipher.name())
        )
    }

    pub fn hello(&mut self, wire: &mut SessionContext) -> Result<(), Failure> {
        self.send(Node::new("hello"), wire)?;
        self.receive_greeting(wire).map(drop)
    }

    pub fn command(
        &mut self,
        command: Node,
        wire: &mut SessionContext,
    ) -> Result<Response, Failure> {
        if let Some(services) = command.at("login/svcs") {
            self.services = message::service_uris(services).map(str::to_owned).collect();
        }
        for uri in commands::unnamed_extensions(&command, &self.services) {
            wire.flaws.push(Failure::new(
                &EXTENSION_NOT_NAMED,
                format!("the command uses the extension {uri}, which the login did not name"),
            ));
        }
        let (command, id) = wire.number(command);
        self.send(command, wire)?;
        let response = Response::read(&self.receive(wire)?).map_err(|reason| {
            Failure::new(
                &FRAME_MALFORMED,
                format!("the answer cannot be used: {reason}"),
            )
        })?;
        if response.has_surplus_result() {
            wire.flaws.push(Failure::new(
                &SURPLUS_RESULT,
                format!(
                    "the response has the results {}, but a success must be the only <result>",
                    clip(&list(response.codes(), "and"))
                ),
            ));
        }
        match response.node.value("trID/clTRID") {
            Some(echo) if echo == id => {}
            // A server that could not parse a command cannot know its id.
            None if response.code == ResultCode::SYNTAX_ERROR => {}
            None => wire.flaws.push(Failure::new(
                &TRANSACTION_ID,
                format!("the response lacks the command's clTRID {id}"),
            )),
            Some(echo) => {
                return Err(Failure::new(
                    &TRANSACTION_ID,
                    format!("the response has the clTRID {}, not {id}", quote(echo)),
                ));
            }
        }
        Ok(response)
    }

    fn send(&mut self, message: Node, wire: &mut SessionContext) -> Result<(), Failure> {
        wire.redactor.learn(&message);
        let xml = message::document(message);
        wire.transcript.add("sent", &mask::frame(&xml));
        self.stream.get_mut().allow(wire.timeout);
        self.stream
            .write_all(&frame::encode(&xml))
            .map_err(|error| broken(FrameError::Io(error), wire))
    }

    fn receive_greeting(&mut self, wire: &mut SessionContext) -> Result<Node, Failure> {
        match self.receive(wire) {
            Ok(message) if message.local == "greeting" => Ok(message),
            Ok(message) => {
                let what = Response::read(&message)
                    .map_or(format!("a <{}>", message.local), |response| {
                        format!("{} ({})", response.code, response.reason())
                    });
                Err(Failure::new(
                    &NO_GREETING,
                    format!(
                        "the server sent no greeting, but {}",
                        clip(&wire.redactor.scrub(&what))
                    ),
                ))
            }
            Err(failure) if *failure.rule == CONNECTION_CLOSED => Err(Failure::new(
                &NO_GREETING,
                format!("no greeting came: {}", failure.message),
            )),
            Err(failure) if *failure.rule == TIMED_OUT => Err(Failure::new(
                &TIMED_OUT,
                format!(
                    "timed out: TLS is established, but no whole greeting came within {}",
                    duration(wire.timeout)
                ),
            )
            .help(NO_GREETING.remedy)),
            Err(failure) => Err(failure),
        }
    }

    fn receive(&mut self, wire: &mut SessionContext) -> Result<Node, Failure> {
        let bytes = frame::read(&mut self.stream, wire.limits.frame_size)
            .map_err(|error| broken(error, wire))?;
        let parsed = message::parse(&bytes, &wire.limits);
        parsed
            .iter()
            .for_each(|parsed| wire.redactor.learn(&parsed.root));
        let text = crate::support::userfile::decode(&bytes)
            .unwrap_or_else(|_| String::from_utf8_lossy(&bytes).into_owned());
        wire.transcript
            .add("received", &wire.redactor.scrub(&mask::frame(&text)));
        let malformed = |reason: String| {
            Failure::new(
                &FRAME_MALFORMED,
                format!(
                    "the server's frame cannot be read: {}",
                    wire.redactor.scrub(&reason)
                ),
            )
        };
        let parsed = parsed.map_err(malformed)?;
        let message = parsed.message().map_err(malformed)?.clone();
        for violation in &parsed.violations {
            wire.flaws.push(Failure::new(
                &FRAME_INVALID,
                format!(
                    "the {} is not valid: {}",
                    clip(&message.local),
                    wire.redactor.scrub(violation)
                ),
            ));
        }
        Ok(message)
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.stream.get_mut().allow(Duration::from_millis(200));
        let _ = self.stream.shutdown();
    }
}

fn broken(error: FrameError, wire: &SessionContext) -> Failure {
    let closed = |words: String| Failure::new(&CONNECTION_CLOSED, words);
    match error {
        FrameError::Io(error) if is_timeout(&error) => Failure::new(
            &TIMED_OUT,
            format!(
                "timed out: no whole answer came within {}",
                duration(wire.timeout)
            ),
        ),
        FrameError::Io(error) => match tls::explain(&error.to_string()) {
            Some(cause) => Failure::new(&TLS_FAILED, cause),
            None if error.to_string().contains("eof") => {
                closed("the server closed the connection".to_owned())
            }
            None => closed(format!("the connection broke: {error}")),
        },
        FrameError::Closed => closed("the server closed the connection".to_owned()),
        FrameError::Cut(length) => closed(format!(
            "the server closed the connection in mid-frame, after {}",
            count(length as u64, "byte")
        )),
        FrameError::Length(header) => Failure::new(
            &FRAME_LENGTH,
            match u32::from_be_bytes(header) {
                _ if header.iter().all(u8::is_ascii_graphic) => format!(
                    "the server sent the text {:?}… in place of a frame's length",
                    String::from_utf8_lossy(&header)
                ),
                length @ 0..=4 => {
                    format!(
                        "the server sent a frame length of {length}, which leaves no room for XML"
                    )
                }
                length => format!(
                    "the server announced a frame of {}, beyond {} (limit frame-size)",
                    size(length.into()),
                    size(wire.limits.frame_size)
                ),
            },
        ),
    }
}
