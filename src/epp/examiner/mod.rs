//! Follows a registrar's own client through a script, and stops at its first deviation.
//!
//! The client talks to a sandbox, which answers by its own rules. The examiner only watches the
//! sandbox's events, and compares each command with the step that is due.

mod compare;
mod connections;
mod deviation;
mod keep_alive;
mod steps;

use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use connections::Connections;
use deviation::{Deviation, is_routine};
use keep_alive::{KeepAlive, KeepAliveState};
use steps::{NumberedStep, Steps};

use crate::epp::client::{EXTENSION_NOT_NAMED, Failure};
use crate::epp::plan::expectation::Captured;
use crate::epp::plan::runner::{self, CaseRun, Control, TIME_LIMIT};
use crate::epp::plan::{Action, Plan};
use crate::epp::protocol::ResultCode;
use crate::epp::sandbox::{Activity, Event, Transaction};
use crate::report::{Coverage, Report, Rule};
use crate::support::words::{clip, duration};

/// The rules that only an examiner raises.
pub(crate) static RULES: &[&Rule] = &[&deviation::DEVIATION, &keep_alive::KEEP_ALIVE_BROKEN];

/// How often the clock and Ctrl-C are looked at while the client is silent.
const POLL_INTERVAL: Duration = Duration::from_millis(50);
/// How long a client has, after the last step, to read its answer and log out.
const LOGOUT_TIMEOUT: Duration = Duration::from_secs(2);

/// `events` are those of the sandbox that the client talks to.
pub(crate) fn examine(plan: &Plan, events: &Receiver<Event>, control: &Control<'_>) -> Report {
    let mut examiner = Examiner {
        plan,
        control,
        steps: Steps::new(plan),
        cases: plan.cases.iter().map(CaseRun::new).collect(),
        captured: Captured::default(),
        connections: Connections::default(),
        started: None,
        keep_alive: None,
        failed_handshake: None,
    };
    let failure = examiner.follow(events).err();
    examiner
        .connections
        .wait_until_closed(events, LOGOUT_TIMEOUT);
    examiner.report(failure)
}

struct Examiner<'a> {
    plan: &'a Plan,
    control: &'a Control<'a>,
    steps: Steps<'a>,
    cases: Vec<CaseRun<'a>>,
    captured: Captured,
    connections: Connections,
    /// When the first session began. The time limit counts from then.
    started: Option<Instant>,
    /// The keep-alive that is under way.
    keep_alive: Option<KeepAlive>,
    /// What went wrong, if the last thing that the client did was to fail at TLS.
    failed_handshake: Option<String>,
}

impl Examiner<'_> {
    /// Takes events until all steps are done, one has failed, or the user interrupts.
    fn follow(&mut self, events: &Receiver<Event>) -> Result<(), Failure> {
        self.announce_due_step();
        while self.steps.due().is_some() {
            match events.recv_timeout(POLL_INTERVAL) {
                Ok(event) => self.observe(&event)?,
                Err(_) if self.control.is_cancelled() => break,
                Err(_) if self.has_client_left() && self.steps.is_rest_optional() => {
                    self.skip_to(self.steps.end());
                }
                Err(_) => self.check_clock(Instant::now())?,
            }
        }
        Ok(())
    }

    fn has_client_left(&self) -> bool {
        self.started.is_some() && self.connections.is_empty()
    }

    fn observe(&mut self, event: &Event) -> Result<(), Failure> {
        // A failed handshake fails no step and starts no clock, so the client may try again.
        if let Activity::FailedHandshake { cause } = &event.activity {
            let message = format!("a TLS handshake failed: {cause}");
            (self.control.status)(&message);
            self.failed_handshake = Some(message);
            return Ok(());
        }
        self.failed_handshake = None;
        self.started.get_or_insert(event.at);
        self.connections.track(event);
        self.check_clock(event.at)?;

        if let Some(keep_alive) = &mut self.keep_alive
            && keep_alive.observe(event)? == KeepAliveState::Complete
        {
            self.pass_step();
        }
        if let Some(due) = self.steps.due() {
            match &event.activity {
                Activity::Connected if matches!(due.step.action, Action::Connect) => {
                    self.pass_step()
                }
                Activity::Command(transaction) => self.judge(transaction)?,
                _ => {}
            }
        }
        self.start_keep_alive_if_due(event.at);
        Ok(())
    }

    /// A keep-alive is watched in the session in which its account sent the latest command.
    fn start_keep_alive_if_due(&mut self, now: Instant) {
        if self.keep_alive.is_none()
            && let Some(due) = self.steps.due()
            && let Action::KeepAlive(length) = due.step.action
        {
            let account = &self.plan.actors[due.step.actor].id;
            let connection = self.connections.last_used_by(account);
            self.keep_alive = connection.map(|connection| KeepAlive::new(length, connection, now));
        }
    }

    fn check_clock(&self, now: Instant) -> Result<(), Failure> {
        if let Some(limit) = self.plan.time_limit
            && let Some(started) = self.started
            && now - started > limit
        {
            let message = format!("the test has taken more than {}", duration(limit));
            return Err(Failure::new(&TIME_LIMIT, message));
        }
        match &self.keep_alive {
            Some(keep_alive) => keep_alive.check_silence(now),
            None => Ok(()),
        }
    }

    /// Passes the step that a command fulfils, or fails the step that it comes closest to.
    fn judge(&mut self, transaction: &Transaction) -> Result<(), Failure> {
        // The earlier step wins a tie.
        let (deviation, index) = self
            .steps
            .candidates()
            .map(|index| (self.deviation(transaction, index), index))
            .min_by_key(|(deviation, _)| Deviation::distance(deviation.as_ref()))
            .expect("a step is due");
        let closest = self.steps.get(index);
        self.warn_of_unnamed_extensions(transaction, closest);

        let Some(mut deviation) = deviation else {
            if let Action::Send(exchange) = &closest.step.action {
                // Only the client is examined, so this is called for its captures alone.
                exchange
                    .expectation
                    .check_fields(&transaction.response, &mut self.captured);
            }
            self.skip_to(index);
            self.pass_step();
            return Ok(());
        };
        // A client may log in and out at any point. But where a login is due, a login is judged.
        let is_the_due_login = matches!(closest.step.action, Action::Login(_))
            && transaction.response.code == ResultCode::SUCCESS;
        if is_routine(transaction) && !is_the_due_login {
            return Ok(());
        }
        let mut later_steps = index + 1..self.steps.end();
        if let Some(later) = later_steps.find(|later| self.deviation(transaction, *later).is_none())
        {
            let case = &self.plan.cases[self.steps.get(later).case];
            deviation.message += &format!(", which is the step of {}", case.id);
        }
        self.skip_to(index);
        Err(deviation.into_failure(transaction, closest.step))
    }

    fn deviation(&self, transaction: &Transaction, index: usize) -> Option<Deviation> {
        let step = self.steps.get(index).step;
        Deviation::find(transaction, step, self.plan, &self.captured)
    }

    fn warn_of_unnamed_extensions(&mut self, transaction: &Transaction, step: NumberedStep<'_>) {
        const HELP: &str = "Have the client name the extension at login, since a registry may refuse it otherwise.";
        for uri in &transaction.unnamed_extensions {
            let uri = clip(uri);
            let message =
                format!("the client uses the extension {uri}, which its login did not name");
            self.add_finding(step, Failure::new(&EXTENSION_NOT_NAMED, message).help(HELP));
        }
    }

    fn add_finding(&mut self, step: NumberedStep<'_>, failure: Failure) {
        let description = self.plan.describe(step.number, step.step);
        failure.report(&description, &mut self.cases[step.case].findings);
    }

    /// Goes on to a later step. A case of which the client sent nothing does not apply.
    fn skip_to(&mut self, index: usize) {
        for case in self.steps.skip_to(index) {
            let reason = "it is optional, and the client left it out";
            self.cases[case].coverage = Coverage::Inapplicable(reason.to_owned());
        }
    }

    fn pass_step(&mut self) {
        self.steps.advance();
        self.keep_alive = None;
        self.announce_due_step();
    }

    fn announce_due_step(&self) {
        let Some(due) = self.steps.due() else {
            return;
        };
        let position = format!("{}/{}", due.case + 1, self.plan.cases.len());
        let case = &self.plan.cases[due.case].id;
        let step = self.plan.describe(due.number, due.step);
        (self.control.status)(&format!("[{position}] waiting for {case}, {step}"));
    }

    /// `failure` is that of the step which is due. Without one, a step is still due only if the
    /// user has interrupted.
    fn report(mut self, failure: Option<Failure>) -> Report {
        let mut was_interrupted = false;
        match (self.steps.due(), failure) {
            (None, _) => self.begin_cases(self.cases.len()),
            (Some(due), Some(failure)) => {
                self.begin_cases(due.case + 1);
                self.add_finding(due, failure);
                let reason = format!("{} failed", self.plan.cases[due.case].id);
                self.abandon_cases(due.case + 1, &Coverage::Blocked(reason));
            }
            (Some(due), None) => {
                was_interrupted = true;
                self.begin_cases(due.case);
                let coverage = match &self.failed_handshake {
                    Some(cause) => {
                        Coverage::Unable(format!("the run was interrupted after {cause}"))
                    }
                    None => runner::interrupted(),
                };
                self.abandon_cases(due.case, &coverage);
            }
        }
        runner::report(self.plan, self.cases, was_interrupted)
    }

    /// Marks the first `count` cases as run, but for those that the client left out.
    fn begin_cases(&mut self, count: usize) {
        for case in &mut self.cases[..count] {
            if matches!(case.coverage, Coverage::Done) {
                case.begin();
            }
        }
    }

    /// Says why the cases from `first` on were not reached.
    fn abandon_cases(&mut self, first: usize, coverage: &Coverage) {
        for case in &mut self.cases[first..] {
            case.coverage = coverage.clone();
        }
    }
}
