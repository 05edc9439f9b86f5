//! Looks for changes again and again, each until its deadline.
//!
//! Times are by the calendar, which goes on while the machine sleeps.

use std::time::Duration;

use chrono::{DateTime, Utc};

use crate::epp::suites::rst2::{Context, Outcome};
use crate::report::{Rule, Severity};
use crate::support::words::duration;

pub(super) static SEEN: Rule = Rule {
    code: "EPP_PROPAGATED",
    severity: Severity::Note,
    statement: "The report says how long each change took to appear.",
    source: "ICANN RST v2.0, integration-01 to integration-05",
    remedy: "",
    cases: &[],
};

/// The pause between looks grows, so that a quick registry is timed finely and a slow one is not
/// flooded.
const FIRST_PAUSE: Duration = Duration::from_millis(100);
const PAUSE_GROWTH: f32 = 1.5;
const LONGEST_PAUSE: Duration = Duration::from_secs(60);

/// The last look is due at the deadline, and may start this much later.
const LAST_LOOK: Duration = Duration::from_secs(2);

/// What a case allows, and how it reports.
pub(super) struct Terms {
    pub within: Duration,
    /// The error for a change that has not shown by then.
    pub missing: &'static Rule,
    /// The warning for a look that fails.
    pub look_failed: &'static Rule,
}

/// A change that must show.
pub(super) struct Awaited<T> {
    pub item: T,
    /// Such as `domain one.example in RDAP`.
    pub subject: String,
    /// When its time began to run.
    pub since: DateTime<Utc>,
}

/// What one look came to. Each text says what was asked, and what came back.
pub(super) enum Look {
    Seen,
    NotYet(String),
    Failed {
        message: String,
        retry_after: Option<Duration>,
    },
    /// This machine cannot look, which says nothing about the registry.
    Impossible(String),
}

struct Pending<T> {
    awaited: Awaited<T>,
    deadline: DateTime<Utc>,
    has_warned: bool,
}

/// Waits until each change has shown or is overdue. Returns the items that have shown.
pub(super) fn watch<T>(
    context: &mut Context<'_>,
    terms: &Terms,
    awaited: Vec<Awaited<T>>,
    mut look: impl FnMut(&mut Context<'_>, &T) -> Look,
) -> Outcome<Vec<T>> {
    context.hang_up();
    let latest = Utc::now() + context.patience(terms.within);
    let pending = awaited.into_iter().map(|awaited| Pending {
        deadline: latest.min(awaited.since + terms.within),
        awaited,
        has_warned: false,
    });
    let mut pending: Vec<Pending<T>> = pending.collect();
    let mut seen = Vec::new();
    let mut pause = FIRST_PAUSE;
    loop {
        let round = Utc::now();
        let mut next_round = round + pause;
        for mut change in std::mem::take(&mut pending) {
            // A round may be long, and Ctrl-C ends even the shortest sleep.
            context.sleep(Duration::ZERO)?;
            context.step(&change.awaited.subject);
            let cause = match look(context, &change.awaited.item) {
                Look::Seen => {
                    change.report_seen(context, round);
                    seen.push(change.awaited.item);
                    continue;
                }
                Look::Impossible(reason) => {
                    context.unchecked(reason);
                    continue;
                }
                Look::NotYet(message) => message,
                Look::Failed {
                    message,
                    retry_after,
                } => {
                    let asked_for = retry_after.unwrap_or_default().min(terms.within);
                    next_round = next_round.max(round + asked_for);
                    change.warn_once(context, terms, &message);
                    message
                }
            };
            if round < change.deadline {
                pending.push(change);
            } else {
                change.report_missing(context, terms, &cause);
            }
        }
        let Some(deadline) = pending.iter().map(|change| change.deadline).min() else {
            return Ok(seen);
        };
        context.sleep(between(Utc::now(), next_round.min(deadline)))?;
        pause = pause.mul_f32(PAUSE_GROWTH).min(LONGEST_PAUSE);
    }
}

impl<T> Pending<T> {
    fn report_seen(&self, context: &mut Context<'_>, round: DateTime<Utc>) {
        let subject = &self.awaited.subject;
        let waited = duration(between(self.awaited.since, round));
        if round > self.deadline + LAST_LOOK {
            context.unchecked(format!(
                "{subject} was first seen after {waited}, so it is not known whether it was there in time"
            ));
        } else {
            context.report(&SEEN, format!("seen after {waited}"));
        }
    }

    fn warn_once(&mut self, context: &mut Context<'_>, terms: &Terms, message: &str) {
        if !self.has_warned {
            context.report(terms.look_failed, message);
        }
        self.has_warned = true;
    }

    fn report_missing(&self, context: &mut Context<'_>, terms: &Terms, cause: &str) {
        let message = format!(
            "after {}: {cause}; ICANN wants it within {}",
            duration(between(self.awaited.since, Utc::now())),
            duration(terms.within)
        );
        context.report(terms.missing, message);
    }
}

fn between(earlier: DateTime<Utc>, later: DateTime<Utc>) -> Duration {
    (later - earlier).to_std().unwrap_or_default()
}
