//! Moves frames over TLS, writes them to the transcript, and validates each that arrives.

use std::io::{self, Write};
use std::time::Duration;

use openssl::ssl::SslStream;

use super::tls::{self, TLS_FAILED};
use super::{Failure, Peer, SessionContext};
use crate::epp::protocol::frame::{self, FrameError};
use crate::epp::protocol::{DeadlineStream, Node, is_timeout, mask, message};
use crate::report::{Rule, Severity};
use crate::support::userfile;
use crate::support::words::{clip, count, duration, size};

pub(super) static RULES: &[&Rule] = &[
    &TIMED_OUT,
    &CONNECTION_CLOSED,
    &FRAME_LENGTH,
    &FRAME_MALFORMED,
    &FRAME_INVALID,
];

pub(super) static TIMED_OUT: Rule = Rule {
    code: "EPP_OPERATION_TIMED_OUT",
    severity: Severity::Error,
    statement: "Each operation ends within 30 seconds.",
    source: "ICANN RST EPP §5.6",
    remedy: "Find out what the server was waiting for. Search its log for the command's clTRID, which is in the transcript.",
    cases: &[],
};

pub(crate) static CONNECTION_CLOSED: Rule = Rule {
    code: "EPP_CONNECTION_CLOSED",
    severity: Severity::Error,
    statement: "The server answers each command with a complete frame, and closes the connection only after logout.",
    source: "RFC 5734 §2, §4",
    remedy: "Look in the server's log for why it closed the connection.",
    cases: &[],
};

pub(super) static FRAME_LENGTH: Rule = Rule {
    code: "EPP_INVALID_FRAME_LENGTH",
    severity: Severity::Error,
    statement: "A frame's length header includes its own four bytes, and does not exceed the limit frame-size.",
    source: "RFC 5734 §4",
    remedy: "Check the server's framing. If frames are really that large, raise the limit with --limit frame-size=SIZE.",
    cases: &[],
};

pub(super) static FRAME_MALFORMED: Rule = Rule {
    code: "EPP_XML_PARSE_ERROR",
    severity: Severity::Error,
    statement: "Each frame is well-formed XML, and is the expected kind of EPP message.",
    source: "RFC 5730 §2",
    remedy: "Run with --log DIR, and look at the frame in the transcript.",
    cases: &[],
};

pub(super) static FRAME_INVALID: Rule = Rule {
    code: "EPP_SCHEMA_VALIDATION_ERROR",
    severity: Severity::Error,
    statement: "Each frame is valid against the RFCs' schemas. An extension for which rdecheck has no schema is not checked.",
    source: "RFC 5730 §4",
    remedy: "Run with --log DIR, and look at the frame in the transcript.",
    cases: &[],
};

/// How long the end of TLS may take.
const SHUTDOWN_TIME: Duration = Duration::from_millis(200);
const CLOSED: &str = "the server closed the connection";

pub(super) struct FrameStream(SslStream<DeadlineStream>);

impl FrameStream {
    /// Starts an operation, whose time covers the first frame that arrives too.
    pub fn connect(peer: &Peer, context: &mut SessionContext) -> Result<Self, Failure> {
        let plain = peer.route.connect(&peer.address, context.timeout)?;
        let stream = Self(peer.tls.connect(plain, &peer.name)?);
        let heading = format!(
            "connected to {} with {}",
            peer.address,
            stream.tls_parameters()
        );
        context.transcript.add(&heading, "");
        Ok(stream)
    }

    /// The TLS version and the cipher suite.
    pub fn tls_parameters(&self) -> String {
        let ssl = self.0.ssl();
        let cipher = ssl
            .current_cipher()
            .map_or("no cipher", |cipher| cipher.name());
        format!("{}, {cipher}", ssl.version_str())
    }

    /// Starts an operation, whose time covers the answer too.
    pub fn send(&mut self, xml: &str, context: &mut SessionContext) -> Result<(), Failure> {
        context.transcript.add_with("sent", || mask::frame(xml));
        self.0.get_mut().allow(context.timeout);
        self.0
            .write_all(&frame::encode(xml))
            .map_err(|error| io_failure(&error, context))
    }

    /// The message in the next frame.
    pub fn receive(&mut self, context: &mut SessionContext) -> Result<Node, Failure> {
        let bytes = frame::read(&mut self.0, context.limits.frame_size)
            .map_err(|error| frame_failure(error, context))?;
        let parsed = message::parse_with(&bytes, context.schema.as_deref(), &context.limits);
        if let Ok(parsed) = &parsed {
            context.redactor.learn(&parsed.root);
            let unvalidated = parsed.unvalidated.iter().map(|uri| clip(uri).into_owned());
            context.unvalidated.extend(unvalidated);
        }
        let redactor = &context.redactor;
        context.transcript.add_with("received", || {
            let text = userfile::decode(&bytes)
                .unwrap_or_else(|_| String::from_utf8_lossy(&bytes).into_owned());
            redactor.scrub(&mask::frame(&text))
        });

        let malformed = |reason: String| {
            let reason = redactor.scrub(&reason);
            Failure::new(
                &FRAME_MALFORMED,
                format!("the server's frame cannot be read: {reason}"),
            )
        };
        let parsed = parsed.map_err(malformed)?;
        let message = parsed.message().map_err(malformed)?;
        for violation in &parsed.violations {
            let violation = redactor.scrub(violation);
            let words = format!("the {} is not valid: {violation}", clip(&message.local));
            context.flaws.push(Failure::new(&FRAME_INVALID, words));
        }
        Ok(message.clone())
    }
}

impl Drop for FrameStream {
    fn drop(&mut self) {
        self.0.get_mut().allow(SHUTDOWN_TIME);
        let _ = self.0.shutdown();
    }
}

fn frame_failure(error: FrameError, context: &SessionContext) -> Failure {
    match error {
        FrameError::Io(error) => io_failure(&error, context),
        FrameError::Closed => Failure::new(&CONNECTION_CLOSED, CLOSED),
        FrameError::Cut(length) => {
            let received = count(length as u64, "byte");
            Failure::new(
                &CONNECTION_CLOSED,
                format!("{CLOSED} in mid-frame, after {received}"),
            )
        }
        FrameError::Length(header) => Failure::new(
            &FRAME_LENGTH,
            wrong_length(header, context.limits.frame_size),
        ),
    }
}

fn io_failure(error: &io::Error, context: &SessionContext) -> Failure {
    if is_timeout(error) {
        let allowed = duration(context.timeout);
        return Failure::new(
            &TIMED_OUT,
            format!("timed out: no complete answer came within {allowed}"),
        );
    }
    let words = error.to_string();
    match tls::explain(&words) {
        Some(cause) => Failure::new(&TLS_FAILED, cause),
        None if words.contains("eof") => Failure::new(&CONNECTION_CLOSED, CLOSED),
        None => Failure::new(&CONNECTION_CLOSED, format!("the connection broke: {error}")),
    }
}

fn wrong_length(header: [u8; 4], limit: u64) -> String {
    let length = u64::from(u32::from_be_bytes(header));
    if header.iter().all(u8::is_ascii_graphic) {
        let text = String::from_utf8_lossy(&header);
        format!("the server sent the text {text:?}… in place of a frame's length")
    } else if length <= header.len() as u64 {
        format!("the server sent a frame length of {length}, which leaves no room for XML")
    } else {
        format!(
            "the server announced a frame of {}, beyond {} (limit frame-size)",
            size(length),
            size(limit)
        )
    }
}
