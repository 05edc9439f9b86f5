//! Running `org` and `deti`: deviations, sections and overridden data.

use super::*;

#[test]
fn a_run_stops_at_the_first_deviation() {
    for (arguments, statuses, fault, reason) in [
        (
            "org --fault code:login=2200",
            "1 pass, 1 fail, 94 blocked",
            "org-2.2.2 EPP_LOGIN_ERROR",
            "org-2.2.2",
        ),
        (
            "org --fault code:host-create=1001",
            "17 pass, 1 fail, 78 blocked",
            "org-2.3.1.15 EPP_UNEXPECTED_RESULT_CODE",
            "org-2.3.1.15",
        ),
        (
            "deti --fault code:contact-delete=1000",
            "44 pass, 1 fail, 9 blocked",
            "deti-2.4.1 EPP_UNEXPECTED_COMMAND_SUCCESS",
            "deti-2.4.1",
        ),
        (
            "org --fault code:contact-info=1000",
            "6 pass, 1 fail, 89 blocked",
            "org-2.3.1.4 EPP_RESULT_DATA_MISSING: infData",
            "org-2.3.1.4",
        ),
        (
            "deti --fault code:host-check=1000",
            "17 pass, 1 fail, 36 blocked",
            "deti-2.2.16 EPP_RESPONSE_FIELD_DIFFERS: available",
            "deti-2.2.16",
        ),
    ] {
        let outcome = sandbox_run(&format!("--suite {arguments}"));
        assert_report(&outcome, 1, statuses, &[fault]);
        outcome.because(&format!("{reason} failed"));
    }
}

#[test]
fn keep_going_runs_the_rest_except_what_lacks_a_value() {
    let outcome = sandbox_run("--suite deti --keep-going --fault code:domain-info=2400");
    let faults = ["23", "34"].map(|step| {
        format!("deti-2.2.{step} EPP_UNEXPECTED_COMMAND_FAILURE: expected 1000, got 2400")
    });
    assert_report(
        &outcome,
        1,
        "24 pass, 1 fail, 10 pass, 1 fail, 1 blocked, 17 pass",
        &faults,
    );
    outcome.because("deti-2.2.35 needs a value that an earlier step");
}

#[test]
fn every_printed_field_of_an_info_is_checked() {
    let sandbox = Server::start(Desk::new(), "sandbox --suite org");
    assert_all_pass(&sandbox.run("--suite org --case org-2.3.1.2"), 1);
    let variables = "name organization street2 city province postcode country voice \
                     voice-extension fax email secret";
    let others: String = variables
        .split_whitespace()
        .map(|name| format!(" --set Variables.{name}=other"))
        .collect();
    let outcome = sandbox.run(&format!("--suite org --case org-2.3.1.4 {others}"));
    assert_report(
        &outcome,
        1,
        "1 fail",
        &["org-2.3.1.4 EPP_RESPONSE_FIELD_DIFFERS"; 12],
    );
    assert_eq!(
        fields(&outcome),
        "cc city email fax name org pc pw sp street voice voice/@x"
    );
    assert!(!outcome.stdout.contains("my_secret1"));
}

#[test]
fn the_report_says_that_the_keep_alive_was_shortened() {
    for (option, time) in [("", "1 s"), ("--keep-alive 200ms", "0.2 s")] {
        let outcome = sandbox_run(&format!("--suite org --case org-2.7.1 {option}"));
        assert_all_pass(&outcome, 1);
        outcome.notes(&format!(
            "EPP_TIME_SHORTENED: the keep-alive was shortened from 30 min to {time}"
        ));
    }
}

#[test]
fn a_run_has_the_time_limit_too() {
    let outcome = sandbox_run("--suite deti --set TimeLimit=0s");
    assert_report(
        &outcome,
        1,
        "1 fail, 53 blocked",
        &["deti-2.1.1 EPP_TIME_LIMIT_EXCEEDED"],
    );
}

#[test]
fn a_section_runs_alone_after_the_steps_that_it_needs() {
    let ids = |numbers: std::ops::RangeInclusive<u8>| -> String {
        numbers
            .map(|number| format!("org-2.3.1.{number} "))
            .collect()
    };
    // A count is the sum of the cases that log in, those that are needed, and the section's own.
    for (section, before, cases) in [
        ("org-2.4", ids(1..=10) + &ids(14..=17), 2 + 14 + 14),
        ("org-2.5", ids(1..=21), 2 + 21 + 16),
    ] {
        let outcome = sandbox_run(&format!("--suite org --case {section}"));
        assert_all_pass(&outcome, cases);
        assert!(
            outcome
                .each_case("id")
                .starts_with(&format!("org-2.2.1 org-2.2.2 {before}{section}.1.1 "))
        );
    }
    sandbox_run("--suite org --case org-2.9").refuses("the suite org has no case \"org-2.9\"");
}

#[test]
fn variables_and_accounts_can_be_overridden() {
    let desk = Desk::new();
    desk.write(
        "own.toml",
        "EppLoginId = 'one'\nEppLoginPwd = 'a<b&c-123'\nEppLoginId2 = 'two'\nEppLoginPwd2 = 'other-123'\n\
         [Variables]\ndomain1 = 'Тест.дети'\nyears = 3\nc2-org = 'A & <B>'\nnew-secret = 'x&y-12345'",
    );
    let sandbox = Server::start(desk, "sandbox --suite deti --config own.toml");
    assert_all_pass(&sandbox.run("--suite deti --log log"), 54);
    let log = |case: &str| crate::kit::text(&sandbox.desk.read(&format!("log/deti-{case}.log")));
    assert_contains(&log("2.2.25"), ">xn--1-gtb1aq.xn--e1aybc.xn--d1acj3b<");
    assert_contains(&log("2.2.35"), "\"y\">3<");
    assert_contains(&log("2.3.1"), "<clID>two<");
    assert!(!log("2.2.38").contains("y-12345"));
}

#[test]
fn a_registry_may_answer_with_another_spelling_of_a_name() {
    let set = "--set Variables.domain1=Other.ORG --set Variables.external1=NS1.Example.NET --set Variables.c6=Mixed-6";
    assert_all_pass(
        &sandbox_run(&format!("--suite org --keep-alive 0s {set}")),
        96,
    );
}

#[test]
fn a_misspelt_variable_is_refused() {
    sandbox_run("--suite org --set Variables.domian1=a.org")
        .refuses("Variables.domian1 is not a known setting; did you mean domain1?");
}
