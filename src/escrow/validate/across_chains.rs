//! The rules that compare a TLD's deposits across its chains.

use crate::escrow::cases::{integrity, rst2};
use crate::escrow::deposit::name::DepositType;
use crate::escrow::examine::Examination;
use crate::escrow::rules::chain::check_order;
use crate::report::Reported::{In, WarningIn};
use crate::report::{Coverage, Detail, Rule, Severity};
use crate::support::words::{count, number};

pub(super) static RULES: &[&Rule] = &[&EPP_PARAMS_DROPPED, &DOMAINS_LOST];

static EPP_PARAMS_DROPPED: Rule = Rule {
    code: "RDE_EPP_PARAMS_DROPPED",
    severity: Severity::Error,
    statement: "Once a registry has escrowed an EPP parameters object, its later full deposits have one too.",
    source: "RFC 9022 §8",
    remedy: "Keep the eppParams object in every full deposit.",
    cases: &[In(&integrity::HEADER), WarningIn(&rst2::RDE_13)],
};

static DOMAINS_LOST: Rule = Rule {
    code: "RDE_MANY_DOMAINS_LOST",
    severity: Severity::Warning,
    statement: "A registry does not lose more than 10% of its domains from one deposit to the next. --max-loss changes that share. Registries of under 100 domains are not checked.",
    source: "rdecheck",
    remedy: "Ask the registry whether these domains were really deleted. An export that stopped early looks the same.",
    cases: &[In(&integrity::COUNTS)],
};

/// In a smaller registry, a few ordinary deletions are a large share.
const FEWEST_DOMAINS_WATCHED: u64 = 100;

/// `examinations` are in the order of time. `max_loss` is a percentage of the domains.
pub(super) fn check(examinations: &mut [&mut Examination], max_loss: u8) {
    check_losses(examinations, max_loss);
    check_epp_params(examinations);
    for index in 0..examinations.len() {
        let (so_far, later) = examinations.split_at_mut(index + 1);
        check_builds_on_later(so_far[index], later);
    }
}

fn check_losses(examinations: &mut [&mut Examination], max_loss: u8) {
    struct Earlier {
        subject: String,
        domains: u64,
    }
    let mut last: Option<Earlier> = None;
    for examination in examinations {
        let is_comparable =
            examination.objects.is_ok() && examination.deposit_type != DepositType::Thin;
        let Some(domains) = examination.domains.filter(|_| is_comparable) else {
            continue;
        };
        let subject = examination.subject.clone();
        let Some(earlier) = last.replace(Earlier { subject, domains }) else {
            continue;
        };
        let lost = earlier.domains.saturating_sub(domains);
        if earlier.domains >= FEWEST_DOMAINS_WATCHED
            && lost * 100 > earlier.domains * u64::from(max_loss)
        {
            let percentage = lost as f64 * 100.0 / earlier.domains as f64;
            let message = format!(
                "the registry has {}, {percentage:.1}% fewer than the {} of {}",
                count(domains, "domain"),
                number(earlier.domains),
                earlier.subject
            );
            examination
                .findings
                .add(&DOMAINS_LOST, Detail::new(message));
        }
    }
}

fn check_epp_params(examinations: &mut [&mut Examination]) {
    let mut last_with_params: Option<String> = None;
    for examination in examinations.iter_mut().filter(|its| its.objects.is_ok()) {
        let manifest = &examination.manifest;
        if !manifest.epp_params.is_empty() {
            last_with_params = Some(examination.subject.clone());
        } else if let Some(earlier) = &last_with_params
            && examination.deposit_type == DepositType::Full
        {
            let message =
                format!("the deposit has no EPP parameters object, although {earlier} had one");
            examination
                .findings
                .add(&EPP_PARAMS_DROPPED, manifest.at(manifest.line, message));
        }
    }
}

/// A deposit whose prevId names a later one was placed before it, where no chain could see that.
fn check_builds_on_later(examination: &mut Examination, later: &[&mut Examination]) {
    let is_unlinked = matches!(&examination.objects, Ok(rules) if rules.chain != Coverage::Done);
    let manifest = &examination.manifest;
    if !is_unlinked || examination.deposit_type.is_whole() || manifest.prev_id.is_none() {
        return;
    }
    let Some(previous) = later
        .iter()
        .find(|other| other.manifest.id == manifest.prev_id)
    else {
        return;
    };
    if let Some(watermark) = &previous.manifest.watermark {
        check_order(
            manifest,
            &previous.subject,
            watermark,
            &mut examination.findings,
        );
    }
}
