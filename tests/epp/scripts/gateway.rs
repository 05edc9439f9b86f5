//! The gateway cases, against a gateway that diverges, lags or only pretends to delete.

use super::*;

/// Each case that compares the two servers, with the fields of `infData` in which a lagging gateway
/// differs after the case's command. Where no field is listed, the result code differs.
const CASES: [(&str, &[&str]); 13] = [
    ("DomCreate01", &[]),
    (
        "DomCreate02",
        &["host", "ns/hostObj", "status/@s", "upDate", "upID"],
    ),
    ("DomCreate03", &[]),
    ("DomRenew01", &["rgpStatus/@s", "exDate"]),
    ("DomTransfer01", &["status/@s"]),
    (
        "DomTransfer02",
        &[
            "rgpStatus/@s",
            "authInfo/pw",
            "clID",
            "exDate",
            "registrant",
            "status/@s",
            "trDate",
        ],
    ),
    ("DomDelete01", &["rgpStatus/@s", "status/@s"]),
    ("ConCreate01", &[]),
    ("ConDelete01", &[]),
    ("HostDelete01", &[]),
    ("HostUpdate01", &["addr", "addr/@ip", "upDate", "upID"]),
    ("ConUpdate01", &["email", "upDate", "upID"]),
    (
        "DomUpdate01",
        &[
            "dsData/alg",
            "dsData/digest",
            "dsData/digestType",
            "dsData/keyTag",
            "upDate",
            "upID",
        ],
    ),
];

#[test]
fn each_case_fails_on_a_diverging_gateway() {
    let outcome = sandbox_run("--suite srsgw --fault gateway-diverges");
    let faults = CASES
        .map(|(case, _)| format!("SRSGW{case} SRSGW_INFO_DIFFERS: but \"gateway\" at the gateway"));
    assert_report(&outcome, 1, "2 pass, 13 fail", &faults);
    assert_eq!(fields(&outcome), ["resData/infData/crID"; 13].join(" "));
}

#[test]
fn each_case_fails_on_a_lagging_gateway_after_its_transform() {
    let outcome = sandbox_run("--suite srsgw --fault gateway-lags");
    let mut faults = Vec::new();
    for (case, fields) in CASES {
        if fields.is_empty() {
            faults.push(format!("SRSGW{case} SRSGW_INFO_DIFFERS: the result is "));
        }
        for field in fields {
            faults.push(format!("SRSGW{case} SRSGW_INFO_DIFFERS: {field} is "));
        }
    }
    assert_report(&outcome, 1, "2 pass, 13 fail", &faults);
    assert!(
        outcome
            .faults()
            .iter()
            .all(|fault| !fault["object"].as_str().unwrap().starts_with("step 1:"))
    );
    assert!(!outcome.stdout.contains("domain-secret"));
}

#[test]
fn an_object_may_outlast_only_a_delete_that_is_pending() {
    // The fault answers with the code, and deletes nothing.
    for (case, object, code, passes) in [
        ("DomDelete01", "domain", 1001, true),
        ("DomDelete01", "domain", 1000, false),
        ("ConDelete01", "contact", 1001, true),
        ("ConDelete01", "contact", 1000, false),
        ("HostDelete01", "host", 1001, false),
        ("HostDelete01", "host", 1000, false),
    ] {
        let outcome = sandbox_run(&format!(
            "--suite srsgw --case SRSGW{case} --fault code:{object}-delete={code}"
        ));
        let fault = format!("SRSGW{case} EPP_UNEXPECTED_COMMAND_SUCCESS: expected 2303, got 1000");
        if passes {
            assert_all_pass(&outcome, 1)
        } else {
            assert_report(&outcome, 1, "1 fail", &[fault])
        }
    }
}

#[test]
fn the_objects_must_be_as_a_case_expects_them_beforehand() {
    let sandbox = Server::start(Desk::new(), "sandbox --suite srsgw");
    let cases = "--suite srsgw --case SRSGWDomCreate01,SRSGWDomCreate02,SRSGWConDelete01";
    assert_all_pass(&sandbox.run(cases), 3);
    let faults = [
        "SRSGWDomCreate01 EPP_UNEXPECTED_COMMAND_SUCCESS: expected 2303, got 1000",
        "SRSGWDomCreate02 EPP_PRECONDITION_FAILED: ns1.glue.example",
        "SRSGWDomCreate02 EPP_PRECONDITION_FAILED: ns2.glue.example",
        "SRSGWConDelete01 EPP_UNEXPECTED_COMMAND_FAILURE: expected 1000, got 2303",
    ];
    assert_report(&sandbox.run(cases), 1, "3 fail", &faults);
}

#[test]
fn each_server_has_its_own_account() {
    let sandbox = Server::start(Desk::new(), "sandbox --suite srsgw");
    for (prefix, server) in [
        ("TLDSRS", "at the TLD's server"),
        ("SRSGw", "at the gateway"),
    ] {
        let outcome = sandbox.run(&format!(
            "--suite srsgw --case SRSGWDomRenew01 --set {prefix}EppLoginPwd=not-this-one"
        ));
        assert_report(
            &outcome,
            1,
            "1 fail",
            &[format!("SRSGWDomRenew01 EPP_LOGIN_ERROR: {server}")],
        );
    }
}

#[test]
fn only_a_gateway_may_leave_an_update_of_a_host_or_contact_pending() {
    let faults = "--fault code:host-update=1001 --fault code:contact-update=1001";
    let outcome = sandbox_run(&format!(
        "--suite srsgw --case SRSGWHostUpdate01,SRSGWConUpdate01 {faults}"
    ));
    let warnings = ["Host", "Con"].map(|kind| format!("SRSGW{kind}Update01 SRSGW_UPDATE_PENDING"));
    assert_report(&outcome, 0, "2 pass", &warnings);
    let outcome = sandbox_run(&format!(
        "--suite tldsrs --case TLDSRSEPPHostUpdate01,TLDSRSEPPConUpdate01 {faults}"
    ));
    let faults = ["Host", "Con"]
        .map(|kind| format!("TLDSRSEPP{kind}Update01 EPP_UNEXPECTED_RESULT_CODE: got 1001"));
    assert_report(&outcome, 1, "2 fail", &faults);
}

#[test]
fn tldsrs_looks_at_whois_and_never_at_dns() {
    assert_all_pass(&sandbox_run("--suite tldsrs --fault stale-dns"), 14);
    let faults =
        ["DomCreate01", "DomUpdate01"].map(|case| format!("TLDSRSEPP{case} EPP_WHOIS_NOT_UPDATED"));
    assert_report(
        &sandbox_run("--suite tldsrs --fault stale-whois --wait 100ms"),
        1,
        "1 pass, 1 fail, 11 pass, 1 fail",
        &faults,
    );
}

#[test]
fn tldsrs_signs_only_a_domain_that_whois_shows_as_unsigned() {
    // Whois never shows the domain that the first case creates.
    let sandbox = Server::start(Desk::new(), "sandbox --suite tldsrs --fault stale-whois");
    let options = "--suite tldsrs --wait 100ms --set TLDSRSEppDomUpdate01Name=new.example";
    let outcome = sandbox.run(&format!(
        "{options} --case TLDSRSEPPDomCreate01,TLDSRSEPPDomUpdate01"
    ));
    let faults = [
        "TLDSRSEPPDomCreate01 EPP_WHOIS_NOT_UPDATED",
        "TLDSRSEPPDomUpdate01 EPP_PRECONDITION_FAILED: not listed",
    ];
    assert_report(&outcome, 1, "2 fail", &faults);
}

#[test]
fn the_two_xml_files_describe_the_two_servers() {
    let sandbox = Server::start(Desk::new(), "sandbox --suite srsgw");
    let mut certificates = String::new();
    for (file, prefix, cases) in [
        ("pdtepp.xml", "TLDSRSEpp", ""),
        (
            "srsgwepp.xml",
            "SRSGwEpp",
            "<HostUpdate01><Name>update.hosts.example</Name><IP>192.0.2.99</IP></HostUpdate01>",
        ),
    ] {
        let port = sandbox.input(&format!("{prefix}ServerPort"));
        let id = sandbox.input(&format!("{prefix}LoginId"));
        let password = sandbox.input(&format!("{prefix}LoginPwd"));
        let xml = format!(
            "<PDTEPP><Server><IPv4><Address>127.0.0.1</Address><Port>{port}</Port></IPv4></Server>\
             <Client><CLID>{id}</CLID><PW>{password}</PW></Client>\
             <Login><Host><URI>urn:ietf:params:xml:ns:host-1.0</URI></Host></Login>{cases}</PDTEPP>"
        );
        sandbox.desk.write(file, xml);
        certificates += &format!(
            "{prefix}ServerCertificatePem = 'box/ca.pem'\n{prefix}ClientKeyPairPem = 'box/client.pem'\n"
        );
    }
    sandbox.desk.write("more.toml", certificates);
    let files = "--config pdtepp.xml --config srsgwepp.xml --config more.toml";
    assert_all_pass(
        &run(
            &sandbox.desk,
            &format!("--suite srsgw {files} --case SRSGWConnTest,SRSGWHostUpdate01 --log log"),
        ),
        2,
    );
    let log = all_transcripts(&sandbox.desk);
    for words in ["192.0.2.99", "sandbox gateway<", "sandbox<"] {
        assert_contains(&log, words);
    }
}
