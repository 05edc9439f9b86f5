//! Every finding code of the catalogue is named in some test.

use std::collections::BTreeSet;

use crate::kit::*;

const UNPROVOKED: [(&str, &str); 2] = [
    (
        "RDE_CHECK_BROKE_OFF",
        "it takes a panic, and no known input causes one",
    ),
    (
        "EPP_DNS_RESOLUTION_ERROR",
        "it takes the system's resolver, and the tests stay on loopback",
    ),
];

fn codes(text: &str) -> BTreeSet<String> {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    words
        .filter(|word| word.contains('_') && *word == word.to_uppercase())
        .map(str::to_owned)
        .collect()
}

#[test]
fn every_code_is_tested_or_excused() {
    let index = Outcome::of(&mut Desk::new().rdecheck("explain")).stdout;
    let mut untested = codes(index.split_once("\nCodes\n").unwrap().1);
    for entry in walkdir::WalkDir::new(concat!(env!("CARGO_MANIFEST_DIR"), "/tests")) {
        let path = entry.unwrap().into_path();
        if path.extension().is_some_and(|extension| extension == "rs") && !path.ends_with(file!()) {
            untested = &untested - &codes(&std::fs::read_to_string(path).unwrap());
        }
    }
    assert_eq!(untested, UNPROVOKED.map(|(code, _)| code.to_owned()).into());
}
