//! Every case fails against a registry whose EPP misbehaves.

use super::*;

const REFUSED: &str = "EPP_UNEXPECTED_COMMAND_FAILURE";

/// Each case with a command that it sends.
const COMMANDS: [(&str, &str); 13] = [
    ("EPPDomCreate01", "domain-create"),
    ("EPPDomCreate02", "host-create"),
    ("EPPDomCreate03", "domain-create"),
    ("EPPDomRenew01", "domain-renew"),
    ("EPPDomTransfer01", "domain-transfer-request"),
    ("EPPDomTransfer02", "domain-transfer-approve"),
    ("EPPDomDelete01", "domain-delete"),
    ("EPPConCreate01", "contact-create"),
    ("EPPConDelete01", "contact-delete"),
    ("EPPHostDelete01", "host-delete"),
    ("EPPHostUpdate01", "host-update"),
    ("EPPContactUpdate01", "contact-update"),
    ("EPPDomUpdate01", "domain-update"),
];

#[test]
fn a_wrong_code_fails_each_case_at_its_own_command() {
    let faults: String = COMMANDS
        .iter()
        .map(|(_, command)| format!(" --fault code:{command}=2306"))
        .collect();
    let cases = COMMANDS.map(|(case, _)| case).join(",");
    for suite in ["rst", "rst --no-propagation", "pdt"] {
        let outcome = run(
            &Desk::new(),
            &format!("--suite {suite} --sandbox --case {cases} {faults}"),
        );
        assert_eq!(outcome.exit, 1);
        assert_eq!(outcome.each_case("status"), ["fail"; 13].join(" "));
        assert_eq!(outcome.faults().len(), 13);
        for (fault, (case, command)) in outcome.faults().iter().zip(COMMANDS) {
            let command = if suite == "pdt" && case == "EPPDomCreate02" {
                "domain-create"
            } else {
                command
            };
            assert_eq!(fault["code"], REFUSED);
            assert_contains(
                fault["message"].as_str().unwrap(),
                "got 2306: Parameter value policy error",
            );
            assert_contains(
                fault["object"].as_str().unwrap(),
                &command.replace('-', " "),
            );
        }
    }
}

#[test]
fn a_bad_session_fails_every_case() {
    for (fault, code) in [
        ("code:logout=1000", "EPP_UNEXPECTED_RESULT_CODE"),
        ("close:greeting", "EPP_NO_GREETING_RECEIVED"),
    ] {
        let outcome = run(
            &Desk::new(),
            &format!("--suite pdt --sandbox --fault {fault} --set EppServerIPv6="),
        );
        assert_eq!(outcome.exit, 1, "{fault}");
        assert_eq!(
            outcome.each_case("status"),
            ["fail"; 14].join(" "),
            "{fault}"
        );
        let errors = outcome
            .faults()
            .into_iter()
            .filter(|fault| fault["severity"] == "error");
        assert_eq!(
            errors.map(|error| &error["code"]).collect::<Vec<_>>(),
            [code; 14]
        );
    }
}

#[test]
fn pending_is_accepted_only_where_the_documents_allow_it() {
    const NOT_AT_ONCE: &[&str] = &["EPP_UNEXPECTED_RESULT_CODE: expected 1000, got 1001"];
    for (suite, case, command, ending, faults) in [
        ("rst", "EPPDomRenew01", "domain-renew", PASS, &[][..]),
        ("rst", "EPPHostDelete01", "host-delete", PASS, &[]),
        ("rst", "EPPDomCreate02A", "domain-update", PASS, &[]),
        ("pdt", "EPPDomCreate02", "domain-update", FAIL, NOT_AT_ONCE),
        ("rst", "EPPHostUpdate01", "host-update", FAIL, NOT_AT_ONCE),
        (
            "rst",
            "EPPContactUpdate01",
            "contact-update",
            FAIL,
            NOT_AT_ONCE,
        ),
    ] {
        run(
            &Desk::new(),
            &format!("--suite {suite} --sandbox --case {case} --fault code:{command}=1001"),
        )
        .is(ending, faults);
    }
}

#[test]
fn a_broken_answer_fails_its_case_and_spares_the_next() {
    for (kind, fault) in [
        ("close", "EPP_CONNECTION_CLOSED: in mid-frame"),
        ("oversize", "EPP_INVALID_FRAME_LENGTH: limit frame-size"),
        ("invalid", "EPP_SCHEMA_VALIDATION_ERROR: surplus"),
        (
            "cltrid",
            "EPP_CLTRID_NOT_ECHOED: the response has the clTRID",
        ),
    ] {
        rst(&format!(
            "--case EPPDomRenew01,EPPDomDelete01 --fault {kind}:domain-renew"
        ))
        .is((1, "fail pass"), &[fault]);
    }
}

#[test]
fn an_answer_must_be_whole_in_time() {
    for fault in [
        "stall:domain-renew",
        "drip:domain-renew",
        "stall:greeting",
        "stall:logout",
    ] {
        rst(&format!(
            "--case EPPDomRenew01 --fault {fault} --set Timeout=1s"
        ))
        .is(FAIL, &["EPP_OPERATION_TIMED_OUT"])
        .notes("EPP_TIME_SHORTENED: was 1 s, not 30 s");
    }
}

#[test]
fn the_greeting_is_judged() {
    for (fault, faults) in [
        (
            "hide-extensions",
            &[
                "EPP_GREETING_MISSING_EXTURI: secDNS",
                "EPP_GREETING_MISSING_EXTURI: rgp",
            ][..],
        ),
        (
            "code:greeting=2502",
            &["EPP_NO_GREETING_RECEIVED: the server sent 2502"],
        ),
        (
            "invalid:greeting",
            &["EPP_SCHEMA_VALIDATION_ERROR: the greeting"],
        ),
    ] {
        rst(&format!("--case EPPExtensions --fault {fault}")).is(FAIL, faults);
    }
}

#[test]
fn a_refusal_comes_with_the_servers_own_reason() {
    rst("--case EPPDomRenew01 --set EppDomRenew01ExpDate=2001-01-01").is(
        FAIL,
        &[&format!(
            "{REFUSED}: got 2306: Parameter value policy error; curExpDate is not the day"
        )],
    );
    rst("--case EPPDomRenew01 --set EppExtUri-2=urn:example:x")
        .is(FAIL, &["EPP_LOGIN_ERROR: urn:example:x is not offered"]);
}

#[test]
fn a_fault_that_matches_no_command_is_refused() {
    for fault in [
        "stall:domain-crate",
        "code:host-renew=2400",
        "stall",
        "no-glue=1",
    ] {
        rst(&format!("--fault {fault}")).refuses("--fault");
    }
    sandbox("")
        .run("--suite rst --fault no-glue")
        .refuses("need --sandbox");
}

#[test]
fn each_refusal_has_a_remedy_of_its_own() {
    for (fault, words) in [
        ("domain-renew=2104", "Add credit to it"),
        ("domain-renew=2201", "who sponsors the object"),
        ("domain-renew=2302", "new names"),
        ("domain-renew=2303", "Create it first"),
        ("domain-renew=2304", "Remove the status"),
        ("domain-renew=2400", "had an internal error"),
        ("login=2502", "too many open sessions"),
    ] {
        let outcome = rst(&format!("--case EPPDomRenew01 --fault code:{fault}"));
        let help = outcome.faults()[0]["help"].as_str().unwrap();
        assert_contains(help, words);
        assert_eq!(
            help.contains("new names"),
            fault.ends_with("2302"),
            "{help}"
        );
    }
}

#[test]
fn an_extension_that_the_login_did_not_name_is_pointed_out() {
    let used = format!(
        "--case EPPDomRenew01 {}",
        set_options("EppDomRenew01Ext01", "Uri=urn:example:x Field01=a")
    );
    let warning = "EPP_EXTENSION_NOT_IN_LOGIN: the extension urn:example:x";
    rst(&used).is(FAIL, &[&format!("{REFUSED}: got 2103"), warning]);
    let offered = format!("{used} --extension urn:example:x");
    rst(&offered).is(PASS, &[warning]);
    rst(&format!("{offered} --set EppExtUri-2=urn:example:x")).is(PASS, &[]);
}

#[test]
fn a_server_that_never_greets_is_told_from_a_slow_command() {
    let outcome = rst("--case EPPExtensions --fault stall:greeting --set Timeout=1s");
    outcome.is(
        FAIL,
        &["EPP_OPERATION_TIMED_OUT: no complete greeting came"],
    );
    assert_contains(outcome.faults()[0]["help"].as_str().unwrap(), "EPP port");
}
