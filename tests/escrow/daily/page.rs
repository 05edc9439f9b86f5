//! The morning's page as text, and the other views of a batch that an agent reads.

use super::*;

fn output(desk: &Desk, arguments: &str) -> String {
    let outcome = Outcome::of(&mut desk.rdecheck(arguments));
    assert_ne!(outcome.exit, 2, "{}", outcome.stderr);
    outcome.stdout
}

fn page(desk: &Desk, since: u32, as_of: u32, more: &str) -> String {
    let window = format!("--since 2026-01-{since:02} {more}");
    output(desk, &format!("{} {window}", arguments(as_of)))
}

#[track_caller]
fn assert_has(text: &str, passages: &[&str]) {
    for passage in passages {
        assert!(text.contains(passage), "no {passage:?} in\n{text}");
    }
}

/// A week whose Monday has failed, and has been sent again.
fn repaired_week() -> Desk {
    let desk = Desk::sealed();
    let monday = diff(5, 4, "", "");
    // Its unknown deletion is a warning, which the repair does away with.
    let faulty = diff(5, 4, &delete("Domain", "name", "never.example"), "");
    desk.seal(&stem(5, "diff"), &recount(&faulty, "Domain", 4));
    desk.seal(&stem(5, "diff").replace("R0", "R1"), &resent(&monday, 1));
    desk
}

#[test]
fn the_page_has_a_mark_per_day_and_then_what_is_wrong() {
    let desk = repaired_week();
    desk.write(&format!("out/{}.xml", stem(6, "thin")), full(6));
    desk.seal(&stem(8, "full"), &recount(&full(8), "Domain", 4));
    fulls(&desk, [10]);
    diffs(&desk, [11]);
    desk.write(&format!("out/{}.ryde.part", stem(9, "diff")), "half");
    let_settle(&desk);
    desk.write(&format!("out/{}.ryde", stem(12, "diff")), "half");
    desk.write("tlds.toml", "[tld.coming]\nfirst-day = 2026-02-01");
    insta::assert_snapshot!(page(
        &desk,
        4,
        12,
        "--settle 10m --config tlds.toml --quiet"
    ));
    assert_has(
        &page(&desk, 4, 12, "--settle 10m --config tlds.toml"),
        &["example   .  r  M  M  F  M  .  F  a        3\ncoming    -  -  -"],
    );
}

#[test]
fn a_warning_in_every_deposit_is_told_once_and_hides_no_other() {
    let desk = Desk::new();
    for tld in ["aa", "bb", "cc", "dd", "ee", "ff", "gg"] {
        for day in 4..=6 {
            let stem = stem(day, "full").replace("example", tld);
            let xml = full(day).replace(">example<", &format!(">{tld}<"));
            desk.tar(&stem, &xml.replace(".example<", &format!(".{tld}<")));
            desk.encrypt(&stem, &format!("{TO_AGENT} --rfc2440 --cipher-algo AES"));
        }
    }
    desk.write("notes/cc_2026-01-05_full_R0.notification.xml", "sent");
    insta::assert_snapshot!(page(&desk, 4, 7, ""));

    fs::remove_dir_all(desk.path("notes")).unwrap();
    assert_has(
        &page(&desk, 4, 7, ""),
        &["  DVPN  21 files, for 7 TLDs\n\n"],
    );
}

#[test]
fn a_repaired_week_is_quiet_once_its_dvfn_has_been_listed() {
    let desk = repaired_week();
    let first = page(&desk, 4, 6, "--quiet");
    let listed =
        "Notifications added to notes\n  DVFN  example_2026-01-05_diff_R0.notification.xml\n\n";
    assert!(first.starts_with(listed), "{first}");
    assert_eq!(page(&desk, 4, 6, "--quiet"), "");

    let text = page(&desk, 4, 6, "");
    assert_has(
        &text,
        &[
            "Repaired\n  example_2026-01-05_diff_R0 (IntegrityCounts), by example_2026-01-05_diff_R1\n",
            "PASS  3 deposits: 2 passed and 1 repaired\n",
        ],
    );
    assert!(!text.contains("FAIL"), "{text}");

    desk.write("notes/example_2026-01-05_diff_R0.notification.xml", "");
    assert_has(&page(&desk, 4, 6, "--quiet"), &["RDE_NOTIFICATION_DIFFERS"]);
}

#[test]
fn a_revision_that_fails_too_is_no_repair() {
    let desk = repaired_week();
    let again = resent(&recount(&diff(5, 4, "", ""), "Domain", 5), 1);
    desk.seal(&stem(5, "diff").replace("R0", "R1"), &again);
    assert_has(
        &page(&desk, 4, 6, ""),
        &[
            "Superseded\n",
            "3 deposits: 1 passed, 1 failed and 1 superseded\n",
        ],
    );
}

#[test]
fn a_superseded_failure_fails_in_junit_only_where_it_decides_the_exit_code() {
    let desk = repaired_week();
    let daily = page(&desk, 4, 6, "--format junit");
    assert!(
        !daily.contains("<failure") && !daily.contains("<error"),
        "{daily}"
    );
    assert_has(&daily, &["superseded by example_2026-01-05_diff_R1"]);
    let batch = output(&desk, &format!("{} --format junit", arguments(6)));
    assert_has(&batch, &["<failure"]);
}

#[test]
fn a_long_window_fits_a_narrow_terminal_and_tells_every_missing_day() {
    let desk = Desk::sealed();
    let arguments = format!("{} --since 400d --max-findings 1", arguments(6));
    let text = Outcome::of(desk.rdecheck(&arguments).env("COLUMNS", "52")).stdout;
    assert!(text.lines().all(|line| line.len() <= 52), "{text}");
    let rows = text
        .lines()
        .filter_map(|line| line.strip_prefix("example  "));
    let marks: String = rows.filter_map(|row| row.split(' ').next()).collect();
    assert_eq!(marks, "M".repeat(398) + ".M-");
    assert_has(&text, &["Dec 2024", "Jan 2026", "\nTLD      23456789012"]);
    assert_has(
        &text.split_whitespace().collect::<Vec<_>>().join(" "),
        &[
            "example: no deposit for 2024-12-02 to 2026-01-03 and 2026-01-05",
            "DRFN 399 files, for 1 TLD example: 2024-12-02 to 2026-01-03 and 2026-01-05",
            "FAIL 1 deposit: 1 passed; 399 missing days",
        ],
    );
}

#[test]
fn without_a_window_the_table_starts_with_the_failures() {
    let desk = repaired_week();
    desk.write(&format!("{RYDE}.filepart"), "half");
    let text = output(&desk, &arguments(6));
    let rows = text.lines().skip(1).take_while(|line| !line.is_empty());
    let rows: Vec<Vec<&str>> = rows.map(|row| row.split_whitespace().collect()).collect();
    let verdicts: Vec<&str> = rows.iter().map(|row| row[0]).collect();
    assert_eq!(verdicts, ["FAIL", "pass", "pass"]);
    assert_eq!([rows[2][2], rows[2][5]], ["DIFF", "3"]);
    assert_has(
        &text,
        &[
            "IntegrityCounts; superseded by example_2026-01-05_diff_R1\n",
            &format!("the upload of {RYDE}.filepart was never finished"),
            "  DVPN  example_2026-01-04_full_R0.notification.xml\n",
            "FAIL  3 deposits: 2 passed and 1 failed; 2 warnings\n",
        ],
    );
}

#[test]
fn validate_lists_the_notification_that_it_adds() {
    let desk = Desk::sealed();
    let validate = arguments(4).replace("batch", "validate");
    assert_has(
        &output(&desk, &validate),
        &["Notifications added to notes\n  DVPN  example_2026-01-04_full_R0.notification.xml\n"],
    );
    assert!(!output(&desk, &validate).contains("Notifications"));
    fs::remove_dir_all(desk.path("notes")).unwrap();
    assert_eq!(output(&desk, &format!("{validate} --quiet")), "");
}

#[test]
fn a_loss_of_domains_and_two_files_of_one_name_are_told_with_their_day() {
    let desk = Desk::new();
    let more = (3..100).map(|number| domain(&format!("n{number}.example"), &format!("N{number}")));
    let large = append(XML, &more.collect::<String>());
    desk.seal(NAME, &recount(&large, "Domain", 100));
    for day in [5, 6] {
        fulls(&desk, [day]);
        move_to(&desk, "again", &stem(day, "full"));
        fulls(&desk, [day]);
    }
    for text in [page(&desk, 4, 7, ""), output(&desk, &arguments(7))] {
        assert_has(
            &text,
            &["example_2026-01-05_full_R0: the registry has 3 domains, 97.0% fewer"],
        );
        let namesakes: Vec<&str> = text
            .lines()
            .filter(|line| line.contains("same name"))
            .collect();
        assert_eq!(namesakes.len(), 2, "{text}");
        assert!(namesakes[1].starts_with("    example_2026-01-06_full_R0: "));
    }
}
