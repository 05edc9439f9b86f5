//! `tests/codes.sh`, the last step of `make test`, fails when it should.

use crate::kit::*;

const SCRIPT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/codes.sh");

/// Whether the script lists a code among those that no test can draw.
fn is_excused(code: &str) -> bool {
    include_str!("../codes.sh")
        .lines()
        .any(|line| line.trim() == code)
}

/// A desk on which `out/` records every code of the catalogue but the excused ones.
fn all_seen() -> Desk {
    let desk = Desk::new();
    let index = Outcome::of(&mut desk.rdecheck("explain")).stdout;
    let (_, codes) = index.split_once("\nCodes\n").unwrap();
    for code in codes.lines().filter_map(|line| line.strip_prefix("  ")) {
        if !is_excused(code) {
            desk.write(&format!("out/{code}"), "");
        }
    }
    desk
}

/// Compares the record in `out/` with the catalogue.
fn compare(desk: &Desk) -> Outcome {
    let mut script = desk.command(SCRIPT, "");
    Outcome::of(script.args([env!("CARGO_BIN_EXE_rdecheck"), "out"]))
}

#[track_caller]
fn assert_fails(desk: &Desk, words: &str) {
    let outcome = compare(desk);
    assert_eq!(outcome.exit, 1);
    assert!(outcome.stderr.contains(words), "{}", outcome.stderr);
}

#[test]
fn every_code_must_have_been_seen() {
    let desk = all_seen();
    let outcome = compare(&desk);
    assert_eq!(outcome.exit, 0, "{}", outcome.stderr);
    desk.remove("out/EPP_CONNECTED");
    assert_fails(&desk, "no test has seen EPP_CONNECTED");
}

#[test]
fn an_empty_record_fails() {
    assert_fails(&Desk::new(), "recorded nothing");
}

#[test]
fn a_code_that_is_excused_or_unknown_must_not_have_been_seen() {
    let desk = all_seen();
    desk.write("out/RDE_CHECK_BROKE_OFF", "");
    desk.write("out/RDE_UNKNOWN", "");
    assert_fails(&desk, "RDE_CHECK_BROKE_OFF is excused");
    assert_fails(&desk, "RDE_UNKNOWN is not in the catalogue");
}
