//! Watches a keep-alive: one session, open for the whole time, with a hello in every third of it.

use std::time::{Duration, Instant};

use crate::epp::sandbox::{Activity, Event};
use crate::support::words::duration;

/// However short the keep-alive has been made, a client has this long between two hellos.
const LEAST_INTERVAL: Duration = Duration::from_secs(2);

pub(super) struct KeepAlive {
    time: Duration,
    connection: u64,
    start: Instant,
    last_hello: Option<Instant>,
}

impl KeepAlive {
    pub fn new(time: Duration, connection: u64, start: Instant) -> Self {
        Self {
            time,
            connection,
            start,
            last_hello: None,
        }
    }

    /// The error says how the client has been silent for too long.
    pub fn check(&self, now: Instant) -> Result<(), String> {
        let (silence, allowed) = (
            now - self.last_hello.unwrap_or(self.start),
            (self.time / 3).max(LEAST_INTERVAL),
        );
        if silence < allowed {
            Ok(())
        } else {
            Err(format!("no hello came for {}", duration(allowed)))
        }
    }

    /// Whether the keep-alive is complete with this event. The error says how it was broken.
    pub fn observe(&mut self, event: &Event) -> Result<bool, String> {
        self.check(event.at)?;
        let (elapsed, is_own) = (event.at - self.start, event.connection == self.connection);
        let after = format!("after {} of {}", duration(elapsed), duration(self.time));
        match &event.activity {
            Activity::Hello if is_own => {
                self.last_hello = Some(event.at);
                Ok(elapsed >= self.time)
            }
            Activity::Closed if is_own => Err(format!("the session ended {after}")),
            Activity::Command(sent) if !is_own && sent.is_housekeeping() && elapsed < self.time => {
                Ok(false)
            }
            Activity::Command(_) if elapsed < self.time => {
                Err(format!("the next command came {after}"))
            }
            Activity::Command(_) if self.last_hello.is_none() => {
                Err("the client sent no hello".to_owned())
            }
            Activity::Command(_) => Ok(true),
            _ => Ok(false),
        }
    }
}
