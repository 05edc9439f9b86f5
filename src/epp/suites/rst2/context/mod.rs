//! What a case works with: its inputs, its sessions, its findings and its objects.

mod clean_up;
mod commands;
mod connections;
mod ledger;
mod waiting;

use std::time::Duration;

pub(crate) use commands::Answer;
use connections::Connections;
pub(crate) use ledger::Kind;
use ledger::Ledger;

use super::{Account, Case, Inputs, Outcome, Random, Stop, Tld, Tlds, rules};
use crate::epp::client::{Failure, SessionContext};
use crate::epp::config::policy::DataModel;
use crate::epp::plan::runner::Control;
use crate::epp::protocol::HostModel;
use crate::report::{Detail, Findings, Rule};
use crate::support::words::list;

/// The most findings of one code that a case keeps. Each row and each object has room.
const MOST_FINDINGS: u64 = 1000;
/// How many random characters make a name unique. ICANN's names have as many.
const RANDOM_LENGTH: usize = 18;
/// So few characters of any script fit in an A-label.
const RANDOM_IDN_LENGTH: usize = 10;

/// One case under way.
pub(crate) struct Context<'a> {
    pub inputs: &'a Inputs,
    /// The TLD whose turn it is.
    pub tld: &'a Tld,
    pub random: Random,
    pub wire: &'a mut SessionContext,
    pub(super) case: &'static Case,
    pub(super) findings: Findings,
    /// Why some demand of the case was not checked.
    pub(super) unchecked: Vec<String>,
    /// Whether the case may start again if one of its random names is taken.
    pub(super) may_restart: bool,
    /// A note on each object that could not be deleted.
    pub(super) remains: Vec<Detail>,
    /// The waits of which the report says that they were shortened.
    shortened_waits: Vec<Duration>,
    control: &'a Control<'a>,
    connections: Connections<'a>,
    ledger: Ledger,
    /// What the case is doing.
    step: Option<String>,
}

impl<'a> Context<'a> {
    pub(super) fn new(
        case: &'static Case,
        inputs: &'a Inputs,
        control: &'a Control<'a>,
        wire: &'a mut SessionContext,
        random: Random,
    ) -> Self {
        Self {
            inputs,
            tld: inputs.first_tld(),
            random,
            wire,
            case,
            findings: Findings::new(MOST_FINDINGS),
            unchecked: Vec::new(),
            may_restart: false,
            remains: Vec::new(),
            shortened_waits: Vec::new(),
            control,
            connections: Connections::new(inputs),
            ledger: Ledger::new(),
            step: None,
        }
    }

    /// Names what follows, for the findings, the transcript and the status line.
    pub fn step(&mut self, words: impl Into<String>) {
        self.step = Some(words.into());
        let place = self.place().unwrap_or_default();
        (self.control.status)(&format!("{}, {place}", self.case.id));
        self.wire.transcript.add(&place, "");
    }

    /// A step whose failure is a finding, after which the case goes on.
    pub fn attempt(
        &mut self,
        words: impl Into<String>,
        work: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        let outer_step = self.step.take();
        self.step(words);
        match work(self) {
            Ok(()) | Err(Stop::Reported) => {}
            Err(Stop::Failed(failure)) => self.record(failure),
            Err(stop) => return Err(stop),
        }
        self.step = outer_step;
        Ok(())
    }

    /// Makes a finding. The case goes on.
    pub fn report(&mut self, rule: &'static Rule, message: impl Into<String>) {
        self.record(Failure::new(rule, message));
    }

    /// Says that a demand cannot be checked. The case goes on, but cannot pass.
    pub fn unchecked(&mut self, reason: impl Into<String>) {
        let reason = reason.into();
        if !self.unchecked.contains(&reason) {
            self.unchecked.push(reason);
        }
    }

    pub fn needs_host_objects(&self) -> Outcome {
        match self.inputs.host_model {
            HostModel::Objects => Ok(()),
            HostModel::Attributes => Err(Stop::Inapplicable(
                "the registry has no host objects: epp.hostModel is attributes".to_owned(),
            )),
        }
    }

    /// The account at the primary server whose domains have contacts.
    pub fn needs_contacts(&self) -> Outcome<Account> {
        let reason = "the registry has no contacts: general.registryDataModel is minimum";
        [Account::First, Account::Second]
            .into_iter()
            .find(|account| self.inputs.registrar(*account).data_model == DataModel::Maximum)
            .ok_or_else(|| Stop::Inapplicable(reason.to_owned()))
    }

    /// A fresh name that can be registered in the TLD.
    pub fn domain_name(&mut self) -> String {
        let label = self.label(RANDOM_LENGTH);
        format!("{}{label}.{}", self.prefix(), self.tld.name)
    }

    /// A random label. In a TLD that takes only IDNs, it is an A-label of the TLD's own letters.
    pub fn label(&mut self, length: usize) -> String {
        if !self.tld.is_idn_only {
            return self.random.chars(length);
        }
        // A label that is meant to be too long stays so.
        let length = match length {
            ..=RANDOM_LENGTH => length.min(RANDOM_IDN_LENGTH),
            _ => length,
        };
        let letters: Vec<char> = (0..length)
            .map(|_| *self.random.pick(&self.tld.letters))
            .collect();
        let encoded = idna::punycode::encode(&letters).expect("a label is short");
        self.random.remember(format!("xn--{encoded}"))
    }

    /// How the case's domain names start.
    pub(super) fn prefix(&self) -> String {
        if self.tld.is_idn_only {
            String::new()
        } else {
            format!("rst-{}-", self.case.id)
        }
    }

    /// Turns to a TLD, in which the case starts anew.
    pub(super) fn turn_to(&mut self, tld: &'a Tld) {
        self.tld = tld;
        self.step = None;
    }

    pub(super) fn record(&mut self, failure: Failure) {
        let message = self.wire.redactor.scrub(&failure.message);
        let heading = format!("{}: {message}", failure.rule.code);
        self.wire.transcript.add(&heading, "");
        let mut detail = Detail::new(message).object(self.place());
        if let Some(field) = failure.field {
            detail = detail.field(field);
        }
        if let Some(help) = failure.help {
            detail = detail.help(help);
        }
        self.findings.add(failure.rule, detail);
    }

    /// Ends the case: deletes its objects, logs out, and adds the notes on both.
    pub(super) fn finish(&mut self) {
        self.record_flaws();
        let unvalidated = std::mem::take(&mut self.wire.unvalidated);
        if !unvalidated.is_empty() {
            let message = format!(
                "not validated, for lack of a schema: {}",
                list(unvalidated, "and")
            );
            self.findings
                .add(&rules::NOT_VALIDATED, Detail::new(message));
        }
        self.clean_up();
        self.hang_up();
        // The case is over, so nothing that happened since is judged.
        self.wire.flaws.clear();
        self.wire.unvalidated.clear();
    }

    /// Makes findings of the faults that the sessions have met and survived.
    pub(super) fn record_flaws(&mut self) {
        for flaw in std::mem::take(&mut self.wire.flaws) {
            self.record(flaw);
        }
    }

    pub(super) fn check_interruption(&self) -> Outcome {
        if self.control.is_cancelled() {
            return Err(Stop::Interrupted);
        }
        Ok(())
    }

    /// The step, and the TLD if the case runs in several.
    fn place(&self) -> Option<String> {
        if self.case.tlds == Tlds::First || self.inputs.tlds.len() == 1 {
            return self.step.clone();
        }
        Some(match &self.step {
            Some(step) => format!("{step}, in .{}", self.tld.name),
            None => format!("in .{}", self.tld.name),
        })
    }
}
