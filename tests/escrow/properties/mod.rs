//! Properties of the library on random registries, from a fixed seed.

mod model;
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
        model::registry(),
        vec((0..4u8, any::<Index>()), 0..5),
        model::miscounts(),
    );
    let outcome = runner(64).run(&strategy, |(registry, faults, miscounts)| {
        let (root, mut objects) = (tempfile::tempdir().unwrap(), registry.objects());
        faults
            .iter()
            .enumerate()
            .for_each(|(serial, (sort, at))| spoil(&mut objects, *sort, at, serial));
        let deposit = full(1, objects, miscounts);
        let [xml, csv] = [Model::Xml(false), Model::Csv]
            .map(|model| check(&[deposit.write(model, root.path())]));
        // A row of hostAddresses knows its host by ROID only, and may be read before the host.
        let by_name = |(code, object, message): (String, Option<String>, String)| {
            let is_meant = |host: &&Object| object == Some(format!("host {}", host.roid));
            let host = deposit
                .contents
                .iter()
                .filter(|host| host.kind == Kind::Host)
                .find(is_meant);
            (
                code,
                host.map(|host| format!("host {}", host.key)).or(object),
                message,
            )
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
            .extend(findings(&xml, "").into_iter().map(|(code, ..)| code));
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
    let written = || prop_oneof![any::<bool>().prop_map(Model::Xml), Just(Model::Csv)];
    let day = (
        vec(model::change(), 0..12),
        prop::bool::weighted(0.3),
        written(),
    );
    let strategy = (
        model::registry(),
        written(),
        vec(day, 1..5),
        model::miscounts(),
    );
    let outcome = runner(64).run(&strategy, |(first, model, days, miscounts)| {
        let (root, mut now) = (tempfile::tempdir().unwrap(), first.clone());
        let mut chain = vec![full(1, first.objects(), [0; 6]).write(model, root.path())];
        for (changes, is_incremental, model) in &days {
            let (class, base) = if *is_incremental {
                ("INCR", first.clone())
            } else {
                ("DIFF", now.clone())
            };
            changes.iter().for_each(|change| now.apply(change));
            let (deletes, contents) = now.since(&base);
            let whole = full(chain.len() + 1, now.objects(), miscounts);
            chain.push(
                Deposit {
                    class,
                    deletes,
                    contents,
                    ..whole
                }
                .write(*model, root.path()),
            );
            seen.borrow_mut().extend(
                now.events(&base)
                    .into_iter()
                    .chain([class])
                    .map(str::to_owned),
            );
        }
        let later = full(chain.len(), now.objects(), miscounts).write(model, root.path());
        let (rebuilt, later) = (check(&chain), check(&[later]));
        for case in ["IntegrityCounts", "IntegrityReferences"] {
            prop_assert_eq!(findings(&rebuilt, case), findings(&later, case));
            prop_assert_eq!(status(&rebuilt, case), status(&later, case));
            seen.borrow_mut()
                .extend(findings(&rebuilt, case).into_iter().map(|(code, ..)| code));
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

fn runner(cases: u32) -> TestRunner {
    TestRunner::new(Config {
        cases,
        rng_seed: RngSeed::Fixed(9022),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::default()
    })
}

/// Adds a fault that no change to a registry could bring about. A twin repeats its original's
/// statuses, since the CSV model could not tell whose rows are whose.
fn spoil(objects: &mut Vec<Object>, sort: u8, at: &Index, serial: usize) {
    let (mut object, roid) = (at.get(objects).clone(), format!("X{serial}-EXAMPLE"));
    let fresh = format!("x{serial}.example");
    match (sort, object.kind) {
        (0, Kind::Contact) => {
            // Two contacts of one id would share their addresses, so each has one form.
            objects.retain(|other| other.key != object.key);
            let with = |form, roid| Object {
                postal: vec![(form, "Oslo", "NO")],
                roid,
                ..object.clone()
            };
            objects.extend([with("int", roid), with("loc", object.roid.clone())]);
            return;
        }
        (0, _) => object.roid = roid,
        (1, Kind::Contact) => object.key = format!("twin-{serial}"),
        (1, Kind::Domain) => object.key = fresh,
        // Two hosts of one ROID would share their rows, so this one takes another kind's.
        (1, Kind::Host) => {
            let is_taken = |roid: &str| {
                objects
                    .iter()
                    .any(|host| host.kind == Kind::Host && host.roid == roid)
            };
            let domain = objects
                .iter()
                .find(|domain| domain.kind == Kind::Domain && !is_taken(&domain.roid));
            (object.key, object.roid) = (fresh, domain.map_or(roid, |domain| domain.roid.clone()));
        }
        (2, _) => {
            (object.kind, object.key, object.roid) = (Kind::Nndn, "d1.example".to_owned(), roid);
        }
        (_, Kind::Domain | Kind::Host | Kind::Nndn) => {
            (object.key, object.roid) = (format!("-{fresh}"), roid)
        }
        _ => object.key = format!("new-{serial}"),
    }
    objects.push(object);
}

fn full(day: usize, contents: Vec<Object>, miscounts: [usize; 6]) -> Deposit {
    let count = |kind: Kind| contents.iter().filter(|object| object.kind == kind).count();
    let counts = KINDS.map(|kind| count(kind) + miscounts[kind as usize]);
    Deposit {
        class: "FULL",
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

/// The code, object and message of the findings of the cases whose id starts so, without places.
fn findings(run: &Run, id: &str) -> Vec<(String, Option<String>, String)> {
    let findings = run
        .cases
        .iter()
        .filter(|case| case.id.starts_with(id))
        .flat_map(|case| &case.findings);
    let mut findings: Vec<_> = findings
        .map(|finding| {
            let message = finding.message.split(" (").next().unwrap();
            (
                finding.code.clone(),
                finding.object.clone(),
                message.replace("rebuilt registry", "deposit"),
            )
        })
        .collect();
    findings.sort();
    findings
}

#[track_caller]
fn assert_all_seen(seen: &BTreeSet<String>, wanted: &str) {
    let unseen: Vec<&str> = wanted
        .split_whitespace()
        .filter(|word| !seen.contains(*word))
        .collect();
    assert!(unseen.is_empty(), "never generated: {unseen:?}");
}
