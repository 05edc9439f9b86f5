//! What transcripts hold beside EPP frames, and that none is overwritten.

use super::*;

#[test]
fn dns_and_whois_exchanges_are_in_their_cases_transcript() {
    let desk = Desk::new();
    assert_all_pass(
        &run_rst(&desk, "--case EPPDomCreate01,EPPDomUpdate01 --log log"),
        2,
    );
    let create = transcript(&desk, "EPPDomCreate01");
    assert_in_order(
        &create,
        &[
            "query to the name server 127.0.0.1:",
            "  new.example. NS\n",
            "  NXDOMAIN",
            "<logout/>",
            "  authority: new.example. NS ns1.example.net.",
        ],
    );
    assert_in_order(
        &create,
        &[
            "query to the Whois server 127.0.0.1:",
            "  No match for",
            "<logout/>",
            "  Domain Name: NEW.EXAMPLE\n",
        ],
    );
    assert_in_order(
        &transcript(&desk, "EPPDomUpdate01"),
        &["<logout/>", "  answer: unsigned.example. DS 2001 13 2 "],
    );
}

#[test]
fn an_rdap_exchange_is_there_without_the_secrets_that_it_repeats() {
    let desk = Desk::new();
    let server = address_answering(&[
        "HTTP/1.0 404 Not Found\r\n\r\n",
        "HTTP/1.0 500 Oops\r\n\r\nno login with sandbox-pw-1",
    ]);
    let outcome = run_rst(
        &desk,
        &format!("--case EPPDomCreate01 --wait 0s --log log --set RdapBaseUrl=http://{server}"),
    );
    outcome.is(
        FAIL,
        &["INTEGRATION_RDAP_REQUEST_FAILED: no login with ********"],
    );
    assert_in_order(
        &transcript(&desk, "EPPDomCreate01"),
        &[
            &format!("  GET http://{server}/domain/new.example"),
            "  HTTP 404",
            "  HTTP 500",
            "  no login with ********",
        ],
    );
}

#[test]
fn the_rirs_answers_are_there() {
    let desk = Desk::new();
    let case = "--suite srsgw --case SRSGWAddrVer --set SRSGwEppServerIPv6=";
    assert_all_pass(&run(&desk, &format!("--sandbox --log log {case}")), 1);
    let log = transcript(&desk, "SRSGWAddrVer");
    assert_eq!(log.matches("answer from the Whois server").count(), 5);
    assert_in_order(&log, &["  n + 127.0.0.1", "  netname: NARROW"]);
}

#[test]
fn a_later_run_keeps_the_earlier_transcripts() {
    let desk = Desk::new();
    run_rst(&desk, "--case EPPDomRenew01 --log log");
    let first = transcript(&desk, "EPPDomRenew01");
    for number in [2, 3] {
        let outcome = run_rst(&desk, "--case EPPDomRenew01,EPPDomDelete01 --log log");
        assert_in_order(&outcome.stderr, &[&format!("log/CASE.run{number}.log")]);
        for case in ["EPPDomRenew01", "EPPDomDelete01"] {
            let log = transcript(&desk, &format!("{case}.run{number}"));
            assert_eq!(log.matches("<login>").count(), 1);
        }
    }
    assert_eq!(transcript(&desk, "EPPDomRenew01"), first);
}
