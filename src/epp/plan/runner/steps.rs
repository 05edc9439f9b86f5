//! Performs one step.

use std::time::{Duration, Instant};

use super::{CaseRun, Halt, Runner, halt_on};
use crate::epp::plan::{Action, Exchange, Step, TestCase};
use crate::epp::probe::{Check, Log, Unmet};
use crate::epp::protocol::{Node, fields};
use crate::report::{Coverage, Detail, Rule, Severity};
use crate::support::words::duration;

pub(crate) static RULES: &[&Rule] = &[&CONNECTED];

static CONNECTED: Rule = Rule {
    code: "EPP_CONNECTED",
    severity: Severity::Note,
    statement: "The report names each node and address that logged in, with the TLS version.",
    source: "ICANN RST EPP §5",
    remedy: "",
    cases: &[],
};

/// The hellos of a keep-alive. The .org test asks for one in every third of the time at least.
const HELLOS: u32 = 10;

/// The pauses before a refused look-up is repeated, unless the server names its own.
const RETRY_PAUSES: [Duration; 3] = [
    Duration::from_secs(1),
    Duration::from_secs(2),
    Duration::from_secs(4),
];
const LONGEST_RETRY_PAUSE: Duration = Duration::from_secs(60);

impl Runner<'_> {
    pub(super) fn act(&mut self, step: &Step, run: &mut CaseRun<'_>) -> Result<(), Halt> {
        let actor = step.actor;
        match &step.action {
            Action::Connect => Ok(self.client.connect(actor)?),
            Action::Login(new_password) => self.login(actor, new_password.as_deref(), run),
            Action::Logout => Ok(self.client.logout(actor)?),
            Action::Send(exchange) => self.exchange(actor, exchange, run.case),
            Action::KeepAlive(time) => self.keep_alive(actor, *time, run.case),
            Action::Offers(uris) => self.check_offers(actor, uris),
            Action::Verify(check) => self.verify(check, run.case),
            Action::Compare(comparison) => self.compare(actor, comparison),
            Action::Locate(location) => self.locate(location, &mut run.findings),
        }
    }

    /// Where each actor is tested by itself, the report names those that got in.
    fn login(
        &mut self,
        actor: usize,
        new_password: Option<&str>,
        run: &mut CaseRun<'_>,
    ) -> Result<(), Halt> {
        self.client.login(actor, new_password)?;
        if run.case.has_independent_actors {
            let tls = self.client.tls_parameters(actor)?;
            let message = format!("logged in {}: {tls}", self.plan.actors[actor].name);
            run.findings.add(&CONNECTED, Detail::new(message));
        }
        Ok(())
    }

    fn exchange(&mut self, actor: usize, exchange: &Exchange, case: &TestCase) -> Result<(), Halt> {
        let command = self.captured.fill_node(&exchange.command);
        if self.plan.is_sequence && self.lacks_captured_value(&command) {
            let reason = format!(
                "{} needs a value that an earlier step did not return",
                case.id
            );
            return Err(Halt::Incomplete(Coverage::Blocked(reason)));
        }
        let response = self.client.send(actor, &command)?;
        self.last_code = Some(response.code);
        self.last_answered = Instant::now();
        let expectation = &exchange.expectation;
        self.client.expect(&response, &expectation.codes)?;
        halt_on(expectation.check_fields(&response, &mut self.captured))
    }

    /// Whether a command still has the placeholder of a value that some step should have captured.
    fn lacks_captured_value(&self, command: &Node) -> bool {
        let fields = fields::flatten(command);
        for step in self.plan.cases.iter().flat_map(|case| &case.steps) {
            let Action::Send(exchange) = &step.action else {
                continue;
            };
            for capture in &exchange.expectation.captures {
                let placeholder = format!("${{{}", capture.name);
                if fields.iter().any(|(_, value)| value.contains(&placeholder)) {
                    return true;
                }
            }
        }
        false
    }

    fn keep_alive(&mut self, actor: usize, time: Duration, case: &TestCase) -> Result<(), Halt> {
        self.client.ensure_login(actor)?;
        let start = Instant::now();
        for sent in 0..HELLOS {
            let left = duration(time - time * sent / HELLOS);
            (self.control.status)(&format!(
                "{}, keeping the session alive for another {left}",
                case.id
            ));
            self.control
                .sleep_until(start + time * (sent + 1) / HELLOS)?;
            self.client.hello(actor)?;
        }
        Ok(())
    }

    /// Checks a precondition, and asks again if the server refuses to answer.
    fn verify(&mut self, check: &Check, case: &TestCase) -> Result<(), Halt> {
        let mut pauses = RETRY_PAUSES.into_iter();
        loop {
            let mut log = Log::new(&mut self.client.context);
            let (failure, retry_after) = match self.plan.probes.check(check, &mut log) {
                Ok(()) => return Ok(()),
                Err(Unmet::NotYet(failure) | Unmet::TooSlow(failure)) => return Err(failure.into()),
                Err(Unmet::Refused {
                    failure,
                    retry_after,
                }) => (*failure, retry_after),
            };
            let pause = pauses.next().map(|usual| retry_after.unwrap_or(usual));
            let Some(pause) = pause.filter(|pause| *pause <= LONGEST_RETRY_PAUSE) else {
                return Err(failure.into());
            };
            let words = format!("asking again in {}: {}", duration(pause), failure.message);
            (self.control.status)(&format!("{}, {words}", case.id));
            self.transcript().add(&words, "");
            self.control.sleep_until(Instant::now() + pause)?;
        }
    }
}
