//! Input beyond the default limits, and input that points elsewhere, under a cap on memory and time.

use std::net::TcpListener;

use crate::capped::capped;
use crate::kit::*;
use crate::pack::listing;
use crate::sealing::*;

const MEMBER: &str = "example_2026-01-04_full_S1_R0.xml";
const MIB: usize = 1 << 20;

fn validate(desk: &Desk, arguments: &str) -> Outcome {
    let always = format!("validate --format json --as-of 2026-01-04 --jobs 2 {PUBLIC} {SECRET}");
    Outcome::of(&mut capped(desk, &format!("{always} {arguments}")))
}

fn validate_xml(desk: &Desk, xml: &str, more: &str) -> Outcome {
    desk.write("deposit.xml", xml);
    validate(desk, &format!("deposit.xml {more}"))
}

fn deliver(desk: &Desk, packets: &[u8]) {
    desk.write(RYDE, encrypted(packets));
    desk.write(SIG, signature(&desk.read(RYDE)));
}

fn with_contents(more: &str) -> String {
    edit(XML, "</rde:contents>", &format!("{more}</rde:contents>"))
}

#[track_caller]
fn exceeds(outcome: &Outcome, limit: &str) {
    let named = outcome.faults().iter().any(|fault| {
        fault["message"]
            .to_string()
            .contains(&format!("limit {limit}"))
    });
    assert!(
        outcome.exit == 1 && named,
        "{limit}: {:.2000}{}",
        outcome.stdout,
        outcome.stderr
    );
}

/// Asserts that `limit` refuses the input until it is raised, and that the exit code is `exit` then.
#[track_caller]
fn is_lifted(desk: &Desk, input: &str, limit: &str, raised: &str, exit: i32) {
    exceeds(&validate(desk, input), limit);
    let outcome = validate(desk, &format!("{input} --limit {limit}={raised}"));
    let is_within = outcome.exit == exit && !outcome.stdout.contains("RDE_LIMIT_EXCEEDED");
    assert!(
        is_within,
        "{limit}: {:.2000}{}",
        outcome.stdout, outcome.stderr
    );
}

#[test]
fn depth_is_limited() {
    let desk = Desk::new();
    let nested = |depth: usize| edit(XML, "Oslo", &("<a>".repeat(depth) + &"</a>".repeat(depth)));
    exceeds(&validate_xml(&desk, &nested(1_000_000), ""), "xml-depth");
    desk.write("deposit.xml", nested(100));
    is_lifted(&desk, "deposit.xml", "xml-depth", "200", 1);
}

#[test]
fn attributes_are_limited() {
    let (desk, many) = (
        Desk::new(),
        (0..1001)
            .map(|number| format!(" xmlns:p{number}='urn:p'"))
            .collect::<String>(),
    );
    desk.write(
        "deposit.xml",
        edit(XML, "<gurid>", &format!("<gurid{many}>")),
    );
    is_lifted(&desk, "deposit.xml", "xml-attributes", "1001", 0);
}

#[test]
fn many_counts_and_many_sponsors_give_a_short_report() {
    let (desk, uri) = (Desk::new(), "urn:ietf:params:xml:ns:rdeDomain-1.0");
    let domain = |n| {
        format!(
            "<domain xmlns='{uri}'><name>d{n}.example</name><roid>N{n}-EXAMPLE</roid><status s='ok'/><clID>reg{n}</clID></domain>"
        )
    };
    let counts: String = (0..12_000)
        .map(|n| {
            format!(
                "<header:count uri='{uri}' registrarId='{}'>0</header:count>",
                n + 1
            )
        })
        .collect();
    let xml = edit(
        &with_contents(&(0..12_000).map(domain).collect::<String>()),
        "<header:count",
        &(counts + "<header:count"),
    );
    let outcome = validate_xml(&desk, &xml, "");
    let sponsors = outcome.json["runs"][0]["facts"]["domains_per_registrar"]
        .as_object()
        .unwrap();
    assert_eq!((outcome.exit, sponsors.len()), (1, 10_001));
    assert_eq!(
        sponsors
            .values()
            .map(|domains| domains.as_u64().unwrap())
            .sum::<u64>(),
        12_003
    );
}

#[test]
fn a_value_a_tag_and_a_comment_are_limited() {
    let (desk, long) = (Desk::new(), " ".repeat(3 * MIB / 2));
    for (old, new) in [
        ("9995", format!("9995{long}")),
        ("9995", format!("<![CDATA[9995{long}]]>")),
        ("<gurid>", format!("<gurid{long}>")),
        ("<gurid>", format!("<!--{long}--><gurid>")),
        ("<gurid>", format!("<?note x{long}?><gurid>")),
    ] {
        desk.write("deposit.xml", edit(XML, old, &new));
        is_lifted(&desk, "deposit.xml", "value-size", "2M", 0);
    }
}

#[test]
fn a_csv_record_is_limited() {
    let desk = Desk::new();
    write_csv_deposit(&desk, "csv");
    let rows = text(&desk.read("csv/hostStatuses.csv"));
    desk.write(
        "csv/hostStatuses.csv",
        edit(&rows, ",", &format!("{},", " ".repeat(3 * MIB / 2))),
    );
    is_lifted(&desk, &format!("csv/{MEMBER}"), "value-size", "2M", 0);
}

#[test]
fn an_object_is_limited() {
    let desk = Desk::new();
    let xml = edit(
        XML,
        "<ns>",
        &format!(
            "{}<ns>",
            "<contact type='tech'>con-2</contact>".repeat(20_000)
        ),
    );
    exceeds(
        &validate_xml(&desk, &xml, "--suite pdt --limit object-size=100K"),
        "object-size",
    );
    validate_xml(&desk, &xml, "--suite pdt").is(PLAIN_PASSES, &[]);
}

#[test]
fn what_is_kept_of_the_manifest_is_limited() {
    let desk = Desk::new();
    let element =
        |start: &str, end: &str| &XML[XML.find(start).unwrap()..XML.find(end).unwrap() + end.len()];
    let table = "<c:contents xmlns:c='urn:ietf:params:xml:ns:csvNNDN-1.0'><csv name='NNDN' \
        xmlns='urn:ietf:params:xml:ns:rdeCsv-1.0'><fields><c:fAName/><c:fNameState/></fields>\
        <files><file>a.csv</file></files></csv></c:contents>";
    for xml in [
        with_contents(&element("<header:header>", "</header:header>").repeat(1000)),
        with_contents(&element("<policy", "d:registrant\"/>").repeat(1000)),
        with_contents(&element("<eppParams", "</eppParams>").repeat(1000)),
        with_contents(&table.repeat(1000)),
        with_contents(&"</rde:contents><rde:contents xmlns:a='urn:a'>".repeat(1000)),
        edit(
            XML,
            "</rde:rdeMenu>",
            &(element("<rde:objURI>", "</rde:objURI>").repeat(2000) + "</rde:rdeMenu>"),
        ),
    ] {
        exceeds(
            &validate_xml(&desk, &xml, "--limit manifest-size=100K"),
            "manifest-size",
        );
    }
    let entries = format!(
        "<rde:objURI xmlns:a='urn:{}'>urn:ietf:params:xml:ns:rdeHost-1.0</rde:objURI>",
        "a".repeat(100_000)
    )
    .repeat(170);
    desk.write(
        "deposit.xml",
        edit(XML, "</rde:rdeMenu>", &(entries + "</rde:rdeMenu>")),
    );
    is_lifted(&desk, "deposit.xml", "manifest-size", "32M", 0);
}

#[test]
fn a_manifest_of_very_many_files_is_checked_in_linear_time() {
    let desk = Desk::new();
    write_csv_deposit(&desk, "csv");
    let files: String = (0..50_000)
        .map(|index| format!("<rdeCsv:file>{index}</rdeCsv:file>"))
        .collect();
    let manifest = text(&desk.read(&format!("csv/{MEMBER}")));
    let manifest = edit(&manifest, "</rdeCsv:files>", &(files + "</rdeCsv:files>"));
    desk.write("many.tar", tar(&[(MEMBER, manifest.as_bytes())]));
    let outcome = validate(&desk, "many.tar");
    assert!(
        outcome.exit == 1 && outcome.stdout.contains("which is missing"),
        "{}",
        outcome.stderr
    );
}

#[test]
fn expansion_and_nested_compression_are_limited() {
    let (desk, sound) = (Desk::new(), tar(&[(MEMBER, XML.as_bytes())]));
    deliver(
        &desk,
        &compressed(&zlib(&literal(&[sound.clone(), vec![0; 4 * MIB]].concat()))),
    );
    exceeds(
        &validate(&desk, "out --limit expanded-size=1M"),
        "expanded-size",
    );
    assert_eq!(validate(&desk, "out --limit expanded-size=5M").exit, 0);

    let nested = |depth| (0..depth).fold(literal(&sound), |inner, _| compressed(&zlib(&inner)));
    deliver(&desk, &nested(20));
    exceeds(&validate(&desk, "out"), "compression-depth");
    deliver(&desk, &nested(3));
    is_lifted(&desk, "out", "compression-depth", "3", 0);
}

#[test]
fn the_members_of_a_tar_and_their_headers_are_limited() {
    let desk = Desk::new();
    let names: Vec<String> = (0..10_000).map(|index| index.to_string()).collect();
    let mut members = vec![(MEMBER, XML.as_bytes())];
    members.extend(names.iter().map(|name| (&**name, &[][..])));
    desk.write("many.tar", tar(&members));
    is_lifted(&desk, "many.tar", "tar-members", "10001", 0);
    desk.write(
        "long.tar",
        tar(&[members[0], (&"n".repeat(3 * MIB / 2), b"")]),
    );
    is_lifted(&desk, "long.tar", "value-size", "2M", 1);
}

#[test]
fn parts_are_limited() {
    let desk = Desk::new();
    (1..=10_001).for_each(|part| desk.write(&RYDE.replace("S1", &format!("S{part}")), ""));
    is_lifted(&desk, "out", "parts", "10001", 1);
}

#[test]
fn key_and_signature_files_are_limited() {
    let desk = Desk::new();
    deliver(&desk, &literal(&tar(&[(MEMBER, XML.as_bytes())])));
    validate(&desk, "out --agent-key /dev/zero").refuses("the limit key-size, which is 16 MiB");
    let letter =
        ("x".repeat(MIB) + "\n").repeat(16) + &text(&desk.read("keys/demo-agent.public.asc"));
    desk.write("letter", letter);
    validate(&desk, "out --agent-key letter").refuses("limit key-size");
    assert_eq!(
        validate(&desk, "out --agent-key letter --limit key-size=17M").exit,
        0
    );
    desk.write(SIG, vec![b'x'; 16 * MIB + 1]);
    exceeds(&validate(&desk, "out"), "key-size");
}

#[test]
fn no_entity_or_schema_location_is_followed() {
    let (desk, listener) = (Desk::new(), TcpListener::bind("127.0.0.1:0").unwrap());
    listener.set_nonblocking(true).unwrap();
    desk.write("private", "9995");
    let url = format!("http://{}/", listener.local_addr().unwrap());
    let laughs: String = (1..30)
        .map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10)))
        .collect();
    for doctype in [
        format!("SYSTEM '{url}'"),
        format!("[<!ENTITY % outer SYSTEM '{url}'> %outer;]"),
        "[<!ENTITY e29 SYSTEM 'private'>]".to_owned(),
        format!("[<!ENTITY e0 '9'>{laughs}]"),
    ] {
        let xml = edit(
            XML,
            "<rde:deposit",
            &format!("<!DOCTYPE rde:deposit {doctype}><rde:deposit"),
        );
        validate_xml(&desk, &edit(&xml, "9995", "&e29;"), "--suite pdt").is(
            (1, "skip skip blocked fail"),
            &["RDE_XML_PARSE_ERROR: DOCTYPE"],
        );
    }
    let hints = format!(
        "<gurid xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' xsi:noNamespaceSchemaLocation='{url}' \
         xsi:schemaLocation='urn:ietf:params:xml:ns:rdeRegistrar-1.0 {url} urn:other private'>"
    );
    validate_xml(&desk, &edit(XML, "<gurid>", &hints), "--suite pdt").is(PLAIN_PASSES, &[]);
    let include = "<include xmlns='http://www.w3.org/2001/XInclude' href='private' parse='text'/>";
    assert_eq!(validate_xml(&desk, &edit(XML, "9995", include), "").exit, 1);
    assert!(listener.accept().is_err());
}

#[test]
fn no_member_of_a_tar_is_followed_or_written() {
    let desk = Desk::new();
    desk.write("outside.xml", XML);
    let outside = desk.path("out/written").display().to_string();
    for (kind, name, words) in [
        (tar::EntryType::Symlink, "link.xml", "is a link"),
        (tar::EntryType::Link, "link.xml", "is a link"),
        (tar::EntryType::Char, "device.xml", "is a device"),
        (tar::EntryType::Block, "device.xml", "is a device"),
        (tar::EntryType::Regular, "keys/../out/written", "leads out"),
        (tar::EntryType::Regular, &outside, "leads out"),
    ] {
        let mut header = tar::Header::new_gnu();
        header.set_entry_type(kind);
        header.set_size(0);
        header.set_link_name("outside.xml").unwrap();
        header
            .as_old_mut()
            .name
            .iter_mut()
            .zip(name.bytes())
            .for_each(|(slot, byte)| *slot = byte);
        header.set_cksum();
        desk.write("any.tar", [header.as_bytes(), &[0; 1024][..]].concat());
        validate(&desk, "any.tar --suite pdt").is(
            (1, "skip fail blocked blocked"),
            &[
                &format!("RDE_INVALID_ARCHIVE: {words}"),
                "RDE_MISSING_FILES",
            ],
        );
    }
    assert_eq!(listing(&desk, "out"), [""; 0]);
}

#[test]
fn very_many_faults_are_all_counted_in_a_short_report() {
    let desk = Desk::new();
    write_csv_deposit(&desk, "csv");
    desk.write(
        "csv/hostStatuses.csv",
        text(&desk.read("csv/hostStatuses.csv")) + &"x\n".repeat(1_000_000),
    );
    let foreign: String = (0..20_000)
        .map(|index| format!("<a xmlns='urn:{index}'/>"))
        .collect();
    desk.write("foreign.xml", with_contents(&foreign));
    let long = format!(
        "<{} xmlns='urn:{}'/>",
        "a".repeat(20_000),
        "b".repeat(20_000)
    );
    desk.write("long.xml", with_contents(&long.repeat(100)));
    for (input, number) in [
        (&*format!("csv/{MEMBER}"), 1_000_000),
        ("foreign.xml", 20_000),
        ("long.xml", 100),
    ] {
        let outcome = validate(&desk, input);
        let counts = outcome
            .cases()
            .filter_map(|case| case["counts"].as_object())
            .flat_map(|counts| counts.values());
        let counted: u64 = counts.filter_map(|count| count.as_u64()).sum();
        assert!(
            outcome.exit == 1 && counted >= number,
            "{input}: {counted} {}",
            outcome.stderr
        );
        assert!(
            outcome.stdout.len() < 200_000,
            "{input}: {} bytes",
            outcome.stdout.len()
        );
    }
}

#[test]
fn the_manual_has_every_limit() {
    let refusal = validate(&Desk::new(), "out --limit none=1").stderr;
    let (_, names) = refusal.split_once("the limits are ").unwrap();
    for name in names
        .split([',', ' ', '\n'])
        .filter(|word| !["", "and"].contains(word))
    {
        assert!(
            include_str!("../../docs/limits.md").contains(&format!("| `{name}` |")),
            "{name}"
        );
    }
}
