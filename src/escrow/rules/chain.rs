//! The rules that tie each deposit to the one before it (RFC 8909 §5.1, §5.2).

use crate::escrow::cases::{integrity, rst2};
use crate::escrow::content::Manifest;
use crate::escrow::deposit::name::DepositType;
use crate::escrow::deposit::timestamp::Timestamp;
use crate::escrow::index::{Chain, Gap, Member, Position, Standing};
use crate::report::Reported::{In, WarningIn};
use crate::report::{Coverage, Detail, Findings, Rule, Severity};
use crate::support::words::count;

pub(crate) static RULES: &[&Rule] = &[
    &CHAIN_REBUILT,
    &CHAIN_LINK,
    &CHAIN_ID_REUSED,
    &CHAIN_ORDER,
    &CHAIN_PREVIOUS_NOT_GIVEN,
];

static CHAIN_REBUILT: Rule = Rule {
    code: "RDE_CHAIN_REBUILT",
    severity: Severity::Note,
    statement: "The report names the deposits from which the registry was rebuilt.",
    source: "RFC 8909 §5.2",
    remedy: "",
    cases: &[In(&integrity::CHAIN)],
};

/// Checks a deposit's link to its chain, and readies the chain for its records.
pub(super) fn link(chain: &mut Chain, manifest: &Manifest, findings: &mut Findings) -> Standing {
    let deposit_type = manifest.stated_type().unwrap_or(DepositType::Full);
    let mut gap = None;
    if !deposit_type.is_whole()
        && let Some(previous) = chain.last()
    {
        gap = check_link(manifest, deposit_type, previous, findings);
        if deposit_type == DepositType::Incr {
            check_previous_is_given(manifest, chain, findings);
        }
    }
    let standing = chain.begin(deposit_type, gap);
    if let Position::Rebuilt { later_deposits } = standing.position
        && let Some(full) = chain.full()
    {
        let later = count(later_deposits, "later deposit");
        let note = format!("the registry was rebuilt from {} and {later}", full.subject);
        findings.add(&CHAIN_REBUILT, Detail::new(note));
    }
    standing
}

/// How far the rules of this file could be checked for a deposit in this position.
pub(super) fn coverage(position: &Position) -> Coverage {
    match position {
        Position::Full => {
            Coverage::Inapplicable("a full deposit does not build on an earlier one".to_owned())
        }
        Position::Rebuilt { .. } => Coverage::Done,
        Position::AfterGap(gap) => Coverage::Unable(gap.to_string()),
    }
}

pub(crate) static CHAIN_LINK: Rule = Rule {
    code: "RDE_CHAIN_PREVID_MISMATCH",
    severity: Severity::Error,
    statement: "A differential deposit's prevId is the id of the deposit before it.",
    source: "RFC 8909 §5.1",
    remedy: "Add the deposit that is missing between the two, or correct prevId.",
    cases: &[In(&integrity::CHAIN), WarningIn(&rst2::RDE_04)],
};

static CHAIN_ID_REUSED: Rule = Rule {
    code: "RDE_CHAIN_ID_REUSED",
    severity: Severity::Warning,
    statement: "Each deposit has an id of its own.",
    source: "RFC 8909 §5.1",
    remedy: "Give every deposit a new id. Otherwise prevId cannot reveal a missing deposit.",
    cases: &[In(&integrity::CHAIN)],
};

/// Returns the reason why the deposit cannot build on `previous`, if there is one.
fn check_link(
    manifest: &Manifest,
    deposit_type: DepositType,
    previous: &Member,
    findings: &mut Findings,
) -> Option<Gap> {
    let is_differential = deposit_type == DepositType::Diff;
    let subject = &previous.subject;
    let mut is_broken = false;
    if let Some(stamp) = &previous.stamp {
        let id = &stamp.id;
        if is_differential
            && let Some(prev_id) = &manifest.prev_id
            && prev_id != id
            && stamp.twin_id.as_ref() != Some(prev_id)
        {
            let message = format!(
                "prevId is {prev_id}, but the deposit before this one, {subject}, has the id {id}"
            );
            findings.add(&CHAIN_LINK, manifest.at(manifest.line, message));
            is_broken = true;
        }
        if !check_order(manifest, subject, &stamp.watermark, findings) {
            is_broken = true;
        }
        if manifest.id.as_ref() == Some(id) {
            let message = format!("{subject} also has the id {id}");
            findings.add(&CHAIN_ID_REUSED, manifest.at(manifest.line, message));
        }
    }
    if is_differential && manifest.prev_id.is_none() {
        return Some(Gap::NoPrevId);
    }
    is_broken.then(|| Gap::BrokenLink {
        to: subject.clone(),
    })
}

static CHAIN_ORDER: Rule = Rule {
    code: "RDE_CHAIN_WATERMARK_NOT_RISING",
    severity: Severity::Error,
    statement: "Each deposit's watermark is later than that of the deposit that it builds on.",
    source: "RFC 8909 §5.2",
    remedy: "Correct the watermarks. A registry is rebuilt from its deposits in watermark order.",
    cases: &[In(&integrity::CHAIN), WarningIn(&rst2::RDE_04)],
};

/// Checks that a deposit's watermark is later than that of the deposit `earlier`, on which it
/// builds. Returns false if it is not.
pub(crate) fn check_order(
    manifest: &Manifest,
    earlier: &str,
    earlier_watermark: &str,
    findings: &mut Findings,
) -> bool {
    let Some(watermark) = &manifest.watermark else {
        return true;
    };
    let rises = Timestamp::parse(watermark) > Timestamp::parse(earlier_watermark);
    if !rises {
        let message = format!(
            "the watermark {watermark} is not later than {earlier_watermark}, the watermark of {earlier}, on which this deposit builds"
        );
        findings.add(&CHAIN_ORDER, manifest.at(manifest.watermark_line, message));
    }
    rises
}

static CHAIN_PREVIOUS_NOT_GIVEN: Rule = Rule {
    code: "RDE_CHAIN_PREVID_NOT_GIVEN",
    severity: Severity::Warning,
    statement: "If an incremental deposit has a prevId, that deposit is among those given. The registry is rebuilt without it too, since only the full deposit is needed.",
    source: "RFC 8909 §2, §5.1",
    remedy: "Check that you gave the last full deposit before this one.",
    cases: &[In(&integrity::CHAIN)],
};

fn check_previous_is_given(manifest: &Manifest, chain: &Chain, findings: &mut Findings) {
    if let Some(prev_id) = &manifest.prev_id
        && !chain.may_have_id(prev_id)
    {
        let message =
            format!("prevId is {prev_id}, but no deposit given for this chain has that id");
        findings.add(
            &CHAIN_PREVIOUS_NOT_GIVEN,
            manifest.at(manifest.line, message),
        );
    }
}
