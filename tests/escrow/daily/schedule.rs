//! The case `Schedule`, and the DRFN.

use super::*;
use crate::support::xmllint::assert_valid;

fn with_table(desk: &Desk, table: &str) -> &'static str {
    desk.write("tlds.toml", table);
    "--config tlds.toml"
}

#[test]
fn a_sound_week_passes_and_today_is_not_due() {
    let desk = Desk::sealed();
    diffs(&desk, 5..=6);
    let outcome = morning(&desk, 4, 7, "");
    outcome.ends("pass pass pass pass", "", &[]);
    assert_eq!(days(&outcome, "example"), "passed passed passed not-due");
    assert_eq!(added(&outcome), ["04 DVPN", "05 DVPN", "06 DVPN"]);
    let tuesday = &outcome.json["runs"][3]["days"][2];
    assert_eq!(
        (&tuesday["domains"], &tuesday["runs"][0]),
        (&3.into(), &2.into())
    );
    assert_eq!(outcome.json["runs"][2]["facts"]["registry_domains"], 3);
}

#[test]
fn a_missing_day_gets_a_drfn_that_stays_when_the_deposit_comes() {
    let desk = Desk::sealed();
    fulls(&desk, [6]);
    let outcome = morning(&desk, 4, 7, "");
    outcome.ends(
        "pass pass fail",
        "Schedule",
        &["RDE_DEPOSIT_NOT_RECEIVED: 2026-01-05"],
    );
    assert_eq!(days(&outcome, "example"), "passed missing passed not-due");
    assert_eq!(added(&outcome), ["04 DVPN", "06 DVPN", "05 DRFN"]);
    assert_valid(&desk, "notes/example_2026-01-05_missing.notification.xml");
    assert_eq!(noted(&desk, "05_missing", "lastFullDate"), "2026-01-04");
    assert_eq!(noted(&desk, "05_missing", "kind"), "");

    fulls(&desk, [5]);
    let later = morning(&desk, 4, 7, "");
    later.ends("pass pass pass pass", "", &[]);
    assert_eq!(added(&later), ["05 DVPN"]);
    assert_eq!(noted(&desk, "05_missing", "status"), "DRFN");
}

#[test]
fn a_faulty_deposit_is_received_and_a_plain_or_thin_file_is_not() {
    let desk = Desk::new();
    desk.write(&format!("out/{}.ryde", stem(5, "diff")), "junk");
    desk.write(&format!("out/{}.xml", stem(6, "full")), full(6));
    desk.seal(&stem(7, "thin"), &full(7));
    let outcome = morning(&desk, 5, 8, "");
    assert_eq!(days(&outcome, "example"), "failed missing missing not-due");
    assert_eq!(added(&outcome), ["05 DVFN", "06 DRFN", "07 DRFN"]);
}

#[test]
fn a_full_deposit_is_due_on_sunday_or_on_the_agreed_day() {
    let desk = Desk::new();
    fulls(&desk, [10]);
    diffs(&desk, [11]);
    assert_eq!(morning(&desk, 10, 11, "").exit, 0, "Sunday is not over");

    let outcome = morning(&desk, 10, 12, "");
    outcome.ends(
        "pass pass fail",
        "Schedule",
        &["RDE_FULL_DEPOSIT_NOT_RECEIVED: 2026-01-11 is a Sunday"],
    );
    assert_eq!(days(&outcome, "example"), "passed failed not-due");
    assert_eq!(added(&outcome), [""; 0]);

    let on_saturday = with_table(&desk, "[tld.example]\nfull-on = 'saturday'");
    assert_eq!(morning(&desk, 10, 12, on_saturday).exit, 0);
}

#[test]
fn a_configured_tld_owes_deposits_from_its_first_day_to_its_last() {
    let desk = Desk::new();
    let tables = "[tld.silent]\n[tld.brief]\nfirst-day = 2026-01-05\nlast-day = '2026-01-06'\n[tld.gone]\nlast-day = 2025-01-01";
    let outcome = morning(&desk, 4, 8, with_table(&desk, tables));
    assert_eq!(
        days(&outcome, "silent"),
        "missing missing missing missing not-due"
    );
    assert_eq!(
        days(&outcome, "brief"),
        "not-due missing missing not-due not-due"
    );
    assert_eq!(
        (outcome.exit, &*outcome.each_case("status")),
        (1, "fail pass fail")
    );
    assert_eq!(added(&outcome).len(), 6);

    assert_eq!(
        days(&morning(&desk, 4, 5, "--tld example"), "example"),
        "missing not-due"
    );
    morning(&desk, 4, 5, "").refuses("no deposit found below out from 2026-01-04 to 2026-01-05");
}

#[test]
fn a_wrong_schedule_is_refused() {
    let desk = Desk::sealed();
    for (setting, words) in [
        ("first-day = '04.01.2026'", "a date such as"),
        ("full-on = 'someday'", "a weekday such as"),
        (
            "first-day = 2026-01-05\nlast-day = 2026-01-04",
            "is before first-day",
        ),
        ("max-loss = 101", "a percentage such as"),
    ] {
        morning(
            &desk,
            4,
            5,
            with_table(&desk, &format!("[tld.example]\n{setting}")),
        )
        .refuses(words);
    }
}

#[test]
fn a_repaired_day_passes_and_keeps_both_verdicts() {
    let desk = Desk::sealed();
    let quiet = diff(5, 4, "", "");
    desk.seal(&stem(5, "diff"), &recount(&quiet, "Domain", 4));
    assert_eq!(
        days(&morning(&desk, 4, 6, ""), "example"),
        "passed failed not-due"
    );

    desk.seal(&stem(5, "diff").replace("R0", "R1"), &resent(&quiet, 1));
    let outcome = morning(&desk, 4, 6, "");
    assert_eq!(
        (outcome.exit, &*days(&outcome, "example")),
        (0, "passed repaired not-due")
    );
    assert_eq!(added(&outcome), ["05 DVPN"]);
    let first = &outcome.json["runs"][1];
    assert_eq!(first["verdict"], "fail");
    assert_eq!(first["superseded_by"], "example_2026-01-05_diff_R1");
    assert_eq!(noted(&desk, "05_diff_R0", "status"), "DVFN");
}

#[test]
fn no_drfn_is_written_for_a_day_that_is_not_really_over() {
    let desk = Desk::new();
    let arguments = "batch out --tld example --since 1d --as-of 2999-01-02 --notifications notes --agent-name Agent";
    let outcome = Outcome::of(&mut desk.rdecheck(arguments));
    assert!(
        outcome
            .stderr
            .contains("example gets no DRFN for 2999-01-01: that day is not over")
    );
    assert_eq!(listing(&desk, "notes"), [""; 0]);
}
