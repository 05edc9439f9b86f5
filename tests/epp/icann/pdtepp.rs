//! ICANN's XML file of inputs.

use data_encoding::BASE64;

use super::*;
use crate::kit::edit;

/// A sandbox, and the XML file for it.
fn sandbox_and_xml() -> (Server, String) {
    let sandbox = Server::start(Desk::new(), "sandbox --suite pdt --extension urn:example:x");
    let encoded = |command: &str| BASE64.encode(&sandbox.desk.tool("openssl", command));
    let xml = include_str!("pdtepp.xml")
        .replace("{port}", &sandbox.input("EppServerPort"))
        .replace("{expiry}", &sandbox.input("EppDomRenew01ExpDate"))
        .replace(
            "{certificate}",
            &encoded("x509 -in box/ca.pem -outform der"),
        )
        .replace(
            "{pair}",
            &encoded("pkcs12 -export -in box/client.pem -passout pass:hush"),
        );
    (sandbox, xml)
}

fn run_with(sandbox: &Server, xml: &str, more: &str) -> Outcome {
    sandbox.desk.write("pdtepp.xml", xml);
    let services = ["DnsGlueRecord1", "WhoisIPv4Port43"]
        .map(|key| format!("--set {key}={}", sandbox.input(key)));
    run(
        &sandbox.desk,
        &format!(
            "--suite pdt --config pdtepp.xml --wait 1s {} {more}",
            services.join(" ")
        ),
    )
}

#[test]
fn the_file_runs_the_whole_suite() {
    let (sandbox, xml) = sandbox_and_xml();
    assert_all_pass(&run_with(&sandbox, &xml, "--log log"), 14);
    for (case, part) in [
        ("EPPConnTest", "<extURI>urn:example:x</extURI>"),
        ("EPPDomCreate01", r#"<domain:period unit="m">18<"#),
        (
            "EPPDomCreate01",
            r#"<domain:contact type="admin">to-update<"#,
        ),
        (
            "EPPDomCreate01",
            "<kind>test</kind><outer><inner>1</inner></outer></purpose>",
        ),
        ("EPPDomCreate02", ">later</update>"),
        ("EPPDomCreate03", "<secDNS:pubKey>BAUG<"),
        (
            "EPPDomTransfer01",
            r#"2</domain:period><domain:authInfo><domain:pw roid="C4-SANDBOX">"#,
        ),
        (
            "EPPConCreate01",
            "Plan 2</contact:street><contact:city>Malmö</contact:city><contact:sp>Skåne<",
        ),
        ("EPPHostUpdate01", r#"<host:addr ip="v6">2001:db8::23<"#),
    ] {
        assert_contains(&sent_in(&sandbox.desk, case), part);
    }
}

#[test]
fn the_file_serves_for_a_preparation() {
    let (sandbox, xml) = sandbox_and_xml();
    let desk = &sandbox.desk;
    desk.write("pdtepp.xml", xml);
    let mut command =
        "epp prepare --suite pdt --config pdtepp.xml --tld example --output run.toml".to_owned();
    for key in [
        "EppLoginId2",
        "EppLoginPwd2",
        "DnsGlueRecord1",
        "WhoisIPv4Port43",
    ] {
        command += &format!(" --set {key}={}", sandbox.input(key));
    }
    let prepared = Outcome::of(&mut desk.rdecheck(&command));
    assert_eq!(prepared.exit, 0, "{}", prepared.stderr);
    assert_all_pass(&run(desk, "--suite pdt --config run.toml"), 14);
}

#[test]
fn a_misspelt_element_is_not_passed_over() {
    let (sandbox, xml) = sandbox_and_xml();
    for (right, wrong, words) in [
        (
            "Host>",
            "Hosts>",
            "<Hosts> does not belong in <Login>; did you mean <Host>?",
        ),
        (
            "Certificate>",
            "certificate>",
            "did you mean <Certificate>?",
        ),
        ("DS>", "Ds>", "<Ds> does not belong in <DNSSEC>"),
        (
            "DomainTransfer02>",
            "DomainTransfer2>",
            "did you mean <DomainTransfer02>?",
        ),
        ("Voice>", "Vioce>", "did you mean EppConCreate01Voice?"),
        ("PDTEPP>", "EPP>", "the root element is not <PDTEPP>"),
    ] {
        run_with(&sandbox, &xml.replacen(right, wrong, 2), "").refuses(words);
    }
    run_with(&sandbox, &edit(&xml, "</Login>", ""), "").refuses("not well-formed XML");
}

#[test]
#[ignore = "needs ../shared"]
fn the_file_of_these_tests_is_valid_by_icanns_schema() {
    let (sandbox, xml) = sandbox_and_xml();
    sandbox.desk.write("pdtepp.xml", xml);
    peers::validate(&sandbox.desk, "pdtepp.xsd", &["pdtepp.xml".to_owned()]);
}
