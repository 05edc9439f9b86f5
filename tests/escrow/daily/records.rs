//! Notifications are records: written once, and right in what they say of the last full deposit.

use super::*;

/// The name, the bytes and the time of every file in `notes/`.
fn records(desk: &Desk) -> Vec<(String, Vec<u8>, SystemTime)> {
    let record = |name: String| {
        let file = format!("notes/{name}");
        let modified = fs::metadata(desk.path(&file)).unwrap().modified().unwrap();
        (name, desk.read(&file), modified)
    };
    listing(desk, "notes").into_iter().map(record).collect()
}

#[test]
fn a_second_run_adds_nothing_and_warns_of_another_verdict() {
    let desk = Desk::sealed();
    morning(&desk, 4, 5, "");
    let before = records(&desk);
    assert_eq!(
        added(morning(&desk, 4, 5, "").ends("pass pass", "", &[])),
        [""; 0]
    );

    desk.remove(SIG);
    morning(&desk, 4, 5, "").ends(
        "fail pass",
        "DataEscrowVerify01",
        &[
            "RDE_INVALID_SIGNATURE",
            "RDE_NOTIFICATION_DIFFERS: fails today, but its notification is a DVPN",
        ],
    );
    assert_eq!(records(&desk), before);
}

#[test]
fn a_notification_that_cannot_be_read_stays_too() {
    let desk = Desk::sealed();
    let file = "notes/EXAMPLE_2026-01-04_full_R0.notification.xml";
    desk.write(file, "sent");
    morning(&desk, 4, 5, "").ends(
        "pass pass",
        "",
        &["RDE_NOTIFICATION_DIFFERS: cannot be read"],
    );
    assert_eq!(
        (listing(&desk, "notes").len(), desk.read(file)),
        (1, b"sent".to_vec())
    );
}

#[test]
fn age_alone_yields_no_dvfn() {
    let desk = Desk::sealed();
    let arguments = arguments(4).replace("2026-01-04", "2026-06-01");
    let outcome = Outcome::of(&mut desk.rdecheck(&arguments));
    assert!(outcome.exit == 1 && outcome.stderr.contains("it fails only because of its age"));
    assert_eq!(listing(&desk, "notes"), [""; 0]);
}

#[test]
fn a_file_that_cannot_be_read_yields_no_dvfn() {
    let desk = Desk::sealed();
    desk.remove(RYDE);
    std::os::unix::fs::symlink("not-mounted", desk.path(RYDE)).unwrap();
    let outcome = morning(&desk, 4, 5, "");
    assert_eq!((outcome.exit, added(&outcome).len()), (1, 0));
    assert!(outcome.stderr.contains("one of its files cannot be read"));
}

#[test]
fn a_deposit_that_has_left_the_archive_gets_no_drfn() {
    let desk = Desk::sealed();
    fulls(&desk, [5]);
    morning(&desk, 4, 6, "");
    desk.remove(RYDE);
    desk.remove(SIG);
    let outcome = morning(&desk, 4, 6, "");
    outcome.ends(
        "pass fail",
        "Schedule",
        &[
            "RDE_DEPOSIT_NOT_RECEIVED",
            "RDE_NOTIFICATION_DIFFERS: has a notification, but is not in the archive",
        ],
    );
    assert_eq!(added(&outcome), [""; 0]);
}

#[test]
fn the_last_full_deposit_that_passed_is_found_before_the_window() {
    let desk = Desk::new();
    fulls(&desk, [1, 2]);
    for day in [3, 6] {
        desk.seal(&stem(day, "full"), &recount(&full(day), "Domain", 4));
    }
    let outcome = morning(&desk, 5, 7, "-v");
    assert_eq!(added(&outcome), ["06 DVFN", "05 DRFN"]);
    assert_eq!(opened(&outcome), ["02_full_R0", "03_full_R0", "06_full_R0"]);
    for name in ["05_missing", "06_full_R0"] {
        assert_eq!(noted(&desk, name, "lastFullDate"), "2026-01-02");
    }
    assert_eq!(
        opened(&morning(&desk, 5, 7, "-v")),
        ["06_full_R0"],
        "nothing is to be written"
    );
}

#[test]
fn the_verdict_on_an_earlier_full_deposit_is_taken_from_its_notification() {
    let desk = Desk::sealed();
    morning(&desk, 4, 5, "");
    let outcome = morning(&desk, 5, 6, "-v --tld example");
    assert_eq!(opened(&outcome), [""; 0]);
    assert_eq!(noted(&desk, "05_missing", "lastFullDate"), "2026-01-04");
}

#[test]
fn of_several_runs_at_once_one_adds_each_notification() {
    let desk = Desk::sealed();
    diffs(&desk, 5..=6);
    let mut commands =
        [(); 4].map(|()| desk.rdecheck(&format!("{} --since 5d --format json", arguments(9))));
    let outcomes = std::thread::scope(|scope| {
        let runs = commands
            .each_mut()
            .map(|command| scope.spawn(|| Outcome::of(command)));
        runs.map(|run| run.join().unwrap())
    });
    let mut all: Vec<String> = outcomes.iter().flat_map(added).collect();
    all.sort();
    assert_eq!(all, ["04 DVPN", "05 DVPN", "06 DVPN", "07 DRFN", "08 DRFN"]);
    assert_eq!(listing(&desk, "notes").len(), 5);
    for outcome in &outcomes {
        outcome.ends(
            "pass pass pass fail",
            "Schedule",
            &["RDE_DEPOSIT_NOT_RECEIVED"; 2],
        );
    }
}

#[test]
fn yesterdays_data_under_todays_name_fails_today_and_not_yesterday() {
    let desk = Desk::sealed();
    desk.seal(&stem(5, "full"), XML);
    assert_eq!(added(&morning(&desk, 4, 6, "")), ["04 DVPN", "05 DVFN"]);
    assert_eq!(
        noted(&desk, "05_full_R0", "watermark"),
        "2026-01-05T00:00:00Z"
    );
}

#[test]
fn the_notification_of_a_thin_file_does_not_stand_for_a_deposit() {
    let desk = Desk::sealed();
    desk.write("notes/example_2026-01-05_thin_R0.notification.xml", "sent");
    let outcome = morning(&desk, 4, 6, "");
    outcome.ends("pass fail", "Schedule", &["RDE_DEPOSIT_NOT_RECEIVED"]);
    assert_eq!(added(&outcome), ["04 DVPN", "05 DRFN"]);
}
