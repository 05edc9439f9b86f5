//! Runs the cases rde-01 to rde-15 of ICANN's Registry System Testing v2.0.
//!
//! They show the same findings as the other suites, under ICANN's codes and as errors. An error that
//! no case of the run would show becomes a warning, so that it does not vanish.

use super::CaseList;
use crate::escrow::cases::rst2::{self, ALL};
use crate::escrow::config::rst2_inputs::{DataModel, HostModel};
use crate::escrow::deposit::name::DepositType;
use crate::escrow::examine::Examination;
use crate::escrow::rules::RuleCoverage;
use crate::report::{CaseDefinition, Coverage, Label, Reported, Rule, Severity};

/// A case, and how far it got.
struct Outcome {
    case: &'static CaseDefinition,
    /// The error is the reason why the case does not run at all.
    coverage: Result<Coverage, Coverage>,
}

pub(super) fn add_cases(list: &mut CaseList<'_>) {
    let examination = list.examination;
    let outcomes = ALL.map(|case| Outcome {
        case,
        coverage: coverage(case, examination),
    });
    let warnings: Vec<(&'static Rule, &CaseDefinition)> = (examination.findings.rules())
        .filter(|rule| !list.shown.contains(rule))
        .filter_map(|rule| Some((rule, case_for_warning(rule, &outcomes)?)))
        .collect();

    for Outcome { case, coverage } in outcomes {
        let label = |rule: &'static Rule| match rule.reported_in(case) {
            _ if warnings.contains(&(rule, case)) => Some(Label {
                code: rule.code,
                severity: Severity::Warning,
            }),
            None | Some(Reported::WarningIn(_)) => None,
            Some(reported) => Some(reported.label(rule)),
        };
        match coverage {
            Ok(coverage) => list.add_labelled(case, coverage, label),
            Err(reason) => list.add_not_run(case, reason),
        }
    }
}

/// Whether only rst2 has this rule. Such a rule falls away with its case.
pub(super) fn is_own(rule: &Rule) -> bool {
    rule.cases
        .iter()
        .all(|reported| ALL.contains(&reported.case()))
}

/// The case that shows an error as a warning, because ICANN has no code for it or skips its case.
fn case_for_warning(rule: &Rule, outcomes: &[Outcome]) -> Option<&'static CaseDefinition> {
    if rule.severity != Severity::Error || is_own(rule) {
        return None;
    }
    let (outcome, reported) = outcomes
        .iter()
        .find_map(|outcome| Some((outcome, rule.reported_in(outcome.case)?)))?;
    match outcome.coverage {
        Ok(_) => matches!(reported, Reported::WarningIn(_)).then_some(outcome.case),
        // The fault that blocks the case is shown, and this one may only follow from it.
        Err(Coverage::Blocked(_)) => None,
        // The case on the files as a whole is never skipped.
        Err(_) => Some(&rst2::RDE_04),
    }
}

fn coverage(case: &CaseDefinition, examination: &Examination) -> Result<Coverage, Coverage> {
    let outer = [
        (&rst2::RDE_01, &examination.names),
        (&rst2::RDE_02, &examination.signatures),
        (&rst2::RDE_03, &examination.decryption),
        (&rst2::RDE_04, &examination.document),
    ];
    if let Some((_, coverage)) = outer.into_iter().find(|(outer, _)| *outer == case) {
        return Ok(coverage.clone());
    }
    if examination.deposit_type != DepositType::Full {
        return Err(Coverage::Inapplicable(
            "rst2 covers full deposits only".to_owned(),
        ));
    }
    let rules = examination.objects.as_ref().map_err(Coverage::clone)?;
    check_applies(case, rules)?;
    Ok(examination.of_objects(object_coverage(case, rules)))
}

/// ICANN skips the cases on objects that the registry does not have.
fn check_applies(case: &CaseDefinition, rules: &RuleCoverage) -> Result<(), Coverage> {
    let Some(profile) = rules.rst2 else {
        return Err(Coverage::Blocked(
            "the deposit is not a full one".to_owned(),
        ));
    };
    let reason = if case == &rst2::RDE_08 && profile.host_model == HostModel::Attributes {
        "the host model is attributes"
    } else if case == &rst2::RDE_09 && profile.data_model == DataModel::Minimum {
        "the data model is minimum"
    } else if case == &rst2::RDE_11 && !profile.has_idn_tables {
        "the deposit has no IDN table, and no --idn-table names one"
    } else if case == &rst2::RDE_12 && !profile.has_nndns {
        "the deposit has no NNDN"
    } else if case == &rst2::RDE_14 && !profile.has_xml_domains {
        "the domains are all in the CSV model"
    } else if case == &rst2::RDE_15 && !profile.has_csv_domains {
        "the domains are all in the XML model"
    } else {
        return Ok(());
    };
    Err(Coverage::Inapplicable(reason.to_owned()))
}

fn object_coverage(case: &CaseDefinition, rules: &RuleCoverage) -> Coverage {
    let follows_references = [&rst2::RDE_07, &rst2::RDE_08, &rst2::RDE_09].contains(&case);
    if follows_references {
        rules.references.clone()
    } else if case == &rst2::RDE_06 {
        rules.counts.clone()
    } else if case == &rst2::RDE_14 && matches!(rules.policy, Coverage::Unable(_)) {
        rules.policy.clone()
    } else {
        Coverage::Done
    }
}
