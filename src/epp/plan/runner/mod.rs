//! Performs the steps of any plan, and then waits for what they should publish.

mod case_run;
mod dry;
pub(crate) mod gateway;
pub(crate) mod greeting;
pub(crate) mod location;
pub(crate) mod steps;
pub(crate) mod waiting;

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

pub(crate) use case_run::{CaseRun, interrupted, report};
pub(crate) use dry::dry_run;
use waiting::Pending;

use super::expectation::Captured;
use super::{Action, Plan, Step};
use crate::epp::client::{Client, Failure, SessionContext, Transcript};
use crate::epp::protocol::ResultCode;
use crate::report::{Case, Coverage, Detail, Report, Rule, Severity};
use crate::support::limits::Limits;
use crate::support::words::duration;

pub(crate) static RULES: &[&Rule] = &[&TIME_LIMIT];

pub(crate) static TIME_LIMIT: Rule = Rule {
    code: "EPP_TIME_LIMIT_EXCEEDED",
    severity: Severity::Error,
    statement: "The test ends within its time limit, counted from the first connection.",
    source: ".org acceptance criteria §1.6; .ДЕТИ OT&E §1.5",
    remedy: "Start the test again, and run it without long pauses.",
    cases: &[],
};

/// How often a sleeping run looks whether it has been cancelled.
const CANCEL_POLL: Duration = Duration::from_millis(100);

/// How a run is watched and stopped.
pub(crate) struct Control<'a> {
    /// Takes a line on what is being done now.
    pub status: &'a dyn Fn(&str),
    pub cancelled: &'a AtomicBool,
    /// Whether a sequence goes on after a failure.
    pub keep_going: bool,
}

struct Runner<'a> {
    plan: &'a Plan,
    control: &'a Control<'a>,
    on_failure: &'a dyn Fn(&Case),
    client: Client<'a>,
    captured: Captured,
    /// The result code of the last command that a step sent.
    last_code: Option<ResultCode>,
    /// When that code came. The time for a change to show runs from here.
    last_answered: Instant,
}

/// Why a step ended its case.
enum Halt {
    Failed(Vec<Failure>),
    /// Nothing was found wrong, but the case cannot be finished.
    Incomplete(Coverage),
}

impl From<Failure> for Halt {
    fn from(failure: Failure) -> Self {
        Self::Failed(vec![failure])
    }
}

/// Gives the report, and the transcript so that its errors can be told after it.
/// `on_failure` gets each case as soon as it fails, since the report may be a day away.
pub(crate) fn run(
    plan: &Plan,
    limits: Limits,
    transcript: Transcript,
    control: &Control<'_>,
    on_failure: &dyn Fn(&Case),
) -> (Report, Transcript) {
    let context = SessionContext::new(plan.timeout, limits, transcript);
    let mut runner = Runner {
        plan,
        control,
        on_failure,
        client: Client::new(&plan.actors, context),
        captured: Captured::default(),
        last_code: None,
        last_answered: Instant::now(),
    };
    let runs = runner.run_cases();
    let report = report(plan, runs, control.is_cancelled());
    (report, runner.client.context.transcript)
}

impl Control<'_> {
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    /// Sleeps until `end`, or until the run is cancelled.
    pub fn pause_until(&self, end: Instant) {
        while !self.is_cancelled() && Instant::now() < end {
            let left = end.saturating_duration_since(Instant::now());
            std::thread::sleep(left.min(CANCEL_POLL));
        }
    }

    /// The same for a step, which a cancelled run does not finish.
    fn sleep_until(&self, end: Instant) -> Result<(), Halt> {
        self.pause_until(end);
        if self.is_cancelled() {
            return Err(Halt::Incomplete(interrupted()));
        }
        Ok(())
    }
}

impl<'a> Runner<'a> {
    fn run_cases(&mut self) -> Vec<CaseRun<'a>> {
        let plan = self.plan;
        let started = Instant::now();
        let mut runs = Vec::new();
        let mut pending = Vec::new();
        // The case that has ended a sequence.
        let mut first_failed: Option<&str> = None;
        for (index, case) in plan.cases.iter().enumerate() {
            let mut run = CaseRun::new(case);
            if let Some(coverage) = &case.skip {
                run.coverage = coverage.clone();
            } else if self.control.is_cancelled() {
                run.coverage = interrupted();
            } else if let Some(failed) = first_failed
                && !self.control.keep_going
            {
                run.coverage = Coverage::Blocked(format!("{failed} failed"));
            } else {
                if self.perform(&mut run) {
                    pending.extend(Pending::all(index, case, self.last_answered));
                }
                if first_failed.is_none() {
                    self.check_time_limit(started, &mut run);
                    first_failed = (plan.is_sequence && run.has_failed()).then_some(&case.id);
                }
            }
            if run.has_failed() {
                self.announce_failure(&run);
            }
            runs.push(run);
            self.look_for_changes(&mut pending, &mut runs);
        }
        self.client.hang_up();
        self.wait(pending, &mut runs);
        runs
    }

    /// Performs a case's steps, and tells whether all of them were performed.
    fn perform(&mut self, run: &mut CaseRun<'_>) -> bool {
        let case = run.case;
        // A case that could not be finished must not use up its objects.
        if let Some(coverage) = case.steps.iter().find_map(|step| self.obstacle(step)) {
            run.coverage = coverage;
            return false;
        }
        self.transcript().turn_to(&case.id);
        run.begin();
        let mut halted_actors = Vec::new();
        for (number, step) in case.steps.iter().enumerate() {
            if halted_actors.contains(&step.actor) || self.perform_step(number, step, run) {
                continue;
            }
            halted_actors.push(step.actor);
            if !case.has_independent_actors {
                break;
            }
        }
        if !self.plan.is_sequence {
            self.client.hang_up();
        }
        halted_actors.is_empty()
    }

    /// Performs a step and records its findings. Tells whether its actor may go on.
    fn perform_step(&mut self, number: usize, step: &Step, run: &mut CaseRun<'_>) -> bool {
        let description = self.plan.describe(number, step);
        (self.control.status)(&format!("{}, {description}", run.case.id));
        self.transcript().add(&description, "");
        let outcome = if self.control.is_cancelled() {
            Err(Halt::Incomplete(interrupted()))
        } else if let Some(coverage) = self.obstacle(step) {
            Err(Halt::Incomplete(coverage))
        } else {
            self.act(step, run)
        };
        for flaw in self.client.context.flaws.drain(..) {
            flaw.report(&description, &mut run.findings);
        }
        match outcome {
            Ok(()) => return true,
            Err(Halt::Incomplete(coverage)) => run.coverage = coverage,
            Err(Halt::Failed(failures)) => {
                for failure in failures {
                    self.transcript()
                        .add(&format!("failed: {}", failure.message), "");
                    failure.report(&description, &mut run.findings);
                }
            }
        }
        false
    }

    /// Why a step cannot be performed, if it needs a password that was refused.
    fn obstacle(&self, step: &Step) -> Option<Coverage> {
        let logging_in = match &step.action {
            Action::Connect | Action::Offers(_) | Action::Verify(_) | Action::Locate(_) => vec![],
            Action::Login(_) | Action::Logout | Action::Send(_) | Action::KeepAlive(_) => {
                vec![step.actor]
            }
            Action::Compare(comparison) => vec![step.actor, comparison.gateway],
        };
        let barred = logging_in
            .into_iter()
            .find(|actor| self.client.is_barred(*actor))?;
        Some(Coverage::Blocked(format!(
            "the login as {} was refused, and another try could lock the account",
            self.plan.actors[barred].id
        )))
    }

    fn check_time_limit(&self, started: Instant, run: &mut CaseRun<'_>) {
        if let Some(limit) = self.plan.time_limit
            && started.elapsed() > limit
        {
            let message = format!("the test has taken more than {}", duration(limit));
            run.findings.add(&TIME_LIMIT, Detail::new(message));
        }
    }

    fn announce_failure(&self, run: &CaseRun<'_>) {
        (self.on_failure)(&run.to_case());
    }

    fn transcript(&mut self) -> &mut Transcript {
        &mut self.client.context.transcript
    }
}

/// Ends the case if there are any failures.
fn halt_on(failures: Vec<Failure>) -> Result<(), Halt> {
    if failures.is_empty() {
        Ok(())
    } else {
        Err(Halt::Failed(failures))
    }
}
