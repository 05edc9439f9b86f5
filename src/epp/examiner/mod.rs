//! Follows a registrar's own client through a script, and stops at its first deviation.

mod judge;
mod keep_alive;

use std::collections::BTreeMap;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use keep_alive::KeepAlive;

use crate::epp::client::EXTENSION_NOT_NAMED;
use crate::epp::client::Failure;
use crate::epp::plan::expectation::Captured;
use crate::epp::plan::runner::{self, CaseRun, Control, TIME_LIMIT};
use crate::epp::plan::{Action, Plan, Step};
use crate::epp::protocol::ResultCode;
use crate::epp::sandbox::{Activity, Event, Sent};
use crate::report::{Coverage, Report, Rule, Severity};
use crate::support::words::{clip, duration};

/// The rules that only an examiner raises.
pub(crate) static RULES: &[&Rule] = &[&judge::DEVIATION, &KEEP_ALIVE_BROKEN];

static KEEP_ALIVE_BROKEN: Rule = Rule {
    code: "EPP_KEEP_ALIVE_BROKEN",
    severity: Severity::Error,
    statement: "The client keeps its session open for 30 minutes, with hello at intervals under 10.",
    source: ".org acceptance criteria §2.7.1",
    remedy: "Send hello every few minutes, and nothing else until the time is up.",
    cases: &[],
};

const TICK: Duration = Duration::from_millis(50);
/// How long a client has after the end to read its last answer and log out.
const FAREWELL: Duration = Duration::from_secs(2);

struct Examiner<'a> {
    plan: &'a Plan,
    control: &'a Control<'a>,
    /// Every step, with the index of its case and its number in it.
    steps: Vec<(usize, usize, &'a Step)>,
    /// The step that is due.
    next: usize,
    cases: Vec<CaseRun<'a>>,
    captured: Captured,
    /// The open connections, each with its account and the time of its last command.
    connections: BTreeMap<u64, Option<(String, Instant)>>,
    started: Option<Instant>,
    keep_alive: Option<KeepAlive>,
    /// What went wrong, if the last thing that the client did was to fail at TLS.
    failed_handshake: Option<String>,
}

/// `events` are those of the sandbox that the client talks to.
pub(crate) fn examine(plan: &Plan, events: &Receiver<Event>, control: &Control<'_>) -> Report {
    let steps = plan.cases.iter().enumerate().flat_map(|(index, case)| {
        case.steps
            .iter()
            .enumerate()
            .map(move |(number, step)| (index, number, step))
    });
    let (cases, captured, connections) = (
        plan.cases.iter().map(CaseRun::new).collect(),
        Captured::default(),
        BTreeMap::new(),
    );
    let mut examiner = Examiner {
        plan,
        control,
        steps: steps.collect(),
        next: 0,
        cases,
        captured,
        connections,
        started: None,
        keep_alive: None,
        failed_handshake: None,
    };
    examiner.announce();
    let mut failure = None;
    while examiner.next < examiner.steps.len() && failure.is_none() {
        failure = match events.recv_timeout(TICK) {
            Ok(event) => examiner.observe(event).err(),
            Err(_) if control.is_cancelled() => break,
            // A client that is gone leaves out whatever is optional at the end.
            Err(_)
                if examiner.connections.is_empty()
                    && examiner.started.is_some()
                    && examiner.choices().contains(&examiner.steps.len()) =>
            {
                examiner.leave_out(examiner.steps.len());
                None
            }
            Err(_) => examiner.check_clock(Instant::now()).err(),
        };
    }
    let farewell = Instant::now() + FAREWELL;
    while let Some(event) = (!examiner.connections.is_empty())
        .then(|| {
            events
                .recv_timeout(farewell.checked_duration_since(Instant::now())?)
                .ok()
        })
        .flatten()
    {
        examiner.track(&event);
    }
    examiner.conclude(failure)
}

impl Examiner<'_> {
    fn observe(&mut self, event: Event) -> Result<(), Failure> {
        // A client may try again, and the test's clock starts only with a session.
        if let Activity::FailedHandshake(cause) = event.activity {
            let words = format!("a TLS handshake failed: {cause}");
            (self.control.status)(&words);
            self.failed_handshake = Some(words);
            return Ok(());
        }
        self.failed_handshake = None;
        self.started.get_or_insert(event.at);
        let is_kept = self
            .keep_alive
            .as_mut()
            .map(|keep_alive| keep_alive.observe(&event));
        self.track(&event);
        self.check_clock(event.at)?;
        if is_kept
            .transpose()
            .map_err(|words| Failure::new(&KEEP_ALIVE_BROKEN, words))?
            == Some(true)
        {
            self.pass();
        }
        match (
            event.activity,
            self.steps.get(self.next).map(|(.., step)| &step.action),
        ) {
            (Activity::Connected, Some(Action::Connect)) => self.pass(),
            (Activity::Command(sent), Some(_)) => self.judge(&sent)?,
            _ => {}
        }
        // A keep-alive starts with the last command of its account's session.
        if let Some((
            ..,
            Step {
                actor,
                action: Action::KeepAlive(time),
                ..
            },
        )) = self
            .steps
            .get(self.next)
            .filter(|_| self.keep_alive.is_none())
        {
            let sessions = self
                .connections
                .iter()
                .filter_map(|(number, session)| Some((session.as_ref()?, number)));
            let own = sessions
                .filter(|((account, _), _)| *account == self.plan.actors[*actor].id)
                .map(|((_, at), number)| (*at, *number));
            self.keep_alive = own
                .max()
                .map(|(_, connection)| KeepAlive::new(*time, connection, event.at));
        }
        Ok(())
    }

    fn track(&mut self, event: &Event) {
        match &event.activity {
            Activity::Connected => drop(self.connections.insert(event.connection, None)),
            Activity::Command(sent) => drop(self.connections.insert(
                event.connection,
                sent.account.clone().map(|account| (account, event.at)),
            )),
            Activity::Closed => drop(self.connections.remove(&event.connection)),
            Activity::Hello | Activity::FailedHandshake(_) => {}
        }
    }

    fn check_clock(&self, now: Instant) -> Result<(), Failure> {
        if let Some(limit) = self
            .plan
            .time_limit
            .filter(|limit| self.started.is_some_and(|started| now - started > *limit))
        {
            return Err(Failure::new(
                &TIME_LIMIT,
                format!("the test has taken more than {}", duration(limit)),
            ));
        }
        self.keep_alive
            .as_ref()
            .map_or(Ok(()), |keep_alive| keep_alive.check(now))
            .map_err(|words| Failure::new(&KEEP_ALIVE_BROKEN, words))
    }

    fn judge(&mut self, sent: &Sent) -> Result<(), Failure> {
        let departure =
            |index: usize| sent.departure(self.steps[index].2, self.plan, &self.captured);
        let choices = self
            .choices()
            .into_iter()
            .filter(|index| *index < self.steps.len());
        let (departure_of_best, best) = choices
            .map(|index| (departure(index), index))
            .min()
            .expect("a step is due");
        let (case, number, step) = self.steps[best];
        for uri in &sent.unnamed_extensions {
            let words = format!(
                "the client uses the extension {}, which its login did not name",
                clip(uri)
            );
            Failure::new(&EXTENSION_NOT_NAMED, words)
                .help("Have the client name the extension at login, since a registry may refuse it otherwise.")
                .report(&self.plan.describe(number, step), &mut self.cases[case].findings);
        }
        let Some(mut found) = departure_of_best else {
            if let Action::Send(exchange) = &step.action {
                // The client is on trial, not the response: only the captures count.
                exchange
                    .expectation
                    .check_fields(&sent.response, &mut self.captured);
            }
            self.leave_out(best);
            self.pass();
            return Ok(());
        };
        if sent.is_housekeeping()
            && !(matches!(step.action, Action::Login(_))
                && sent.response.code == ResultCode::SUCCESS)
        {
            return Ok(());
        }
        if let Some(later) = (best + 1..self.steps.len()).find(|index| departure(*index).is_none())
        {
            found.words += &format!(
                ", which is the step of {}",
                self.plan.cases[self.steps[later].0].id
            );
        }
        self.leave_out(best);
        Err(sent.deviation(step, found))
    }

    /// The steps that may come next: the one that is due, and each after something optional.
    fn choices(&self) -> Vec<usize> {
        let section = |index: usize| {
            self.steps
                .get(index)
                .and_then(|(case, ..)| self.plan.cases[*case].optional_section.as_ref())
        };
        let skip = |&index: &usize| match section(index) {
            Some(own) if index == 0 || section(index - 1) != Some(own) => {
                (index..).find(|later| section(*later) != Some(own))
            }
            _ => self
                .steps
                .get(index)
                .filter(|(.., step)| step.is_optional)
                .map(|_| index + 1),
        };
        std::iter::successors(Some(self.next), skip).collect()
    }

    /// Goes on to a later step. A case of which the client sent nothing does not apply.
    fn leave_out(&mut self, until: usize) {
        let reached = self.steps.get(until).map(|(case, ..)| *case);
        for (case, ..) in self.steps[self.next..until]
            .iter()
            .filter(|(case, number, _)| *number == 0 && Some(*case) != reached)
        {
            self.cases[*case].coverage =
                Coverage::Inapplicable("it is optional, and the client left it out".to_owned());
        }
        self.next = until;
    }

    fn pass(&mut self) {
        (self.next, self.keep_alive) = (self.next + 1, None);
        self.announce();
    }

    fn announce(&self) {
        if let Some((case, number, step)) = self.steps.get(self.next) {
            let (total, words) = (self.plan.cases.len(), self.plan.describe(*number, step));
            (self.control.status)(&format!(
                "[{}/{total}] waiting for {}, {words}",
                case + 1,
                self.plan.cases[*case].id
            ));
        }
    }

    fn conclude(mut self, failure: Option<Failure>) -> Report {
        let due = self.steps.get(self.next).copied();
        let reached = due.map_or(self.cases.len(), |(case, ..)| {
            case + usize::from(failure.is_some())
        });
        self.cases[..reached]
            .iter_mut()
            .filter(|case| matches!(case.coverage, Coverage::Done))
            .for_each(CaseRun::begin);
        let mut rest = match &self.failed_handshake {
            Some(words) => Coverage::Unable(format!("the run was interrupted after {words}")),
            None => runner::interrupted(),
        };
        let was_interrupted = due.is_some() && failure.is_none();
        if let Some(((case, number, step), failure)) = due.zip(failure) {
            failure.report(
                &self.plan.describe(number, step),
                &mut self.cases[case].findings,
            );
            rest = Coverage::Blocked(format!("{} failed", self.plan.cases[case].id));
        }
        self.cases[reached..]
            .iter_mut()
            .for_each(|case| case.coverage = rest.clone());
        runner::report(self.plan, self.cases, was_interrupted)
    }
}
