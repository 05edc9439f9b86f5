//! The registry that all of the sandbox's services share, and its earlier states for those that lag.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use chrono::Utc;

use super::faults::{Fault, Mischief, View};
use super::registry::Registry;
use crate::support::limits::Limits;

pub(super) struct State {
    timeline: Mutex<Timeline>,
    faults: Vec<Fault>,
    pub limits: Limits,
}

struct Timeline {
    current: Arc<Registry>,
    /// Each earlier state with the moment at which it ended, oldest first.
    earlier: Vec<(Arc<Registry>, Instant)>,
}

impl State {
    pub fn new(registry: Registry, faults: Vec<Fault>, limits: Limits) -> Self {
        Self {
            timeline: Mutex::new(Timeline {
                current: Arc::new(registry),
                earlier: Vec::new(),
            }),
            faults,
            limits,
        }
    }

    pub fn change<T>(&self, change: impl FnOnce(&mut Registry) -> T) -> T {
        let mut timeline = self.lock();
        if self
            .faults
            .iter()
            .any(|fault| matches!(fault, Fault::Lag(..)))
        {
            let ended = (Arc::clone(&timeline.current), Instant::now());
            timeline.earlier.push(ended);
        }
        change(Arc::make_mut(&mut timeline.current))
    }

    pub fn current(&self) -> Arc<Registry> {
        Arc::clone(&self.lock().current)
    }

    /// The registry as one of its outlets shows it.
    pub fn view(&self, view: View) -> Arc<Registry> {
        let (timeline, lag) = (self.lock(), self.lag(view).unwrap_or_default());
        let unseen = timeline
            .earlier
            .iter()
            .find(|(_, ended)| ended.elapsed() < lag);
        Arc::clone(unseen.map_or(&timeline.current, |(registry, _)| registry))
    }

    pub fn lag(&self, view: View) -> Option<Duration> {
        self.faults.iter().find_map(|fault| match fault {
            Fault::Lag(its, lag) if *its == view => Some(*lag),
            _ => None,
        })
    }

    pub fn has(&self, fault: &Fault) -> bool {
        self.faults.contains(fault)
    }

    pub fn mischief(&self, operation: &str) -> Option<Mischief> {
        self.faults.iter().find_map(|fault| match fault {
            Fault::Frame(mischief, start) if operation.starts_with(start) => Some(*mischief),
            _ => None,
        })
    }

    fn lock(&self) -> MutexGuard<'_, Timeline> {
        let mut timeline = self.timeline.lock().unwrap_or_else(PoisonError::into_inner);
        Arc::make_mut(&mut timeline.current).advance(Utc::now());
        timeline
    }
}
