//! The fast path against libxml2, on seeded mutations of a deposit and on seeded schemas.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use super::comparison::same_both_ways;
use crate::support::limits::Limits;
use crate::xml::reader::WINDOW;
use crate::xml::{DEPOSIT_SCHEMAS, Schema};

const DEPOSIT: &str = include_str!("../../../testdata/example.xml");

#[rustfmt::skip]
const VALUES: &[&str] = &[
    "", " ", "a", "ab", "abc", " abc ", "a  b", "a\tb", "a\r\nb", "a\rb", "abcdefghijklmnop", "abcdefghijklmnopq", "üüü", "üü", "日本語日本語日本語日本語日本語日本語",
    "😀😀", "0", "1", "01", "+1", "-1", "-0", "1.0", "255", "256", "65535", "65536", "2147483648", "99999999999999999999", " 7 ", "true", "True", "ok", " ok", "OK",
    "int", "v6", "admin", "A_1-B", "A-B_", "A.1-B", "$-$", "é-é", "A-123456789", "+1.5", "+1234.5", "+1.", "en", "en-", "en-US", "1a", "abcdefghi", "AB", "ABC", "aG", "AQ==",
    "AR==", "AQ", "A Q = =", "AQ==AQ==", "A*Q==", "2026-01-04", "2026-01-04Z", "2026-02-29", "2024-02-29T00:00:00Z", "1900-02-29T00:00:00Z", "0000-01-01T00:00:00Z",
    "2026-01-04T24:00:00Z", "2026-01-04T24:00:01Z", "2026-01-04T23:59:60Z", "2026-01-04T00:00:00.Z", "2026-01-04T00:00:00.123+13:59", "2026-01-04T00:00:00+14:01",
    "2026-01-04T00:00:00", "2026-13-04T00:00:00Z", "2026-01-04t00:00:00z", "\n2026-01-04T00:00:00Z\n", "http://a.example/b", "http://a:b/", "http://", "urn:a:b", "a:%", ":a",
    "a&amp;b", "&lt;&gt;&quot;", "&#65;&#x42;C", "&#X41;", "&#x+41;", "&#0;", "&#xFFFE;", "&#xD800;", "&#32;abc&#10;", "&#13;", "&nbsp;", "a&b", "&;", "a]b]]c", "a]]>b", "a>b",
    "<![CDATA[abc]]>", "a<![CDATA[<&\n]]]>c", "<![CDATA[]]>", "a<!-- c -->bc", "a<?p?>bc", "a\u{1}bc", "a\u{7f}\u{85}c", "a\u{ffff}c", "<x/>",
];

#[rustfmt::skip]
const SNIPPETS: &[&str] = &[
    " ", "\n", "\r\n", "\r", "\t", "x", "<", ">", "/", "&", "\"", "'", "=", ":", "\0", "é", "]]>", "&#32;", "<!-- a\n -->", "<!---->", "<!-- - -->", "<!-- -- -->", "<!--->-->",
    "<!-- a --->", "<!-- \u{1} -->", "<!--\r-->", "<?pi a\n?>", "<?xml a?>", "<![CDATA[ ]]>", "<![CDATA[", "<x/>", "<rde:content/>", "</x>", "<!DOCTYPE x>", " a='1'", " s='ok'", " lang='en'",
    "\n lang=\"e n\"", " xml:lang='en'", " xmlns='urn:x'", " xmlns=''", " xmlns:p=''", " xmlns:p='urn:x'", " xmlns:p='a b'", " xmlns:p='a' xmlns:p='a'", " xmlns:1='urn:x'", " xmlnsp='a'",
    " xmlns:xml='urn:x'", " xmlns:p='http://www.w3.org/XML/1998/namespace'", " xmlns:p='http://www.w3.org/2000/xmlns/'", " xmlns:rdeDomain='urn:x'", " xmlns:domain='urn:x'",
    " xmlns:rdeDomain='urn:ietf:params:xml:ns:rdeDomain-1.0'", " xmlns:rdeHost='urn:ietf:params:xml:ns:rdeContact-1.0'",
    " xmlns:i='http://www.w3.org/2001/XMLSchema-instance' i:nil='true'", " xmlns:i='http://www.w3.org/2001/XMLSchema-instance' i:type='rde:deletesType'",
];

#[derive(Debug, Clone)]
enum Mutation {
    Value(Index, &'static str),
    Attribute(Index, &'static str),
    /// After the one, or before the other, of two bytes.
    Insert(Index, [u8; 2], &'static str),
    Anywhere(Index, &'static str),
    Byte(Index, u8),
    RemoveLine(Index),
    CopyLine(Index, Index),
    Everywhere(&'static str, &'static str),
    /// Moves this place to the end of the reader's window, or near it.
    Boundary(Index),
}

fn config(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    Config {
        cases,
        rng_seed: RngSeed::Fixed(8909),
        failure_persistence: None,
        ..Config::default()
    }
}

fn mutation() -> impl Strategy<Value = Mutation> {
    let layouts = [
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("\n", " "),
        ("\"", "'"),
        ("UTF-8", "ISO-8859-1"),
        (">\n", "\n>"),
        ("<?xml", "\u{feff}<?xml"),
    ];
    let (place, value, snippet) = (any::<Index>, || select(VALUES), || select(SNIPPETS));
    prop_oneof![
        8 => (place(), value()).prop_map(|(at, value)| Mutation::Value(at, value)),
        2 => (place(), value()).prop_map(|(at, value)| Mutation::Attribute(at, value)),
        6 => (place(), select(vec![*b">\0", *b"\0>", *b"\0<"]), snippet()).prop_map(|(at, bytes, snippet)| Mutation::Insert(at, bytes, snippet)),
        1 => (place(), snippet()).prop_map(|(at, snippet)| Mutation::Anywhere(at, snippet)),
        1 => (place(), any::<u8>()).prop_map(|(at, byte)| Mutation::Byte(at, byte)),
        2 => place().prop_map(Mutation::RemoveLine),
        2 => (place(), place()).prop_map(|(from, to)| Mutation::CopyLine(from, to)),
        2 => select(layouts.to_vec()).prop_map(|(old, new)| Mutation::Everywhere(old, new)),
        1 => place().prop_map(Mutation::Boundary),
    ]
}

fn mutate(bytes: &mut Vec<u8>, mutation: &Mutation) -> Option<()> {
    let pick = |index: &Index, test: &dyn Fn(&[u8]) -> bool| {
        let places: Vec<usize> = (0..bytes.len()).filter(|at| test(&bytes[*at..])).collect();
        (!places.is_empty()).then(|| *index.get(&places))
    };
    let until = |start: usize, end: u8| {
        Some(start..start + bytes[start..].iter().position(|byte| *byte == end)?)
    };
    let line = |index: &Index| until(pick(index, &|rest| rest[0] == b'\n')? + 1, b'\n');
    let (range, new): (_, Vec<u8>) = match mutation {
        Mutation::Value(at, value) => (
            until(
                pick(
                    at,
                    &|rest| matches!(rest, [b'>', next, ..] if next.is_ascii_alphanumeric()),
                )? + 1,
                b'<',
            )?,
            (*value).into(),
        ),
        Mutation::Attribute(at, value) => (
            until(
                pick(at, &|rest| {
                    rest.starts_with(b"=\"") && !rest.starts_with(b"=\"urn")
                })? + 2,
                b'"',
            )?,
            (*value).into(),
        ),
        Mutation::Insert(at, [after, before], snippet) => {
            let at = pick(
                at,
                &|rest| matches!(rest, [one, other, ..] if one == after || other == before),
            )? + 1;
            (at..at, (*snippet).into())
        }
        Mutation::Anywhere(at, snippet) => (
            at.index(bytes.len())..at.index(bytes.len()),
            (*snippet).into(),
        ),
        Mutation::Byte(at, byte) => (
            at.index(bytes.len())..at.index(bytes.len()) + 1,
            vec![*byte],
        ),
        Mutation::RemoveLine(at) => (line(at)?, Vec::new()),
        Mutation::CopyLine(from, to) => (
            line(to).map(|to| to.start..to.start)?,
            bytes[line(from)?].to_vec(),
        ),
        Mutation::Everywhere(old, new) => (
            0..bytes.len(),
            std::str::from_utf8(bytes).ok()?.replace(old, new).into(),
        ),
        Mutation::Boundary(at) => {
            let start = memchr::memmem::find(bytes, b"<rde:watermark")?;
            (
                start..start,
                vec![b'\n'; WINDOW.checked_sub(at.index(bytes.len()))?],
            )
        }
    };
    bytes.splice(range, new);
    Some(())
}

/// The deposit with a prefix, where it has a default namespace for its domains.
fn prefixed() -> String {
    let (start, end) = (
        DEPOSIT.find("<domain ").unwrap(),
        DEPOSIT.find("<host ").unwrap(),
    );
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

fn both(schemas: &[crate::xml::bundled::Bundled]) -> Option<[Schema; 2]> {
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
    proptest!(config(1500), |(mutations in prop::collection::vec(mutation(), 1..5), limits in limits, layout in 0..2usize)| {
        let mut bytes = layouts[layout].as_bytes().to_vec();
        mutations.iter().for_each(|mutation| mutate(&mut bytes, mutation).unwrap_or_default());
        same_both_ways(&bytes, &schemas, &limits);
    });
}

/// A schema whose records have the type `t`, and a document with these records.
fn check(declarations: &str, records: &[String]) -> Option<u64> {
    let schema = format!(
        "<schema xmlns='http://www.w3.org/2001/XMLSchema' xmlns:u='urn:u' targetNamespace='urn:u' elementFormDefault='qualified'>{declarations}\
         <element name='root'><complexType><sequence><element name='all'><complexType><choice maxOccurs='unbounded'>\
         <element name='first'/><element name='r' type='u:t'/></choice></complexType></element></sequence></complexType></element></schema>"
    );
    let schemas = both(&[("u.xsd", schema.leak())])?;
    let skimmed = |record: &String| {
        same_both_ways(
            format!("<root xmlns='urn:u'><all><first/>{record}</all></root>").as_bytes(),
            &schemas,
            &Limits::default(),
        )
    };
    Some(records.iter().map(skimmed).sum())
}

#[test]
fn values_of_a_users_types_read_the_same_both_ways() {
    let bases = "string normalizedString token language anyURI boolean date dateTime hexBinary base64Binary integer long int short unsignedByte \
                 unsignedShort unsignedInt unsignedLong positiveInteger nonNegativeInteger decimal NCName ID";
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
    ];
    let records: Vec<String> = VALUES
        .iter()
        .flat_map(|value| [format!("<r>{value}</r>"), format!("<r a='{value}'>1</r>")])
        .collect();
    let declarations = bases.split(' ').flat_map(|base| facets.map(|facets| (base, facets))).map(|(base, facets)| {
        format!(
            "<simpleType name='s'><restriction base='{base}'>{facets}</restriction></simpleType>\
             <complexType name='t'><simpleContent><extension base='u:s'><attribute name='a' type='u:s'/></extension></simpleContent></complexType>"
        )
    });
    assert!(
        declarations
            .filter_map(|declarations| check(&declarations, &records))
            .sum::<u64>()
            > 2000
    );
}

#[test]
fn what_the_checker_does_not_support_is_still_a_fault() {
    let holding =
        |inner: &str| format!("<complexType name='t'><sequence>{inner}</sequence></complexType>");
    let base = "<complexType name='b'><attribute name='a'/></complexType>";
    for (declarations, record) in [
        (holding("<element name='a' type='token' fixed='x'/>"), "<r><a>y</a></r>"),
        (
            holding("<element ref='u:a'/>")
                + "<element name='a' type='token' block='substitution'/><element name='b' substitutionGroup='u:a'/>",
            "<r><b>x</b></r>",
        ),
        (
            holding("<element name='a' type='u:b'/>") + "<complexType name='b' abstract='true'/>",
            "<r><a/></r>",
        ),
        (
            holding("<element name='a'><simpleType><list itemType='int'/></simpleType></element>"),
            "<r><a>x</a></r>",
        ),
        (holding("<any namespace='urn:x'/>"), "<r/>"),
        (
            holding("<element name='a' minOccurs='25' maxOccurs='30'/>"),
            &format!("<r>{}</r>", "<a/>".repeat(20)),
        ),
        (
            holding(
                "<element name='a'><complexType><sequence><element name='b' type='token' maxOccurs='2'/></sequence></complexType><unique name='k'><selector xpath='u:b'/><field xpath='.'/></unique></element>",
            ),
            "<r><a><b>x</b><b>x</b></a></r>",
        ),
        ("<complexType name='t'><attribute name='a' fixed='x'/></complexType>".to_owned(), "<r a='y'/>"),
        (
            "<complexType name='t'><attribute name='a' use='required' form='qualified'/></complexType>"
                .to_owned(),
            "<r a='y'/>",
        ),
        ("<complexType name='t'/>".to_owned(), "<r> </r>"),
        (
            format!(
                "{base}<complexType name='t'><complexContent><restriction base='u:b'><attribute name='a' use='prohibited'/></restriction></complexContent></complexType>"
            ),
            "<r a='y'/>",
        ),
    ] {
        assert_eq!(check(&declarations, &[record.to_owned()]), Some(0), "{declarations}");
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
    let skimmed = std::cell::Cell::new(0);
    proptest!(config(150), |(model in model)| {
        skimmed.set(skimmed.get() + check(&format!("<complexType name='t'>{model}</complexType>"), &records).unwrap_or(0));
    });
    assert!(skimmed.get() > 300, "{skimmed:?}");
}
