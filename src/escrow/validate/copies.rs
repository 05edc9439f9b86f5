//! Examines a deposit that is there more than once, and chooses the files that the chain goes on with.

use super::job::{Examined, examine_one};
use super::plan::Member;
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::config::setup::Setup;
use crate::escrow::deposit::Deposit;
use crate::escrow::examine::peek::{Until, peek};
use crate::escrow::index::Chain;
use crate::escrow::suites;
use crate::report::Reported::In;
use crate::report::{Detail, Rule, Severity, Verdict};

pub(super) static RULES: &[&Rule] = &[&NAME_TAKEN_TWICE];

static NAME_TAKEN_TWICE: Rule = Rule {
    code: "RDE_DIFFERENT_FILES_UNDER_ONE_NAME",
    severity: Severity::Warning,
    statement: "Files with the same name in different folders are identical. If they are not, each is checked, and the one with the best result is used.",
    source: "RFC 8909 §5.1",
    remedy: "Remove the wrong files. A deposit that is made again needs a higher revision.",
    cases: &[In(&pdt::FILE_NAME), In(&rst2::RDE_01)],
};

/// What speaks against going on with one form of a deposit, weightiest first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Drawbacks {
    is_plain: bool,
    verdict: Verdict,
    is_unread: bool,
    is_not_named_by_next: bool,
}

/// The best form so far, and the chain with it.
struct Best {
    index: usize,
    drawbacks: Drawbacks,
    chain: Chain,
}

/// Examines each form on top of `chain`, and adds the best to that. An exact copy is left out.
///
/// `next` is the deposit that will build on it.
pub(super) fn examine_all(
    forms: &[Deposit],
    next: Option<&Member>,
    setup: &Setup,
    chain: &mut Chain,
) -> Vec<Examined> {
    let mut distinct: Vec<&Deposit> = Vec::new();
    for form in forms {
        if form.is_sealed() && distinct.iter().any(|earlier| form.is_copy_of(earlier)) {
            continue;
        }
        distinct.push(form);
    }
    if let [only] = distinct[..] {
        return vec![examine_one(only, setup, chain)];
    }

    let wanted_id = next.and_then(|next| peek(&next.forms[0], setup, Until::Watermark).prev_id);
    let mut all: Vec<Examined> = Vec::new();
    let mut best: Option<Best> = None;
    for form in distinct {
        if all.iter().any(|earlier| is_plain_copy(form, earlier)) {
            continue;
        }
        let mut its_chain = chain.clone();
        let mut examined = examine_one(form, setup, &mut its_chain);
        let examination = &examined.examination;
        let drawbacks = Drawbacks {
            is_plain: !form.is_sealed(),
            verdict: suites::run(examination, setup).verdict,
            is_unread: examination.objects.is_err(),
            is_not_named_by_next: examination.manifest.id != wanted_id,
        };
        if best.as_ref().is_none_or(|best| drawbacks < best.drawbacks) {
            best = Some(Best {
                index: all.len(),
                drawbacks,
                chain: its_chain,
            });
        }
        examined.is_spare = true;
        all.push(examined);
    }

    let best = best.expect("a deposit has at least one form");
    *chain = best.chain;
    all[best.index].is_spare = false;
    warn_of_namesakes(&mut all, best.index);
    all
}

/// Whether a plain file is a copy of one that was examined. Two equal manifests are not, since the
/// CSV files beside them may differ.
fn is_plain_copy(form: &Deposit, earlier: &Examined) -> bool {
    let has_own_files =
        form.is_xml_file() && earlier.examination.manifest.csv_files().next().is_some();
    !form.is_sealed() && !has_own_files && form.is_copy_of(&earlier.deposit)
}

/// Tells the deposit that counts, and each other of its name, that their files differ.
fn warn_of_namesakes(all: &mut [Examined], chosen: usize) {
    let counted = all[chosen].deposit.clone();
    for index in (0..all.len()).filter(|index| *index != chosen) {
        let other = &all[index].deposit;
        let is_settled = !other.is_arriving && !counted.is_arriving;
        if !is_settled || !other.is_named_like(&counted) || other.is_copy_of(&counted) {
            continue;
        }
        let message = format!(
            "{} and {} have the same name, but differ; the first one is used",
            counted.path().display(),
            other.path().display()
        );
        for examined in [chosen, index] {
            let findings = &mut all[examined].examination.findings;
            findings.add(&NAME_TAKEN_TWICE, Detail::new(&message));
        }
    }
}
