//! The one registry that all of the sandbox's threads share, and the faults that they are to show.

mod faults;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use chrono::Utc;
pub(crate) use faults::Fault;
pub(super) use faults::{ResponseFault, View};

use super::registry::Registry;
use crate::epp::config::Policy;
use crate::support::limits::Limits;

const UNREGISTERED_EXTENSION: &str = "urn:example:sandbox:unregistered-1.0";

pub(super) struct State {
    history: Mutex<History>,
    faults: Vec<Fault>,
    pub limits: Limits,
}

/// A reader gets an `Arc` of the registry, and so holds no lock. A writer copies the registry if
/// a reader still has it.
struct History {
    current: Arc<Registry>,
    /// The earlier states, oldest first. They are kept only if a fault makes a view lag.
    earlier: Vec<Snapshot>,
}

struct Snapshot {
    registry: Arc<Registry>,
    /// When the next state replaced it.
    replaced: Instant,
}

impl State {
    /// The faults start here, so they do not touch the objects that `registry` has already.
    pub fn new(mut registry: Registry, faults: Vec<Fault>, limits: Limits) -> Self {
        let lapses = faults.iter().filter_map(|fault| match fault {
            Fault::Lapse(lapse) => Some(*lapse),
            _ => None,
        });
        registry.lapses = lapses.collect();
        if faults.contains(&Fault::UnregisteredExtension) {
            let policy = Arc::make_mut(&mut registry.policy);
            policy.extensions.push(UNREGISTERED_EXTENSION.to_owned());
        }
        let history = History {
            current: Arc::new(registry),
            earlier: Vec::new(),
        };
        Self {
            history: Mutex::new(history),
            faults,
            limits,
        }
    }

    pub fn change<T>(&self, change: impl FnOnce(&mut Registry) -> T) -> T {
        let mut history = self.lock();
        if self
            .faults
            .iter()
            .any(|fault| matches!(fault, Fault::Lag { .. }))
        {
            let snapshot = Snapshot {
                registry: Arc::clone(&history.current),
                replaced: Instant::now(),
            };
            history.earlier.push(snapshot);
        }
        change(Arc::make_mut(&mut history.current))
    }

    /// A copy of the registry, on which a command can be tried without effect.
    pub fn copy(&self) -> Registry {
        Registry::clone(&self.lock().current)
    }

    pub fn policy(&self) -> Arc<Policy> {
        Arc::clone(&self.lock().current.policy)
    }

    /// The registry as one view shows it: the current state, or an earlier one if the view lags.
    pub fn view(&self, view: View) -> Arc<Registry> {
        let history = self.lock();
        let lag = self.lag(view);
        for snapshot in &history.earlier {
            if snapshot.replaced.elapsed() < lag {
                return Arc::clone(&snapshot.registry);
            }
        }
        Arc::clone(&history.current)
    }

    pub fn has_fault(&self, fault: &Fault) -> bool {
        self.faults.contains(fault)
    }

    /// The fault for the answer to an operation such as `domain create`, if there is one.
    pub fn response_fault(&self, operation: &str) -> Option<ResponseFault> {
        self.faults.iter().find_map(|fault| match fault {
            Fault::Response {
                kind,
                operation_prefix,
            } if operation.starts_with(operation_prefix) => Some(*kind),
            _ => None,
        })
    }

    pub fn lag(&self, wanted: View) -> Duration {
        for fault in &self.faults {
            if let Fault::Lag { view, by } = *fault
                && view == wanted
            {
                return by;
            }
        }
        Duration::ZERO
    }

    /// Locks the registry, and brings its clock up to date.
    fn lock(&self) -> MutexGuard<'_, History> {
        let mut history = self.history.lock().unwrap_or_else(PoisonError::into_inner);
        Arc::make_mut(&mut history.current).advance(Utc::now());
        history
    }
}
