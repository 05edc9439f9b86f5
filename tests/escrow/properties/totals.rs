//! The running totals of a chain give the report that reading the whole registry each day gives.

use std::cell::RefCell;
use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use super::write::{Deposit, Model};
use super::{assert_all_seen, faults, full, runner, strategies};
use crate::kit::*;

#[test]
fn a_chain_gets_the_same_report_without_the_totals() {
    let seen = RefCell::new(BTreeSet::new());
    let xml = Model::Xml {
        deletes_hosts_by_name: true,
    };
    let written = || prop_oneof![Just(xml), Just(Model::Csv)];
    // A day has few changes, so that most days remove nothing that is still needed.
    let day = (
        vec(strategies::change(), 0..4),
        vec((faults::fault(), any::<Index>()), 0..2),
        prop::bool::weighted(0.15),
        written(),
    );
    let strategy = (strategies::registry(), written(), vec(day, 6));
    let outcome = runner(32).run(&strategy, |(first, model, days)| {
        let desk = Desk::new();
        let root = tempfile::tempdir().unwrap();
        let mut now = first.clone();
        let mut chain = vec![full(1, first.objects(), [0; 6]).write(model, root.path())];
        for (changes, faults, is_incremental, model) in &days {
            let base = if *is_incremental { &first } else { &now }.clone();
            changes.iter().for_each(|change| now.apply(change));
            let (deletes, mut contents) = now.since(&base);
            for (fault, at) in faults {
                // The copy that has the fault may be of an object of an earlier deposit.
                let mut objects = now.objects();
                faults::add(&mut objects, *fault, at, chain.len());
                contents.extend(objects.pop());
            }
            let deposit = Deposit {
                deposit_type: if *is_incremental { "INCR" } else { "DIFF" },
                deletes,
                contents,
                ..full(chain.len() + 1, now.objects(), [0; 6])
            };
            chain.push(deposit.write(*model, root.path()));
        }
        let runs = |option: &str| {
            let mut command = desk.rdecheck(&format!("validate --format json {option}"));
            Outcome::of(command.args(&chain)).json["runs"].clone()
        };
        let with_totals = runs("");
        prop_assert_eq!(&with_totals, &runs("--no-fast-path"));
        for run in &with_totals.as_array().unwrap()[1..] {
            for case in run["cases"].as_array().unwrap() {
                let codes = case["counts"].as_object().into_iter().flatten();
                seen.borrow_mut()
                    .extend(codes.map(|(code, _)| code.clone()));
            }
        }
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
    let codes =
        "RDE_OBJECT_COUNT_MISMATCH RDE_DOMAIN_HAS_MISSING_CONTACT RDE_HOST_HAS_MISSING_DOMAIN
        RDE_DOMAIN_HAS_MISSING_NAMESERVER RDE_DOMAIN_HAS_INVALID_CLID RDE_NNDN_CONFLICTS_WITH_DOMAIN
        RDE_DOMAIN_HAS_NON_UNIQUE_ROID RDE_CONTACT_HAS_NON_UNIQUE_ROID";
    assert_all_seen(&seen.take(), codes);
}
