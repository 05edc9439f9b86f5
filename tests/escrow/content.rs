//! DataEscrowContent01 and 02.

use crate::kit::*;

const UNREAD: Ending = (1, "skip skip blocked fail");
const DIFF: &str = "example_2026-01-04_diff_S1_R0";

/// An edit; then the words, the text that marks the line, and the object of its finding.
type Fault = (
    &'static str,
    &'static str,
    &'static str,
    &'static str,
    Option<&'static str>,
);

/// One fault each, in different objects, in the order of the document.
const FAULTS: [Fault; 8] = [
    (
        "<secDNS:keyTag>4711",
        "<secDNS:keyTag>70000",
        "0 to 65535",
        "70000",
        Some("domain one.example"),
    ),
    (
        "<roid>D2-EXAMPLE</roid>",
        "",
        "<roid> is missing",
        "clientTransferP",
        Some("domain two.example"),
    ),
    (
        "2029-07-08T09:10:11Z",
        "8.7.2029",
        "a date and time",
        "8.7.2029",
        Some("domain xn--bcher-kva.example"),
    ),
    (
        "ip=\"v6\"",
        "ip=\"v5\"",
        "must be v4 or v6",
        "v5",
        Some("host ns1.one.example"),
    ),
    (
        "<roid>H2",
        "<name>again</name><roid>H2",
        "<name> is repeated",
        "again",
        Some("host ns.example.net"),
    ),
    (
        "<voice>",
        "<voice y=\"1\">",
        "attribute y of <voice> is not allowed",
        "<voice",
        Some("contact con-1"),
    ),
    (
        "<postalInfo type=\"loc\">",
        "<postalInfo >",
        "lacks the attribute type",
        "Info >",
        Some("contact con-2"),
    ),
    (
        "<nameState>blocked</nameState>",
        "",
        "<nameState> is missing in <NNDN>",
        "<NNDN",
        Some("NNDN reserved.example"),
    ),
];

#[track_caller]
fn all_shown(desk: &Desk, faults: &[Fault]) {
    let xml = faults
        .iter()
        .fold(XML.to_owned(), |xml, (old, new, ..)| edit(&xml, old, new));
    let expected: Vec<String> = faults
        .iter()
        .map(|f| format!("RDE_SCHEMA_VALIDATION_ERROR: {}", f.2))
        .collect();
    let outcome = desk.check_xml(&xml, "");
    outcome.is(
        PLAIN_FAILS,
        &expected.iter().map(String::as_str).collect::<Vec<_>>(),
    );
    for (finding, (.., mark, object)) in outcome.faults().into_iter().zip(faults) {
        assert_eq!(finding["file"], format!("{NAME}.xml"));
        assert_eq!(finding["line"], line_of(&xml, mark), "{finding}");
        assert_eq!(finding["object"].as_str(), *object);
    }
}

#[test]
fn a_schema_error_has_plain_words_a_line_and_an_object() {
    let desk = Desk::new();
    for fault in FAULTS {
        all_shown(&desk, &[fault]);
    }
}

#[test]
fn one_run_shows_every_schema_error_even_after_a_stray_element() {
    let desk = Desk::new();
    all_shown(&desk, &FAULTS);
    for stray in [
        (
            "</header:header>",
            "</header:header><stray/>",
            "not allowed in <contents>",
            "<stray",
            Some("stray"),
        ),
        (
            "<rde:rdeMenu>",
            "<rde:stray/><rde:rdeMenu>",
            "not allowed in <deposit>",
            ":stray",
            None,
        ),
        (
            "<crRr>",
            "<stray/><crRr>",
            "not allowed in <domain>",
            "<stray",
            Some("domain one.example"),
        ),
    ] {
        all_shown(&desk, &[&[stray], &FAULTS[..]].concat());
    }
}

#[test]
fn lines_are_right_far_into_a_file() {
    let xml = edit(
        XML,
        "<gurid>9995",
        &format!("{}<gurid>x", "\r\n".repeat(70_000)),
    );
    let outcome = Desk::new().check_xml(&xml, "");
    outcome.is(PLAIN_FAILS, &["RDE_SCHEMA_VALIDATION_ERROR: <gurid>"]);
    assert_eq!(outcome.faults()[0]["line"], line_of(&xml, "<gurid>x"));
}

#[test]
fn a_sealed_deposit_gets_the_same_findings() {
    let (desk, xml) = (Desk::new(), edit(XML, FAULTS[0].0, FAULTS[0].1));
    desk.seal(NAME, &xml);
    let sealed = desk.check("");
    sealed.is((1, "pass pass pass fail"), &["RDE_SCHEMA_VALIDATION_ERROR"]);
    assert_eq!(sealed.faults(), desk.check_xml(&xml, "").faults());
}

#[test]
fn white_space_may_surround_a_value_but_not_split_it() {
    let desk = Desk::new();
    let padded = regex::Regex::new(r">([^<\s][^<]*)</")
        .unwrap()
        .replace_all(XML, ">\n\t $1 \n</");
    desk.check_xml(
        edit(&padded, "type=\"FULL\"", "type=\" FULL \" resend=\" 0 \""),
        "",
    )
    .is(PLAIN_PASSES, &[]);
    for value in ["47<!-- -->11", "<![CDATA[ 4711 ]]>", "&#32;4711"] {
        desk.check_xml(edit(XML, "4711", value), "")
            .is(PLAIN_PASSES, &[]);
    }
    for value in [
        "47 11",
        " ",
        " 70000 ",
        "\u{a0}4711",
        "47<!-- --> <!-- -->11",
    ] {
        desk.check_xml(edit(XML, "4711", value), "")
            .is(PLAIN_FAILS, &["RDE_SCHEMA_VALIDATION_ERROR: <keyTag>"]);
    }
}

#[test]
fn a_marked_or_declared_encoding_is_read() {
    let desk = Desk::new();
    let faulty = edit(XML, "<gurid>9995", "<gurid>ü");
    for (xml, ending, faults) in [
        (XML, PLAIN_PASSES, &[][..]),
        (
            &faulty,
            PLAIN_FAILS,
            &["RDE_SCHEMA_VALIDATION_ERROR: \"ü\""],
        ),
    ] {
        let wide = format!("\u{feff}{}", edit(xml, "UTF-8", "UTF-16"));
        for bytes in [
            format!("\u{feff}{xml}").into_bytes(),
            wide.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            wide.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            edit(xml, "UTF-8", "ISO-8859-1")
                .chars()
                .map(|c| c as u8)
                .collect(),
        ] {
            desk.check_xml(bytes, "").is(ending, faults);
        }
    }
    let undeclared: Vec<u8> = XML.chars().map(|c| c as u8).collect();
    desk.check_xml(undeclared, "")
        .is(UNREAD, &["RDE_XML_PARSE_ERROR: not UTF-8"]);
}

#[test]
fn malformed_xml_is_explained() {
    let desk = Desk::new();
    for (xml, words) in [
        (String::new(), "holds no XML element"),
        (edit(XML, "</rde:deposit>", ""), "ends inside <deposit>"),
        (edit(XML, "&amp;", "&"), "must be written as &amp;"),
        (edit(XML, "&amp;", "&nbsp;"), "&nbsp; is not an entity"),
        (edit(XML, "</roid>", "</id>"), "<roid> is closed by </id>"),
        (
            edit(XML, "<voice>", "<p:voice>"),
            "the prefix p is not declared",
        ),
        (edit(XML, "Oslo", "Os\u{1}lo"), "not allowed in XML"),
        (format!("\n{XML}"), "at the very start"),
        (format!("{XML}<more/>"), "follows the root element"),
        (
            edit(
                XML,
                "<rde:deposit",
                "<!DOCTYPE d [<!ENTITY e \"x\">]><rde:deposit",
            ),
            "has a DOCTYPE",
        ),
    ] {
        desk.check_xml(xml, "")
            .is(UNREAD, &[&format!("RDE_XML_PARSE_ERROR: {words}")]);
    }
}

#[test]
fn the_root_is_a_deposit() {
    let desk = Desk::new();
    for xml in [
        "<deposit/>",
        &edit(XML, "ns:rde-1.0", "ns:rde-2.0"),
        r#"<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><hello/></epp>"#,
    ] {
        desk.check_xml(xml, "").is(
            UNREAD,
            &["RDE_SCHEMA_VALIDATION_ERROR: the root element is"],
        );
    }
}

#[test]
fn each_limit_fails_by_name() {
    let (desk, xml) = (
        Desk::new(),
        edit(XML, "Oslo", &format!("Oslo{}", " ".repeat(9000))),
    );
    desk.check_xml(XML, "--limit xml-depth=7 --limit value-size=2K")
        .is(PLAIN_PASSES, &[]);
    for (xml, limit, value) in [
        (XML, "xml-depth", "4"),
        (&xml, "value-size", "2K"),
        (XML, "object-size", "500"),
    ] {
        desk.check_xml(xml, &format!("--limit {limit}={value}"))
            .is(UNREAD, &[&format!("RDE_LIMIT_EXCEEDED: limit {limit}")]);
    }
}

#[test]
fn a_full_deposit_agrees_with_its_name() {
    let desk = Desk::new();
    desk.check_xml(XML, "").is(PLAIN_PASSES, &[]);
    desk.check_xml(edit(XML, "04T00:00:00Z", "04T23:59:59-05:00"), "")
        .is(PLAIN_PASSES, &[]);
    for (old, new, fault) in [
        (
            "\"FULL\"",
            "\"DIFF\" prevId=\"1\"",
            "RDE_DEPOSIT_TYPE_MISMATCH: the type is DIFF",
        ),
        (
            "\"FULL\"",
            "\"INCR\"",
            "RDE_DEPOSIT_TYPE_MISMATCH: the type is INCR",
        ),
        (
            "\"FULL\"",
            "\"full\"",
            "RDE_SCHEMA_VALIDATION_ERROR: must be FULL",
        ),
        (
            "04T00:00:00Z",
            "03T23:59:59Z",
            "RDE_WATERMARK_DATE_MISMATCH",
        ),
        (
            "<rde:contents>",
            "<rde:deletes/><rde:contents>",
            "RDE_DELETES_IN_FULL_DEPOSIT",
        ),
    ] {
        desk.check_xml(edit(XML, old, new), "")
            .is(PLAIN_FAILS, &[fault]);
    }
}

#[test]
fn a_differential_deposit_agrees_with_its_name() {
    let desk = Desk::new();
    let deletes = r#"<rde:deletes><delete xmlns="urn:ietf:params:xml:ns:rdeDomain-1.0">
        <name>gone.example</name></delete></rde:deletes><rde:contents>"#;
    let diff = edit(
        &edit(XML, "\"FULL\"", "\"DIFF\" prevId=\"1\""),
        "<rde:contents>",
        deletes,
    );
    desk.seal(DIFF, &diff);
    desk.check("").is(PASSES, &[]);
    for (old, new, fault) in [
        (" prevId=\"1\"", "", "RDE_PREVID_MISSING"),
        ("\"DIFF\"", "\"FULL\"", "RDE_DEPOSIT_TYPE_MISMATCH"),
        ("04T00", "05T00", "RDE_WATERMARK_DATE_MISMATCH"),
    ] {
        desk.seal(DIFF, &edit(&diff, old, new));
        desk.check("").is((1, "pass pass pass fail"), &[fault]);
    }
}

#[test]
fn an_incremental_deposit_is_outside_the_suite_and_does_not_pass_it() {
    let desk = Desk::new();
    desk.seal(DIFF, &edit(XML, "\"FULL\"", "\"INCR\""));
    desk.check("")
        .because("full and differential")
        .is((3, "skip skip skip skip skip skip skip"), &[]);
}

#[test]
fn a_plain_file_may_have_any_name() {
    let desk = Desk::new();
    desk.write("plain/draft.xml", XML);
    desk.write("plain/report.xml", "<report/>");
    desk.validate("plain").is(PLAIN_PASSES, &[]);
    desk.write("draft", edit(XML, "\"FULL\"", "\"DIFF\""));
    desk.validate("draft")
        .is(PLAIN_FAILS, &["RDE_PREVID_MISSING"]);
}

#[test]
fn no_plain_deposit_in_a_folder_is_passed_over() {
    let desk = Desk::new();
    desk.write(&format!("plain/{NAME}.xml"), XML);
    desk.write(&format!("plain/{}.xml", NAME.replace("S1", "S2")), "");
    desk.validate("plain").is(
        (1, "skip skip pass pass skip skip blocked fail"),
        &["RDE_XML_PARSE_ERROR"],
    );
}
