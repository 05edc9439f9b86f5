//! A program that uses each public item that release 0.2.0 added, with the types that it had.

use rdecheck::ErrorKind;
use rdecheck::escrow::{Options, validate};
use rdecheck::report::{FindingKind, Severity};

use crate::desk_of;

const VERSION: &str = "0.2.0";

#[test]
fn a_finding_has_its_kind_and_its_source() {
    let desk = desk_of(VERSION);
    let report = validate(&[desk.path("plain/faulty.xml")], &Options::default()).unwrap();
    let (version, time, written): (&String, &String, &Vec<String>) =
        (&report.version, &report.time, &report.written);
    assert!(!version.is_empty() && !time.is_empty() && written.is_empty());

    let run = &report.runs[0];
    let registry_domains: Option<u64> = run.facts.as_ref().unwrap().registry_domains;
    assert_eq!(
        (registry_domains, &run.superseded_by),
        (Some(3), &None::<String>)
    );

    let case = run
        .cases
        .iter()
        .find(|case| case.id == "DataEscrowContent01")
        .unwrap();
    let finding = &case.findings[0];
    let FindingKind {
        code,
        severity,
        count,
        ..
    } = &case.kinds[finding.kind];
    assert_eq!(
        (code, *severity, *count),
        (&finding.code, Severity::Error, 1_u64)
    );
    let (column, excerpt): (Option<u64>, &Option<String>) = (finding.column, &finding.excerpt);
    assert!(column.is_some() && excerpt.is_some());
    assert_eq!(finding.inherited_from, None::<String>);
}

#[test]
fn an_error_has_its_kind() {
    let desk = desk_of(VERSION);
    let mut options = Options::default();
    let absent = validate(&[desk.path("absent")], &options).unwrap_err();
    let misuse = options.set_limit("absent", 1).unwrap_err();
    assert_eq!(
        [absent.kind(), misuse.kind()],
        [ErrorKind::File, ErrorKind::Usage]
    );
    assert_ne!(absent.kind(), ErrorKind::System);
}
