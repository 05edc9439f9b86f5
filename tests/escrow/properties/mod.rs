//! Properties of the library on random registries, from a fixed seed.

mod faults;
mod model;
mod strategies;
mod totals;
mod write;

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::path::PathBuf;
use std::time::{Duration, UNIX_EPOCH};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use rdecheck::escrow::{Options, validate};
use rdecheck::report::{Run, Status};

use self::model::{KINDS, Kind, Object};
use self::write::{Deposit, Model};

/// What both properties must come across, or their generators have lost their faults.
const COUNT_AND_REFERENCE_CODES: &str = "RDE_OBJECT_COUNT_MISMATCH RDE_IDN_OBJECT_MISSING
    RDE_DOMAIN_HAS_INVALID_REGISTRANT RDE_DOMAIN_HAS_MISSING_CONTACT RDE_DOMAIN_HAS_MISSING_NAMESERVER
    RDE_DOMAIN_HAS_INVALID_CLID RDE_DOMAIN_HAS_INVALID_CRRR RDE_DOMAIN_HAS_INVALID_UPRR
    RDE_DOMAIN_HAS_INVALID_RERR RDE_DOMAIN_HAS_INVALID_ACRR RDE_HOST_HAS_INVALID_CLID
    RDE_HOST_HAS_INVALID_CRRR RDE_HOST_HAS_INVALID_UPRR RDE_CONTACT_HAS_UNKNOWN_CLID
    RDE_CONTACT_HAS_UNKNOWN_CRRR RDE_CONTACT_HAS_UNKNOWN_UPRR RDE_CONTACT_HAS_UNKNOWN_RERR
    RDE_CONTACT_HAS_UNKNOWN_ACRR RDE_HOST_HAS_MISSING_DOMAIN";

const OTHER_CODES: &str = "RDE_DOMAIN_HAS_NON_UNIQUE_NAME RDE_HOST_HAS_NON_UNIQUE_NAME
    RDE_CONTACT_HAS_NON_UNIQUE_ID RDE_REGISTRAR_HAS_NON_UNIQUE_ID RDE_IDN_TABLE_HAS_NON_UNIQUE_ID
    RDE_NNDN_HAS_NON_UNIQUE_NAME RDE_DOMAIN_HAS_NON_UNIQUE_ROID RDE_HOST_HAS_NON_UNIQUE_ROID
    RDE_CONTACT_HAS_NON_UNIQUE_ROID RDE_NNDN_CONFLICTS_WITH_DOMAIN RDE_DOMAIN_HAS_INVALID_NAME
    RDE_HOST_HAS_INVALID_NAME RDE_NNDN_HAS_INVALID_NAME RDE_HOST_HAS_INVALID_IP_ADDRESS
    RDE_HOST_HAS_MISSING_IP_ADDRESS RDE_DOMAIN_HAS_INVALID_STATUS RDE_HOST_HAS_INVALID_STATUS
    RDE_CONTACT_HAS_INVALID_STATUS RDE_DOMAIN_HAS_INVALID_CRDATE RDE_DOMAIN_HAS_INVALID_EXDATE
    RDE_DATES_OUT_OF_ORDER RDE_CONTACT_HAS_MULTIPLE_POSTALINFO_TYPES RDE_INT_ADDRESS_NOT_ASCII
    RDE_CONTACT_HAS_INVALID_CC RDE_CONTACT_HAS_INVALID_EMAIL RDE_REGISTRAR_HAS_INVALID_EMAIL";

#[test]
fn xml_and_csv_give_the_same_findings() {
    let seen = RefCell::new(BTreeSet::new());
    let strategy = (
        strategies::registry(),
        vec((faults::fault(), any::<Index>()), 0..5),
        strategies::miscounts(),
    );
    let outcome = runner(64).run(&strategy, |(registry, faults, miscounts)| {
        let root = tempfile::tempdir().unwrap();
        let mut objects = registry.objects();
        for (serial, (fault, at)) in faults.iter().enumerate() {
            faults::add(&mut objects, *fault, at, serial);
        }
        let deposit = full(1, objects, miscounts);
        let xml_model = Model::Xml {
            deletes_hosts_by_name: false,
        };
        let xml = check(&[deposit.write(xml_model, root.path())]);
        let csv = check(&[deposit.write(Model::Csv, root.path())]);
        // A row of hostAddresses knows its host by ROID only, and may be read before the host.
        let by_name = |mut finding: Unplaced| {
            let is_meant = |host: &&Object| {
                host.kind == Kind::Host && finding.object == Some(format!("host {}", host.roid))
            };
            if let Some(host) = deposit.contents.iter().find(is_meant) {
                finding.object = Some(format!("host {}", host.key));
            }
            finding
        };
        let mut of_csv: Vec<_> = findings(&csv, "").into_iter().map(by_name).collect();
        of_csv.sort();
        prop_assert_eq!(findings(&xml, ""), of_csv);
        let summary = |run: &Run| {
            let cases: Vec<_> = run
                .cases
                .iter()
                .map(|case| (case.status, case.counts.clone()))
                .collect();
            let facts = run.facts.clone().unwrap();
            (
                run.verdict,
                cases,
                facts.objects,
                facts.domains_per_registrar,
            )
        };
        prop_assert_eq!(summary(&xml), summary(&csv));
        seen.borrow_mut()
            .extend(findings(&xml, "").into_iter().map(|finding| finding.code));
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
    assert_all_seen(
        &seen.take(),
        &format!("{COUNT_AND_REFERENCE_CODES} {OTHER_CODES}"),
    );
}

#[test]
fn a_chain_equals_the_later_full_deposit() {
    let seen = RefCell::new(BTreeSet::new());
    let xml = || {
        any::<bool>().prop_map(|deletes_hosts_by_name| Model::Xml {
            deletes_hosts_by_name,
        })
    };
    let written = || prop_oneof![xml(), Just(Model::Csv)];
    let day = (
        vec(strategies::change(), 0..12),
        prop::bool::weighted(0.3),
        written(),
    );
    let strategy = (
        strategies::registry(),
        written(),
        vec(day, 1..5),
        strategies::miscounts(),
    );
    let outcome = runner(64).run(&strategy, |(first, model, days, miscounts)| {
        let root = tempfile::tempdir().unwrap();
        let mut now = first.clone();
        let mut chain = vec![full(1, first.objects(), [0; 6]).write(model, root.path())];
        for (changes, is_incremental, model) in &days {
            let deposit_type = if *is_incremental { "INCR" } else { "DIFF" };
            let base = if *is_incremental { &first } else { &now }.clone();
            for change in changes {
                now.apply(change);
            }
            let (deletes, contents) = now.since(&base);
            let whole = full(chain.len() + 1, now.objects(), miscounts);
            chain.push(
                Deposit {
                    deposit_type,
                    deletes,
                    contents,
                    ..whole
                }
                .write(*model, root.path()),
            );
            seen.borrow_mut().extend(
                now.events(&base)
                    .into_iter()
                    .chain([deposit_type])
                    .map(str::to_owned),
            );
        }
        let later = full(chain.len(), now.objects(), miscounts).write(model, root.path());
        let rebuilt = check(&chain);
        let later = check(&[later]);
        for case in ["IntegrityCounts", "IntegrityReferences"] {
            prop_assert_eq!(findings(&rebuilt, case), findings(&later, case));
            prop_assert_eq!(status(&rebuilt, case), status(&later, case));
            seen.borrow_mut().extend(
                findings(&rebuilt, case)
                    .into_iter()
                    .map(|finding| finding.code),
            );
        }
        prop_assert_eq!(status(&rebuilt, "IntegrityChain"), Status::Pass);
        prop_assert_eq!(status(&rebuilt, "IntegrityUniqueness"), Status::Pass);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
    let events = "DIFF INCR rename update deletion re-creation";
    assert_all_seen(
        &seen.take(),
        &format!("{COUNT_AND_REFERENCE_CODES} {events}"),
    );
}

/// A runner that tries the same cases every time.
fn runner(cases: u32) -> TestRunner {
    TestRunner::new(Config {
        cases,
        rng_seed: RngSeed::Fixed(9022),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::default()
    })
}

/// A full deposit whose header counts are too high by `miscounts`.
fn full(day: usize, contents: Vec<Object>, miscounts: [usize; 6]) -> Deposit {
    let count = |kind: Kind| contents.iter().filter(|object| object.kind == kind).count();
    let counts = KINDS.map(|kind| count(kind) + miscounts[kind as usize]);
    Deposit {
        deposit_type: "FULL",
        day,
        counts,
        deletes: Vec::new(),
        contents,
    }
}

/// The run of the last of these deposits, which must have been valid enough to reach the rules.
fn check(paths: &[PathBuf]) -> Run {
    let mut options = Options::default();
    // 2026-01-10.
    options.as_of = Some(UNIX_EPOCH + Duration::from_secs(1_768_003_200));
    options.max_findings = u64::MAX;
    let run = validate(paths, &options).unwrap().runs.pop().unwrap();
    assert_eq!(
        status(&run, "IntegrityHeader"),
        Status::Pass,
        "{:?}",
        findings(&run, "")
    );
    run
}

fn status(run: &Run, id: &str) -> Status {
    run.cases.iter().find(|case| case.id == id).unwrap().status
}

/// A finding without its place, which differs between the models.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Unplaced {
    code: String,
    object: Option<String>,
    message: String,
}

/// The sorted findings of the cases whose id starts with `id`.
fn findings(run: &Run, id: &str) -> Vec<Unplaced> {
    let mut findings = Vec::new();
    for case in run.cases.iter().filter(|case| case.id.starts_with(id)) {
        for finding in &case.findings {
            let message = finding.message.split(" (").next().unwrap();
            // Only a chain can know what removed an object.
            let message = message.trim_end_matches(": this deposit removes it");
            findings.push(Unplaced {
                code: finding.code.clone(),
                object: finding.object.clone(),
                message: message.replace("rebuilt registry", "deposit"),
            });
        }
    }
    findings.sort();
    findings
}

/// Asserts that each word of `wanted` was seen.
#[track_caller]
fn assert_all_seen(seen: &BTreeSet<String>, wanted: &str) {
    let unseen: Vec<&str> = wanted
        .split_whitespace()
        .filter(|word| !seen.contains(*word))
        .collect();
    assert!(unseen.is_empty(), "never generated: {unseen:?}");
}
