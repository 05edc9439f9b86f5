//! How a run goes on after a fault, what it says of itself, and which options it takes.

use regex::Regex;

use super::support::{Registry, assert_codes, relayed, response, run};
use crate::kit::{Desk, Outcome, text};
use crate::rig::{self, FAIL, PASS, all_transcripts, assert_contains};
use crate::stub;

const TOKEN: &str = "urn:ietf:params:xml:ns:allocationToken-1.0";

#[test]
fn a_refused_login_or_a_dead_server_blocks_the_later_cases() {
    let registry = Registry::start("rst2", "--listen 127.0.0.1");
    let cases = "--case epp-02,epp-04,epp-05";
    let outcome = registry.run(&format!("{cases} --set epp.pwd01=not-the-one --log log"));
    outcome.is((1, "pass fail blocked"), &["EPP_LOGIN_ERROR: got 2200"]);
    let transcripts = all_transcripts(&registry.server.desk);
    assert_eq!(transcripts.matches("<login>").count(), 1);
    assert!(!(transcripts + &outcome.stdout + &outcome.stderr).contains("not-the-one"));

    let (_socket, port) = stub::closed_port();
    let outcome = registry.run(&format!("{cases} --set EppServerPort={port}"));
    let faults = [
        "EPP_NO_SERVICE_PORTS_REACHABLE",
        "EPP_SERVICE_PORT_UNREACHABLE",
    ];
    outcome
        .is((1, "fail blocked blocked"), &faults)
        .because("epp-02 could not connect");

    let outcome = registry.run(&format!("{cases} --set EppServerCertificatePem="));
    outcome.is(
        (1, "fail blocked blocked"),
        &["EPP_TLS_CONNECTION_ERROR: rejected"],
    );
}

#[test]
fn a_2400_is_no_refusal_and_the_rows_go_on() {
    let outcome = relayed("epp-11", "", |command, upstream| {
        let answer = upstream.send(command);
        if command.contains("<host:create") && answer.contains("code=\"2") {
            return response(command, 2400);
        }
        answer
    });
    assert_codes(&outcome, "epp-11", &["EPP_GENERIC_COMMAND_ERROR"]);
    assert!(outcome.faults().len() > 1);
    assert_contains(
        &outcome.faults()[0]["object"].to_string(),
        "epp-11-data-row-1, ",
    );
}

#[test]
fn a_server_may_close_the_connection_after_a_syntax_error() {
    let outcome = relayed("epp-11", "", |command, upstream| {
        let answer = upstream.send(command);
        if answer.contains("code=\"2001\"") {
            upstream.close();
        }
        answer
    });
    outcome.is(PASS, &[]);
}

#[test]
fn the_seed_of_a_report_repeats_its_names() {
    let names = |arguments: &str| {
        let desk = Desk::new();
        let outcome = rig::run(
            &desk,
            &format!("--suite rst2 --sandbox --log log {arguments}"),
        );
        let transcript = text(&desk.read("log/epp-21.log"));
        let name = Regex::new(r"rst-epp-21-\w+")
            .unwrap()
            .find(&transcript)
            .unwrap()
            .as_str()
            .to_owned();
        (name, outcome.stdout)
    };
    let (first, report) = names("--case epp-04,epp-21");
    let seed = Regex::new(r"--seed \d+")
        .unwrap()
        .find(&report)
        .unwrap()
        .as_str();
    assert_eq!(names(&format!("--case epp-21 {seed}")).0, first);
    assert_ne!(names("--case epp-21").0, first);
}

#[test]
fn an_extension_is_validated_by_its_schema_or_named_in_a_note() {
    let registry = Registry::start("rst2", "");
    let relay = registry.relay(|command, upstream| {
        let extension = "</resData><extension><n xmlns='urn:example:n'>one</n></extension>";
        upstream.send(command).replace("</resData>", extension)
    });
    let outcome = registry.run(&format!("--case epp-04 {relay}"));
    outcome
        .is(PASS, &[])
        .notes("EPP_EXTENSION_NOT_VALIDATED: urn:example:n");

    let desk = &registry.server.desk;
    std::fs::create_dir(desk.path("xsd")).unwrap();
    let schema = "<schema xmlns='http://www.w3.org/2001/XMLSchema' targetNamespace='urn:example:n'>\
        <element name='n' type='int'/></schema>";
    desk.write("xsd/n.xsd", schema);
    let outcome = registry.run(&format!("--case epp-04 {relay} --schemas xsd"));
    assert_codes(&outcome, "epp-04", &["EPP_SCHEMA_VALIDATION_ERROR"]);
    assert!(!outcome.stdout.contains("NOT_VALIDATED"));
}

#[test]
fn a_login_extension_is_sent_if_it_is_sound() {
    let registry = Registry::start("rst2", &format!("--extension {TOKEN}"));
    let desk = &registry.server.desk;
    let with = |inner: &str| {
        let element =
            format!("<extension xmlns='urn:ietf:params:xml:ns:epp-1.0'>{inner}</extension>");
        desk.write("more.toml", format!("epp.loginExtension = \"{element}\""));
        registry.run("--case epp-04 --config more.toml --log log")
    };
    with(&format!(
        "<allocationToken xmlns='{TOKEN}'>a</allocationToken>"
    ))
    .is(PASS, &[]);
    assert_contains(&all_transcripts(desk), "<allocationToken");
    for (inner, words) in [
        ("<a>", "is not well-formed"),
        ("<a xmlns='urn:example:a'/>", "not registered"),
        (
            "<a xmlns='urn:ietf:params:xml:ns:epp:fee-1.0'/>",
            "does not offer",
        ),
        (
            "<update xmlns='urn:ietf:params:xml:ns:rgp-1.0'/>",
            "is not valid",
        ),
    ] {
        with(inner).is(FAIL, &[&format!("EPP_INVALID_EXTENSION: {words}")]);
    }
}

#[test]
fn options_that_do_not_fit_the_suite_are_refused() {
    let desk = Desk::new();
    run("epp-02", "--dry-run").refuses("depend on the server's answers");
    run("epp-22", "").refuses("has no case \"epp-22\"");
    rig::run(&desk, "--suite rst --sandbox --seed 1").refuses("only for the rst2 suites");
    rig::run(&desk, "--suite rst --sandbox --tld a").refuses("only for the rst2 suites");
    let skipping = run("epp-02,epp-03", "--set SkipTestCases=epp-03");
    skipping.is((0, "pass skip"), &[]).because("SkipTestCases");
}

#[test]
fn list_and_explain_know_the_cases() {
    let output = |arguments: &str| Outcome::of(&mut Desk::new().rdecheck(arguments)).stdout;
    for (suite, count) in [("rst2", 26), ("rst2-srsgw", 14), ("rst2-integration", 5)] {
        assert_eq!(
            output(&format!("epp list --suite {suite}")).lines().count(),
            count
        );
    }
    assert_contains(
        &output("explain epp-03"),
        "EPP_LOGIN_UNEXPECTEDLY_SUCCEEDED (error)",
    );
}
