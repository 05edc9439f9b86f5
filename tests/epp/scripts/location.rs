//! SRSGWAddrVer, against stand-ins for the RIRs.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;

use super::*;

const CASE: &str = "--suite srsgw --case SRSGWAddrVer";

/// The address of a Whois server that gives one answer to everything.
fn stand_in(answer: &'static str) -> String {
    let port = crate::stub::listen(move |mut stream| {
        let _ = BufReader::new(&stream).read_line(&mut String::new());
        let _ = stream.write_all(answer.as_bytes());
    });
    format!("127.0.0.1:{port}")
}

/// Runs the case for the IPv4 address alone, since not every machine has IPv6.
fn locate(arguments: &str) -> Outcome {
    sandbox_run(&format!("{CASE} --set SRSGwEppServerIPv6= {arguments}"))
}

#[test]
fn the_narrowest_real_network_decides() {
    let outcome = locate("--set SRSGwCountry=se");
    assert_all_pass(&outcome, 1);
    outcome.notes("SRSGW_ADDRESS_LOCATED: 127.0.0.0 - 127.0.0.255, which RIPE lists in SE");
    for (arguments, words) in [
        ("--fault other-country", "lists in NO, not in SE"),
        // The countries of the wider network, and of two narrower placeholders.
        ("--set SRSGwCountry=NO", "lists in SE, not in NO"),
        ("--set SRSGwCountry=NL", "lists in SE, not in NL"),
        ("--set SRSGwCountry=AU", "lists in SE, not in AU"),
    ] {
        assert_report(
            &locate(arguments),
            1,
            "1 fail",
            &[format!(
                "SRSGWAddrVer SRSGW_ADDRESS_IN_OTHER_COUNTRY: {words}"
            )],
        );
    }
}

#[test]
fn another_rir_can_overturn_the_answer() {
    for (rir, answer, words) in [
        (
            "Lacnic",
            "inetnum: 127.0.0.0/28\ncountry: UY\n",
            "which LACNIC lists in UY",
        ),
        (
            "Lacnic",
            "inetnum: 127.0.0/24\ncountry: UY\n",
            "which LACNIC lists in UY",
        ),
        ("Ripe", "% no entries found\n", "no RIR has a network"),
        (
            "Ripe",
            "NetRange: 127.0.0.0 - 127.255.255.255\nNetType: IANA Special Use\nCountry: SE\n",
            "no RIR has a network",
        ),
    ] {
        let outcome = locate(&format!("--set RirWhois{rir}={}", stand_in(answer)));
        assert_report(
            &outcome,
            1,
            "1 fail",
            &[format!(
                "SRSGWAddrVer SRSGW_ADDRESS_IN_OTHER_COUNTRY: {words}"
            )],
        );
    }
}

#[test]
fn an_rir_that_does_not_answer_leaves_the_case_open() {
    let silent = TcpListener::bind("127.0.0.1:0").unwrap();
    for (server, more) in [
        (silent.local_addr().unwrap().to_string(), "--set Timeout=2s"),
        (stand_in(""), ""),
        (
            stand_in("Unable to service request due to high volume.\n"),
            "",
        ),
        (
            stand_in("% Too many queries, try again later\n"),
            "--fault other-country",
        ),
    ] {
        let outcome = locate(&format!("--set RirWhoisApnic={server} {more}"));
        assert_report(
            &outcome,
            3,
            "1 skip",
            &["SRSGWAddrVer SRSGW_RIR_QUERY_FAILED: APNIC at 127.0.0.1"],
        );
        outcome.because("not all five RIRs answered");
    }
}

#[test]
fn each_rirs_way_to_name_a_country_is_read() {
    for (rir, answer, country, words) in [
        (
            "Lacnic",
            "% Copyright (c) Nic.br\n\ninetnum: 127.0.0.0/28\nowner: A\n",
            "BR",
            "LACNIC lists in BR",
        ),
        (
            "Ripe",
            "inetnum: 127.0.0.0/28\ncountry: DK\ncountry: SE\n",
            "SE",
            "RIPE lists in DK and SE",
        ),
        (
            "Apnic",
            "inetnum: 127.0.0.0/28\ndescr: Not allocated by APNIC\ncountry: AU\n",
            "SE",
            "RIPE lists in SE",
        ),
    ] {
        let server = stand_in(answer);
        let outcome = locate(&format!(
            "--set RirWhois{rir}={server} --set SRSGwCountry={country}"
        ));
        assert_all_pass(&outcome, 1);
        outcome.notes(&format!("SRSGW_ADDRESS_LOCATED: {words}"));
    }
}

#[test]
fn a_wider_network_does_not_lend_its_country() {
    let server = stand_in("inetnum: 127.0.0.0/28\nowner: A\n\nperson: B\ncountry: SE\n");
    let outcome = locate(&format!("--set RirWhoisLacnic={server}"));
    assert_report(&outcome, 3, "1 skip", NO_FAULTS);
    outcome.because("127.0.0.0/28, for which LACNIC names no country");
}

#[test]
fn no_rir_is_asked_unless_it_is_named() {
    locate("--set RirWhoisArin=").refuses("RirWhoisArin is missing");
}
