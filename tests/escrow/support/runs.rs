//! Validates the deposits that `deposits` derives.

use super::deposits::stem;
use crate::kit::{Desk, NAME, Outcome};

/// Validates as of a day after all these deposits.
pub fn run(desk: &Desk, arguments: &str) -> Outcome {
    Outcome::of(&mut desk.rdecheck(&format!(
        "validate --format json --as-of 2026-01-20 {arguments}"
    )))
}

/// Validates plain files, given by stem, in one call.
pub fn run_files(desk: &Desk, files: &[(&str, &str)], options: &str) -> Outcome {
    let mut arguments = options.to_owned();
    for (stem, xml) in files {
        desk.write(&format!("{stem}.xml"), xml);
        arguments += &format!(" {stem}.xml");
    }
    run(desk, &arguments)
}

/// Validates a full deposit by the default suites.
pub fn check(xml: &str) -> Outcome {
    run_files(&Desk::new(), &[(NAME, xml)], "")
}

/// Validates deposits together, each named after its day and type.
pub fn check_chain(deposits: &[&str]) -> Outcome {
    check_chain_at(&Desk::new(), deposits, "")
}

/// As [`check_chain`], on a desk that holds further files, and with further options.
pub fn check_chain_at(desk: &Desk, deposits: &[&str], options: &str) -> Outcome {
    let stems: Vec<String> = deposits.iter().map(|xml| stem_of(xml)).collect();
    let files: Vec<_> = stems
        .iter()
        .map(String::as_str)
        .zip(deposits.iter().copied())
        .collect();
    run_files(desk, &files, options)
}

/// The stem that a deposit's watermark and type call for.
fn stem_of(xml: &str) -> String {
    let (_, from_day) = xml.split_once("<rde:watermark>2026-01-").unwrap();
    let day = from_day[..2].parse().unwrap();
    let deposit_type = ["FULL", "DIFF", "INCR"]
        .into_iter()
        .find(|word| xml.contains(word))
        .unwrap();
    stem(day, &deposit_type.to_lowercase())
}

/// Validates a full deposit by the suite `rst2`.
pub fn rst2(xml: &str, options: &str) -> Outcome {
    run_files(
        &Desk::new(),
        &[(NAME, xml)],
        &format!("--suite rst2 {options}"),
    )
}
