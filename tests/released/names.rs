//! The flags, case ids and finding codes of each release are still known.

use std::collections::HashMap;

use crate::{desks, lines, run};

/// The command line is parsed up to `--help`, so a flag is tried without running its command.
#[test]
fn every_flag_is_accepted_with_its_values() {
    for desk in desks() {
        for line in lines(&desk, "flags.txt") {
            let outcome = run(&desk, &format!("{line} --help"));
            assert_eq!(outcome.exit, 0, "{line}: {}", outcome.stderr);
        }
        for wrong in ["--absent", "--format=absent", "--keep-going=word", "--tld"] {
            assert_eq!(
                run(&desk, &format!("validate {wrong} --help")).exit,
                2,
                "{wrong}"
            );
        }
    }
}

#[test]
fn every_case_is_still_in_its_suite() {
    for desk in desks() {
        let mut listings = HashMap::new();
        for line in lines(&desk, "cases.txt") {
            let (suite, id) = line.split_once(": ").unwrap();
            let is_there = match suite.strip_prefix("epp ") {
                Some(name) => listings
                    .entry(name.to_owned())
                    .or_insert_with(|| run(&desk, &format!("epp list --suite {name}")).stdout)
                    .lines()
                    .any(|listed| listed.split_whitespace().next() == Some(id)),
                None => {
                    let explained = run(&desk, &format!("explain {id}")).stdout;
                    explained
                        .lines()
                        .any(|line| line.starts_with(id) && line.contains(suite))
                }
            };
            assert!(is_there, "{line}");
        }
    }
}

#[test]
fn every_code_is_still_in_the_catalogue() {
    for desk in desks() {
        let index = run(&desk, "explain").stdout;
        for code in lines(&desk, "codes.txt") {
            assert!(index.split_whitespace().any(|word| word == code), "{code}");
        }
    }
}
