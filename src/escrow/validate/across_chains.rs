//! The rules that compare a TLD's deposits across its chains.

use crate::escrow::cases::{integrity, rst2};
use crate::escrow::deposit::name::DepositType;
use crate::escrow::deposit::timestamp::Timestamp;
use crate::escrow::examine::Examination;
use crate::escrow::rules::chain::check_order;
use crate::report::Reported::{In, WarningIn};
use crate::report::{Coverage, Rule, Severity};

pub(super) static RULES: &[&Rule] = &[&EPP_PARAMS_DROPPED];

static EPP_PARAMS_DROPPED: Rule = Rule {
    code: "RDE_EPP_PARAMS_DROPPED",
    severity: Severity::Error,
    statement: "Once a registry has escrowed an EPP parameters object, its later full deposits have one too.",
    source: "RFC 9022 §8",
    remedy: "Keep the eppParams object in every full deposit.",
    cases: &[In(&integrity::HEADER), WarningIn(&rst2::RDE_13)],
};

/// `examinations` are in the order of time.
pub(super) fn check(examinations: &mut [&mut Examination]) {
    check_epp_params(examinations);
    for index in 0..examinations.len() {
        let (so_far, later) = examinations.split_at_mut(index + 1);
        check_builds_on_later(so_far[index], later);
    }
}

fn check_epp_params(examinations: &mut [&mut Examination]) {
    struct Earlier {
        subject: String,
        watermark: Option<Timestamp>,
    }
    let mut last_with_params: Option<Earlier> = None;
    for examination in examinations.iter_mut().filter(|its| its.objects.is_ok()) {
        let watermark = examination.watermark();
        let manifest = &examination.manifest;
        if !manifest.epp_params.is_empty() {
            let subject = examination.subject.clone();
            last_with_params = Some(Earlier { subject, watermark });
        } else if let Some(earlier) = &last_with_params
            && examination.deposit_type == DepositType::Full
            // Where folders hold copies of a deposit, time starts again with each folder.
            && earlier.watermark <= watermark
        {
            let message = format!(
                "the deposit has no EPP parameters object, although {} had one",
                earlier.subject
            );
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
