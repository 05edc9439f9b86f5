//! The one runner: it performs the steps of any plan, and then waits for what they should publish.

mod accounts;
mod dry;
mod gateway;
mod location;
mod steps;
mod waiting;

use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

pub(crate) use dry::dry_run;

use self::accounts::Accounts;
use crate::epp::client::Failure;
use crate::epp::client::{Session, SessionContext, Transcript};
use crate::epp::plan::expectation::Captured;
use crate::epp::plan::{Plan, TestCase};
use crate::epp::protocol::ResultCode;
use crate::report::{Case, Coverage, Detail, Findings, Report, Rule, Run, Severity};
use crate::support::limits::Limits;
use crate::support::words::duration;

pub(crate) static TIME_LIMIT: Rule = Rule {
    code: "EPP_TIME_LIMIT_EXCEEDED",
    severity: Severity::Error,
    statement: "The test ends within its time limit, counted from the first connection.",
    source: ".org acceptance criteria §1.6; .ДЕТИ OT&E §1.5",
    remedy: "Start the test again, and run it without long pauses.",
    cases: &[],
};

/// How a run is watched and stopped.
pub(crate) struct Control<'a> {
    /// Takes a line on what is being done now.
    pub status: &'a dyn Fn(&str),
    pub cancelled: &'a AtomicBool,
    /// Whether a sequence goes on after a failure.
    pub keep_going: bool,
}

/// A case under way, or done.
pub(crate) struct CaseRun<'p> {
    pub case: &'p TestCase,
    pub findings: Findings,
    pub coverage: Coverage,
}

struct Runner<'a> {
    plan: &'a Plan,
    control: &'a Control<'a>,
    on_failure: &'a dyn Fn(&Case),
    wire: SessionContext,
    sessions: HashMap<usize, Session>,
    accounts: Accounts,
    captured: Captured,
    /// The result code of the last command that a step sent, and when it came.
    last_answer: (ResultCode, Instant),
}

/// Why a step ended its case.
enum Halt {
    Failed(Vec<Failure>),
    Short(Coverage),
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
    let (wire, started) = (
        SessionContext::new(plan.timeout, limits, transcript),
        Instant::now(),
    );
    let mut runner = Runner {
        plan,
        control,
        on_failure,
        wire,
        sessions: HashMap::new(),
        accounts: Accounts::new(&plan.actors),
        captured: Captured::default(),
        last_answer: (ResultCode::SUCCESS, started),
    };
    let (mut all, mut pending, mut stopped_at): (
        Vec<CaseRun>,
        Vec<waiting::Pending>,
        Option<&str>,
    ) = Default::default();
    for case in &plan.cases {
        let mut progress = CaseRun::new(case);
        match (&case.skip, stopped_at) {
            (Some(coverage), _) => progress.coverage = coverage.clone(),
            _ if control.is_cancelled() => progress.coverage = interrupted(),
            (None, Some(failed)) if !control.keep_going => {
                progress.coverage = Coverage::Blocked(format!("{failed} failed"))
            }
            (None, _) => {
                if runner.perform(&mut progress) {
                    pending.extend(waiting::Pending::all(all.len(), case, runner.last_answer.1));
                }
                if let Some(limit) = plan
                    .time_limit
                    .filter(|limit| started.elapsed() > *limit && stopped_at.is_none())
                {
                    progress.findings.add(
                        &TIME_LIMIT,
                        Detail::new(format!("the test has taken more than {}", duration(limit))),
                    );
                }
                stopped_at =
                    stopped_at.or((plan.is_sequence && progress.has_failed()).then_some(&case.id));
            }
        }
        if progress.has_failed() {
            runner.announce_failure(&progress);
        }
        all.push(progress);
        runner.look_for_changes(&mut pending, &mut all);
    }
    runner.hang_up();
    runner.wait(pending, &mut all);
    (
        report(plan, all, control.is_cancelled()),
        runner.wire.transcript,
    )
}

pub(crate) fn report(plan: &Plan, all: Vec<CaseRun<'_>>, was_interrupted: bool) -> Report {
    let cases: Vec<Case> = all.iter().map(CaseRun::to_case).collect();
    Report::new(
        vec![Run::new(plan.suite.clone(), None, cases)],
        was_interrupted,
    )
}

pub(crate) fn interrupted() -> Coverage {
    Coverage::Unable("the run was interrupted".to_owned())
}

impl<'p> CaseRun<'p> {
    pub fn new(case: &'p TestCase) -> Self {
        Self {
            case,
            findings: Findings::new(100),
            coverage: case.shortfall.clone().unwrap_or(Coverage::Done),
        }
    }

    /// Adds what is to be said of the case once it runs.
    pub fn begin(&mut self) {
        self.case
            .remarks
            .iter()
            .for_each(|(rule, words)| self.findings.add(rule, Detail::new(words)));
    }

    fn to_case(&self) -> Case {
        self.findings
            .case(&self.case.id, self.coverage.clone(), |rule| {
                Some(rule.label())
            })
    }

    pub fn has_failed(&self) -> bool {
        self.findings
            .any(|rule| rule.severity == crate::report::Severity::Error)
    }
}

impl Control<'_> {
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    /// Sleeps, and tells whether it was left to the end.
    fn sleep_until(&self, moment: Instant) -> bool {
        while let Some(left) = moment
            .checked_duration_since(Instant::now())
            .filter(|left| !left.is_zero() && !self.is_cancelled())
        {
            std::thread::sleep(left.min(Duration::from_millis(100)));
        }
        !self.is_cancelled()
    }
}

impl Runner<'_> {
    /// Performs a case's steps, and tells whether all of them were performed.
    fn perform(&mut self, progress: &mut CaseRun<'_>) -> bool {
        let (case, mut halted): (&TestCase, Vec<usize>) = (progress.case, Vec::new());
        // A case that could not be finished must not use up its objects.
        if let Some(coverage) = case
            .steps
            .iter()
            .find_map(|step| self.accounts.obstacle(step))
        {
            progress.coverage = coverage;
            return false;
        }
        self.wire.transcript.turn_to(&case.id);
        progress.begin();
        for (number, step) in case.steps.iter().enumerate() {
            if halted.contains(&step.actor) || !(halted.is_empty() || case.actors_are_apart) {
                continue;
            }
            let words = self.plan.describe(number, step);
            (self.control.status)(&format!("{}, {words}", case.id));
            self.wire.transcript.add(&words, "");
            let outcome = if self.control.is_cancelled() {
                Err(Halt::Short(interrupted()))
            } else if let Some(coverage) = self.accounts.obstacle(step) {
                Err(Halt::Short(coverage))
            } else {
                self.step(step, case, &mut progress.findings)
            };
            self.wire
                .flaws
                .drain(..)
                .for_each(|flaw| flaw.report(&words, &mut progress.findings));
            match outcome {
                Ok(()) => continue,
                Err(Halt::Short(coverage)) => progress.coverage = coverage,
                Err(Halt::Failed(failures)) => {
                    for failure in failures {
                        self.wire
                            .transcript
                            .add(&format!("failed: {}", failure.message), "");
                        failure.report(&words, &mut progress.findings);
                    }
                }
            }
            halted.push(step.actor);
        }
        if !self.plan.is_sequence {
            self.hang_up();
        }
        halted.is_empty()
    }

    fn announce_failure(&self, progress: &CaseRun<'_>) {
        (self.on_failure)(&progress.to_case());
    }

    /// Ends the sessions that no step has ended. Nothing here is judged.
    fn hang_up(&mut self) {
        for (_, mut session) in self
            .sessions
            .drain()
            .filter(|(_, session)| session.is_logged_in)
        {
            let _ = session.command(crate::epp::protocol::commands::logout(), &mut self.wire);
        }
        self.wire.flaws.clear();
    }
}
