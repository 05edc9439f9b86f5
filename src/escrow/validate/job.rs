//! Examines the deposits of a job in order, each on top of its chain.

use std::mem;
use std::panic::{self, AssertUnwindSafe};

use super::copies;
use super::plan::{Job, Member};
use crate::escrow::cases::integrity;
use crate::escrow::config::setup::Setup;
use crate::escrow::deposit::Deposit;
use crate::escrow::examine::{Examination, examine};
use crate::escrow::index::Chain;
use crate::escrow::rules::rebuilt;
use crate::report::Reported::In;
use crate::report::{Detail, Rule, Severity};

pub(super) static RULES: &[&Rule] = &[&CHAIN_SUPERSEDED];

static CHAIN_SUPERSEDED: Rule = Rule {
    code: "RDE_CHAIN_SUPERSEDED",
    severity: Severity::Note,
    statement: "If a later revision supersedes a deposit, the report names that revision. The superseded deposit keeps its own verdict.",
    source: "RFC 8909 §5.1",
    remedy: "",
    cases: &[In(&integrity::CHAIN)],
};

/// A deposit that has been examined, and what it is to its chain.
pub(super) struct Examined {
    pub deposit: Deposit,
    pub examination: Examination,
    /// The subject of the revision that takes its place.
    pub superseded_by: Option<String>,
    /// Whether other files of the same deposit were preferred to these.
    pub is_spare: bool,
}

impl Examined {
    /// Whether it is the deposit that counts for its day, and that later ones build on.
    pub fn stands(&self) -> bool {
        self.superseded_by.is_none() && !self.is_spare
    }
}

/// A job's deposits, up to the one that an interruption cut short.
pub(super) fn run(job: &Job, setup: &Setup) -> Vec<Examined> {
    let mut chain = Chain::default();
    let mut has_plain_link = false;
    let mut done: Vec<Examined> = Vec::new();
    for (index, member) in job.members.iter().enumerate() {
        // A full deposit follows others in a job only to be compared with what they have rebuilt.
        let rebuilt = member.is_whole.then(|| mem::take(&mut chain));
        has_plain_link &= !member.is_whole;
        let next = job.members.get(index + 1);
        let mut forms = examine_member(member, next, setup, &mut chain);
        if setup.progress().is_cancelled() {
            break;
        }
        if let Some(id) = &member.twin_id {
            chain.add_twin(id);
        }
        for examined in &mut forms {
            examined.examination.builds_on_plain_file = has_plain_link;
        }
        if let Some(link) = forms.iter_mut().find(|examined| examined.stands()) {
            has_plain_link |= !link.deposit.is_sealed();
            if let Some(rebuilt) = &rebuilt {
                rebuilt::check(rebuilt, &chain, &mut link.examination.findings);
            }
        }
        done.append(&mut forms);
    }
    done
}

/// Examines a deposit in each of its forms. Unless it is superseded, it joins the chain.
fn examine_member(
    member: &Member,
    next: Option<&Member>,
    setup: &Setup,
    chain: &mut Chain,
) -> Vec<Examined> {
    let Some(later) = &member.superseded_by else {
        return copies::examine_all(&member.forms, next, setup, chain);
    };
    let mut forms = copies::examine_all(&member.forms, None, setup, &mut chain.clone());
    for examined in &mut forms {
        let note = Detail::new(format!("{later} supersedes this deposit"));
        examined.examination.findings.add(&CHAIN_SUPERSEDED, note);
        examined.superseded_by = Some(later.clone());
    }
    forms
}

/// Examines one deposit on top of `chain`, and adds it to that.
pub(super) fn examine_one(deposit: &Deposit, setup: &Setup, chain: &mut Chain) -> Examined {
    Examined {
        deposit: deposit.clone(),
        examination: guarded(deposit, setup, chain, examine),
        superseded_by: None,
        is_spare: false,
    }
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
