//! The sandbox's EPP server: TLS, and one session for each connection (RFC 5734).

mod answer;
mod certificates;
mod events;
mod greeting;
mod handshake;
mod session;

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use answer::Connection;
pub(super) use certificates::{CA_FILE, CLIENT_FILE, Certificates, Clients, client_file};
pub(crate) use events::{Activity, Event, Transaction};
pub(super) use greeting::data_collection_policy;
use openssl::ssl::SslAcceptor;
use session::Session;

use super::state::State;
use crate::epp::protocol::DeadlineStream;
use crate::epp::protocol::frame::{self, FrameError};

/// The time that a client has to take an answer and send its next command.
const IDLE_TIMEOUT: Duration = Duration::from_secs(3600);
const SHUTDOWN_TIMEOUT: Duration = Duration::from_secs(30);

pub(super) struct Server {
    pub state: Arc<State>,
    pub acceptor: SslAcceptor,
    pub role: Role,
    pub events: Option<Sender<Event>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Registry,
    /// An SRS gateway. It passes commands on to the registry, but answers `info` from its own view.
    Gateway,
}

impl Server {
    /// Serves one connection until it ends.
    pub fn serve(&self, stream: DeadlineStream) -> io::Result<()> {
        let connection = next_serial();
        let mut stream = match self.acceptor.accept(stream) {
            Ok(stream) => stream,
            Err(error) => {
                let cause = handshake::cause(&error);
                let message = format!("a TLS handshake failed: {cause}");
                self.publish(connection, Activity::FailedHandshake { cause });
                return Err(io::Error::other(message));
            }
        };
        let mut session = Session::open(self, connection, stream.ssl().peer_certificate());
        let mut answer = self.greeting();
        loop {
            stream.get_mut().allow(IDLE_TIMEOUT);
            if answer.send(&mut stream)? == Connection::Close {
                break;
            }
            answer = match frame::read(&mut stream, self.state.limits.frame_size) {
                Ok(bytes) => session.answer(&bytes),
                Err(FrameError::Length(_)) => session.refuse_frame_length(),
                Err(_) => break,
            };
        }
        stream.get_mut().allow(SHUTDOWN_TIMEOUT);
        // The client may be gone already.
        let _ = stream.shutdown();
        Ok(())
    }

    /// Tells the examiner, if there is one, what a client did.
    fn publish(&self, connection: u64, activity: Activity) {
        if let Some(events) = &self.events {
            // Sending fails once the examiner has finished, which does not concern the server.
            let _ = events.send(Event {
                connection,
                at: Instant::now(),
                activity,
            });
        }
    }
}

/// Returns a new number for a connection or a response.
fn next_serial() -> u64 {
    static SERIAL: AtomicU64 = AtomicU64::new(1);
    SERIAL.fetch_add(1, Relaxed)
}
