//! An EPP client: the way to the server, TLS, the session, and its transcript.

mod failure;
pub(crate) mod route;
pub(crate) mod rules;
mod session;
pub(crate) mod tls;
mod transcript;

pub(crate) use failure::Failure;
pub(crate) use rules::EXTENSION_NOT_NAMED;
pub(crate) use session::{Peer, Session, SessionContext};
pub(crate) use transcript::Transcript;
