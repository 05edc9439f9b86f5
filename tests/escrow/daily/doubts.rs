//! A failure that may be due to the run itself gets no notification.

use super::*;

/// Puts a folder into `out/` that not even root can list, since its path is too long.
fn add_unreadable_folder(desk: &Desk) {
    fs::create_dir(desk.path("out/deep")).unwrap();
    for _ in 0..20 {
        fs::create_dir(desk.path("outer")).unwrap();
        desk.rename("out/deep", &format!("outer/{}", "x".repeat(250)));
        desk.rename("outer", "out/deep");
    }
}

#[track_caller]
fn assert_withheld(outcome: &Outcome, notified: &[&str], reason: &str) {
    assert_eq!(outcome.exit, 1);
    assert_eq!(added(outcome), notified);
    assert!(outcome.stderr.contains(reason), "{}", outcome.stderr);
}

#[test]
fn an_unreadable_folder_may_hold_a_missing_deposit() {
    let desk = Desk::sealed();
    diffs(&desk, [6]);
    add_unreadable_folder(&desk);
    let outcome = morning(&desk, 4, 7, "");
    assert_withheld(&outcome, &["04 DVPN"], "no DRFN for 2026-01-05");
    assert_withheld(&outcome, &["04 DVPN"], "the deposit before it may be in");

    fs::remove_dir_all(desk.path("out/deep")).unwrap();
    assert_eq!(added(&morning(&desk, 4, 7, "")), ["06 DVFN", "05 DRFN"]);
}

#[test]
fn lost_and_found_is_no_part_of_the_archive() {
    let desk = Desk::sealed();
    diffs(&desk, [5]);
    add_unreadable_folder(&desk);
    desk.rename("out/deep", "out/lost+found");
    let outcome = morning(&desk, 4, 6, "");
    assert_eq!(outcome.exit, 0);
    assert_eq!(added(&outcome), ["04 DVPN", "05 DVPN"]);
}

#[test]
fn another_tld_in_the_archive_is_not_reported_as_the_expected_one() {
    let outcome = morning(&Desk::sealed(), 4, 4, "--tld other");
    assert_withheld(
        &outcome,
        &[],
        "it belongs to the TLD example, but --tld is other",
    );
}

#[test]
fn a_deposit_after_the_named_day_is_not_from_the_future() {
    let desk = Desk::sealed();
    fulls(&desk, [5, 8]);
    let outcome = Outcome::of(&mut desk.rdecheck(&format!("{} --format json", arguments(4))));
    assert_withheld(&outcome, &["04 DVPN"], "its date is after --as-of");
}

#[test]
fn a_differential_deposit_is_not_at_fault_for_a_suite_on_full_ones() {
    let desk = Desk::sealed();
    diffs(&desk, [5]);
    let outcome = morning(&desk, 5, 5, "--suite pdt,integrity,rst2");
    assert_withheld(&outcome, &[], "rst2 takes full deposits only");
}

#[test]
fn a_deposit_to_the_agent_is_not_at_fault_for_a_wrong_secret_key() {
    let desk = Desk::sealed();
    let keys = "--agent-key keys/demo-agent.public.asc --secret-key keys/demo-registry.secret.asc";
    let arguments = arguments(4).replace(SECRET, keys);
    let outcome = Outcome::of(&mut desk.rdecheck(&format!("{arguments} --format json")));
    outcome
        .ends("incomplete", "", &[])
        .because("none of the keys in --secret-key is the agent's");
    assert_eq!(added(&outcome), [""; 0]);
}
