//! What XML forbids or allows, where libxml2 alone would say otherwise.

use crate::kit::*;
use crate::support::utf16_le;

/// How many bytes the XML reader takes at a time.
const WINDOW: usize = 256 << 10;

/// `xml` in UTF-16LE, with a byte-order mark.
fn wide(xml: &str) -> Vec<u8> {
    utf16_le(&format!("\u{feff}{xml}"))
}

/// Asserts one fault with these words, with the fast path and without.
#[track_caller]
fn is_malformed(xml: impl AsRef<[u8]>, words: &str) {
    for options in ["", "--no-fast-path"] {
        let outcome = Desk::new().check_xml(&xml, options);
        let faults = outcome.faults();
        let is_named =
            matches!(faults[..], [fault] if fault["message"].to_string().contains(words));
        assert!(outcome.exit == 1 && is_named, "{faults:?}");
    }
}

#[test]
fn the_end_of_cdata_is_no_text_wherever_the_file_is_cut_into_pieces() {
    let old = "<status s=\"ok\"/>";
    let new = "<status s=\"ok\">";
    for offset in WINDOW - 3..=WINDOW {
        let filling = "a".repeat(offset - XML.find(old).unwrap() - new.len());
        is_malformed(
            edit(XML, old, &format!("{new}{filling}]]></status>")),
            "]]>",
        );
    }
}

#[test]
fn bytes_that_cannot_be_decoded_fail_even_after_the_root() {
    let ascii = XML
        .replace("UTF-8", "US-ASCII")
        .replace(|c: char| !c.is_ascii(), "u");
    let sixteen = wide(&XML.replace("UTF-8", "UTF-16"));
    for (xml, tail) in [
        (ascii.as_bytes(), &b"\xff<more/>"[..]),
        (&sixteen, b"x"),
        (&sixteen, b"\x00\xd8"),
    ] {
        is_malformed([xml, tail].concat(), "not in the file's declared encoding");
    }
}

#[test]
fn a_byte_order_mark_must_agree_with_the_declaration() {
    is_malformed(
        wide(XML),
        "is in UTF-16LE by its byte-order mark, but is declared as UTF-8",
    );
    is_malformed(
        format!("\u{feff}{}", XML.replace("UTF-8", "ISO-8859-1")),
        "is declared as ISO-8859-1",
    );
    Desk::new()
        .check_xml(format!("\u{feff}{}", XML.replace("UTF-8", "utf-8")), "")
        .is(PLAIN_PASSES, &[]);
}

#[test]
fn a_line_end_in_cdata_is_one_character() {
    let city = |length: usize| {
        edit(
            XML,
            "Oslo",
            &format!("<![CDATA[a\r\n{}]]>", "a".repeat(length - 2)),
        )
    };
    Desk::new().check_xml(city(255), "").is(PLAIN_PASSES, &[]);
    Desk::new()
        .check_xml(city(256), "")
        .is(PLAIN_FAILS, &["RDE_SCHEMA_VALIDATION_ERROR: at most 255"]);
}

#[test]
fn a_fault_is_worded_and_placed_alike_whatever_follows_it() {
    let wrong_byte = edit(XML, "<rde:version>", "<rde:version ~>")
        .bytes()
        .map(|byte| if byte == b'~' { 0xf0 } else { byte })
        .collect::<Vec<_>>();
    is_malformed(wrong_byte, "not UTF-8");
    is_malformed(edit(XML, "type=\"FULL\"", "type=\"FULL"), "not well-formed");
    let ampersand = edit(&XML.replace(';', ""), "Oslo", "O&slo").replace("&amp", "");
    is_malformed(&ampersand, "an & must be written");
    assert_eq!(
        Desk::new().check_xml(&ampersand, "").faults()[0]["line"],
        line_of(&ampersand, "O&slo")
    );
}

#[test]
fn a_byte_that_cannot_be_decoded_has_the_same_line_either_way() {
    let xml = edit(
        &XML.replace(|c: char| !c.is_ascii(), "u"),
        "UTF-8",
        "windows-1252",
    );
    let bytes: Vec<u8> = edit(&xml, "Oslo", "O~slo")
        .bytes()
        .map(|byte| if byte == b'~' { 0x81 } else { byte })
        .collect();
    let lines = ["", "--no-fast-path"]
        .map(|options| Desk::new().check_xml(&bytes, options).faults()[0]["line"].clone());
    assert_eq!(lines, [line_of(&xml, "Oslo"); 2]);
}
