//! The inputs of ICANN's tables, as they come out in commands that the sandbox accepts.

use super::*;

const KEY: &str = "KdFlags01=257 KdProtocol01=3 KdAlg01=13 KdPubKey01=AQIDBA==";
const KEY_DATA: &str = "<secDNS:keyData><secDNS:flags>257</secDNS:flags><secDNS:protocol>3</secDNS:protocol>\
                        <secDNS:alg>13</secDNS:alg><secDNS:pubKey>AQIDBA==</secDNS:pubKey></secDNS:keyData>";

/// Runs a case, which must pass, and returns the frames that it sent.
#[track_caller]
fn sent_frames(case: &str, arguments: &str) -> String {
    let desk = Desk::new();
    let arguments = format!("--sandbox --case {case} --log log --wait 1s {arguments}");
    run(&desk, &arguments).is(PASS, &[]);
    sent_in(&desk, case)
}

#[test]
fn every_key_type_reaches_the_zone() {
    for case in ["DomCreate03", "DomUpdate01"] {
        for (kind, has_ds, has_key) in [("D", true, false), ("K", false, true), ("dk", true, true)]
        {
            let inputs = set_options(&format!("Epp{case}"), &format!("KeyType={kind} {KEY}"));
            let frames = sent_frames(&format!("EPP{case}"), &format!("--suite rst {inputs}"));
            assert_eq!(frames.contains("<secDNS:dsData>"), has_ds);
            assert_eq!(frames.contains(KEY_DATA), has_key);
            assert_eq!(
                frames.contains("</secDNS:keyData></secDNS:dsData>"),
                has_ds && has_key
            );
        }
    }
    rst(&format!(
        "--case EPPDomCreate03 --wait 0s --fault wrong-ds --set EppDomCreate03KeyType=K {}",
        set_options("EppDomCreate03", KEY)
    ))
    .is(FAIL, &["EPP_DS_RECORDS_NOT_OBSERVED"]);
}

#[test]
fn pdt_sends_more_than_rst() {
    for (case, element, in_rst, in_pdt) in [
        ("EPPDomCreate02", "<domain:create ", 0, 1),
        ("EPPDomCreate03", "<secDNS:dsData>", 1, 2),
        ("EPPDomUpdate01", "<secDNS:dsData>", 1, 2),
    ] {
        let count = |suite: &str| sent_frames(case, suite).matches(element).count();
        assert_eq!(count("--suite rst"), in_rst, "{case}");
        assert_eq!(count("--suite pdt"), in_pdt, "{case}");
    }
}

#[test]
fn each_input_has_its_place() {
    for (case, inputs, xml) in [
        (
            "DomCreate01",
            "Period=M PeriodValue=24",
            r#"<domain:period unit="m">24<"#,
        ),
        ("DomCreate01", "PeriodValue=", "</domain:name><domain:ns>"),
        (
            "DomCreate01",
            "Name=BÜCHER.example.",
            ">xn--bcher-kva.example<",
        ),
        (
            "DomCreate01",
            "TechId=to-update",
            r#"<domain:contact type="tech">to-update<"#,
        ),
        (
            "DomCreate02",
            "Ns01Ipv4=",
            r#"ns1.glue.example</host:name><host:addr ip="v6">2001:db8::1<"#,
        ),
        (
            "DomRenew01",
            "PeriodValue=3",
            r#"</domain:curExpDate><domain:period unit="y">3<"#,
        ),
        (
            "DomTransfer01",
            "AddPeriod=yes PeriodValue=2",
            r#"<domain:period unit="y">2<"#,
        ),
        (
            "DomTransfer01",
            "AddPeriod=no PeriodValue=2",
            "</domain:name><domain:authInfo>",
        ),
        (
            "DomTransfer01",
            "AuthInfo=contact-secret AuthRoid=C4-SANDBOX",
            r#"<domain:pw roid="C4-SANDBOX">"#,
        ),
        (
            "DomTransfer02",
            "AuthInfo=domain-secret",
            r#"<transfer op="approve">"#,
        ),
        (
            "ConCreate01",
            "PIntOrg=A&B PIntStreet2=<2>",
            "<contact:org>A&amp;B<",
        ),
        (
            "ConCreate01",
            "PLocMand=yes PLocName=Växel PLocCity=Malmö PLocCc=SE",
            r#"<contact:postalInfo type="loc"><contact:name>Växel<"#,
        ),
        ("ConCreate01", "PIntCc=se", "<contact:cc>SE<"),
        (
            "HostUpdate01",
            "Ipv4=192.0.2.99",
            r#"<host:add><host:addr ip="v4">192.0.2.99<"#,
        ),
    ] {
        let options = set_options(&format!("Epp{case}"), inputs);
        let frames = sent_frames(&format!("EPP{case}"), &format!("--suite rst {options}"));
        assert_contains(&frames, xml);
    }
    rst("--case EPPDomTransfer01 --set EppDomTransfer01AuthInfo=contact-secret")
        .is(FAIL, &["EPP_UNEXPECTED_COMMAND_FAILURE: got 2202"]);
}

#[test]
fn host_attributes_carry_their_glue() {
    let frames = sent_frames("EPPDomCreate02", "--suite rst --host-attributes");
    assert_contains(
        &frames,
        r#"<domain:hostName>ns2.glue.example</domain:hostName><domain:hostAddr ip="v4">192.0.2.2<"#,
    );
    assert!(!frames.contains("host-1.0"));
}

#[test]
fn every_command_takes_an_extension() {
    let commands = [
        ("DomCreate01", "", "create"),
        ("DomCreate02", "", "create"),
        ("DomCreate02", "Ns01", "create"),
        ("DomCreate02", "Ns02", "create"),
        ("DomCreate02", "Upd", "update"),
        ("DomCreate03", "", "create"),
        ("DomRenew01", "", "renew"),
        ("DomTransfer01", "", "transfer"),
        ("DomTransfer02", "", "transfer"),
        ("DomDelete01", "", "delete"),
        ("ConCreate01", "", "create"),
        ("ConDelete01", "", "delete"),
        ("HostDelete01", "", "delete"),
        ("HostUpdate01", "", "update"),
        ("ContactUpdate01", "", "update"),
        ("DomUpdate01", "", "update"),
    ];
    let inputs = commands.map(|(case, part, _)| {
        set_options(
            &format!("Epp{case}{part}Ext01"),
            &format!("Uri=urn:example:x Field01=for Value01={case}{part}"),
        )
    });
    let desk = Desk::new();
    let arguments = format!(
        "--suite pdt --sandbox --extension urn:example:x --log log {}",
        inputs.concat()
    );
    assert_all_pass(&run(&desk, &arguments), 14);
    for (case, part, verb) in commands {
        let frames = sent_in(&desk, &format!("EPP{case}"));
        assert_contains(
            &frames,
            &format!(
                r#"<{verb} xmlns="urn:example:x"><for>{case}{part}</for></{verb}></extension>"#
            ),
        );
    }
}

#[test]
fn an_extension_may_have_a_name_a_text_a_schema_and_inner_fields() {
    let inputs = "01Uri=urn:example:x 01Sl=x.xsd 01ExtName=x:token 01ExtValue=abc \
                  02Uri=urn:example:x 02Field01=outer 02Field01Sub01Field=inner 02Field01Sub01Value=1";
    let arguments = format!(
        "--suite rst --extension urn:example:x --set EppExtUri-2=urn:example:x {}",
        set_options("EppDomDelete01Ext", inputs)
    );
    let frames = sent_frames(
        "EPPDomDelete01",
        &format!("{arguments} --set EppNsDomainSl=d.xsd"),
    );
    assert_contains(
        &frames,
        r#"xsi:schemaLocation="urn:example:x x.xsd">abc</token>"#,
    );
    assert_contains(
        &frames,
        r#"xsi:schemaLocation="urn:ietf:params:xml:ns:domain-1.0 d.xsd""#,
    );
    assert_contains(&frames, "<outer><inner>1</inner></outer>");
}
