//! DNS, Whois and RDAP, before a case's commands and after them.

use std::net::UdpSocket;

use super::*;
use crate::stub::answering;
use crate::wire::http_response;

const NOT_IN_DNS: &str = "INTEGRATION_DOMAIN_NOT_PRESENT_IN_DNS: the answer is NXDOMAIN";
const NO_DS: &str = "EPP_DS_RECORDS_NOT_OBSERVED: found none";
const PUBLISHING: &str =
    "--case EPPDomCreate01,EPPDomCreate02,EPPDomCreate03,EPPDomUpdate01 --wait 1s";

#[test]
fn what_is_not_published_fails_its_cases_and_no_others() {
    let wrong_ds = [
        "EPP_DS_RECORDS_NOT_OBSERVED: found 1001 13 2 6A",
        "EPP_DS_RECORDS_NOT_OBSERVED: found 2001",
    ];
    let no_v6 = "INTEGRATION_EXPECTED_GLUE_NOT_OBSERVED: 2001:db8::1 for ns1.";
    for (fault, statuses, faults) in [
        (
            "no-glue",
            "pass fail pass pass",
            &["INTEGRATION_EXPECTED_GLUE_NOT_OBSERVED: found none"][..],
        ),
        (
            "no-ipv6-glue --host-attributes",
            "pass fail pass pass",
            &[no_v6],
        ),
        ("wrong-ds", "pass pass fail fail", &wrong_ds),
        (
            "stale-dns",
            "fail fail fail fail",
            &[
                NOT_IN_DNS, NOT_IN_DNS, NOT_IN_DNS, NOT_IN_DNS, NOT_IN_DNS, NO_DS,
            ],
        ),
        (
            "stale-whois",
            "fail pass pass fail",
            &[
                "EPP_WHOIS_NOT_UPDATED: is not listed",
                "EPP_WHOIS_NOT_UPDATED: listed as unsigned",
            ],
        ),
    ] {
        for suite in ["rst", "pdt"] {
            run(
                &Desk::new(),
                &format!("--suite {suite} --sandbox {PUBLISHING} --fault {fault}"),
            )
            .is((1, statuses), faults)
            .notes("EPP_TIME_SHORTENED: from 24 h to 1 s")
            .notes("EPP_TIME_SHORTENED: from 1 h to 1 s");
        }
    }
}

#[test]
fn all_commands_go_out_before_a_slow_registry_is_waited_for() {
    let outcome =
        rst("--case EPPDomCreate01,EPPDomUpdate01 --fault stale-dns=2s --fault stale-whois=1s -v");
    outcome
        .is((0, "pass pass"), &[])
        .notes("EPP_PROPAGATED: new.example in Whois: seen after");
    let (_, waiting) = outcome
        .stderr
        .split_once("waiting for")
        .expect("progress is shown");
    assert!(!waiting.contains("step "), "{waiting}");
}

#[test]
fn a_second_run_finds_its_names_used() {
    let sandbox = sandbox("");
    sandbox
        .run(&format!("--suite rst {PUBLISHING}"))
        .is((0, "pass pass pass pass"), &[]);
    let faults = [
        "is listed already",
        "is delegated to",
        "expected NXDOMAIN",
        "has DS records already",
    ]
    .map(|words| format!("EPP_PRECONDITION_FAILED: {words}"));
    sandbox.run(&format!("--suite rst {PUBLISHING}")).is(
        (1, "fail fail fail fail"),
        &faults.each_ref().map(String::as_str),
    );
    sandbox
        .run("--suite rst --case EPPDomUpdate01 --set EppDomUpdate01Name=absent.example")
        .is(FAIL, &["EPP_PRECONDITION_FAILED: must be in the zone"]);
}

#[test]
fn rdap_stands_in_for_whois() {
    let stale = "INTEGRATION_DOMAIN_NOT_PRESENT_IN_RDAP";
    for (fault, ending, faults) in [
        ("", (0, "pass pass"), &[][..]),
        ("--fault stale-whois", (1, "fail fail"), &[stale; 2]),
        (
            "--fault slow-whois",
            (1, "fail fail"),
            &["INTEGRATION_RDAP_REQUEST_FAILED: took longer"; 2],
        ),
    ] {
        let sandbox = sandbox(fault);
        let inputs = text(&sandbox.desk.read("box/epp.toml"));
        sandbox.desk.write(
            "box/epp.toml",
            inputs
                .replace("# Rdap", "Rdap")
                .replace("\nWhois", "\n# Whois"),
        );
        let timeout = if fault.contains("slow") {
            "--set Timeout=1s"
        } else {
            ""
        };
        sandbox
            .run(&format!(
                "--suite rst --case EPPDomCreate01,EPPDomUpdate01 --wait 1s {timeout}"
            ))
            .is(ending, faults);
    }
}

#[test]
fn rdap_is_read_as_its_rfc_allows() {
    let http = |status: u16, body: &str| http_response(&format!("{status} X"), body);
    let domain = |secure: &str| {
        http(
            200,
            &format!(r#"{{"ldhName":"UNSIGNED.example","secureDNS":{secure}}}"#),
        )
    };
    for (later, ending, faults) in [
        (domain(r#"{"dsData":[{"keyTag":2001}]}"#), PASS, &[][..]),
        (
            domain(r#"{"zoneSigned":true,"dsData":[]}"#),
            FAIL,
            &["INTEGRATION_DOMAIN_NOT_PRESENT_IN_RDAP"],
        ),
        (
            http(200, r#"{"ldhName":"a.example"}"#),
            FAIL,
            &["INTEGRATION_RDAP_REQUEST_FAILED: not about"],
        ),
        (
            http(429, ""),
            FAIL,
            &["INTEGRATION_RDAP_REQUEST_FAILED: 429"],
        ),
    ] {
        let port = answering(&[&domain("{}"), &later]);
        rst(&format!(
            "--case EPPDomUpdate01 --wait 0s --set RdapBaseUrl=http://127.0.0.1:{port}"
        ))
        .is(ending, faults);
    }
}

#[test]
fn whois_must_answer_in_time_and_hold_the_domain() {
    rst("--case EPPDomCreate01 --fault slow-whois --set Timeout=1s")
        .is(FAIL, &["EPP_WHOIS_QUERY_FAILED: took longer than 1 s"]);
    for (answer, fault) in [
        ("", "EPP_WHOIS_QUERY_FAILED: it is empty"),
        (
            "Nothing is known of new.example\r\n",
            "EPP_WHOIS_NOT_UPDATED: is not listed",
        ),
    ] {
        let port = answering(&[answer]);
        rst(&format!(
            "--case EPPDomCreate01 --wait 0s --set WhoisIPv4Port43=127.0.0.1:{port}"
        ))
        .is(FAIL, &[fault]);
    }
}

#[test]
fn a_name_server_without_the_zone_is_named_before_any_command() {
    // These are from the header of a DNS message (RFC 1035 §4.1.1).
    const RESPONSE_FLAG: u8 = 0x80;
    const NO_ERROR: u8 = 0;
    const REFUSED: u8 = 5;
    for (code, words) in [(NO_ERROR, "not authoritative"), (REFUSED, "Refused")] {
        let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
        let address = socket.local_addr().unwrap();
        let mut message = [0; 512];
        // The query comes back as a response without records.
        std::thread::spawn(move || {
            while let Ok((length, peer)) = socket.recv_from(&mut message) {
                message[2..4].copy_from_slice(&[RESPONSE_FLAG, code]);
                socket.send_to(&message[..length], peer).unwrap();
            }
        });
        rst(&format!(
            "--case EPPDomUpdate01 --wait 0s --set DnsGlueRecord1={address}"
        ))
        .is(FAIL, &[&format!("INTEGRATION_DNS_QUERY_FAILED: {words}")]);
    }
}
