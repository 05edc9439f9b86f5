//! Deposits that are still arriving, and uploads that were abandoned.

use super::*;

const SETTLE: &str = "--settle 10m";

#[test]
fn a_young_deposit_is_left_for_a_later_run_and_so_is_what_builds_on_it() {
    let desk = Desk::sealed();
    diffs(&desk, 5..=6);
    let_settle(&desk);
    let part = format!("out/{}.ryde", stem(5, "diff"));
    let whole = desk.read(&part);
    desk.write(&part, &whole[..500]);

    let outcome = morning(&desk, 4, 7, SETTLE);
    outcome
        .ends("pass incomplete incomplete pass", "", &[])
        .because("still arriving");
    assert_eq!(
        days(&outcome, "example"),
        "passed arriving incomplete not-due"
    );
    assert_eq!(added(&outcome), ["04 DVPN"]);

    desk.write(&part, whole);
    let_settle(&desk);
    assert_eq!(added(&morning(&desk, 4, 7, SETTLE)), ["05 DVPN", "06 DVPN"]);
}

#[test]
fn an_upload_in_progress_is_not_missing_and_an_abandoned_one_is() {
    for name in [
        "*.ryde.filepart",
        "*.ryde.part",
        "*.ryde.TMP",
        "*.tmp",
        ".*.ryde.Ab3xYz",
    ] {
        let desk = Desk::sealed();
        let_settle(&desk);
        let upload = format!("out/{}", name.replace('*', &stem(5, "diff")));
        desk.write(&upload, "half");
        let outcome = morning(&desk, 4, 6, SETTLE);
        assert_eq!(days(&outcome, "example"), "passed arriving not-due");
        assert_eq!(
            added(outcome.ends("pass incomplete pass", "", &[])),
            ["04 DVPN"]
        );

        let_settle(&desk);
        let abandoned = format!("RDE_UPLOAD_ABANDONED: {upload}");
        morning(&desk, 4, 6, SETTLE).ends(
            "pass fail pass",
            "Schedule",
            &["RDE_DEPOSIT_NOT_RECEIVED", &abandoned],
        );
    }
}

#[test]
fn a_deposit_waits_for_a_part_or_a_signature_that_is_being_uploaded() {
    let desk = Desk::sealed();
    desk.remove(SIG);
    let_settle(&desk);
    desk.write(&format!("{SIG}.filepart"), "");
    morning(&desk, 4, 5, SETTLE).ends("incomplete pass", "", &[]);
}

#[test]
fn an_abandoned_upload_only_warns_and_needs_no_window() {
    let desk = Desk::sealed();
    desk.write(&format!("{RYDE}.filepart"), "half");
    let arguments = format!("{} --format json", arguments(5));
    Outcome::of(&mut desk.rdecheck(&arguments)).ends("pass pass", "", &["RDE_UPLOAD_ABANDONED"]);
}

#[test]
fn a_fresh_copy_of_a_settled_deposit_does_not_hold_it_up() {
    let desk = Desk::sealed();
    let_settle(&desk);
    desk.write(&format!("out/a/{NAME}.ryde"), &desk.read(RYDE)[..500]);
    assert_eq!(added(&morning(&desk, 4, 5, SETTLE)), ["04 DVPN"]);
}

#[test]
fn an_upload_past_midnight_is_one_deposit_in_two_folders() {
    let desk = Desk::sealed();
    diffs(&desk, [5]);
    desk.write(&format!("out/next-day/{NAME}.sig"), desk.read(SIG));
    desk.remove(SIG);
    morning(&desk, 5, 6, "").ends("pass pass", "", &[]);
    let outcome = morning(&desk, 4, 6, "");
    assert_eq!(added(outcome.ends("pass pass pass", "", &[])), ["04 DVPN"]);
}

#[test]
fn a_report_beside_its_deposit_is_no_deposit() {
    let desk = Desk::sealed();
    desk.write(&format!("out/{NAME}-report.xml"), "<report/>");
    morning(&desk, 4, 5, "").ends("pass pass", "", &[]);
}
