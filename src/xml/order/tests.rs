//! Each fault in the order of children is named by its cause, whatever the content model.

use crate::xml::{DEPOSIT_SCHEMAS, EPP_SCHEMAS, Schema, faults};

const DEPOSIT: &str = include_str!("../../../testdata/example.xml");
const MANIFEST: &str = include_str!("../../../testdata/csv/example_2026-01-04_full_S1_R0.xml");

const RESPONSE: &str = r#"<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><response>
  <result code="1000"><msg>Done</msg></result>
  <resData><infData xmlns="urn:ietf:params:xml:ns:contact-1.0">
    <id>con-1</id><roid>C1-EXAMPLE</roid><status s="ok"/>
    <postalInfo type="int"><name>Desk</name><addr><city>Lund</city><cc>SE</cc></addr></postalInfo>
    <voice>+46.1</voice><email>desk@example.net</email><clID>reg-1</clID><crID>reg-1</crID>
    <crDate>2020-01-01T00:00:00Z</crDate><authInfo><pw>secret</pw></authInfo>
  </infData></resData>
  <extension><infData xmlns="urn:ietf:params:xml:ns:secDNS-1.1">
    <dsData><keyTag>1</keyTag><alg>13</alg><digestType>2</digestType><digest>00</digest></dsData>
  </infData></extension>
  <trID><svTRID>abc</svTRID></trID>
</response></epp>"#;

const MODELS: &str = r###"<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:test"
    targetNamespace="urn:test" elementFormDefault="qualified">
  <element name="row" type="t:row"/>
  <complexType name="row"><sequence>
    <element name="a"/><element name="b" minOccurs="0"/><element name="c" maxOccurs="2"/>
    <element name="d" minOccurs="0"/><element name="e"/>
  </sequence></complexType>
  <complexType name="longer"><complexContent><extension base="t:row"><sequence>
    <element name="f" minOccurs="0"/><element name="g"/><element name="h"/>
  </sequence></extension></complexContent></complexType>
  <element name="fork"><complexType><sequence>
    <choice><element name="a"/><element name="b"/></choice><element name="c" minOccurs="0"/>
  </sequence></complexType></element>
  <element name="pairs"><complexType><sequence minOccurs="2" maxOccurs="unbounded">
    <element name="a"/><element name="b"/>
  </sequence></complexType></element>
  <element name="bag"><complexType><all>
    <element name="a"/><element name="b" minOccurs="0"/><element name="c"/>
  </all></complexType></element>
  <element name="head" abstract="true"/>
  <element name="member" substitutionGroup="t:head"/>
  <element name="group"><complexType><sequence>
    <element ref="t:head"/><element name="a"/>
  </sequence></complexType></element>
  <element name="open"><complexType><sequence>
    <element name="a"/><any namespace="##other"/>
  </sequence></complexType></element>
  <element name="root"><complexType><sequence><element name="list"><complexType><sequence>
    <any/>
  </sequence></complexType></element></sequence></complexType></element>
</schema>"###;

fn messages(xml: &str, schema: &Schema) -> Vec<String> {
    let faults = faults(xml.as_bytes(), schema);
    faults.into_iter().map(|fault| fault.message).collect()
}

/// Removes each element in turn, and gives the names of those that the schemas require.
fn required(xml: &str, schema: &Schema) -> Vec<String> {
    assert_eq!(messages(xml, schema), [""; 0]);
    let document = roxmltree::Document::parse(xml).unwrap();
    let elements = document.root_element().descendants().skip(1);
    let mut required = Vec::new();
    for element in elements.filter(roxmltree::Node::is_element) {
        let mut without = xml.to_owned();
        without.replace_range(element.range(), "");
        let name = element.tag_name().name();
        match &messages(&without, schema)[..] {
            [] => {}
            [message] => {
                let (subject, _) = message.split_once(" is missing ").expect(message);
                let is_named = subject.contains(&format!("<{name}>"));
                assert!(
                    is_named || subject.starts_with("an element"),
                    "{name}: {message}"
                );
                required.extend(is_named.then(|| name.to_owned()));
            }
            several => panic!("{name}: {several:?}"),
        }
    }
    required
}

#[test]
fn whichever_element_is_removed_is_the_one_called_missing() {
    let deposits = Schema::load(DEPOSIT_SCHEMAS, None).unwrap();
    let epp = Schema::load(EPP_SCHEMAS, None).unwrap();
    for (xml, schema, names) in [
        (
            DEPOSIT,
            &deposits,
            "watermark tld roid status clID hostObj digest email nameState",
        ),
        (MANIFEST, &deposits, "rdeMenu fields files file"),
        (
            RESPONSE,
            &epp,
            "result msg id status postalInfo city email pw dsData alg svTRID",
        ),
    ] {
        let required = required(xml, schema);
        for name in names.split(' ') {
            assert!(required.iter().any(|found| found == name), "{name}");
        }
    }
}

#[test]
fn every_kind_of_content_model_gives_the_cause() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("test.xsd"), MODELS).unwrap();
    let schema = Schema::load(EPP_SCHEMAS, Some(folder.path())).unwrap();
    let longer = "row xsi:type='longer'";
    for (start, children, expected) in [
        ("row", "a e", "<c> is missing before <e>"),
        ("row", "d e", "<a> and <c> are missing before <d>"),
        ("row", "a c", "<e> is missing in <row>"),
        ("row", "", "<a>, <c> and <e> are missing in <row>"),
        (
            "row",
            "a e c",
            "<c> is out of order: it must come before <e>",
        ),
        (
            "row",
            "a c b e",
            "<b> is out of order: it must come before <c>",
        ),
        (
            "row",
            "a c c c e",
            "<c> is repeated more often than <row> allows",
        ),
        (
            "row",
            "a c d a e",
            "<a> is repeated more often than <row> allows",
        ),
        ("row", "a z c e", "<z> is not allowed in <row>"),
        (longer, "a c e h", "<g> is missing before <h>"),
        ("fork", "c", "either <a> or <b> is missing before <c>"),
        ("fork", "a b", "<b> cannot follow <a> in <fork>"),
        ("pairs", "a b", "<a> and <b> are missing in <pairs>"),
        ("pairs", "a b a a b", "<b> is missing before <a>"),
        ("bag", "c b", "<a> is missing in <bag>"),
        (
            "bag",
            "c a c",
            "<c> is repeated more often than <bag> allows",
        ),
        ("group", "a", "<member> is missing before <a>"),
        ("open", "a", "an element is missing in <open>"),
    ] {
        let name = start.split(' ').next().unwrap();
        let inside: String = children
            .split_whitespace()
            .map(|child| format!("<{child}/>"))
            .collect();
        let xml = format!(
            "<root xmlns='urn:test' xmlns:xsi='{}'><list><{start}>{inside}</{name}></list></root>",
            crate::xml::XSI
        );
        assert_eq!(messages(&xml, &schema), [expected], "{start}: {children}");
    }
}

#[test]
fn later_faults_show_inside_a_wildcard_too() {
    let xml = RESPONSE
        .replace(r#"<status s="ok"/>"#, "")
        .replace("<cc>SE</cc>", "");
    assert_eq!(
        messages(&xml, &Schema::load(EPP_SCHEMAS, None).unwrap()),
        [
            "<status> is missing before <postalInfo>",
            "<cc> is missing in <addr>"
        ]
    );
}
