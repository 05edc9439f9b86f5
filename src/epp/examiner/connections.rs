//! The connections that the client has open, and who is logged in on each.

use std::collections::BTreeMap;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use crate::epp::sandbox::{Activity, Event};

/// The open connections, by their numbers.
#[derive(Default)]
pub(super) struct Connections(BTreeMap<u64, Connection>);

struct Connection {
    account: Option<String>,
    /// The time of the last command, or else that of the connection.
    last_used: Instant,
}

impl Connections {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn track(&mut self, event: &Event) {
        let account = match &event.activity {
            Activity::Connected => None,
            Activity::Command(transaction) => transaction.account.clone(),
            Activity::Closed => {
                self.0.remove(&event.connection);
                return;
            }
            Activity::Hello | Activity::FailedHandshake { .. } => return,
        };
        let connection = Connection {
            account,
            last_used: event.at,
        };
        self.0.insert(event.connection, connection);
    }

    /// The number of the connection on which an account sent its latest command.
    pub fn last_used_by(&self, account: &str) -> Option<u64> {
        self.0
            .iter()
            .filter(|(_, connection)| connection.account.as_deref() == Some(account))
            .max_by_key(|(_, connection)| connection.last_used)
            .map(|(number, _)| *number)
    }

    /// Takes events until all connections are closed, or the time is up.
    pub fn wait_until_closed(&mut self, events: &Receiver<Event>, timeout: Duration) {
        let deadline = Instant::now() + timeout;
        while !self.is_empty()
            && let Some(time_left) = deadline.checked_duration_since(Instant::now())
            && let Ok(event) = events.recv_timeout(time_left)
        {
            self.track(&event);
        }
    }
}
