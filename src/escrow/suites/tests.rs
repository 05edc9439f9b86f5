//! No error may vanish, whichever suites are chosen.

use super::rst2;
use crate::escrow::cases::{DEPOSIT_REPORT, SCHEDULE, pdt};
use crate::escrow::config::rst2_inputs::{DataModel, HostModel};
use crate::escrow::config::setup::Setup;
use crate::escrow::config::{Options, Suite};
use crate::escrow::deposit::discover;
use crate::escrow::deposit::name::DepositType;
use crate::escrow::examine::{Examination, examine};
use crate::escrow::index::Chain;
use crate::escrow::rules::rst2::Profile;
use crate::escrow::validate::catalogue;
use crate::report::{Coverage, Detail, Findings, Rule, Severity, Verdict};

const MESSAGE: &str = "the planted finding";

/// A registry for which ICANN skips as many cases as it can.
const BARE: Profile = Profile {
    data_model: DataModel::Minimum,
    host_model: HostModel::Attributes,
    has_idn_tables: false,
    has_nndns: false,
    has_xml_domains: false,
    has_csv_domains: true,
};

fn choices_of_suites() -> impl Iterator<Item = Vec<Suite>> {
    let all = [Suite::Pdt, Suite::Integrity, Suite::Rst2];
    (1..8).map(move |mask| {
        let chosen = all
            .into_iter()
            .enumerate()
            .filter(|(bit, _)| mask >> bit & 1 == 1);
        chosen.map(|(_, suite)| suite).collect()
    })
}

/// Whether the rule can be raised with these suites. pdt alone does not look at the objects.
fn is_checked(rule: &'static Rule, suites: &[Suite]) -> bool {
    let is_reported_by_pdt = pdt::ALL.iter().any(|case| rule.reported_in(case).is_some());
    suites != [Suite::Pdt] || is_reported_by_pdt || rule.reported_in(&DEPOSIT_REPORT).is_some()
}

fn assert_shown(examination: &mut Examination, setup: &Setup, rule: &'static Rule) {
    examination.findings = Findings::new(1);
    examination.findings.add(rule, Detail::new(MESSAGE));
    let run = super::run(examination, setup);
    let context = format!(
        "{} of {:?} in {:?}",
        rule.code, examination.deposit_type, setup.suites
    );
    let mut findings = run.cases.iter().flat_map(|case| &case.findings);
    let is_shown =
        findings.any(|finding| finding.message == MESSAGE && finding.severity != Severity::Note);
    assert!(is_shown, "{context} is not shown");
    if !setup.suites.contains(&Suite::Rst2) || setup.suites.contains(&Suite::Integrity) {
        assert_eq!(run.verdict, Verdict::Fail, "{context}");
    }
}

#[test]
fn every_error_of_the_catalogue_shows_in_every_choice_of_suites() {
    let sample = concat!(env!("CARGO_MANIFEST_DIR"), "/testdata/example.xml");
    let deposit = discover::named(&[sample.into()]).unwrap().remove(0);
    let options = Options {
        suites: vec![Suite::Rst2],
        ..Options::default()
    };
    let mut setup = Setup::load(&options).unwrap();
    let mut examination = examine(&deposit, &setup, &mut Chain::default());
    examination.report = Some(Coverage::Done);
    let own_profile = examination.objects.as_ref().unwrap().rst2.unwrap();

    let errors: Vec<&Rule> = catalogue::rules()
        .filter(|rule| rule.severity == Severity::Error && !rst2::is_own(rule))
        // A schedule is judged in a run of its own, whatever the suites.
        .filter(|rule| rule.reported_in(&SCHEDULE).is_none())
        .collect();
    assert!(errors.len() > 100);
    for suites in choices_of_suites() {
        setup.suites = suites;
        for deposit_type in [
            DepositType::Full,
            DepositType::Diff,
            DepositType::Incr,
            DepositType::Thin,
        ] {
            examination.deposit_type = deposit_type;
            for profile in [own_profile, BARE] {
                examination.objects.as_mut().unwrap().rst2 = Some(profile);
                for rule in errors.iter().filter(|rule| is_checked(rule, &setup.suites)) {
                    assert_shown(&mut examination, &setup, rule);
                }
            }
        }
    }
}

#[test]
fn every_rule_names_a_case() {
    for rule in catalogue::rules() {
        assert!(!rule.cases.is_empty(), "{}", rule.code);
    }
}
