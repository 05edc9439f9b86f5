//! Watches for the cases' changes to show in DNS and Whois, each by its deadline.

use std::time::{Duration, Instant, SystemTime};

use super::{CaseRun, Runner, interrupted};
use crate::epp::client::Failure;
use crate::epp::plan::TestCase;
use crate::epp::probe::{Check, Log, Unmet};
use crate::report::{Coverage, Detail, Rule, Severity};
use crate::support::words::{count, duration};

pub(crate) static RULES: &[&Rule] = &[&PROPAGATED];

static PROPAGATED: Rule = Rule {
    code: "EPP_PROPAGATED",
    severity: Severity::Note,
    statement: "The report says how long each change took to appear.",
    source: "The case's own section",
    remedy: "",
    cases: &[],
};

/// The pause between looks grows, so that a quick registry is timed finely and a slow one's
/// Whois is not flooded.
const FIRST_PAUSE: Duration = Duration::from_millis(100);
const PAUSE_GROWTH: f32 = 1.5;
const LONGEST_PAUSE: Duration = Duration::from_secs(60);

/// The last look starts at the deadline, so its answer needs a moment more.
const LAST_LOOK: Duration = Duration::from_millis(500);

/// A change that has not shown yet.
pub(super) struct Pending<'p> {
    /// The case's index.
    case: usize,
    check: &'p Check,
    /// When the case's last command was answered.
    since: Instant,
    /// The same by the calendar, which goes on while the machine sleeps.
    since_by_calendar: SystemTime,
    allowed: Duration,
    next_look: Instant,
    pause: Duration,
    last_answer: Option<String>,
}

enum Outcome {
    Seen(Duration),
    /// The change is there, but no look shows that it was there in time.
    SeenLate(Duration),
    Failed(Failure),
}

impl<'p> Pending<'p> {
    pub fn all(index: usize, case: &'p TestCase, since: Instant) -> impl Iterator<Item = Self> {
        case.awaited.iter().map(move |awaited| Self {
            case: index,
            check: &awaited.check,
            since,
            since_by_calendar: SystemTime::now() - since.elapsed(),
            allowed: awaited.within,
            next_look: since,
            pause: FIRST_PAUSE,
            last_answer: None,
        })
    }

    fn deadline(&self) -> Instant {
        self.since + self.allowed
    }

    fn seen(&self) -> Outcome {
        let by_calendar = self.since_by_calendar.elapsed().unwrap_or_default();
        let waited = self.since.elapsed().max(by_calendar);
        if waited > self.allowed + LAST_LOOK {
            Outcome::SeenLate(waited)
        } else {
            Outcome::Seen(waited)
        }
    }

    fn missed(&self, mut failure: Failure) -> Outcome {
        failure.message = format!("after {}: {}", duration(self.allowed), failure.message);
        if let Some(answer) = &self.last_answer
            && !failure.message.contains(answer)
        {
            failure.message += &format!("; the last answer was {answer}");
        }
        Outcome::Failed(failure)
    }

    fn put_off(&mut self, asked_for: Option<Duration>) {
        let pause = self.pause.max(asked_for.unwrap_or_default());
        self.next_look = (Instant::now() + pause.min(self.allowed)).min(self.deadline());
        self.pause = self.pause.mul_f32(PAUSE_GROWTH).min(LONGEST_PAUSE);
    }
}

impl Runner<'_> {
    /// Waits until every change has shown or is overdue.
    pub(super) fn wait(&mut self, mut pending: Vec<Pending<'_>>, cases: &mut [CaseRun<'_>]) {
        while let Some(first) = pending.iter().min_by_key(|item| item.deadline()) {
            (self.control.status)(&format!(
                "waiting for {}, first for {}: {} of {}",
                count(pending.len() as u64, "change"),
                self.plan.probes.subject(first.check),
                duration(first.since.elapsed()),
                duration(first.allowed)
            ));
            let looks = pending.iter().map(|item| item.next_look);
            let next_look = looks.fold(Instant::now() + LONGEST_PAUSE, Instant::min);
            if self.control.sleep_until(next_look).is_err() {
                for item in &pending {
                    cases[item.case].coverage = interrupted();
                }
                return;
            }
            self.look_for_changes(&mut pending, cases);
        }
    }

    /// Looks once for each change whose turn has come, and keeps those that are still open.
    pub(super) fn look_for_changes(
        &mut self,
        pending: &mut Vec<Pending<'_>>,
        cases: &mut [CaseRun<'_>],
    ) {
        pending.retain_mut(|item| {
            if self.control.is_cancelled() || Instant::now() < item.next_look {
                return true;
            }
            let run = &mut cases[item.case];
            self.transcript().turn_to(&run.case.id);
            let Some(outcome) = self.look(item) else {
                return true;
            };
            self.record(item, outcome, run);
            false
        });
    }

    /// Gives nothing if the change may still come.
    fn look(&mut self, item: &mut Pending<'_>) -> Option<Outcome> {
        let is_last = Instant::now() >= item.deadline();
        let mut log = Log::new(&mut self.client.context);
        let result = self.plan.probes.check(item.check, &mut log);
        item.last_answer = log.last_answer.or(item.last_answer.take());
        let (failure, retry_after) = match result {
            Ok(()) => return Some(item.seen()),
            Err(Unmet::TooSlow(failure)) => return Some(Outcome::Failed(failure)),
            Err(Unmet::NotYet(failure)) => (failure, None),
            Err(Unmet::Refused {
                failure,
                retry_after,
            }) => (*failure, retry_after),
        };
        if is_last {
            return Some(item.missed(failure));
        }
        let words = format!("not yet: {}", failure.message);
        self.transcript().add(&words, "");
        item.put_off(retry_after);
        None
    }

    fn record(&mut self, item: &Pending<'_>, outcome: Outcome, run: &mut CaseRun<'_>) {
        let subject = self.plan.probes.subject(item.check);
        let transcript = self.transcript();
        match outcome {
            Outcome::Seen(waited) => {
                let words = format!("{subject}: seen after {}", duration(waited));
                transcript.add(&words, "");
                run.findings.add(&PROPAGATED, Detail::new(words));
            }
            Outcome::SeenLate(waited) => {
                let words = format!(
                    "{subject} was first seen after {}, so it is not known whether it was there within {}",
                    duration(waited),
                    duration(item.allowed)
                );
                transcript.add(&words, "");
                run.coverage = Coverage::Unable(words);
            }
            Outcome::Failed(failure) => {
                transcript.add(&format!("{subject}: failed {}", failure.message), "");
                let had_failed = run.has_failed();
                failure.report(&format!("waiting for {subject}"), &mut run.findings);
                if !had_failed {
                    self.announce_failure(run);
                }
            }
        }
    }
}
