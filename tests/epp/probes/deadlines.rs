//! A change counts only if it is seen by its deadline.

use super::*;

/// The second case holds the run up until the first one's deadline is long past.
const DELAYED: &str =
    "--case EPPDomCreate01,EPPDomRenew01 --wait 1s --fault stall:domain-renew --set Timeout=4s";
const STALLED: &str = "EPP_OPERATION_TIMED_OUT";

#[test]
fn a_change_that_is_first_seen_after_its_deadline_does_not_pass() {
    for fault in ["stale-whois=3s", "stale-dns=3s"] {
        run_rst(&Desk::new(), &format!("{DELAYED} --fault {fault}"))
            .is((1, "skip fail"), &[STALLED])
            .because("not known whether it was there within 1 s");
    }
}

#[test]
fn a_prompt_change_is_seen_before_the_next_case() {
    run_rst(&Desk::new(), DELAYED).is((1, "pass fail"), &[STALLED]);
}

#[test]
fn a_failed_wait_quotes_the_last_answer() {
    let faults = "--fault stale-dns --fault stale-whois";
    run_rst(
        &Desk::new(),
        &format!("--case EPPDomCreate01 --wait 0s {faults}"),
    )
    .is(
        FAIL,
        &[
            "INTEGRATION_DOMAIN_NOT_PRESENT_IN_DNS: the last answer was \"NXDOMAIN, authoritative",
            "EPP_WHOIS_NOT_UPDATED: the last answer was \"No match for \"new.example\".\"",
        ],
    );
}

#[test]
fn a_failed_case_shows_before_the_wait() {
    let arguments = "--case EPPDomCreate01,EPPDomRenew01 --wait 3s -v \
        --fault stale-whois --fault code:domain-renew";
    assert_in_order(
        &run_rst(&Desk::new(), arguments).stderr,
        &[
            "EPPDomRenew01 failed: step 2: domain renew renew.example: expected 1000 or 1001, got 2400",
            "waiting for 1 change",
            "EPPDomCreate01 failed: waiting for new.example in Whois: after 3 s",
        ],
    );
}
