//! The sandbox reaches the printed codes by its rules: other data, or another rule, gives another code.

use super::*;
use crate::kit::edit;

/// Runs a changed script, of which `case` must be the first to fail, with these words.
#[track_caller]
fn assert_first_failure(script: &str, case: &str, words: &str) {
    let suite = case.split('-').next().unwrap();
    let outcome = run(
        &desk_with(script),
        &format!("--suite own.toml --sandbox --case {suite}-2..{case}"),
    );
    // The first digit of a result code tells a success from a failure.
    let code = match words.split_once("got ") {
        None => "EPP_RESPONSE_FIELD_DIFFERS",
        Some((expected, got)) if expected.contains(" 2") && got.starts_with('1') => {
            "EPP_UNEXPECTED_COMMAND_SUCCESS"
        }
        Some((expected, got)) if expected.contains(" 1") && got.starts_with('2') => {
            "EPP_UNEXPECTED_COMMAND_FAILURE"
        }
        Some(_) => "EPP_UNEXPECTED_RESULT_CODE",
    };
    let passed = outcome.cases().count().saturating_sub(1);
    let statuses = format!("{passed} pass, 1 fail");
    assert_report(&outcome, 1, &statuses, &[format!("{case} {code}: {words}")]);
}

#[test]
fn other_data_gives_other_codes() {
    for (case, old, new, words) in [
        (
            "org-2.3.1.19",
            "${contacts}",
            "${roles}",
            "expected 1000, got 2003",
        ),
        (
            "org-2.3.2.5",
            "${secret-of-y}",
            "${secret-of-x}",
            "expected 1001, got 2202",
        ),
        (
            "org-2.3.3.1",
            "${contacts}",
            "${contacts}${auth}",
            "expected 2003, got 1000",
        ),
        (
            "org-2.3.3.2",
            "-*invalid",
            "valid",
            "expected 2005, got 1000",
        ),
        ("org-2.3.3.3", ">99<", ">10<", "expected 2306, got 1000"),
        (
            "org-2.3.3.4",
            "${domain1}",
            "unknown.org",
            "expected 2002, got 2303",
        ),
        (
            "org-2.3.3.5",
            "${unknown-contact}",
            "${c1}",
            "expected 2303, got 1000",
        ),
        ("org-2.3.3.6", "${c2}", "${c7}", "expected 2305, got 1000"),
        (
            "org-2.3.3.7",
            "${transfer3}",
            "${domain2}",
            "expected 2201, got 1000",
        ),
        ("org-2.4.1.7", ">sv<", ">is<", "unavailable"),
        ("org-2.4.2.4", "hu-AT", "sv", "expected 2306, got 1000"),
        (
            "org-2.5.2.1",
            "${ds-bad-algorithm}",
            "${ds-12350}",
            "expected 2306, got 1000",
        ),
        (
            "org-2.5.2.3",
            "${ds-bad-digest}",
            "${ds-12353}",
            "expected 2005, got 1000",
        ),
        (
            "deti-2.2.2",
            "<tci:birthday>${c1-birthday}</tci:birthday>",
            "",
            "expected 1000, got 2003",
        ),
        ("deti-2.4.1", "${c1}", "${c3}", "expected 2305, got 1000"),
        (
            "deti-2.4.8",
            "as = \"ClientY\", ",
            "",
            "expected 1000, got 2201",
        ),
        (
            "deti-2.4.10",
            "op=\"report\"",
            "op=\"request\"",
            "expected 1000, got 2304",
        ),
    ] {
        let script = edit_case(script_of(case), case, old, new);
        assert_first_failure(&script, case, words);
    }
}

#[test]
fn another_policy_gives_other_codes() {
    for (case, old, new, words) in [
        (
            "org-2.3.1.21",
            "default-years = 2",
            "default-years = 1",
            "exDate",
        ),
        (
            "org-2.3.2.1",
            "contact-transfer-code = 1000",
            "",
            "expected 1000, got 1001",
        ),
        (
            "org-2.3.3.4",
            "wrong-expiry-code = 2002",
            "",
            "expected 2002, got 2306",
        ),
        (
            "org-2.4.2.5",
            "most-variants = 25",
            "",
            "expected 2306, got 1000",
        ),
        (
            "org-2.6.1",
            "deletes-unused-hosts = true",
            "",
            "expected 1000, got 2305",
        ),
        (
            "deti-2.2.21",
            "[\"registrant\"]",
            "[\"registrant\", \"admin\"]",
            "expected 1000, got 2003",
        ),
        (
            "deti-2.4.7",
            "redemption-code = 1000",
            "",
            "expected 1000, got 1001",
        ),
        (
            "deti-2.4.9",
            "redemption-code = 1000",
            "redemption-days = 0",
            "expected 1000, got 2303",
        ),
    ] {
        let script = edit(script_of(case), old, new);
        assert_first_failure(&script, case, words);
    }
    // The misprint has put two Korean letters into this label.
    let longer_labels = edit(ORG, "most-characters = 14", "most-characters = 15");
    let lenient = edit(&longer_labels, "一-鿿", "一-힣");
    assert_first_failure(&lenient, "org-2.4.2.6", "expected 2306, got 1000");
}
