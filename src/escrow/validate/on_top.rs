//! Examines one new deposit on top of earlier ones, which get no verdict of their own.

use super::across_chains;
use super::place::Placed;
use super::predecessors::{self, Predecessors};
use crate::escrow::cases::integrity;
use crate::escrow::config::setup::Setup;
use crate::escrow::deposit::Deposit;
use crate::escrow::examine::{Examination, examine};
use crate::escrow::index::Chain;
use crate::escrow::suites;
use crate::report::Reported::In;
use crate::report::{Coverage, Detail, Rule, Severity, Status};

pub(super) static RULES: &[&Rule] = &[&WITHOUT_CHAIN, &EARLIER_UNUSABLE, &EARLIER_UNVERIFIED];

static WITHOUT_CHAIN: Rule = Rule {
    code: "RDE_CHAIN_NOT_CHECKED",
    severity: Severity::Warning,
    statement: "A differential or incremental deposit is checked with its earlier deposits before it is packed. Its counts and references cannot be checked without them.",
    source: "RFC 8909 §5.2",
    remedy: "Give the last full deposit, and the deposits since then, with --after.",
    cases: &[In(&integrity::CHAIN)],
};

static EARLIER_UNUSABLE: Rule = Rule {
    code: "RDE_CHAIN_NOT_CHECKED",
    severity: Severity::Warning,
    statement: "Each earlier deposit of the chain can be opened, and is valid.",
    source: "RFC 8909 §5.2",
    remedy: "Give the keys that open the earlier deposit, or repair it. With --keep-going, rdecheck uses as much of it as can be read.",
    cases: &[In(&integrity::CHAIN)],
};

static EARLIER_UNVERIFIED: Rule = Rule {
    code: "RDE_CHAIN_NOT_CHECKED",
    severity: Severity::Warning,
    statement: "The signature of each earlier sealed deposit is verified.",
    source: "ICANN PDT, DataEscrowVerify01",
    remedy: "Give the registry's key with --public-key.",
    cases: &[In(&integrity::CHAIN)],
};

/// Examines `new` on top of those deposits of `archive` that it builds on.
pub(crate) fn examine_on_top(new: &Deposit, archive: &[Deposit], setup: &Setup) -> Examination {
    let mut placed = Placed::by_name(new.clone());
    if !archive.is_empty() {
        placed.place_by_content(setup);
    }
    let mut chain = Chain::default();
    if placed.deposit_type.is_whole() {
        let mut examination = examine(new, setup, &mut chain);
        // Nothing else in a full deposit depends on the earlier ones, so they are seldom read.
        if examination.objects.is_ok() && examination.manifest.epp_params.is_empty() {
            let mut earlier = rebuild(&placed, archive, setup, &mut chain);
            let mut all: Vec<&mut Examination> = earlier.iter_mut().collect();
            all.push(&mut examination);
            across_chains::check(&mut all, setup.max_loss);
        }
        warn_of_gap(&mut examination);
        return examination;
    }

    let earlier = rebuild(&placed, archive, setup, &mut chain);
    let mut examination = examine(new, setup, &mut chain);
    warn_of_gap(&mut examination);
    for link in &earlier {
        warn_of_link(link, &mut examination);
    }
    examination
}

/// Adds the deposits before `new` to `chain`.
fn rebuild(
    new: &Placed,
    archive: &[Deposit],
    setup: &Setup,
    chain: &mut Chain,
) -> Vec<Examination> {
    let setup = setup.for_archive();
    let Predecessors { links, mut twin_id } = predecessors::of(new, archive, &setup);
    let size = links.iter().map(Deposit::size).sum();
    setup.progress().expect(size);
    let mut examinations: Vec<Examination> = Vec::new();
    for link in &links {
        examinations.push(examine(link, &setup, chain));
        if let Some(id) = twin_id.take() {
            chain.add_twin(&id);
        }
    }
    examinations
}

fn warn_of_gap(examination: &mut Examination) {
    if let Some(gap) = examination.gap_in_chain() {
        let message =
            format!("the counts, the references and the deletions were not checked, because {gap}");
        let detail = Detail::new(message);
        examination.findings.add(&WITHOUT_CHAIN, detail);
    }
}

/// Says what is wrong with an earlier deposit, if that bears on the check of the new one.
fn warn_of_link(link: &Examination, new: &mut Examination) {
    let subject = &link.subject;
    if link.objects.is_err() && new.gap_in_chain().is_some() {
        let message = format!(
            "the earlier deposit {subject} cannot be used: {}",
            why_unusable(link)
        );
        new.findings.add(&EARLIER_UNUSABLE, Detail::new(message));
    } else if let Coverage::Unable(reason) = &link.signatures {
        let detail = || Detail::new(format!("{subject}: {reason}"));
        new.findings.add_with(&EARLIER_UNVERIFIED, detail);
    }
}

/// A deposit's first error, or else the reason why it was not opened.
fn why_unusable(link: &Examination) -> String {
    let cases = suites::outer_cases(link);
    let failed = cases.iter().find(|case| case.status == Status::Fail);
    let error = failed.and_then(|case| case.findings.first());
    match (error, &link.decryption) {
        (Some(error), _) => error.message.clone(),
        (None, Coverage::Unable(reason)) => reason.clone(),
        (None, _) => "it could not be read".to_owned(),
    }
}
