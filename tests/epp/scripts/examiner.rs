//! What `epp examine` passes, and what it fails.

use serde_json::json;

use super::client::Client;
use super::*;

const SHORT_KEEP_ALIVE: &str = "--keep-alive 100ms";

/// Turns `CASE: words` into the deviation that `assert_report` is to expect.
fn deviation(case_and_words: &str) -> String {
    case_and_words.replacen(':', " EPP_CLIENT_DEVIATION:", 1)
}

/// The examiner's report on our own runner.
fn examine(suite: &str, runner: &str) -> Outcome {
    let mut examiner = examiner("", &format!("--suite {suite} {SHORT_KEEP_ALIVE}"));
    examiner.run(&format!("--suite {suite} {runner}"));
    examiner.finish()
}

#[test]
fn our_own_runner_passes() {
    for (suite, cases, last) in [
        ("org", 96, "org-2.8, step 1: logout"),
        ("deti", 54, "deti-2.4.10, step 1"),
    ] {
        let outcome = examine(suite, "");
        assert_all_pass(&outcome, cases);
        let last_status = format!("[{cases}/{cases}] waiting for {last}");
        assert_contains(&outcome.stderr, &last_status);
        if suite == "org" {
            outcome.notes("EPP_TIME_SHORTENED: the keep-alive was shortened from 30 min");
        }
    }
}

#[test]
fn one_mistyped_field_fails() {
    for (suite, variable, statuses, fault, field) in [
        (
            "org",
            "city=Anyton",
            "4 pass, 1 fail, 91 blocked",
            "org-2.3.1.2: city is \"Anyton\", expected \"Anytown\"",
            "postalInfo/addr/city",
        ),
        (
            "org",
            "voice-extension=1112",
            "4 pass, 1 fail, 91 blocked",
            "org-2.3.1.2: is \"1112\"",
            "voice/@x",
        ),
        (
            "org",
            "ip3=203.171.1.96",
            "30 pass, 1 fail, 65 blocked",
            "org-2.3.1.28: is \"203.171.1.96\"",
            "add/addr",
        ),
        (
            "org",
            "signed1=dsdomain3.org",
            "68 pass, 1 fail, 27 blocked",
            "org-2.5.1.1: is \"dsdomain3.org\"",
            "name",
        ),
        (
            "deti",
            "c3-local-city=москва",
            "12 pass, 1 fail, 41 blocked",
            "deti-2.2.11: expected \"Москва\"",
            "postalInfo[loc]/addr/city",
        ),
        (
            "deti",
            "c2-tin=1234567891",
            "7 pass, 1 fail, 46 blocked",
            "deti-2.2.6: is \"1234567891\"",
            "extension/create/organization/TIN",
        ),
        (
            "deti",
            "years=2",
            "22 pass, 1 fail, 31 blocked",
            "deti-2.2.21: period in months is \"24\", expected \"12\"",
            "period",
        ),
    ] {
        let outcome = examine(suite, &format!("--set Variables.{variable}"));
        assert_report(&outcome, 1, statuses, &[deviation(fault)]);
        assert_eq!(fields(&outcome), field);
    }
}

#[test]
fn a_deviation_tells_time_operation_data_and_both_codes() {
    let outcome = examine("deti", "--set Variables.c1-email=nobody");
    let pattern = "^email is \"nobody\", expected \"petrov@example.qq\"; time 2[-0-9]{9}T[:0-9]{8}Z; \
                   operation contact create as ClientX; result code 2005, expected code 1000; \
                   data used: id=\"TEST-C1\", .*authInfo/pw=\\*{8}, .*birthday=\"1980-11-10\"";
    let message = outcome.faults()[0]["message"].as_str().unwrap();
    assert!(
        regex::Regex::new(pattern).unwrap().is_match(message),
        "{message}"
    );
}

#[test]
fn the_text_gives_each_fact_of_a_deviation_its_own_line() {
    let mut examiner = Server::start(Desk::new(), "examine --suite deti");
    examiner.run("--suite deti --set Variables.c1-email=nobody");
    let text = examiner.finish().stdout;
    for passage in [
        "error: email is \"nobody\", expected \"petrov@example.qq\" [EPP_CLIENT_DEVIATION]\n",
        "  time ",
        "  operation contact create as ClientX\n",
        "  result code 2005, expected code 1000\n",
        "  data used: id=\"TEST-C1\", ",
    ] {
        assert_contains(&text, passage);
    }
}

#[test]
fn a_deviation_has_a_table_of_expected_and_sent() {
    let mistakes = "--set Variables.city=Anyton --set Variables.secret=mistyped-1";
    let outcome = examine("org", mistakes);
    let table = json!([
        { "field": "authInfo/pw", "expected": "********", "sent": "another value" },
        { "field": "postalInfo/addr/city", "expected": "\"Anytown\"", "sent": "\"Anyton\"" },
    ]);
    let fault = outcome.faults()[0];
    assert_eq!(fault["differences"], table);
    assert_contains(
        fault["message"].as_str().unwrap(),
        "expected ********; postalInfo/addr/city is \"Anyton\"",
    );
}

#[test]
fn the_table_shows_a_wrong_command_and_a_missing_login() {
    let table_after = |command: &str| {
        let mut examiner = examiner("", "--suite deti --case deti-2.2.1");
        Client::connect(&examiner).object(command, "<id>TEST-C1</id>");
        examiner.finish().faults()[0]["differences"].clone()
    };
    assert_eq!(
        table_after("contact info"),
        json!([{ "field": "command", "expected": "contact check TEST-C1", "sent": "contact info TEST-C1" }])
    );
    assert_eq!(
        table_after("contact check"),
        json!([{ "field": "account", "expected": "ClientX", "sent": null }])
    );
}

#[test]
fn a_skipped_step_fails() {
    for (suite, cases, statuses, fault) in [
        (
            "deti",
            "deti-2.1,deti-2.2.1..deti-2.2.3,deti-2.2.5",
            "5 pass, 1 fail, 48 blocked",
            "deti-2.2.4: expected contact info TEST-C1, got contact check TEST-C2, which is the step of deti-2.2.5",
        ),
        (
            "org",
            "org-2.2.1,org-2.2.2,org-2.3.1.1",
            "2 pass, 1 fail, 93 blocked",
            "org-2.2.3: expected logout",
        ),
        // A section that has been begun is no longer optional.
        (
            "org",
            "org-2.2..org-2.4.1.1,org-2.6",
            "55 pass, 1 fail, 40 blocked",
            "org-2.4.1.2: got domain delete",
        ),
    ] {
        let outcome = examine(suite, &format!("--case {cases}"));
        assert_report(&outcome, 1, statuses, &[deviation(fault)]);
    }
}

#[test]
fn a_wrong_account_fails() {
    let mut examiner = examiner(
        &edit_case(DETI, "deti-2.3.2", "with =", "as = 'ClientY'\nwith ="),
        "--suite deti",
    );
    examiner.run("--suite own.toml");
    let fault = "deti-2.3.2 EPP_CLIENT_DEVIATION: the command must come from ClientX";
    assert_report(
        &examiner.finish(),
        1,
        "42 pass, 1 fail, 11 blocked",
        &[fault],
    );
}

#[test]
fn the_right_code_fails_if_a_missing_login_caused_it() {
    let mut examiner = examiner("", "--suite org --case org-2.3.3.4");
    let renew = "<name>example.org</name><curExpDate>2011-06-21</curExpDate>";
    assert_eq!(
        Client::connect(&examiner).object("domain renew", renew),
        2002
    );
    assert_report(
        &examiner.finish(),
        1,
        "1 fail",
        &["org-2.3.3.4 EPP_CLIENT_DEVIATION: the client is not logged in"],
    );
}

#[test]
fn a_frame_that_is_not_sound_fails() {
    let check =
        "<check><check xmlns='urn:ietf:params:xml:ns:contact-1.0'><id>TEST-C1</id></check></check>";
    for (inner, words) in [
        ("<check>".to_owned(), "an unreadable frame"),
        (format!("{check}<clTRID/>"), "result code 2001"),
    ] {
        let mut examiner = examiner("", "--suite deti");
        assert_eq!(Client::logged_in(&examiner).command(&inner), 2001);
        assert_report(
            &examiner.finish(),
            1,
            "2 pass, 1 fail, 51 blocked",
            &[format!("deti-2.2.1 EPP_CLIENT_DEVIATION: {words}")],
        );
    }
}

#[test]
fn secrets_are_compared_but_never_shown() {
    for (set, statuses, fault) in [
        (
            "EppLoginPwd=mistyped-1",
            "1 pass, 1 fail, 94 blocked",
            "org-2.2.2: result code 2200",
        ),
        (
            "Variables.new-password=mistyped-1",
            "2 pass, 1 fail, 93 blocked",
            "org-2.2.3: newPW is another value",
        ),
        (
            "Variables.secret=mistyped-1",
            "4 pass, 1 fail, 91 blocked",
            "org-2.3.1.2: pw is another value",
        ),
        // Too long for the schema, whose complaint quotes the value.
        (
            "EppLoginPwd=mistyped-and-far-too-long",
            "1 pass, 1 fail, 94 blocked",
            "org-2.2.2: result code 2001",
        ),
    ] {
        let outcome = examine("org", &format!("--set {set}"));
        assert_report(&outcome, 1, statuses, &[deviation(fault)]);
        let all = outcome.stdout + &outcome.stderr;
        for secret in ["mistyped", "foo-BAR2", "bar-FOO2", "my_secret"] {
            assert!(!all.contains(secret), "{all}");
        }
    }
}

#[test]
fn the_time_limit_ends_the_test() {
    let mut examiner = examiner("", "--suite deti --set TimeLimit=0s");
    let _client = Client::connect(&examiner);
    assert_report(
        &examiner.finish(),
        1,
        "1 pass, 1 fail, 52 blocked",
        &["deti-2.1.2 EPP_TIME_LIMIT_EXCEEDED"],
    );
}

#[test]
fn an_examiner_that_is_stopped_ends_incomplete() {
    for (cases, statuses) in [("", "54 skip"), ("deti-2.1,deti-2.2.1", "3 pass, 51 skip")] {
        let mut examiner = examiner("", "--suite deti");
        if !cases.is_empty() {
            assert_all_pass(&examiner.run(&format!("--suite deti --case {cases}")), 3);
        }
        examiner.stop();
        let outcome = examiner.finish();
        assert_report(&outcome, 3, statuses, NO_FAULTS);
        assert_eq!(outcome.because("interrupted").json["verdict"], "incomplete");
    }
}

#[test]
fn the_report_can_go_to_a_file_and_the_data_can_be_the_registrys_own() {
    let options = "--suite deti --output report.json --set Variables.c1=OWN-1 --set EppLoginId=own --case deti-2.1..deti-2.2.4";
    let mut examiner = examiner("", options);
    assert_all_pass(&examiner.run("--suite deti --case deti-2.1..deti-2.2.4"), 6);
    assert_eq!(examiner.input("EppLoginId"), "own");
    assert_eq!(examiner.finish().exit, 0);
    let report: serde_json::Value =
        serde_json::from_slice(&examiner.desk.read("report.json")).unwrap();
    assert_eq!(report["verdict"], "pass");
}

#[test]
fn a_suite_for_registries_cannot_be_examined() {
    Outcome::of(&mut Desk::new().rdecheck("epp examine --suite rst --dir box"))
        .refuses("tests a registry");
}
