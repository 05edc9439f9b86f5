//! DataEscrowContent01 and 02.

mod schema;

use crate::kit::*;

/// The XML could not be read to its end.
const UNREAD: Ending = (1, "skip skip blocked fail");
const DIFF: &str = "example_2026-01-04_diff_S1_R0";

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
    let desk = Desk::new();
    let xml = edit(XML, "Oslo", &format!("Oslo{}", " ".repeat(9000)));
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
