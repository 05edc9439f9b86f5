//! `--envelope-only` judges what shows from outside, and nothing else.

use crate::kit::{Desk, NAME, Outcome, PUBLIC, RYDE, SECRET, SIG, TO_AGENT, VERIFY_FAILS};
use crate::support::packing::listing;
use crate::support::{Judge, run};

const AGENT: &str = "--agent-key keys/demo-agent.public.asc";

fn outside(desk: &Desk, more: &str) -> Outcome {
    desk.validate(&format!("out --envelope-only {PUBLIC} {AGENT} {more}"))
}

#[test]
fn a_sound_envelope_passes_in_every_suite_and_stays_shut() {
    let desk = Desk::new();
    desk.seal(NAME, "no XML");
    for (suite, passed) in [
        ("pdt", "DataEscrowFileName01 DataEscrowVerify01"),
        ("integrity", "Envelope"),
        ("rst2", "rde-01 rde-02"),
    ] {
        let options = format!("--envelope-only --suite {suite} {PUBLIC} {AGENT} {SECRET}");
        let outcome = run(&desk, &format!("out {options}"));
        outcome.passes(&[]).notes("RDE_ENVELOPE_ONLY");
        let passing = outcome.cases().filter(|case| case["status"] == "pass");
        let ids: Vec<&str> = passing.filter_map(|case| case["id"].as_str()).collect();
        assert_eq!(ids.join(" "), passed);
    }
}

#[test]
fn what_cannot_be_seen_leaves_it_incomplete() {
    let desk = Desk::sealed();
    let assert_incomplete = |arguments: String, reason: &str| {
        for suite in ["pdt", "integrity", "rst2"] {
            let options = format!("--envelope-only --suite {suite}");
            let outcome = run(&desk, &format!("{arguments} {options}"));
            outcome.ends("incomplete", "", &[]).because(reason);
        }
    };
    assert_incomplete(format!("out {AGENT}"), "no --public-key");
    assert_incomplete(format!("out {PUBLIC}"), "no --agent-key");
    assert_incomplete(format!("{NAME}.xml {PUBLIC} {AGENT}"), "no envelope");
    desk.encrypt(NAME, &format!("--throw-keyids {TO_AGENT}"));
    assert_incomplete(format!("out {PUBLIC} {AGENT} {SECRET}"), "hidden");
}

#[test]
fn a_fault_that_shows_from_outside_fails() {
    let desk = Desk::sealed();
    let other_agent = "--agent-key keys/demo-registry.public.asc";
    desk.validate(&format!("out --envelope-only {PUBLIC} {other_agent}"))
        .is(VERIFY_FAILS, &["RDE_DECRYPTION_FAILED: not to the agent"]);
    let sound = desk.read(RYDE);
    desk.deliver(&sound[..sound.len() - 30]);
    outside(&desk, "").is(VERIFY_FAILS, &["RDE_DECRYPTION_FAILED: ends early"]);
    desk.remove(SIG);
    outside(&desk, "").is(VERIFY_FAILS, &["RDE_INVALID_SIGNATURE"]);
}

#[test]
fn it_gives_no_notification() {
    let desk = Desk::sealed();
    let batch = format!(
        "batch out --envelope-only --as-of 2026-01-04 {PUBLIC} {AGENT} \
         --notifications sent --agent-name Agent"
    );
    let passed = Outcome::of(&mut desk.rdecheck(&batch));
    assert_eq!(passed.exit, 0);
    assert!(passed.stderr.contains("only its envelope was checked"));
    let quiet = Outcome::of(desk.rdecheck(&batch).arg("--quiet"));
    assert_eq!(quiet.stdout + &quiet.stderr, "");
    desk.remove(SIG);
    assert_eq!(Outcome::of(&mut desk.rdecheck(&batch)).exit, 1);
    assert_eq!(listing(&desk, "sent"), [""; 0]);
}

#[test]
fn no_secret_key_is_read() {
    let desk = Desk::sealed();
    desk.write(
        "tlds.toml",
        "[tld.example]\nsecret-key = 'in-the-safe.asc'\n",
    );
    let batch = format!(
        "batch out --envelope-only --as-of 2026-01-04 {PUBLIC} {AGENT} \
         --config tlds.toml --secret-key in-the-safe.asc"
    );
    assert_eq!(Outcome::of(&mut desk.rdecheck(&batch)).exit, 0);
}
