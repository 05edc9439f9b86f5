//! Examines the deposits of a job in order, and compares the jobs of a TLD with each other.

use std::panic::{self, AssertUnwindSafe};

use super::plan::{Job, Role};
use crate::escrow::cases::{integrity, rst2};
use crate::escrow::config::setup::Setup;
use crate::escrow::deposit::discover::Deposit;
use crate::escrow::deposit::name::DepositType;
use crate::escrow::deposit::timestamp::Timestamp;
use crate::escrow::examine::{Examination, examine};
use crate::escrow::rules::chain::{CHAIN_ORDER, Chain, not_rising};
use crate::report::Reported::{In, WarningIn};
use crate::report::{Coverage, Detail, Rule, Severity};

pub(crate) static RULES: &[&Rule] = &[&EPP_PARAMS_DROPPED, &CHAIN_SUPERSEDED];

static EPP_PARAMS_DROPPED: Rule = Rule {
    code: "RDE_EPP_PARAMS_DROPPED",
    severity: Severity::Error,
    statement: "Once a registry has escrowed an EPP parameters object, its later full deposits have one too.",
    source: "RFC 9022 §8",
    remedy: "Keep the eppParams object in every full deposit.",
    cases: &[In(&integrity::HEADER), WarningIn(&rst2::RDE_13)],
};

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

/// The rules that reach across a TLD's chains. `examinations` are in the order of time.
pub(crate) fn compare(examinations: &mut [&mut Examination]) {
    let mut had_epp_params: Option<(String, Option<Timestamp>)> = None;
    for index in 0..examinations.len() {
        let Some((
            Examination {
                manifest,
                findings,
                subject,
                deposit_type,
                objects: Ok(rule_coverage),
                ..
            },
            later,
        )) = examinations[index..]
            .split_first_mut()
            .map(|(first, later)| (&mut **first, later))
        else {
            continue;
        };
        // Where folders hold copies of a deposit, time starts again with each folder.
        let watermark = manifest.watermark.as_deref().and_then(Timestamp::parse);
        match &had_epp_params {
            _ if !manifest.epp_params.is_empty() => {
                had_epp_params = Some((subject.clone(), watermark))
            }
            Some((earlier, since)) if *deposit_type == DepositType::Full && *since <= watermark => {
                findings.add(
                    &EPP_PARAMS_DROPPED,
                    manifest.at(
                        manifest.line,
                        format!(
                            "the deposit has no EPP parameters object, although {earlier} had one"
                        ),
                    ),
                );
            }
            _ => {}
        }
        // A deposit that builds on a later one was placed before it, where no chain could see that.
        let builds_on = later.iter().find(|other| {
            !deposit_type.is_whole()
                && rule_coverage.chain != Coverage::Done
                && other.manifest.id.is_some()
                && other.manifest.id == manifest.prev_id
        });
        if let (Some(other), Some(own)) = (builds_on, &manifest.watermark)
            && let Some(its) = other
                .manifest
                .watermark
                .as_ref()
                .filter(|its| Timestamp::parse(own) <= Timestamp::parse(its))
        {
            findings.add(
                &CHAIN_ORDER,
                manifest.at(
                    manifest.watermark_line,
                    not_rising(own, &other.subject, its),
                ),
            );
        }
    }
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
        let deposit = discover::discover(&[sample.into()]).unwrap().remove(0);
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
