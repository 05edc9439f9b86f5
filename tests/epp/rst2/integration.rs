//! The suite `rst2-integration`, but for the ways in which deposits arrive.

use std::net::{TcpListener, UdpSocket};

use super::srsgw::{PLAIN_JSON, web_server};
use super::support::{Registry, assert_codes, run};
use crate::kit::{Desk, Outcome};
use crate::rig::{self, FAIL, assert_all_pass, assert_contains};

const SUITE: &str = "rst2-integration";

fn whole_suite(options: &str) -> Outcome {
    rig::run(
        &Desk::new(),
        &format!("--suite {SUITE} --sandbox {options}"),
    )
}

#[test]
fn the_sandbox_passes_in_every_model() {
    let outcome = whole_suite("--tld example,test");
    outcome
        .is((0, "pass pass pass pass skip"), &[])
        .notes("EPP_PROPAGATED: seen after");
    assert_contains(&outcome.stdout, ".test in a deposit");
    let outcome = whole_suite("--host-attributes --data-model per-registrar");
    outcome.is((0, "pass pass pass skip pass"), &[]);
    assert_contains(&outcome.stdout, "\"contact ");
    whole_suite("--data-model minimum --glue-policy wide")
        .is((0, "pass pass pass skip skip"), &[])
        .because("the glue policy is wide");
}

#[test]
fn services_that_are_late_but_in_time_pass() {
    let faults = "--fault stale-dns=0.3s --fault stale-whois=0.3s";
    assert_all_pass(
        &run("integration-01,integration-02,integration-04", faults),
        3,
    );
}

#[test]
fn services_that_never_learn_fail() {
    let outcome =
        whole_suite("--fault stale-dns --fault stale-whois --fault stale-escrow --wait 0.2s");
    for (case, code) in [
        ("integration-01", "INTEGRATION_DOMAIN_NOT_PRESENT_IN_RDAP"),
        ("integration-02", "INTEGRATION_DOMAIN_NOT_PRESENT_IN_DNS"),
        ("integration-03", "INTEGRATION_DOMAIN_NOT_PRESENT_IN_RDE"),
        (
            "integration-04",
            "INTEGRATION_LINKED_HOST_OBJECTS_NOT_OBSERVED",
        ),
    ] {
        assert_codes(&outcome, case, &[code]);
    }
}

#[test]
fn glue_must_be_whole_and_narrow() {
    let code = "INTEGRATION_UNLINKED_HOST_OBJECTS_OBSERVED: asked for A and AAAA";
    run("integration-04", "--fault wide-glue").is(FAIL, &[code]);
    let code = "INTEGRATION_UNEXPECTED_GLUE_OBSERVED";
    run("integration-05", "--host-attributes --fault wide-glue").is(FAIL, &[code, code]);
    run(
        "integration-05",
        "--host-attributes --fault no-ipv6-glue --wait 0.2s",
    )
    .is(FAIL, &["INTEGRATION_EXPECTED_GLUE_NOT_OBSERVED"]);
}

#[test]
fn a_failed_query_warns_once_for_each_object() {
    let registry = Registry::start(SUITE, "--host-attributes --data-model minimum");
    let closed = TcpListener::bind("127.0.0.1:0")
        .unwrap()
        .local_addr()
        .unwrap();
    let closed_udp = UdpSocket::bind("127.0.0.1:0")
        .unwrap()
        .local_addr()
        .unwrap();
    let inputs = format!(
        "DnsPort = {}\n\"rdap.baseURLs\" = [{{ tld = \"example\", baseURL = \"http://{closed}/\" }}]",
        closed_udp.port()
    );
    registry.server.desk.write("closed.toml", inputs);
    let outcome =
        registry.run("--case integration-01,integration-02 --config closed.toml --wait 0.3s");
    let faults = [
        "INTEGRATION_DOMAIN_NOT_PRESENT_IN_RDAP",
        "INTEGRATION_RDAP_REQUEST_FAILED",
        "INTEGRATION_DOMAIN_NOT_PRESENT_IN_DNS",
        "INTEGRATION_DNS_QUERY_FAILED",
    ];
    outcome.is((1, "fail fail"), &faults);
}

#[test]
fn rdap_may_answer_under_any_media_type() {
    let registry = Registry::start(SUITE, "");
    let url = format!("http://{}/", web_server(Some(PLAIN_JSON)));
    let inputs = format!(r#""rdap.baseURLs" = [{{ tld = "example", baseURL = "{url}" }}]"#);
    registry.server.desk.write("rdap.toml", inputs);
    assert_all_pass(&registry.run("--case integration-01 --config rdap.toml"), 1);
}
