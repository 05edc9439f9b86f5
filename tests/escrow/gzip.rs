//! Gzipped XML is read like the XML in it.

use std::io::Write;

use crate::kit::{Desk, NAME, Outcome, PASSES, PLAIN_PASSES, SECRET, XML};
use crate::sealing::{tar, write_csv_deposit};
use crate::support::packing::KEYS;
use crate::support::{Judge, diff, run};

pub fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

/// Two members with an empty one between them, and the padding of a tape after them.
pub fn in_several_members(xml: &str) -> Vec<u8> {
    let (start, rest) = xml.as_bytes().split_at(100);
    [gzip(start), gzip(""), gzip(rest), vec![0; 40_000]].concat()
}

#[test]
fn the_content_tells_xml_from_a_tar() {
    let desk = Desk::new();
    for name in ["deposit.xml.gz", "export", "wrong.tar.gz"] {
        desk.write(name, in_several_members(XML));
        desk.validate(name).is(PLAIN_PASSES, &[]);
    }
    desk.write("tar.xml.gz", gzip(tar(&[("a.xml", XML.as_bytes())])));
    let fault = "RDE_INVALID_ARCHIVE: not a plain tar";
    run(&desk, "tar.xml.gz").fails("DataEscrowVerify01", &[fault]);
}

#[test]
fn damage_and_a_bomb_fail_in_every_suite_and_are_not_packed() {
    let desk = Desk::new();
    let sound = gzip(XML);
    let mut wrong_checksum = sound.clone();
    wrong_checksum[sound.len() - 6] ^= 1;
    let followed_by = |rest: &[u8]| [&sound, rest].concat();
    let bomb = gzip(XML.to_owned() + &" ".repeat(200_000));
    for (bytes, fault) in [
        (&sound[..sound.len() - 1], "RDE_INVALID_ARCHIVE: ends early"),
        (&sound[..12], "RDE_INVALID_ARCHIVE: ends early"),
        (&wrong_checksum, "RDE_INVALID_ARCHIVE: is damaged"),
        (
            &followed_by(b"\n"),
            "RDE_INVALID_ARCHIVE: other bytes follow",
        ),
        (
            &followed_by(b"\0\0x"),
            "RDE_INVALID_ARCHIVE: other bytes follow",
        ),
        (&followed_by(&sound[..5]), "RDE_INVALID_ARCHIVE: ends early"),
        (&bomb, "RDE_LIMIT_EXCEEDED: expanded-size"),
    ] {
        desk.write("a.xml.gz", bytes);
        let arguments = "a.xml.gz --limit expanded-size=100K";
        run(&desk, arguments).fails("DataEscrowVerify01", &[fault]);
        assert_eq!(run(&desk, &format!("{arguments} --suite rst2")).exit, 1);
        let pack = format!("pack {arguments} --out packed --keep-going --as-of 2026-01-04 {KEYS}");
        assert_eq!(Outcome::of(&mut desk.rdecheck(&pack)).exit, 1);
        assert!(!desk.path("packed").exists());
    }
}

/// Sound deposits as other programs save them, each with the warnings that it draws.
pub fn saved_otherwise() -> [(Vec<u8>, &'static [&'static str]); 2] {
    let windows = format!("\u{feff}{}", XML.replace('\n', "\r\n"));
    let wide = windows.replace("UTF-8", "UTF-16");
    let wide = wide.encode_utf16().flat_map(u16::to_le_bytes).collect();
    [(windows.into(), &[]), (wide, &["RDE_ENCODING_NOT_UTF8"])]
}

#[test]
fn a_byte_order_mark_crlf_and_utf_16_are_read_as_in_a_plain_file() {
    let desk = Desk::new();
    for (bytes, warnings) in saved_otherwise() {
        desk.write("a.xml.gz", gzip(bytes));
        run(&desk, "a.xml.gz").passes(warnings);
    }
}

#[test]
fn an_empty_file_and_an_empty_stream_fail() {
    let desk = Desk::new();
    for bytes in [Vec::new(), gzip("")] {
        desk.write("a.xml.gz", bytes);
        run(&desk, "a.xml.gz").fails("DataEscrowContent01", &["RDE_XML_PARSE_ERROR"]);
    }
}

#[test]
fn a_batch_finds_each_deposit_once_and_chains_it() {
    let desk = Desk::new();
    desk.write(&format!("in/{NAME}.xml"), XML);
    desk.write(&format!("in/{NAME}.xml.gz"), gzip(XML));
    desk.write("in/below/monday.XML.GZ", gzip(diff(5, 4, "", "")));
    desk.write("in/other.xml.gz", gzip("<report/>"));
    Outcome::of(&mut desk.rdecheck("batch in --format json")).ends("pass pass", "", &[]);
}

#[test]
fn pack_archives_the_inflated_xml() {
    let desk = Desk::new();
    desk.write("a.xml.gz", in_several_members(XML));
    let pack = format!("pack a.xml.gz --out out --as-of 2026-01-04 {KEYS}");
    assert_eq!(Outcome::of(&mut desk.rdecheck(&pack)).exit, 0);
    desk.check("").is(PASSES, &[]);
    Outcome::of(&mut desk.rdecheck(&format!("unpack out --out opened {SECRET}")));
    assert_eq!(desk.read(&format!("opened/{NAME}.xml")), XML.as_bytes());
}

#[test]
fn a_gzipped_manifest_finds_its_csv_files() {
    let desk = Desk::new();
    write_csv_deposit(&desk, "csv");
    desk.tool("gzip", &format!("csv/{NAME}.xml"));
    run(&desk, "csv").passes(&[]);
    let pack = format!("pack csv/{NAME}.xml.gz --out out --as-of 2026-01-04 {KEYS}");
    assert_eq!(Outcome::of(&mut desk.rdecheck(&pack)).exit, 0);
    desk.check("").is(PASSES, &[]);
}
