//! Runs the cases one after another, and makes the report.

use super::{Case, Context, Inputs, Random, References, Rst2, Stop, Tlds, integration, rules};
use crate::Error;
use crate::epp::client::{SessionContext, Transcript};
use crate::epp::config::RunOptions;
use crate::epp::plan::runner::{Control, interrupted};
use crate::report::{self, Coverage, Detail, Findings, Label, Report, Rule, Severity};
use crate::support::settings::Settings;

/// How often a case starts again because earlier runs with the same seed have left its names taken.
const MOST_RESTARTS: u32 = 50;

/// A run whose inputs have been checked.
pub(crate) struct Run {
    suite: Rst2,
    cases: Vec<&'static Case>,
    inputs: Inputs,
    seed: u64,
    /// Whether the user has chosen the seed, so that another run may have had it too.
    is_repetition: bool,
}

/// What has come of a case.
struct Ending {
    findings: Findings,
    coverage: Coverage,
    /// Whether the later cases are blocked.
    is_critical: bool,
}

impl Run {
    /// Fails with every fault of the inputs. Nothing is sent yet.
    pub fn new(
        suite: Rst2,
        mut settings: Settings,
        options: &RunOptions,
        references: References,
        seed: Option<u64>,
    ) -> Result<Self, Error> {
        let cases = suite.select(&options.cases)?;
        crate::epp::suites::declare_keys(&mut settings);
        let mut inputs = Inputs::read(&mut settings, suite, options, references);
        settings.finish()?;
        // A faulty key, or the question for its passphrase, must not come after hours of waiting.
        if cases.iter().any(|case| integration::opens_deposits(case)) {
            inputs.watch_deposits()?;
        }
        Ok(Self {
            suite,
            cases,
            inputs,
            seed: seed.unwrap_or_else(|| Random::unseeded().number(0..=u32::MAX).into()),
            is_repetition: seed.is_some(),
        })
    }

    pub fn case_ids(&self) -> Vec<&str> {
        self.cases.iter().map(|case| case.id).collect()
    }

    /// Gives the report, and the transcript so that its errors can be told after it.
    /// `on_failure` gets each case as soon as it has failed, since the report may be a day away.
    pub fn perform(
        &self,
        transcript: Transcript,
        control: &Control<'_>,
        on_failure: &dyn Fn(&report::Case),
    ) -> (Report, Transcript) {
        let inputs = &self.inputs;
        let mut wire = SessionContext::new(inputs.timeout, inputs.options.limits, transcript);
        wire.schema.clone_from(&inputs.schema);
        let mut cases = Vec::new();
        let mut blocked_by: Option<&str> = None;
        let mut has_remarks = false;
        for case in &self.cases {
            if let Some(coverage) = self.obstacle(case, blocked_by, control) {
                cases.push(report::Case::not_run(case.id, coverage));
                continue;
            }
            let mut ending = self.run_case(case, control, &mut wire);
            if ending.is_critical {
                blocked_by = Some(case.id);
            }
            if !has_remarks && !matches!(ending.coverage, Coverage::Inapplicable(_)) {
                self.add_remarks(&mut ending.findings);
                has_remarks = true;
            }
            let label = |rule| Some(self.label(case, rule));
            let reported = ending.findings.case(case.id, ending.coverage, label);
            if reported.status == report::Status::Fail {
                on_failure(&reported);
            }
            cases.push(reported);
        }
        let run = report::Run::new(self.suite.name().to_owned(), None, cases);
        let report = Report::new(vec![run], control.is_cancelled());
        (report, wire.transcript)
    }

    /// Why a case does not even start.
    fn obstacle(
        &self,
        case: &Case,
        blocked_by: Option<&str>,
        control: &Control<'_>,
    ) -> Option<Coverage> {
        if self.inputs.request.skips(case) {
            return Some(Coverage::Inapplicable(
                "it is listed in SkipTestCases".to_owned(),
            ));
        }
        if control.is_cancelled() {
            return Some(interrupted());
        }
        let reason = format!("{} could not connect or log in", blocked_by?);
        Some(Coverage::Blocked(reason))
    }

    fn run_case(
        &self,
        case: &'static Case,
        control: &Control<'_>,
        wire: &mut SessionContext,
    ) -> Ending {
        (control.status)(case.id);
        wire.transcript.turn_to(case.id);
        // These are the notes on what a start that was given up has left behind.
        let mut notes = Vec::new();
        for restarts in 0.. {
            let random = Random::new(self.seed, &format!("{} {restarts}", case.id));
            let mut context = Context::new(case, &self.inputs, control, wire, random);
            context.may_restart = self.is_repetition && restarts < MOST_RESTARTS;
            let ending = run_in_tlds(&mut context);
            context.finish();
            notes.append(&mut context.remains);
            if let Some(mut ending) = ending {
                ending.findings.append(context.findings);
                for note in notes {
                    ending.findings.add(&rules::OBJECT_REMAINS, note);
                }
                return ending;
            }
        }
        unreachable!("the last start is not given up")
    }

    /// The notes and warnings on the whole run. They go with its first case.
    fn add_remarks(&self, findings: &mut Findings) {
        let seed = self.seed;
        let message = format!("--seed {seed} repeats this run's names and values");
        findings.add(&rules::SEED, Detail::new(message));
        for remark in &self.inputs.remarks {
            findings.add(remark.rule, Detail::new(&remark.message));
        }
    }

    /// An error that the test request ignores is a warning.
    fn label(&self, case: &Case, rule: &Rule) -> Label {
        let mut label = rule.label();
        if rule.severity == Severity::Error && self.inputs.request.ignores(case, rule.code) {
            label.severity = Severity::Warning;
        }
        label
    }
}

/// Runs a case in each of its TLDs. It gives nothing if the case has to start again.
fn run_in_tlds(context: &mut Context<'_>) -> Option<Ending> {
    let inputs = context.inputs;
    let tlds = match context.case.tlds {
        Tlds::First => std::slice::from_ref(inputs.first_tld()),
        Tlds::Each => &inputs.tlds,
    };
    let mut ending = Ending {
        findings: context.findings.fresh(),
        coverage: Coverage::Done,
        is_critical: false,
    };
    let mut exemptions = Vec::new();
    for tld in tlds {
        context.turn_to(tld);
        let stop = match (context.case.run)(context) {
            Ok(()) => continue,
            Err(stop) => stop,
        };
        ending.is_critical = matches!(stop, Stop::Critical(_));
        let is_last = matches!(stop, Stop::Ended(_) | Stop::Critical(_) | Stop::Interrupted);
        // If the error that ended it is ignored, the case must still not pass.
        let cut_short = "an error ended the case early";
        match stop {
            Stop::NameTaken => return None,
            Stop::Inapplicable(reason) => exemptions.push(reason),
            Stop::Unable(reason) => context.unchecked(reason),
            Stop::Interrupted => context.unchecked("the run was interrupted"),
            Stop::Reported => context.unchecked(cut_short),
            Stop::Failed(failure) | Stop::Ended(failure) | Stop::Critical(failure) => {
                context.record(failure);
                context.unchecked(cut_short);
            }
        }
        if is_last {
            break;
        }
    }
    if !context.unchecked.is_empty() {
        ending.coverage = Coverage::Unable(context.unchecked.join("; "));
    } else if exemptions.len() == tlds.len() {
        ending.coverage = Coverage::Inapplicable(exemptions.swap_remove(0));
    }
    Some(ending)
}
