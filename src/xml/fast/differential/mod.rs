//! The fast path against libxml2, on seeded mutations of a deposit and on seeded schemas.

mod cuts;
mod mutation;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use self::mutation::{VALUES, mutation};
use super::comparison::same_both_ways;
use crate::support::limits::Limits;
use crate::xml::bundled::Bundled;
use crate::xml::{DEPOSIT_SCHEMAS, Schema, XSI};

const DEPOSIT: &str = include_str!("../../../../testdata/example.xml");

fn config(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    Config {
        cases,
        rng_seed: RngSeed::Fixed(8909),
        failure_persistence: None,
        ..Config::default()
    }
}

/// The deposit with a prefix, where it has a default namespace for its domains.
fn prefixed() -> String {
    let start = DEPOSIT.find("<domain ").unwrap();
    let end = DEPOSIT.find("<host ").unwrap();
    let domains = regex::Regex::new("<(/?)([a-zA-Z]+[ />])")
        .unwrap()
        .replace_all(&DEPOSIT[start..end], "<${1}rdeDomain:$2");
    [
        &DEPOSIT[..start],
        &domains.replace("xmlns=", "xmlns:rdeDomain="),
        &DEPOSIT[end..],
    ]
    .concat()
}

/// The schemas with the fast path and without it, if they compile.
fn both(schemas: &[Bundled]) -> Option<[Schema; 2]> {
    Some([
        Schema::load(schemas, None).ok()?.with_fast_path(true),
        Schema::load(schemas, None).ok()?,
    ])
}

#[test]
fn every_object_after_the_first_takes_the_fast_path_in_any_layout() {
    let schemas = both(DEPOSIT_SCHEMAS).unwrap();
    let document = roxmltree::Document::parse(DEPOSIT).unwrap();
    let objects = document
        .root_element()
        .last_element_child()
        .unwrap()
        .children()
        .filter(|node| node.is_element())
        .count() as u64;
    for layout in [
        DEPOSIT.to_owned(),
        DEPOSIT.replace('\n', " "),
        DEPOSIT.replace('\n', "\r\n"),
        DEPOSIT.replace(">\n", "><!-- -->"),
        prefixed(),
    ] {
        assert_eq!(
            same_both_ways(layout.as_bytes(), &schemas, &Limits::default()),
            objects - 1
        );
    }
}

#[test]
fn a_mutated_deposit_reads_the_same_both_ways() {
    let schemas = both(DEPOSIT_SCHEMAS).unwrap();
    let limits = select(vec![
        Limits::default(),
        Limits::default(),
        Limits::default(),
        Limits {
            xml_depth: 4,
            ..Limits::default()
        },
        Limits {
            value_size: 1000,
            object_size: 1200,
            ..Limits::default()
        },
    ]);
    let layouts = [DEPOSIT.to_owned(), prefixed()];
    let mutations = prop::collection::vec(mutation(), 1..5);
    proptest!(config(1500), |(mutations in mutations, limits in limits, layout in 0..2usize)| {
        let mut bytes = layouts[layout].as_bytes().to_vec();
        for mutation in &mutations {
            mutation.apply(&mut bytes);
        }
        same_both_ways(&bytes, &schemas, &limits);
    });
}

/// Reads each record both ways, by a schema in which it has the type `t` of `declarations`. Gives
/// how many records took the fast path, or `None` if the schema does not compile.
fn check(declarations: &str, records: &[String]) -> Option<u64> {
    let schema = format!(
        "<schema xmlns='http://www.w3.org/2001/XMLSchema' xmlns:u='urn:u' \
         targetNamespace='urn:u' elementFormDefault='qualified'>{declarations}\
         <element name='root'><complexType><sequence><element name='all'><complexType>\
         <choice maxOccurs='unbounded'>\
         <element name='first'/><element name='r' type='u:t'/></choice></complexType>\
         </element></sequence></complexType></element></schema>"
    );
    let schemas = both(&[("u.xsd", schema.leak())])?;
    let fast_records = |record: &String| {
        same_both_ways(
            format!("<root xmlns='urn:u'><all><first/>{record}</all></root>").as_bytes(),
            &schemas,
            &Limits::default(),
        )
    };
    Some(records.iter().map(fast_records).sum())
}

#[test]
fn values_of_a_users_types_read_the_same_both_ways() {
    let bases = "string normalizedString token language anyURI boolean date dateTime \
                 hexBinary base64Binary integer long int short unsignedByte unsignedShort \
                 unsignedInt unsignedLong positiveInteger nonNegativeInteger decimal NCName ID \
                 QName double duration";
    let facets = [
        "",
        "<length value='2'/>",
        "<minLength value='3'/><maxLength value='16'/>",
        "<minExclusive value='0'/><maxExclusive value='256'/>",
        "<maxInclusive value='1'/>",
        "<enumeration value='ok'/><enumeration value='a  b'/>",
        "<enumeration value='1'/>",
        "<pattern value='\\w+'/><pattern value='a\\sb'/>",
        "<pattern value='[^a-c]*.'/>",
        "<whiteSpace value='collapse'/><maxLength value='3'/>",
        "<totalDigits value='1'/>",
        "<minInclusive value='0'/><fractionDigits value='1'/>",
    ];
    let records: Vec<String> = VALUES
        .iter()
        .flat_map(|value| [format!("<r>{value}</r>"), format!("<r a='{value}'>1</r>")])
        .collect();
    let mut fast_records = 0;
    for base in bases.split(' ') {
        for facets in facets {
            let declarations = format!(
                "<simpleType name='s'><restriction base='{base}'>{facets}</restriction>\
                 </simpleType>\
                 <complexType name='t'><simpleContent><extension base='u:s'>\
                 <attribute name='a' type='u:s'/></extension></simpleContent></complexType>"
            );
            fast_records += check(&declarations, &records).unwrap_or(0);
        }
    }
    assert!(fast_records > 2000);
}

#[test]
fn a_stated_type_takes_the_fast_path_if_it_may_stand_there() {
    let declarations = "<complexType name='t'><sequence><element name='a' type='int'/></sequence>\
        </complexType><complexType name='other'/>\
        <complexType name='more'><complexContent><extension base='u:t'>\
        <sequence><element name='b' type='date'/></sequence><attribute name='c' type='int'/>\
        </extension></complexContent></complexType>";
    for (attributes, children, fast_records) in [
        ("i:type='more'", "<a>1</a><b>2026-01-04</b>", 1),
        (
            "c='x' i:type='v:more' xmlns:v='urn:u'",
            "<a>x</a><b>y</b>",
            1,
        ),
        ("i:type='t'", "<a>1</a>", 1),
        ("i:type='more'", "<a>1</a>", 0),
        ("i:type='other'", "", 0),
        ("i:type='v:more'", "<a>1</a><b>2026-01-04</b>", 0),
        ("v:type='t' xmlns:v='urn:u'", "<a>1</a>", 0),
        ("i:type='t' i:nil='true'", "<a>1</a>", 0),
    ] {
        let record = format!("<r xmlns:i='{XSI}' {attributes}>{children}</r>");
        assert_eq!(
            check(declarations, &[record]),
            Some(fast_records),
            "{attributes}"
        );
    }
}

#[test]
fn a_tag_is_read_anew_where_its_prefix_means_another_namespace() {
    let declarations = "<complexType name='t'><sequence><element name='a' type='int'/></sequence>\
        </complexType>";
    let record = |uri: &str| format!("<r xmlns:p='{uri}'><p:a>1</p:a></r>");
    let records = [record("urn:u"), record("urn:x"), record("urn:u")].concat();
    assert_eq!(check(declarations, &[records]), Some(2));
}

#[test]
fn what_the_checker_does_not_support_is_still_a_fault() {
    let holding =
        |inner: &str| format!("<complexType name='t'><sequence>{inner}</sequence></complexType>");
    let base = "<complexType name='b'><attribute name='a'/></complexType>";
    for (declarations, record) in [
        (
            holding("<element name='a' type='token' fixed='x'/>"),
            "<r><a>y</a></r>",
        ),
        (
            holding("<element ref='u:a'/>")
                + "<element name='a' type='token' block='substitution'/>\
                   <element name='b' substitutionGroup='u:a'/>",
            "<r><b>x</b></r>",
        ),
        (
            holding("<element name='a' type='u:b'/>") + "<complexType name='b' abstract='true'/>",
            "<r><a/></r>",
        ),
        (
            holding(
                "<element name='a'><simpleType><list itemType='int'/></simpleType>\
                 </element>",
            ),
            "<r><a>x</a></r>",
        ),
        (holding("<any namespace='urn:x'/>"), "<r/>"),
        (
            holding("<element name='a' minOccurs='25' maxOccurs='30'/>"),
            &format!("<r>{}</r>", "<a/>".repeat(20)),
        ),
        (
            holding(
                "<element name='a'><complexType><sequence>\
                 <element name='b' type='token' maxOccurs='2'/></sequence>\
                 </complexType><unique name='k'><selector xpath='u:b'/>\
                 <field xpath='.'/></unique></element>",
            ),
            "<r><a><b>x</b><b>x</b></a></r>",
        ),
        (
            "<complexType name='t'><attribute name='a' fixed='x'/></complexType>".to_owned(),
            "<r a='y'/>",
        ),
        (
            "<complexType name='t'>\
             <attribute name='a' use='required' form='qualified'/></complexType>"
                .to_owned(),
            "<r a='y'/>",
        ),
        ("<complexType name='t'/>".to_owned(), "<r> </r>"),
        (
            format!(
                "{base}<complexType name='t'><complexContent><restriction base='u:b'>\
                 <attribute name='a' use='prohibited'/></restriction></complexContent>\
                 </complexType>"
            ),
            "<r a='y'/>",
        ),
    ] {
        assert_eq!(
            check(&declarations, &[record.to_owned()]),
            Some(0),
            "{declarations}"
        );
    }
}

#[test]
fn a_users_content_models_read_the_same_both_ways() {
    let occurs = || {
        select(
            &[
                "",
                "",
                "minOccurs='0'",
                "maxOccurs='unbounded'",
                "minOccurs='0' maxOccurs='unbounded'",
                "minOccurs='2' maxOccurs='3'",
                "minOccurs='0' maxOccurs='2'",
            ][..],
        )
    };
    let element = (select(&["a", "b", "c"][..]), occurs())
        .prop_map(|(name, occurs)| format!("<element name='{name}' type='token' {occurs}/>"));
    let group = move |inner: BoxedStrategy<String>| {
        let parts = (
            select(&["sequence", "choice"][..]),
            occurs(),
            prop::collection::vec(inner, 0..4),
        );
        parts
            .prop_map(|(kind, occurs, inner)| {
                format!("<{kind} {occurs}>{}</{kind}>", inner.concat())
            })
            .boxed()
    };
    let model = group(prop_oneof![2 => element.clone(), 1 => group(element.boxed())].boxed());
    let children = |length: u32, number: usize| {
        (0..length)
            .map(|place| ["<a/>", "<b/>", "<c/>"][number / 3usize.pow(place) % 3])
            .collect::<String>()
    };
    let records: Vec<String> = (0..5)
        .flat_map(|length| {
            (0..3usize.pow(length))
                .map(move |number| format!("<r>{}</r>", children(length, number)))
        })
        .collect();
    let fast_records = std::cell::Cell::new(0);
    proptest!(config(150), |(model in model)| {
        let declarations = format!("<complexType name='t'>{model}</complexType>");
        fast_records.set(fast_records.get() + check(&declarations, &records).unwrap_or(0));
    });
    assert!(fast_records.get() > 300, "{fast_records:?}");
}
