//! Whois and RDAP servers that refuse a query, or word "not found" like a record.

use std::time::{Duration, Instant};

use super::*;
use crate::wire::http_response;

const LIMIT: &str = "Query limit exceeded. Try again later.\r\n";
const FREE: &str = "Domain Name: new.example\r\nDomain Status: No Object Found\r\n";
const LISTED: &str = "Domain Name: new.example\r\nDomain Status: ok\r\n";

fn create(setting: &str) -> Outcome {
    run_rst(
        &Desk::new(),
        &format!("--case EPPDomCreate01 --wait 3s --set {setting}"),
    )
}

fn with_whois(answers: &[&str]) -> Outcome {
    create(&format!("WhoisIPv4Port43={}", address_answering(answers)))
}

fn with_rdap(answers: &[&str]) -> Outcome {
    create(&format!(
        "RdapBaseUrl=http://{}",
        address_answering(answers)
    ))
}

#[test]
fn a_whois_refusal_is_not_taken_for_not_found() {
    with_whois(&[LIMIT, LISTED]).is(FAIL, &["EPP_PRECONDITION_FAILED: listed already"]);
}

#[test]
fn a_whois_that_keeps_refusing_is_named_as_the_cause() {
    for answers in [&[LIMIT][..], &[FREE, LIMIT]] {
        with_whois(answers).is(
            FAIL,
            &["EPP_WHOIS_QUERY_FAILED: refused the query: \"Query limit exceeded."],
        );
    }
}

#[test]
fn a_whois_refusal_that_ends_does_no_harm() {
    assert_all_pass(&with_whois(&[LIMIT, FREE, LIMIT, LISTED]), 1);
}

#[test]
fn a_free_name_with_a_status_is_not_listed() {
    with_whois(&[FREE]).is(FAIL, &["EPP_WHOIS_NOT_UPDATED: is not listed"]);
}

#[test]
fn rdap_is_asked_again_when_it_says_so() {
    let busy = |seconds: u32| http_response(&format!("429 Busy\r\nRetry-After: {seconds}"), "");
    let absent = http_response("404 Not Found", "");
    let listed = http_response("200 OK", r#"{"ldhName":"new.example"}"#);
    let start = Instant::now();
    assert_all_pass(&with_rdap(&[&busy(2), &absent, &busy(1), &listed]), 1);
    assert!(start.elapsed() >= Duration::from_secs(3));
    with_rdap(&[&busy(3600), &absent, &listed])
        .is(FAIL, &["INTEGRATION_RDAP_REQUEST_FAILED: HTTP status 429"]);
}
