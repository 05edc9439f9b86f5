//! Examines the deposits of a job in order, each on top of its chain.

use std::panic::{self, AssertUnwindSafe};

use super::plan::{Job, Role};
use crate::escrow::cases::integrity;
use crate::escrow::config::setup::Setup;
use crate::escrow::deposit::Deposit;
use crate::escrow::examine::{Examination, examine};
use crate::escrow::index::Chain;
use crate::report::Reported::In;
use crate::report::{Detail, Rule, Severity};

pub(super) static RULES: &[&Rule] = &[&CHAIN_SUPERSEDED];

static CHAIN_SUPERSEDED: Rule = Rule {
    code: "RDE_CHAIN_SUPERSEDED",
    severity: Severity::Note,
    statement: "A deposit that a later revision supersedes keeps its own verdict, and the report names that revision.",
    source: "RFC 8909 §5.1",
    remedy: "",
    cases: &[In(&integrity::CHAIN)],
};

/// The examinations of a job's deposits, up to the one that an interruption cut short.
pub(crate) fn run(job: &Job, setup: &Setup) -> Vec<Examination> {
    let mut chain = Chain::default();
    let mut has_plain_link = false;
    let mut examinations: Vec<Examination> = Vec::new();
    for member in &job.members {
        let deposit = &member.deposit;
        let mut examination = match member.role {
            Role::Link => guarded(deposit, setup, &mut chain, examine),
            Role::Copy | Role::SupersededBy(_) => {
                guarded(deposit, setup, &mut chain.clone(), examine)
            }
        };
        if setup.progress().is_cancelled() {
            break;
        }
        examination.builds_on_plain_file = has_plain_link;
        match &member.role {
            Role::Link => has_plain_link |= !deposit.is_sealed(),
            Role::Copy => {}
            Role::SupersededBy(later) => {
                let note = Detail::new(format!("{later} takes its place"));
                examination.findings.add(&CHAIN_SUPERSEDED, note);
            }
        }
        examinations.push(examination);
    }
    examinations
}

/// Should a library panic on some deposit, that deposit fails and the others finish.
fn guarded(
    deposit: &Deposit,
    setup: &Setup,
    chain: &mut Chain,
    examine: fn(&Deposit, &Setup, &mut Chain) -> Examination,
) -> Examination {
    let attempt = AssertUnwindSafe(|| examine(deposit, setup, chain));
    panic::catch_unwind(attempt).unwrap_or_else(|_| {
        // The panic may have left the chain half updated.
        *chain = Chain::default();
        chain.interrupt(&deposit.subject);
        Examination::crashed(deposit, setup)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::escrow::deposit::discover;
    use crate::escrow::{Options, Suite, suites};
    use crate::report::{Severity, Verdict};

    #[test]
    fn a_panic_fails_its_deposit_in_every_suite() {
        let sample = concat!(env!("CARGO_MANIFEST_DIR"), "/testdata/good");
        let deposit = discover::named(&[sample.into()]).unwrap().remove(0);
        let mut setup = Setup::load(&Options::default()).unwrap();
        for suite in [Suite::Pdt, Suite::Integrity, Suite::Rst2] {
            setup.suites = vec![suite];
            let examination = guarded(&deposit, &setup, &mut Chain::default(), |_, _, _| {
                panic!("on purpose")
            });
            let run = suites::run(&examination, &setup);
            let findings = run.cases.iter().flat_map(|case| &case.findings);
            let found: Vec<_> = findings
                .map(|finding| (&*finding.code, finding.severity))
                .collect();
            assert_eq!(found, [("RDE_CHECK_BROKE_OFF", Severity::Error)]);
            assert_eq!(run.verdict, Verdict::Fail);
        }
    }
}
