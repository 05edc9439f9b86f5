//! An EPP client: the way to the server, TLS, the session, and its transcript.

pub(crate) mod route;
mod session;
pub(crate) mod tls;
mod transcript;

pub(crate) use session::{Peer, Session, Wire};
pub(crate) use transcript::Transcript;
