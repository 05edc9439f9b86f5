//! What the examiner leaves to the client.

use super::client::{Client, EPP};
use super::*;
use crate::kit::edit;

/// The examiner's report on our runner, which follows a changed script.
fn examine(suite: &str, script: &str, runner: &str) -> Outcome {
    let mut examiner = examiner(script, &format!("--suite {suite} --keep-alive 100ms"));
    let run = examiner.run(&format!("--suite own.toml {runner}"));
    if run.exit != 0 {
        examiner.stop();
    }
    examiner.finish()
}

/// Applies edits, each of which is a case, the old text and the new text.
fn edited(script: &str, edits: &[(&str, &str, &str)]) -> String {
    let mut script = script.to_owned();
    for (case, old, new) in edits {
        script = edit_case(&script, case, old, new);
    }
    script
}

#[test]
fn optional_sections_may_be_left_out() {
    for (kept, statuses) in [
        ("", "54 pass, 30 skip, 12 pass"),
        ("org-2.4.1..org-2.4.3,", "68 pass, 16 skip, 12 pass"),
        ("org-2.5.1..org-2.5.3,", "54 pass, 14 skip, 28 pass"),
    ] {
        let outcome = examine(
            "org",
            ORG,
            &format!("--case org-2.2..org-2.3,{kept}org-2.6..org-2.8"),
        );
        assert_report(&outcome, 0, statuses, NO_FAULTS);
        outcome.because("it is optional, and the client left it out");
    }
}

#[test]
fn the_other_readings_of_org_pass() {
    let last_info = "[[case.steps]]\nsend = \"domain info\"\nwith = \"<name>${idn}</name>\"\n\
                     expect = { name = \"${idn}\", \"infData/script\" = \"is\" }\noptional = true";
    let edits = [
        ("org-2.3.1.8", "${other-email}", "${email}"),
        ("org-2.3.1.11", "</name>", "</name>${address}"),
        ("org-2.3.1.13", "<fax>", "<fax x=''>"),
        (
            "org-2.3.1.19",
            "</name>",
            "</name><period unit='y'>2</period>",
        ),
        ("org-2.3.1.23", "<addr>", "<addr ip='v4'>"),
        ("org-2.3.1.31", "\"y\">1<", "\"m\">12<"),
        ("org-2.3.1.36", "<chg>", "<add/><rem/><chg>"),
        (
            "org-2.3.2.5",
            "</name>",
            "</name><period unit='y'>1</period>",
        ),
        (
            "org-2.3.3.1",
            "</name>",
            "</name><period unit='y'>2</period>",
        ),
        (
            "org-2.3.3.4",
            "</curExpDate>",
            "</curExpDate><period unit='y'>1</period>",
        ),
        ("org-2.4.1.5", last_info, ""),
        (
            "org-2.5.1.3",
            "${ds-12346}${ds-12344}",
            "${ds-12344}${ds-12346}",
        ),
        (
            "org-2.5.1.5",
            "<secDNS:update>",
            "<secDNS:update urgent='false'>",
        ),
    ];
    let script = edited(ORG, &edits).replace("type=\"int\"", "type=\"loc\"");
    assert_all_pass(&examine("org", &script, ""), 96);
}

#[test]
fn the_other_readings_of_deti_pass() {
    let roles = "</registrant><contact type=\"admin\">${c3}</contact><contact type=\"tech\">${c4}</contact>";
    let check = "\"contact check\"\nwith = \"<id>${c3}</id>\"\nexpect = { available = \"${c3}\" }";
    let edits = [
        ("deti-2.2.2", "</tci:person>", "<tci:TIN/></tci:person>"),
        (
            "deti-2.2.10",
            check,
            "'host check'\nwith = '<name>ns1.example.com</name>'",
        ),
        ("deti-2.2.21", "</registrant>", roles),
        ("deti-2.2.29", "${ipv6}", "2001:DB8:0:0:0:0:0:25"),
        ("deti-2.2.33", "</registrant>", roles),
        (
            "deti-2.3.1",
            "</name>",
            "</name><period unit='y'>1</period>",
        ),
        ("deti-2.4.10", "${restore-reason}", "Deleted by mistake."),
    ];
    assert_all_pass(
        &examine("deti", &edited(DETI, &edits), "--set Variables.country=RU"),
        54,
    );
}

#[test]
fn what_has_a_meaning_is_not_tolerated() {
    for (case, old, new, statuses, field) in [
        (
            "org-2.3.1.19",
            "</name>",
            "</name><period unit='y'>1</period>",
            "21 pass, 1 fail, 74 blocked",
            "period",
        ),
        (
            "org-2.3.1.31",
            "<period unit=\"y\">1</period>",
            "",
            "33 pass, 1 fail, 62 blocked",
            "period",
        ),
        (
            "org-2.5.1.5",
            "<secDNS:update>",
            "<secDNS:update urgent='true'>",
            "72 pass, 1 fail, 23 blocked",
            "extension/update/@urgent",
        ),
        (
            "deti-2.2.2",
            "</tci:person>",
            "<tci:TIN>1</tci:TIN></tci:person>",
            "3 pass, 1 fail, 50 blocked",
            "extension/create/person/TIN",
        ),
        (
            "deti-2.2.21",
            "</registrant>",
            "</registrant><contact type='billing'>${c3}</contact>",
            "22 pass, 1 fail, 31 blocked",
            "contact[billing]",
        ),
    ] {
        let (suite, _) = case.split_once('-').unwrap();
        let outcome = examine(suite, &edit_case(script_of(case), case, old, new), "");
        assert_report(
            &outcome,
            1,
            statuses,
            &[format!("{case} EPP_CLIENT_DEVIATION")],
        );
        assert_eq!(fields(&outcome), field);
    }
}

#[test]
fn hellos_prefixes_and_new_sessions_make_no_difference() {
    let mut examiner = examiner(
        "",
        "--suite org --case org-2.2.1,org-2.2.2,org-2.3.1.14..org-2.3.1.16 --extension urn:example:fee",
    );
    let mut client = Client::connect(&examiner);
    client.hello();
    let extensions = "<svcExtension><extURI>urn:example:fee</extURI><extURI>urn:afilias:params:xml:ns:oxrs-1.1</extURI></svcExtension>";
    assert_eq!(client.login("ClientX", "foo-BAR2#123", extensions), 1000);
    client.hello();
    client.frame(&format!(
        "<?xml version='1.0'?>\n<host:epp xmlns:host='{EPP}' xmlns:domain='urn:ietf:params:xml:ns:host-1.0' \
         xmlns:s='http://www.w3.org/2001/XMLSchema-instance'><!-- a comment --><host:command><host:check>\
         <domain:check s:schemaLocation='urn:ietf:params:xml:ns:host-1.0 host-1.0.xsd'>\n\
         <domain:name>\n <![CDATA[NS1.example.com]]> </domain:name></domain:check></host:check>\
         <host:clTRID>own-1</host:clTRID></host:command></host:epp>"
    ));
    client.hello();
    client.command("<logout/>");
    Client::logged_in(&examiner).object("host create", "<name>ns1.example.com</name>");
    Client::logged_in(&examiner).object("host check", "<name>ns2&#46;example.com</name>");
    assert_all_pass(&examiner.finish(), 5);
}

#[test]
fn a_client_that_is_gone_has_left_out_what_is_optional_at_the_end() {
    let script = format!(
        "{SCRIPT_HEADER}case = [{{ id = 'a', steps = [{{ send = 'login' }}] }}, {{ id = 'b', steps = [STEP] }}]"
    );
    let mut examiner = examiner(
        &edit(
            &script,
            "STEP",
            "{ send = 'poll req', code = 1300, optional = true }",
        ),
        "--suite own.toml",
    );
    Client::logged_in(&examiner).command("<logout/>");
    assert_report(&examiner.finish(), 0, "1 pass, 1 skip", NO_FAULTS);
}
