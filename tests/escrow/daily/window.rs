//! Which deposits a daily run reports, and which it opens.

use super::*;

#[test]
fn earlier_deposits_are_opened_only_where_a_chain_rests_on_them() {
    let desk = Desk::sealed();
    fulls(&desk, [2, 8]);
    diffs(&desk, [3, 5, 6, 7, 9]);
    move_to(&desk, "2026/01/04", NAME);

    let outcome = morning(&desk, 6, 7, "-v");
    outcome.ends("pass pass pass", "", &[]);
    assert_eq!(
        opened(&outcome),
        ["04_full_R0", "05_diff_R0", "06_diff_R0", "07_diff_R0"]
    );
    assert_eq!(added(&outcome), ["06 DVPN", "07 DVPN"]);
    assert_eq!(noted(&desk, "06_diff_R0", "lastFullDate"), "2026-01-04");

    assert_eq!(
        opened(&morning(&desk, 8, 9, "-v")),
        ["08_full_R0", "09_diff_R0"]
    );
}

#[test]
fn a_fault_from_before_the_window_is_shown_in_the_deposit_that_inherits_it() {
    let desk = Desk::new();
    desk.seal(NAME, &edit(XML, "<registrant>con-1", "<registrant>con-9"));
    diffs(&desk, [5]);
    let text = Outcome::of(&mut desk.rdecheck(&format!("{} --since 0d", arguments(5)))).stdout;
    assert!(
        text.contains("con-9") && text.contains("inherited from example_2026-01-04_full_R0"),
        "{text}"
    );
}

#[test]
fn age_is_not_judged() {
    let desk = Desk::sealed();
    let arguments =
        format!("batch out --since 2026-01-04 --as-of 2026-06-01 --format json {PUBLIC} {SECRET}");
    assert_eq!(
        Outcome::of(&mut desk.rdecheck(&arguments)).json["runs"][0]["verdict"],
        "pass"
    );
}

#[test]
fn the_first_day_is_a_date_or_a_number_of_days() {
    let desk = Desk::sealed();
    let since = |day: &str| {
        Outcome::of(&mut desk.rdecheck(&format!("{} --format json --since {day}", arguments(6))))
    };
    assert_eq!(days(&since("2d"), "example"), "passed missing not-due");
    since("2026-01-07").refuses("is after the last day, 2026-01-06");
    since("0226-01-04").refuses("the maximum is 3660");
    since("last-week").refuses("such as 8d");
}

#[test]
fn a_file_without_a_possible_date_counts_from_the_day_on_which_it_was_written() {
    let desk = Desk::sealed();
    for name in ["out/junk.ryde", "out/example_2999-01-04_full_S1_R0.ryde"] {
        desk.write(name, "junk");
        assert_eq!(morning(&desk, 4, 5, "").exit, 1, "{name}");
        set_modified(&desk, name, SystemTime::UNIX_EPOCH);
        assert_eq!(morning(&desk, 4, 5, "").exit, 0, "{name}");
    }
}

#[test]
fn links_and_overlapping_roots_lead_to_each_folder_once() {
    let desk = Desk::sealed();
    diffs(&desk, [5]);
    move_to(&desk, "sunday", NAME);
    std::os::unix::fs::symlink("..", desk.path("out/sunday/up")).unwrap();
    std::os::unix::fs::symlink("sunday", desk.path("out/latest")).unwrap();
    morning(&desk, 4, 6, "out/sunday").ends("pass pass pass", "", &[]);
}

#[test]
fn either_deposit_of_a_day_with_two_may_be_named_as_the_one_before() {
    let desk = Desk::new();
    fulls(&desk, [3, 4]);
    let sunday = edit(&diff(4, 3, "", ""), &id(4), "changes");
    desk.seal(&stem(4, "diff"), &sunday);
    for (prev_id, exit) in [(&*id(4), 0), ("changes", 0), (&*id(3), 1)] {
        desk.seal(
            &stem(5, "diff"),
            &edit(&diff(5, 4, "", ""), &id(4), prev_id),
        );
        for since in [4, 5] {
            assert_eq!(morning(&desk, since, 6, "").exit, exit, "{prev_id} {since}");
        }
    }
}
