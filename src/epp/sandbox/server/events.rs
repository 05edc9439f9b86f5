//! What the server tells an examiner about its clients.

use std::collections::BTreeSet;
use std::time::Instant;

use crate::epp::protocol::Node;
use crate::epp::protocol::message::Response;

/// Something that a client did. The event is published before the client gets its answer, so
/// events arrive in the order in which the client acted, even across connections.
pub(crate) struct Event {
    /// The number of the connection.
    pub connection: u64,
    pub at: Instant,
    pub activity: Activity,
}

pub(crate) enum Activity {
    /// No session came about, so no further event follows for this connection.
    FailedHandshake {
        cause: String,
    },
    Connected,
    Hello,
    Command(Box<Transaction>),
    Closed,
}

/// A command that the server received, with its response.
pub(crate) struct Transaction {
    /// The account that was logged in, or that this command logged in.
    pub account: Option<String>,
    /// This is an empty element if the frame was no command.
    pub command: Node,
    pub response: Response,
    /// The extensions that the login did not name, and that this command is the first to use.
    pub unnamed_extensions: BTreeSet<String>,
}
