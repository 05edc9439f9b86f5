//! The suite `rst2-srsgw`.

use std::io::{Read, Write};
use std::net::{SocketAddr, TcpListener};

use regex::Regex;

use super::support::{Registry, Upstream, assert_codes, relayed, response, run, with_code};
use crate::kit::{Desk, Outcome};
use crate::rig::{self, FAIL, assert_all_pass, assert_contains};

const SUITE: &str = "rst2-srsgw";
pub const PLAIN_JSON: &str = "HTTP/1.1 200 OK\r\nContent-Type: application/json\r\n\
    Content-Length: 2\r\nConnection: close\r\n\r\n{}";

fn whole_suite(options: &str) -> Outcome {
    rig::run(
        &Desk::new(),
        &format!("--suite {SUITE} --sandbox {options}"),
    )
}

fn skipped(outcome: &Outcome) -> Vec<&str> {
    assert_eq!(
        (outcome.exit, outcome.faults().len()),
        (0, 0),
        "{}",
        outcome.stdout
    );
    let cases = outcome.cases().filter(|case| case["status"] != "pass");
    cases.map(|case| case["id"].as_str().unwrap()).collect()
}

/// Rewrites what the primary says to an info.
fn at_primary(cases: &str, change: impl Fn(String) -> String + Send + Sync + 'static) -> Outcome {
    relayed(cases, "", move |command, upstream: &mut Upstream| {
        let answer = upstream.send(command);
        if upstream.is_gateway || !command.contains(":info") {
            return answer;
        }
        change(answer)
    })
}

fn replace(xml: &str, pattern: &str, new: &str) -> String {
    Regex::new(pattern)
        .unwrap()
        .replace_all(xml, new)
        .into_owned()
}

/// A server that gives every connection this answer. Without one, its port is closed.
pub fn web_server(answer: Option<&'static str>) -> SocketAddr {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    match answer {
        None => drop(listener),
        Some(answer) => drop(std::thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let _ = stream.read(&mut [0; 4096]);
                let _ = stream.write_all(answer.as_bytes());
            }
        })),
    }
    address
}

/// Runs srsgw-13 with such a server as the gateway's RDAP.
fn with_rdap_answer(registry: &Registry, scheme: &str, answer: Option<&'static str>) -> Outcome {
    let url = format!("{scheme}://{}/", web_server(answer));
    let inputs = format!(r#""srsgw.rdapBaseURLs" = [{{ tld = "example", baseURL = "{url}" }}]"#);
    registry.server.desk.write("rdap.toml", inputs);
    registry.run("--case srsgw-13 --config rdap.toml --wait 0.1s")
}

#[test]
fn the_sandbox_passes_in_every_model() {
    assert_all_pass(&whole_suite("--tld example,test"), 14);
    let outcome = whole_suite("--host-attributes --data-model per-registrar");
    assert_eq!(
        skipped(&outcome),
        ["srsgw-02", "srsgw-09", "srsgw-10", "srsgw-14"]
    );
    let outcome =
        whole_suite("--data-model minimum --dnssec-interface keyData --no-secure-auth-info");
    assert_eq!(skipped(&outcome), ["srsgw-03", "srsgw-11", "srsgw-12"]);
}

#[test]
fn a_primary_that_is_late_but_in_time_passes() {
    let outcome = run(
        "srsgw-02,srsgw-05,srsgw-06,srsgw-10",
        "--fault primary-lags=0.2s",
    );
    assert_all_pass(&outcome, 4);
}

#[test]
fn a_gateway_with_one_address_family_gets_a_note() {
    let registry = Registry::start(SUITE, "--listen 127.0.0.1");
    let outcome = registry.run("--case srsgw-01");
    assert_all_pass(&outcome, 1);
    outcome.notes("SRSGW_ADDRESS_FAMILY_NOT_TESTED: IPv6");
    let refused = registry.run("--case srsgw-01 --set srsgw.eppPwd01=not-the-password");
    assert_codes(&refused, "srsgw-01", &["EPP_LOGIN_ERROR"]);
}

#[test]
fn each_refusal_by_the_gateway_has_its_code() {
    let faults = "--fault code:host-create=2306 --fault code:contact-create=2306";
    let outcome = run("srsgw-02,srsgw-03", faults);
    assert_codes(&outcome, "srsgw-02", &["SRSGW_HOST_CREATE_FAILED"]);
    assert_codes(&outcome, "srsgw-03", &["SRSGW_CONTACT_CREATE_FAILED"]);
    run("srsgw-04", "--fault code:domain-create=2306")
        .is(FAIL, &["SRSGW_DOMAIN_CREATE_FAILED: 2306"]);
    run("srsgw-06", "--fault code:domain-transfer-request=2306")
        .is(FAIL, &["SRSGW_DOMAIN_TRANSFER_REQUEST_FAILED"]);

    let faults = [
        "domain-renew",
        "domain-transfer-approve",
        "domain-delete",
        "host-update",
        "host-delete",
        "contact-update",
        "contact-delete",
    ];
    let faults = faults.map(|command| format!("--fault code:{command}=2306"));
    let cases = "srsgw-05,srsgw-06,srsgw-08,srsgw-09,srsgw-10,srsgw-11,srsgw-12";
    let outcome = run(cases, &faults.join(" "));
    for (case, code) in [
        ("srsgw-05", "SRSGW_DOMAIN_RENEW_FAILED"),
        ("srsgw-06", "SRSGW_DOMAIN_TRANSFER_APPROVAL_FAILED"),
        ("srsgw-08", "SRSGW_DOMAIN_DELETE_FAILED"),
        ("srsgw-09", "SRSGW_EPP_HOST_UPDATE_FAILED"),
        ("srsgw-10", "SRSGW_EPP_HOST_DELETE_FAILED"),
        ("srsgw-11", "SRSGW_EPP_CONTACT_UPDATE_FAILED"),
        ("srsgw-12", "SRSGW_EPP_CONTACT_DELETE_FAILED"),
    ] {
        assert_errors(&outcome, case, &[code]);
    }
}

/// Asserts a case's errors. What its clean-up left behind is no error.
#[track_caller]
fn assert_errors(outcome: &Outcome, id: &str, codes: &[&str]) {
    let case = outcome.cases().find(|case| case["id"] == id).unwrap();
    let findings = case["findings"].as_array().unwrap().iter();
    let errors = findings.filter(|finding| finding["severity"] == "error");
    let found: Vec<&str> = errors
        .map(|finding| finding["code"].as_str().unwrap())
        .collect();
    assert_eq!(found, codes, "{case}");
}

#[test]
fn a_primary_that_never_learns_fails_each_case() {
    let outcome = whole_suite("--fault primary-lags --fault stale-whois --wait 0.1s");
    for (case, code) in [
        (
            "srsgw-02",
            "SRSGW_HOST_CREATE_OBJECT_NOT_FOUND_WITHIN_DEADLINE",
        ),
        (
            "srsgw-03",
            "SRSGW_CONTACT_CREATE_OBJECT_NOT_FOUND_WITHIN_DEADLINE",
        ),
        (
            "srsgw-04",
            "SRSGW_DOMAIN_CREATE_OBJECT_NOT_FOUND_WITHIN_DEADLINE",
        ),
        (
            "srsgw-05",
            "SRSGW_DOMAIN_RENEW_OBJECT_NOT_UPDATED_WITHIN_DEADLINE",
        ),
        ("srsgw-08", "EPP_UNEXPECTED_COMMAND_FAILURE"),
        ("srsgw-09", "SRSGW_EPP_HOST_UPDATE_INFO_RESPONSES_DIFFER"),
        ("srsgw-10", "EPP_UNEXPECTED_COMMAND_FAILURE"),
        ("srsgw-11", "SRSGW_EPP_CONTACT_UPDATE_INFO_RESPONSES_DIFFER"),
        ("srsgw-12", "EPP_UNEXPECTED_COMMAND_FAILURE"),
        ("srsgw-13", "SRSGW_RDAP_QUERY_FAILED"),
        ("srsgw-14", "SRSGW_RDAP_QUERY_FAILED"),
        ("srsgw-15", "SRSGW_RDAP_QUERY_FAILED"),
    ] {
        assert_errors(&outcome, case, &[code]);
    }
    let codes = [
        "SRSGW_DOMAIN_TRANSFER_REQUEST_OBJECT_NOT_PENDING_TRANSFER",
        "SRSGW_DOMAIN_TRANSFER_APPROVAL_OBJECT_NOT_UPDATED_WITHIN_DEADLINE",
    ];
    assert_errors(&outcome, "srsgw-06", &codes);
}

#[test]
fn a_gateway_that_shows_other_values_fails_each_comparison() {
    let outcome = whole_suite("--fault gateway-diverges --wait 0.1s");
    for (case, code) in [
        (
            "srsgw-02",
            "SRSGW_HOST_CREATE_OBJECT_HAS_MISSING_OR_INVALID_PROPERTIES",
        ),
        (
            "srsgw-03",
            "SRSGW_CONTACT_CREATE_OBJECT_HAS_MISSING_OR_INVALID_PROPERTIES",
        ),
        (
            "srsgw-04",
            "SRSGW_DOMAIN_CREATE_OBJECT_HAS_MISSING_OR_INVALID_PROPERTIES",
        ),
        ("srsgw-09", "SRSGW_EPP_HOST_UPDATE_INFO_RESPONSES_DIFFER"),
        ("srsgw-11", "SRSGW_EPP_CONTACT_UPDATE_INFO_RESPONSES_DIFFER"),
        ("srsgw-13", "SRSGW_RDAP_RESPONSES_DIFFER"),
        ("srsgw-14", "SRSGW_RDAP_RESPONSES_DIFFER"),
        ("srsgw-15", "SRSGW_RDAP_RESPONSES_DIFFER"),
    ] {
        assert_codes(&outcome, case, &[code]);
    }
    assert_contains(
        &outcome.stdout,
        r#"infData/crID is \"gateway\" at the gateway"#,
    );
    assert_contains(&outcome.stdout, r#"$.handle is \"gateway\" at the gateway"#);
}

#[test]
fn prefixes_and_white_space_are_no_difference() {
    let outcome = at_primary("srsgw-04", |info| {
        let info = replace(&info, "(</?)domain:", "${1}d:");
        info.replace("xmlns:domain=", "xmlns:d=")
            .replace("<d:roid>", "\n\t<d:roid> ")
    });
    assert_all_pass(&outcome, 1);
}

#[test]
fn wrong_values_at_the_primary_have_their_codes() {
    let outcome = at_primary("srsgw-05,srsgw-06", |info| {
        let info = replace(&info, r"exDate>\d{4}", "exDate>2099");
        let info = replace(&info, r"clID>registrar-\d", "clID>another");
        info.replace(r#"s="ok""#, r#"s="pendingTransfer""#)
    });
    assert_errors(
        &outcome,
        "srsgw-05",
        &["SRSGW_DOMAIN_RENEW_INCORRECT_EXPIRY_DATE"],
    );
    let codes = [
        "SRSGW_DOMAIN_TRANSFER_APPROVAL_OBJECT_STILL_PENDING_TRANSFER",
        "SRSGW_DOMAIN_TRANSFER_APPROVAL_OBJECT_HAS_INCORRECT_CLID",
    ];
    assert_errors(&outcome, "srsgw-06", &codes);
}

#[test]
fn what_the_gateway_only_claims_to_have_done_fails() {
    let cases = "srsgw-06,srsgw-08,srsgw-10,srsgw-12";
    let outcome = relayed(cases, "", |command, upstream| {
        if command.contains("<domain:delete") {
            response(command, 1001)
        } else if command.contains(":delete") {
            response(command, 1000)
        } else if command.contains(r#"op="request""#) {
            with_code(&upstream.send(command), 1000)
        } else {
            upstream.send(command)
        }
    });
    let code = "SRSGW_DOMAIN_TRANSFER_REQUEST_OBJECT_NOT_UPDATED_WITHIN_DEADLINE";
    assert_errors(&outcome, "srsgw-06", &[code]);
    let codes = [
        "SRSGW_DOMAIN_DELETE_DOMAIN_NOT_PENDINGDELETE",
        "SRSGW_DOMAIN_DELETE_RGP_STATUS_NOT_REDEMPTIONPERIOD",
    ];
    assert_errors(&outcome, "srsgw-08", &codes);
    assert_errors(
        &outcome,
        "srsgw-10",
        &["SRSGW_EPP_HOST_DELETE_OBJECT_STILL_EXISTS"],
    );
    assert_errors(
        &outcome,
        "srsgw-12",
        &["SRSGW_EPP_CONTACT_DELETE_OBJECT_STILL_EXISTS"],
    );
}

#[test]
fn a_domain_in_redemption_passes_only_after_1001() {
    let deleted_with = |code| {
        relayed("srsgw-08", "", move |command, upstream| {
            if command.contains("<domain:delete") {
                return response(command, code);
            }
            let answer = upstream.send(command);
            if upstream.is_gateway {
                return answer;
            }
            let answer = answer.replace(r#"s="ok""#, r#"s="pendingDelete""#);
            answer.replace("addPeriod", "redemptionPeriod")
        })
    };
    assert_errors(&deleted_with(1001), "srsgw-08", &[]);
    let code = "SRSGW_DOMAIN_DELETE_DOMAIN_NOT_PENDINGDELETE";
    assert_errors(&deleted_with(1000), "srsgw-08", &[code]);
}

#[test]
fn each_way_in_which_rdap_fails_has_its_code() {
    let registry = Registry::start(SUITE, "");
    with_rdap_answer(&registry, "http", None).is(FAIL, &["SRSGW_RDAP_SERVICE_PORT_UNREACHABLE"]);
    with_rdap_answer(&registry, "https", Some(PLAIN_JSON))
        .is(FAIL, &["SRSGW_RDAP_TLS_CONNECTION_ERROR"]);
    with_rdap_answer(&registry, "http", Some(PLAIN_JSON))
        .is(FAIL, &["SRSGW_RDAP_QUERY_FAILED: media type"]);
}

#[test]
fn an_unregistered_extension_for_the_gateway_has_its_own_code() {
    let registry = Registry::start(SUITE, "");
    let extension =
        "<extension xmlns='urn:ietf:params:xml:ns:epp-1.0'><a xmlns='urn:example:a'/></extension>";
    let inputs = format!(r#""srsgw.domainRenewExtension" = "{extension}""#);
    registry.server.desk.write("more.toml", inputs);
    let outcome = registry.run("--case srsgw-05 --config more.toml");
    assert_codes(&outcome, "srsgw-05", &["SRSGW_EPP_INVALID_EXTENSION"]);
}
