//! Watches a keep-alive: one session, open for the whole time, with a hello in every third of it.

use std::time::{Duration, Instant};

use super::deviation::is_routine;
use crate::epp::client::Failure;
use crate::epp::sandbox::{Activity, Event};
use crate::report::{Rule, Severity};
use crate::support::words::duration;

pub(super) static KEEP_ALIVE_BROKEN: Rule = Rule {
    code: "EPP_KEEP_ALIVE_BROKEN",
    severity: Severity::Error,
    statement: "The client keeps its session open for 30 minutes, and sends hello at intervals of under 10 minutes.",
    source: ".org acceptance criteria §2.7.1",
    remedy: "Send hello every few minutes, and nothing else until the time is up.",
    cases: &[],
};

/// The keep-alive is divided into this many intervals, none of which may pass without a hello.
const INTERVALS: u32 = 3;
/// However short the keep-alive has been made, a client has this long between two hellos.
const MIN_INTERVAL: Duration = Duration::from_secs(2);

pub(super) struct KeepAlive {
    length: Duration,
    /// The connection that must stay open.
    connection: u64,
    start: Instant,
    last_hello: Option<Instant>,
}

#[derive(PartialEq)]
pub(super) enum KeepAliveState {
    Running,
    Complete,
}

impl KeepAlive {
    pub fn new(length: Duration, connection: u64, start: Instant) -> Self {
        Self {
            length,
            connection,
            start,
            last_hello: None,
        }
    }

    /// Fails if the client has been silent for too long.
    pub fn check_silence(&self, now: Instant) -> Result<(), Failure> {
        let silence = now - self.last_hello.unwrap_or(self.start);
        let allowed = (self.length / INTERVALS).max(MIN_INTERVAL);
        if silence >= allowed {
            return Err(broken(format!("no hello came for {}", duration(allowed))));
        }
        Ok(())
    }

    /// Takes an event. The silence before it must have passed `check_silence`.
    pub fn observe(&mut self, event: &Event) -> Result<KeepAliveState, Failure> {
        let elapsed = event.at - self.start;
        let is_time_up = elapsed >= self.length;
        let is_own = event.connection == self.connection;
        let when = format!("after {} of {}", duration(elapsed), duration(self.length));
        match &event.activity {
            Activity::Hello if is_own => {
                self.last_hello = Some(event.at);
                if is_time_up {
                    return Ok(KeepAliveState::Complete);
                }
            }
            Activity::Closed if is_own => return Err(broken(format!("the session ended {when}"))),
            Activity::Command(_) if is_time_up => {
                if self.last_hello.is_none() {
                    return Err(broken("the client sent no hello"));
                }
                return Ok(KeepAliveState::Complete);
            }
            // Other sessions may log in and out meanwhile.
            Activity::Command(transaction) if is_own || !is_routine(transaction) => {
                return Err(broken(format!("the next command came {when}")));
            }
            _ => {}
        }
        Ok(KeepAliveState::Running)
    }
}

fn broken(message: impl Into<String>) -> Failure {
    Failure::new(&KEEP_ALIVE_BROKEN, message)
}
