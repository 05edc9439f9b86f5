//! DataEscrowProfile, and the profile that `--schemas` gives.

use crate::kit::*;
use crate::support::utf16_le;

const UNAPPROVED: Ending = (1, "skip skip fail blocked");
const NOTE: &str = r#"<element name="note" substitutionGroup="rde:content">
  <complexType><complexContent><extension base="rde:contentType">
    <sequence><element name="size" type="x:size"/></sequence>
  </extension></complexContent></complexType>
</element>"#;
const SIZE: &str = r#"<simpleType name="size"><restriction base="unsignedByte"/></simpleType>"#;
const IMPORT: &str = r#"<import namespace="urn:ietf:params:xml:ns:rde-1.0"/>"#;

/// A schema of the namespace `urn:example:note`.
fn schema(body: &str) -> String {
    format!(
        r#"<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:example:note"
  xmlns:x="urn:example:note" xmlns:rde="urn:ietf:params:xml:ns:rde-1.0" elementFormDefault="qualified">
{body}</schema>"#
    )
}

/// The sound deposit with a note of this size.
fn extended(size: &str) -> String {
    let note =
        format!(r#"<note xmlns="urn:example:note"><size>{size}</size></note></rde:contents>"#);
    edit(XML, "</rde:contents>", &note)
}

/// Asserts that the folder `xsd` approves the extension, and that its types are enforced.
#[track_caller]
fn approves(desk: &Desk) {
    desk.check_xml(extended("7"), "--schemas xsd")
        .is(PLAIN_PASSES, &[]);
    desk.check_xml(extended("300"), "--schemas xsd")
        .is(PLAIN_FAILS, &["RDE_SCHEMA_VALIDATION_ERROR: <size>"]);
}

#[test]
fn an_unapproved_namespace_fails_by_name() {
    let desk = Desk::new();
    for xml in [
        extended("7"),
        edit(
            XML,
            "</rde:rdeMenu>",
            "<rde:objURI>urn:example:note</rde:objURI></rde:rdeMenu>",
        ),
        edit(XML, "</NNDN>", r#"<note xmlns="urn:example:note"/></NNDN>"#),
    ] {
        let outcome = desk.check_xml(&xml, "");
        outcome.is(UNAPPROVED, &["RDE_UNAPPROVED_EXTENSION: urn:example:note"]);
        assert_eq!(
            outcome.faults()[0]["line"],
            line_of(&xml, "urn:example:note")
        );
    }
    desk.check_xml(
        edit(
            XML,
            "xmlns:epp",
            r#"xmlns:unused="urn:example:note" xmlns:epp"#,
        ),
        "",
    )
    .is(PLAIN_PASSES, &[]);
}

#[test]
fn a_schema_adds_an_extension() {
    let desk = Desk::new();
    let note = schema(&[IMPORT, NOTE, SIZE].concat());
    desk.write("xsd/note.xsd", &note);
    approves(&desk);
    let wide = format!("\u{feff}<?xml version=\"1.0\" encoding=\"UTF-16\"?>{note}");
    desk.write("xsd/note.xsd", utf16_le(&wide));
    approves(&desk);
}

#[test]
fn a_schema_replaces_the_bundled_one_of_its_namespace() {
    let desk = Desk::new();
    desk.write(
        "xsd/ours.xsd",
        edit(
            include_str!("../../schemas/rdeNNDN-1.0.xsd"),
            "\"blocked\"",
            "\"held\"",
        ),
    );
    desk.check_xml(XML, "--schemas xsd")
        .is(PLAIN_FAILS, &["RDE_SCHEMA_VALIDATION_ERROR: must be held"]);
    desk.check_xml(edit(XML, ">blocked<", ">held<"), "--schemas xsd")
        .is(PLAIN_PASSES, &[]);
}

#[test]
fn white_space_may_surround_a_value_of_a_derived_type() {
    let desk = Desk::new();
    let life = "<secDNS:maxSigLife> 600 </secDNS:maxSigLife><secDNS:dsData>";
    desk.check_xml(edit(XML, "<secDNS:dsData>", life), "")
        .is(PLAIN_PASSES, &[]);
    desk.write("xsd/note.xsd", schema(&[IMPORT, NOTE, SIZE].concat()));
    desk.check_xml(extended(" 7 "), "--schemas xsd")
        .is(PLAIN_PASSES, &[]);
}

#[test]
fn includes_are_followed() {
    let desk = Desk::new();
    let include = |file: &str| format!(r#"<include schemaLocation="{file}"/>"#);
    desk.write(
        "xsd/note.xsd",
        schema(&[IMPORT, &include("types/size.xsd"), NOTE].concat()),
    );
    for included in [
        schema(SIZE),
        edit(&schema(SIZE), r#"targetNamespace="urn:example:note""#, ""),
        schema(&[&include("../note.xsd"), SIZE].concat()),
    ] {
        desk.write("xsd/types/size.xsd", included);
        approves(&desk);
    }
    desk.remove("xsd/types/size.xsd");
    desk.check_xml(XML, "--schemas xsd").refuses("size.xsd");
}

#[test]
fn an_import_resolves_by_namespace_whatever_its_location() {
    let desk = Desk::new();
    desk.write("broken.xsd", "not a schema");
    for location in ["absent.xsd", &desk.path("broken.xsd").display().to_string()] {
        let import = edit(IMPORT, "/>", &format!(r#" schemaLocation="{location}"/>"#));
        desk.write("xsd/note.xsd", schema(&[&import, NOTE, SIZE].concat()));
        approves(&desk);
    }
}

#[test]
fn a_deposit_cannot_bring_its_own_schema() {
    let desk = Desk::new();
    desk.write("note.xsd", schema(&[IMPORT, NOTE, SIZE].concat()));
    let hint = r#"xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
        xsi:schemaLocation="urn:example:note note.xsd" xmlns:epp"#;
    desk.check_xml(edit(XML, "xmlns:epp", hint), "")
        .is(PLAIN_PASSES, &[]);
    desk.check_xml(edit(&extended("7"), "xmlns:epp", hint), "")
        .is(UNAPPROVED, &["RDE_UNAPPROVED_EXTENSION"]);
}

#[test]
fn an_unusable_profile_stops_the_run() {
    let desk = Desk::new();
    desk.check_xml(XML, "--schemas absent").refuses("absent");
    desk.check_xml(XML, "--schemas keys").refuses("no schema");
    for (text, words) in [
        ("<schema".to_owned(), "note.xsd: not well-formed"),
        ("<html/>".to_owned(), "note.xsd: not an XML Schema"),
        (
            schema(r#"<element name="a" type="x:absent"/>"#),
            "note.xsd: line 3: not a usable schema",
        ),
        (
            format!("\n\n{}", schema(r#"<element name="a" type="x:absent"/>"#)),
            "note.xsd: line 5",
        ),
    ] {
        desk.write("xsd/note.xsd", text);
        desk.check_xml(XML, "--schemas xsd").refuses(words);
    }
    desk.write("xsd/note.xsd", schema(SIZE));
    desk.write("xsd/twin.xsd", schema(SIZE));
    desk.check_xml(XML, "--schemas xsd")
        .refuses("twin.xsd: defines urn:example:note");
}
