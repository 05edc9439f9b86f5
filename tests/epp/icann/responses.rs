//! The data in a response: that it is there, that it is the object's, and how it is compared.

use super::proxy::{proxy, without_element};
use super::*;

const NO_DATA: &str = "EPP_RESULT_DATA_MISSING";
const UP_TO_CONTACT_INFO: &str = "org-2.3.1.2,org-2.3.1.4";

/// Runs cases against a fresh sandbox, with a proxy before each server of `prefixes`.
fn run_through_proxy(
    suite: &str,
    cases: &str,
    prefixes: &[&str],
    rewrite: impl Fn(&str, String) -> String + Clone + Send + Sync + 'static,
) -> Outcome {
    let sandbox = Server::start(Desk::new(), &format!("sandbox --suite {suite}"));
    let proxies: String = prefixes
        .iter()
        .map(|prefix| proxy(&sandbox, prefix, rewrite.clone()))
        .collect();
    sandbox.run(&format!("--suite {suite} --case {cases} {proxies}"))
}

#[test]
fn a_transform_without_its_data_fails_in_every_suite() {
    let strip = |command: &str, response: String| {
        if command.contains("<info>") {
            response
        } else {
            without_element(&response, "resData")
        }
    };
    let cases = [
        ("DomCreate01", "creData"),
        ("DomCreate02", "creData"),
        ("DomCreate03", "creData"),
        ("DomRenew01", "renData"),
        ("DomTransfer01", "trnData"),
        ("DomTransfer02", "trnData"),
        ("ConCreate01", "creData"),
    ];
    let faults = cases.map(|(_, data)| format!("{NO_DATA}: no resData with <{data}>"));
    let faults = faults.each_ref().map(String::as_str);
    for (suite, start, prefix) in [
        ("rst", "EPP", "Epp"),
        ("pdt", "EPP", "Epp"),
        ("tldsrs", "TLDSRSEPP", "TLDSRSEpp"),
        ("srsgw", "SRSGW", "SRSGwEpp"),
    ] {
        let ids = cases.map(|(case, _)| format!("{start}{case}")).join(",");
        run_through_proxy(suite, &ids, &[prefix], strip)
            .is((1, "fail fail fail fail fail fail fail"), &faults);
    }
    run_through_proxy("org", "org-2.3.1.2", &["Epp"], strip).is(FAIL, &faults[..1]);
    run_through_proxy("deti", "deti-2.2.2", &["Epp"], strip).is(FAIL, &faults[..1]);
}

#[test]
fn the_data_must_be_that_of_the_commands_object() {
    for (case, old, new, fault) in [
        (
            "EPPDomRenew01",
            "renew.example",
            "other.example",
            "<renData> is about \"other.example\", not \"renew.example\"",
        ),
        (
            "EPPConCreate01",
            "new-contact",
            "old-contact",
            "<creData> is about \"old-contact\", not \"new-contact\"",
        ),
        (
            "EPPDomCreate02A",
            "host-1.0",
            "domain-1.0",
            "has <creData> of urn:ietf:params:xml:ns:domain-1.0, not",
        ),
    ] {
        run_through_proxy("rst", case, &["Epp"], move |_, xml| xml.replace(old, new))
            .is(FAIL, &[&format!("{NO_DATA}: {fault}")]);
    }
    let upper_case =
        run_through_proxy("rst", "EPPDomRenew01,EPPConCreate01", &["Epp"], |_, xml| {
            xml.replace("renew.example", "RENEW.example")
                .replace("new-contact", "NEW-CONTACT")
        });
    assert_all_pass(&upper_case, 2);
}

#[test]
fn two_servers_cannot_agree_on_another_objects_info() {
    let both = ["TLDSRSEpp", "SRSGwEpp"];
    run_through_proxy("srsgw", "SRSGWDomDelete01", &both, |_, xml| {
        xml.replace("delete.example", "other.example")
    })
    .is(
        FAIL,
        &[&format!(
            "{NO_DATA}: at the TLD's server: <infData> is about"
        )],
    );
}

#[test]
fn street_lines_must_keep_their_order() {
    run_through_proxy("org", UP_TO_CONTACT_INFO, &["Epp"], |_, xml| {
        xml.replace("Suite 100", "FIRST")
            .replace("123 Example St.", "Suite 100")
            .replace("FIRST", "123 Example St.")
    })
    .is(
        (1, "pass fail"),
        &["EPP_RESPONSE_FIELD_DIFFERS: but it is \"Suite 100\" and \"123 Example St.\""],
    );
}

#[test]
fn disclosure_preferences_are_not_a_contacts_fields() {
    let disclose = |_: &str, xml: String| {
        xml.replace(
            "</contact:infData>",
            "<contact:disclose flag='0'><contact:name type='int'/><contact:org type='int'/>\
             <contact:voice/><contact:fax/><contact:email/></contact:disclose></contact:infData>",
        )
    };
    assert_all_pass(
        &run_through_proxy("org", UP_TO_CONTACT_INFO, &["Epp"], disclose),
        2,
    );

    let sandbox = sandbox("");
    sandbox.desk.write(
        "own.toml",
        r#"
        format = 1
        name = "own"
        account = [{ id = "first", password = "password-1" }]
        [[case]]
        id = "info"
        [[case.steps]]
        send = "contact info"
        with = "<id>holder-1</id>"
        expect = { voice = [], "disclose/voice" = "*", "disclose/@flag" = 0, "@flag" = 0 }
        "#,
    );
    let proxy = proxy(&sandbox, "Epp", disclose);
    assert_all_pass(&sandbox.run(&format!("--suite own.toml {proxy}")), 1);
}

#[test]
fn a_gateway_must_agree_on_attributes_that_have_a_namespace() {
    let compared = |at_tld: &str, at_gateway: &str| {
        let sandbox = Server::start(Desk::new(), "sandbox --suite srsgw");
        let proxies = [("TLDSRSEpp", at_tld), ("SRSGwEpp", at_gateway)].map(|(prefix, own)| {
            let extended = format!(
                "</resData><extension><tier xmlns='urn:example:tier' \
                 xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' {own}/></extension>"
            );
            proxy(&sandbox, prefix, move |_, xml| {
                xml.replace("</resData>", &extended)
            })
        });
        sandbox.run(&format!(
            "--suite srsgw --case SRSGWConUpdate01 {}",
            proxies.concat()
        ))
    };
    let gold = "xmlns:a='urn:example:a' a:level='gold'";
    compared(
        gold,
        "xmlns:b='urn:example:a' b:level='gold' xsi:schemaLocation='urn:example:tier tier.xsd'",
    )
    .is(PASS, &[]);
    for (at_gateway, words) in [
        (
            gold.replace("gold", "tin"),
            "tier/@level is \"gold\" at the TLD's server, but \"tin\"",
        ),
        (
            gold.replace("example:a", "example:b"),
            "{urn:example:b}level",
        ),
        (format!("{gold} xml:lang='sv'"), "tier/@xml:lang is absent"),
        (format!("{gold} xsi:nil='true'"), "tier/@xsi:nil is absent"),
    ] {
        compared(gold, &at_gateway).is(FAIL, &[&format!("SRSGW_INFO_DIFFERS: {words}")]);
    }
}

#[test]
fn a_gateway_transfer_asks_for_info_with_its_password() {
    let refusal = |xml: &str, code: &str| {
        without_element(&without_element(xml, "resData"), "extension").replace("\"1000\"", code)
    };
    let both = ["TLDSRSEpp", "SRSGwEpp"];
    let needs_password = move |command: &str, xml: String| {
        if command.contains("<info>") && !command.contains("<domain:pw>domain-secret<") {
            refusal(&xml, "'2201'")
        } else {
            xml
        }
    };
    assert_all_pass(
        &run_through_proxy("srsgw", "SRSGWDomTransfer01", &both, needs_password),
        1,
    );
    let changes_password = move |command: &str, xml: String| {
        if command.contains("<domain:pw>") && xml.contains("pendingTransfer") {
            refusal(&xml, "'2202'")
        } else {
            xml
        }
    };
    assert_all_pass(
        &run_through_proxy("srsgw", "SRSGWDomTransfer01", &both, changes_password),
        1,
    );
    run_through_proxy("srsgw", "SRSGWDomTransfer01", &both[1..], changes_password)
        .is(FAIL, &["SRSGW_INFO_DIFFERS: but 2202"]);
}
