//! Runs the integrity suite: whether a registry could be rebuilt from the deposit.

use super::{CaseList, envelope_coverage};
use crate::escrow::cases::integrity;
use crate::escrow::rules::RuleCoverage;
use crate::report::{CaseDefinition, Coverage, Status};

/// Adds the cases on envelope and content, for a deposit that pdt has not checked.
pub(super) fn add_outer_cases(list: &mut CaseList<'_>) {
    let examination = list.examination;
    list.add_prerequisite(&integrity::ENVELOPE, envelope_coverage(examination));
    list.add_prerequisite(&integrity::CONTENT, examination.document.clone());
}

/// pdt has no cases for thin files and incremental deposits. When it runs alone, a fault in such a
/// deposit must still fail, while a sound one has not passed pdt.
pub(super) fn add_failed_outer_cases(list: &mut CaseList<'_>) {
    let first = list.cases.len();
    add_outer_cases(list);
    let mut added = list.cases.split_off(first);
    added.retain(|case| case.status == Status::Fail);
    list.cases.append(&mut added);
}

pub(super) fn add_object_cases(list: &mut CaseList<'_>) {
    let examination = list.examination;
    let mut add = |case: &CaseDefinition, coverage: fn(&RuleCoverage) -> Coverage| {
        match &examination.objects {
            Ok(rules) => list.add(case, examination.of_objects(coverage(rules))),
            // The findings on objects are not shown if the files that hold them are not valid.
            Err(reason) => list.add_labelled(case, reason.clone(), |_| None),
        }
    };
    add(&integrity::HEADER, |_| Coverage::Done);
    add(&integrity::COUNTS, |rules| rules.counts.clone());
    add(&integrity::UNIQUENESS, |_| Coverage::Done);
    add(&integrity::REFERENCES, |rules| rules.references.clone());
    add(&integrity::POLICY, |rules| rules.policy.clone());
    add(&integrity::VALUES, |_| Coverage::Done);
    add(&integrity::CHAIN, |rules| rules.chain.clone());
}
