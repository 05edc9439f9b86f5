//! The cases on the service as a whole: epp-02, epp-03 and epp-17.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::support::{Registry, assert_codes, relayed, response, run};
use crate::rig::{FAIL, PASS, all_transcripts, assert_contains};

#[test]
fn each_fault_of_a_greeting_has_its_code() {
    run("epp-02", "").is(PASS, &[]);
    let outcome = relayed("epp-02", "", |command, upstream| {
        let greeting = upstream.send(command);
        let mut parts = greeting.split("svID>");
        let server_id = format!("<svID>{}svID>", parts.nth(1).unwrap());
        greeting
            .replace(&server_id, "<svID> </svID>")
            .replace("<svDate>2", "<svDate>1")
            .replace("<version>", "<version>1.0</version><version>")
            .replace("<lang>en", "<lang>english")
            .replace("host-1.0", "host-2.0")
            .replace("launch-1.0", "launch-2.0")
            .replace("changePoll-1.0", "allocationToken-1.0")
    });
    let codes = [
        "EPP_GREETING_SVID_INVALID",
        "EPP_GREETING_SVDATE_INVALID",
        "EPP_GREETING_VERSION_INVALID",
        "EPP_GREETING_INVALID_LANG",
        "EPP_GREETING_MISSING_EN_LANG",
        "EPP_GREETING_UNEXPECTED_OBJURI",
        "EPP_GREETING_MISSING_OBJURI",
        "EPP_GREETING_UNEXPECTED_EXTURI",
        "EPP_GREETING_MISSING_EXTURI",
        "EPP_GREETING_RECOMMENDED_EXTENSION_MISSING",
        "EPP_SCHEMA_VALIDATION_ERROR",
    ];
    assert_codes(&outcome, "epp-02", &codes);
}

#[test]
fn the_plan_the_models_and_the_list_decide_what_a_greeting_must_offer() {
    let registry = Registry::start("rst2", "--extension urn:example:own");
    let unregistered = "EPP_GREETING_UNEXPECTED_EXTURI: urn:example:own is not an extension in the built-in list of 20";
    let relay = registry.relay(|command, upstream| {
        upstream
            .send(command)
            .replace("launch-1.0", "allocationToken-1.0")
    });
    let run = |more: &str| registry.run(&format!("{relay} --case epp-02 {more}"));
    run("").is(
        FAIL,
        &[unregistered, "EPP_GREETING_MISSING_EXTURI: launch-1.0"],
    );
    let change = "--set TestPlan=StandardRSPChangeTest";
    run(change).is(FAIL, &[unregistered]);
    let ignoring = format!("{change} --set IgnoreErrorCodes.epp-02=EPP_GREETING_UNEXPECTED_EXTURI");
    run(&ignoring).is(PASS, &[unregistered]);
    let without_hosts = "--set epp.hostModel=attributes --set epp.registeredNameservers=";
    let needless = "EPP_GREETING_UNEXPECTED_OBJURI: has no such objects";
    run(&format!("{ignoring} {without_hosts}")).is(PASS, &[needless, unregistered]);

    let list = "objects: [{uri: 'urn:example:a'}]\nextensions: [{uri: 'urn:example:own'}]";
    registry.server.desk.write("list.yaml", list);
    let outcome = run("--epp-extensions list.yaml");
    assert_contains(
        &outcome.stdout,
        "rgp-1.0 is not an extension in the list given with --epp-extensions",
    );
    assert!(!outcome.stdout.contains("urn:example:own"));
}

#[test]
fn a_greeting_that_is_absent_or_unreadable_fails() {
    let answering = |frame: &'static str| relayed("epp-02", "", move |_, _| frame.to_owned());
    answering("").is(FAIL, &["EPP_NO_GREETING_RECEIVED"]);
    answering("<epp").is(FAIL, &["EPP_XML_PARSE_ERROR"]);
}

#[test]
fn each_wrong_login_that_is_accepted_is_a_finding() {
    run("epp-03", "").is(PASS, &[]);
    let accepted = "EPP_LOGIN_UNEXPECTEDLY_SUCCEEDED: ICANN wants it refused";
    let outcome = run("epp-03", "--fault any-certificate");
    outcome.is(FAIL, &[accepted]);
    assert_eq!(
        outcome.faults()[0]["object"],
        "a login with the other registrar's certificate"
    );

    let greeting = OnceLock::new();
    let outcome = relayed("epp-03", "", move |command, upstream| match command {
        "" => greeting.get_or_init(|| upstream.send("")).clone(),
        _ => response(command, 1000),
    });
    outcome.is(FAIL, &[accepted; 5]);
}

#[test]
fn a_wrong_password_is_tried_once_and_a_lock_is_found() {
    let registry = Registry::start("rst2", "");
    let outcome = registry.run("--case epp-03 --set epp.pwd01=not-the-one --log log");
    outcome.is(FAIL, &["EPP_LOGIN_UNEXPECTEDLY_FAILED: got 2200"]);
    assert_eq!(
        all_transcripts(&registry.server.desk)
            .matches("<login>")
            .count(),
        1
    );

    let is_locked = AtomicBool::new(false);
    let relay = registry.relay(move |command, upstream| {
        if command.contains("<login>") && is_locked.load(Relaxed) {
            return response(command, 2501);
        }
        let answer = upstream.send(command);
        is_locked.fetch_or(answer.contains("\"2200\""), Relaxed);
        answer
    });
    let outcome = registry.run(&format!("--case epp-03 {relay}"));
    outcome.is(FAIL, &["EPP_LOGIN_UNEXPECTEDLY_FAILED: got 2501"]);

    let outcome = registry.run("--case epp-03 --set EppClientKeyPairPem2=");
    outcome.is((3, "skip"), &[]).because("EppClientKeyPairPem2");
}

#[test]
fn a_login_uses_rfc_8807_only_where_it_is_offered() {
    for (options, is_offered) in [("", true), ("--no-login-security", false)] {
        let outcome = relayed("epp-04", options, move |command, upstream| {
            let is_in_extension = command.contains("<pw>[LOGIN-SECURITY]</pw>");
            if command.contains("<login>") && is_in_extension != is_offered {
                return response(command, 2200);
            }
            upstream.send(command)
        });
        outcome.is(PASS, &[]);
    }
}

#[test]
fn addresses_that_disagree_on_an_object_fail() {
    let registry = Registry::start("rst2", "--listen 127.0.0.1");
    let outcome = registry.run("--case epp-17");
    outcome.is(PASS, &[]).notes("EPP_NOTHING_TO_COMPARE");

    // A relay is the server's second address.
    let relay = registry.relay(|command, upstream| {
        let answer = upstream.send(command);
        answer.replace("<domain:crID>", "<domain:crID>x")
    });
    let (_, rest) = relay.split_once("Port=").unwrap();
    let (port, _) = rest.split_once(' ').unwrap();
    let settings = format!(
        "EppServerIPv4 = ['127.0.0.1', '127.0.0.1:{port}']\n\
         EppServerCertificatePem = ['box/ca.pem', 'relay.pem']"
    );
    registry.server.desk.write("two.toml", settings);
    let outcome = registry.run("--case epp-17 --config two.toml");
    outcome.is(FAIL, &["EPP_SERVICE_PORT_NOT_CONSISTENT: crID is"]);
}
