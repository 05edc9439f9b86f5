//! A deposit gets the same report in batches of any size, on any number of threads.

use std::fs;
use std::path::Path;

use super::examine;
use crate::escrow::config::setup::Setup;
use crate::escrow::deposit::{Deposit, Form};
use crate::escrow::index::Chain;
use crate::escrow::{Options, Suite, suites};
use crate::report::Run;
use crate::support::parallel::on_pool;

const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/testdata");

/// Checks a deposit in one piece without the fast path, and in batches with it.
fn same_in_batches(xml: &Path, sizes: [usize; 3]) -> Run {
    let setup = |fast_path| {
        Setup::load(&Options {
            suites: vec![Suite::Pdt, Suite::Integrity, Suite::Rst2],
            keep_going: true,
            max_findings: 4,
            fast_path,
            ..Options::default()
        })
        .unwrap()
    };
    let deposit = Deposit::new(Form::Xml(xml.to_owned()));
    let run = |setup: &Setup| suites::run(&examine(&deposit, setup, &mut Chain::default()), setup);
    let whole = run(&setup(false));
    let mut batched = setup(true);
    for (size, threads) in sizes.into_iter().zip([1, 2, 5]) {
        batched.content.batch_size = size;
        assert_eq!(on_pool(threads, || run(&batched)).unwrap(), whole, "{size}");
    }
    whole
}

/// The most findings of a code in any case.
fn count(run: &Run, code: &str) -> u64 {
    let counts = run.cases.iter().filter_map(|case| case.counts.get(code));
    counts.copied().max().unwrap_or(0)
}

#[test]
fn xml_faults_of_every_stage_are_counted_exactly() {
    let host = |number: usize| {
        let name = format!("ns{}.Bulk.test", number % 290);
        let status = ["ok", "fine", "ok"][number % 3];
        let address = ["192.0.2.1", "192.0.2"][number % 2];
        let sponsor = ["reg-north", "reg-lost"][usize::from(number > 280)];
        let date = ["2020-01-01T00:00:00Z", "1.1.2020"][usize::from(number % 5 == 4)];
        let surplus = ["", "<surplus/>"][usize::from(number % 100 == 99)];
        format!(
            "<host xmlns='urn:ietf:params:xml:ns:rdeHost-1.0'><name>{name}</name>\
             <roid>B{number}-EXAMPLE</roid>\n<status s='{status}'/><addr>{address}</addr>\
             <clID>{sponsor}</clID><crDate>{date}</crDate>{surplus}</host>"
        )
    };
    let hosts: String = (0..300).map(host).collect();
    let sample = fs::read_to_string(format!("{SAMPLES}/example.xml")).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("deposit.xml");
    fs::write(&path, sample.replacen("<host ", &(hosts + "<host "), 1)).unwrap();

    let run = same_in_batches(&path, [700, 1500, 4000]);
    assert_eq!(count(&run, "RDE_SCHEMA_VALIDATION_ERROR"), 100 + 60 + 3);
    assert_eq!(count(&run, "RDE_HOST_HAS_INVALID_IP_ADDRESS"), 150);
    assert_eq!(count(&run, "RDE_HOST_HAS_INVALID_CLID"), 19);
    assert_eq!(count(&run, "RDE_HOST_HAS_NON_UNIQUE_NAME"), 10);
}

#[test]
fn csv_rows_keep_their_numbers_when_a_cut_falls_inside_quotes() {
    let folder = tempfile::tempdir().unwrap();
    for file in fs::read_dir(format!("{SAMPLES}/csv")).unwrap().flatten() {
        fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
    }
    let mut contacts = fs::read_to_string(folder.path().join("contact.csv")).unwrap();
    let mut addresses = fs::read_to_string(folder.path().join("contactPostal.csv")).unwrap();
    for number in 0..300 {
        let voice = ["+47.1", "none"][number % 2];
        let sponsor = ["reg-north", "reg-lost"][usize::from(number > 296)];
        contacts += &format!("bulk-{number},B{number}-EXAMPLE,{voice},a@b.example,{sponsor}\n");
        // The lines inside this value look like rows.
        let rows_in_quotes = format!("\"x\n{}\"", "hidden,int,N,S,,Oslo,NO\n".repeat(5));
        let street = if number % 20 == 7 {
            &rows_in_quotes
        } else {
            "S"
        };
        let country = ["NO", "NO", "XX"][number % 3];
        let surplus = ["", ",more"][usize::from(number % 50 == 49)];
        addresses += &format!("bulk-{number},int,N,{street},,Oslo,{country}{surplus}\r\n");
    }
    fs::write(folder.path().join("contact.csv"), contacts).unwrap();
    fs::write(
        folder.path().join("contactPostal.csv"),
        addresses.trim_end(),
    )
    .unwrap();

    let manifest = folder.path().join("example_2026-01-04_full_S1_R0.xml");
    let run = same_in_batches(&manifest, [20, 70, 400]);
    assert_eq!(count(&run, "RDE_CONTACT_HAS_INVALID_CC"), 100 - 2);
    assert_eq!(count(&run, "RDE_CONTACT_HAS_UNKNOWN_CLID"), 3);
    assert_eq!(count(&run, "RDE_CONTACT_HAS_MISSING_POSTALINFO"), 6);
}
