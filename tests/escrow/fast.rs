//! The report is the same with the fast path and without, and with one thread or several.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use crate::kit::*;

/// The sample, with enough further hosts to fill several of the reader's windows.
fn large() -> String {
    let host = |number| {
        format!(
            "<rdeHost:host>\n<rdeHost:name>ns{number}.bulk.test</rdeHost:name>\n<rdeHost:roid>B{number}-EXAMPLE</rdeHost:roid>\n\
             <rdeHost:status s=\"ok\"/>\n<rdeHost:clID>reg-north</rdeHost:clID>\n</rdeHost:host>\n"
        )
    };
    let xml = edit(
        XML,
        " xmlns:rde=",
        " xmlns:rdeHost=\"urn:ietf:params:xml:ns:rdeHost-1.0\" xmlns:rde=",
    );
    edit(
        &xml,
        "</rde:contents>",
        &((0..4000).map(host).collect::<String>() + "</rde:contents>"),
    )
}

#[test]
fn a_large_deposit_takes_the_fast_path_unless_told_not_to() {
    let desk = Desk::new();
    let objects_on_fast_path = |options| {
        let log = desk.check_xml(large(), options).stderr;
        let (_, rest) = log.split_once("objects=").unwrap();
        let number = rest.split_whitespace().next().unwrap();
        number.parse::<u32>().unwrap()
    };
    assert!(objects_on_fast_path("-v") > 4000);
    assert_eq!(objects_on_fast_path("-v --no-fast-path"), 0);
}

#[test]
fn the_report_does_not_depend_on_how_the_deposit_is_read() {
    let desk = Desk::new();
    let xml = large();
    let edits = [
        ("reg-north", "reg-lost"),
        ("reg-north", "r"),
        ("reg-north", "<![CDATA[reg-]]>&#110;orth\r\n"),
        (">B", "><!-- \n -->H"),
        ("ns1", "ns"),
        ("\"ok\"", "\"fine\""),
        ("<rdeHost:host>", "text<rdeHost:host>"),
        ("<rdeHost:host>", "<stray/><rdeHost:host>"),
        (
            "<rdeHost:status",
            "<status xmlns=\"urn:ietf:params:xml:ns:rdeHost-1.0\"",
        ),
        ("</rdeHost:host>", "</rdeHost:host\n><?pause?>"),
        ("</rdeHost:name>", "</name>"),
    ];
    let config = Config {
        cases: 10,
        rng_seed: RngSeed::Fixed(9022),
        failure_persistence: None,
        ..Config::default()
    };
    proptest!(config, |(edits in prop::collection::vec((any::<Index>(), select(edits.to_vec())), 1..8))| {
        let mut xml = xml.clone();
        for (place, (old, new)) in edits {
            let offsets: Vec<usize> = xml.match_indices(old).map(|(at, _)| at).collect();
            let at = *place.get(&offsets);
            xml.replace_range(at..at + old.len(), new);
        }
        desk.tar(NAME, &xml);
        let reports = ["-j1 --no-fast-path", "-j1", "-j3"].map(|options| {
            let arguments = format!("validate {NAME}.tar --format json --keep-going {options}");
            Outcome::of(&mut desk.rdecheck(&arguments)).json
        });
        prop_assert!(reports[0]["verdict"] == "fail");
        prop_assert!(reports[0] == reports[1] && reports[0] == reports[2]);
    });
}

#[test]
fn a_key_with_a_stray_character_is_not_base64() {
    let desk = Desk::new();
    let signed = |key: &str| {
        let start = XML.find("<secDNS:dsData>").unwrap();
        let end = XML.rfind("</secDNS:dsData>").unwrap() + "</secDNS:dsData>".len();
        let fields = "<flags>257</flags><protocol>3</protocol><alg>13</alg>";
        format!(
            "{}<keyData xmlns=\"urn:ietf:params:xml:ns:secDNS-1.1\">{fields}<pubKey>{key}</pubKey></keyData>{}",
            &XML[..start],
            &XML[end..]
        )
    };
    for options in ["", "--no-fast-path"] {
        desk.check_xml(signed("AQID\n\t BA=="), options)
            .is(PLAIN_PASSES, &[]);
        desk.check_xml(signed("AQ*ID"), options).is(
            PLAIN_FAILS,
            &["RDE_SCHEMA_VALIDATION_ERROR: must be Base64"],
        );
    }
}

#[test]
fn many_comments_before_a_doubted_object_are_read_once() {
    let desk = Desk::new();
    desk.write(
        "deposit.xml",
        edit(
            XML,
            "<host ",
            &("<!---->".repeat(100_000) + "<?doubted?><host "),
        ),
    );
    let mut capped = desk.command("sh", "-c");
    capped.args([
        "ulimit -t 60 && exec \"$0\" validate deposit.xml",
        env!("CARGO_BIN_EXE_rdecheck"),
    ]);
    assert_eq!(Outcome::of(&mut capped).exit, 0);
}
