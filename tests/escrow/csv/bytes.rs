//! A file's bytes: encoding, compression and checksum.

use std::io::Write;

use flate2::{Compression, write::GzEncoder};
use sha2::{Digest, Sha256};

use super::{Deposit, sound};
use crate::kit::Desk;

const POSTAL: &str = "contactPostal.csv";
const NOT_UTF8: &str = "RDE_ENCODING_NOT_UTF8 contactPostal.csv";

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|c| u8::try_from(c).unwrap()).collect()
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

/// The sound deposit with its postal addresses in a declared encoding.
fn encoded(label: &str, bytes: impl FnOnce(&str) -> Vec<u8>) -> Deposit {
    sound()
        .declare(POSTAL, &format!("encoding=\"{label}\""))
        .change(POSTAL, bytes)
}

/// The sound deposit with its postal addresses compressed, and declared so.
fn gzipped() -> Deposit {
    sound()
        .declare(POSTAL, "compression=\"gzip\"")
        .change(POSTAL, gzip)
}

#[test]
fn latin_1_is_decoded() {
    for label in ["ISO-8859-1", "latin-1", "windows-1252"] {
        let deposit = sound().declare("domain.csv", &format!("encoding=\"{label}\""));
        // The uName agrees with its A-label only if the text was decoded.
        deposit
            .change("domain.csv", latin1)
            .check()
            .warns(&["RDE_ENCODING_NOT_UTF8 domain.csv"]);
    }
}

#[test]
fn utf_16_is_decoded_in_either_order() {
    let little: fn(u16) -> [u8; 2] = u16::to_le_bytes;
    let big: fn(u16) -> [u8; 2] = u16::to_be_bytes;
    for (label, mark, order) in [
        ("UTF-16", "\u{feff}", little),
        ("UTF-16", "\u{feff}", big),
        ("utf-16", "", big),
        ("UTF-16LE", "", little),
        ("UTF-16BE", "", big),
    ] {
        encoded(label, |rows| utf16(&format!("{mark}{rows}"), order))
            .check()
            .warns(&[NOT_UTF8]);
    }
}

#[test]
fn a_long_utf_16_file_may_hold_any_character() {
    let row = "two.example,clientHold,\u{fffd}𝄞ü,,addPeriod\n";
    let deposit = sound().declare("domainStatuses.csv", "encoding=\"UTF-16BE\"");
    let deposit = deposit.change("domainStatuses.csv", |rows| {
        utf16(&(row.repeat(3000) + rows), u16::to_be_bytes)
    });
    deposit
        .check()
        .warns(&["RDE_ENCODING_NOT_UTF8 domainStatuses.csv"]);
}

#[test]
fn broken_utf_16_is_refused_at_its_row() {
    for tail in [&[0xd8, 0x00, 0x00, b'x'][..], &[0x00]] {
        let deposit = encoded("UTF-16BE", |rows| {
            [&utf16(rows, u16::to_be_bytes), tail].concat()
        });
        deposit
            .check()
            .fails(&["RDE_INVALID_CSV contactPostal.csv:3 not valid UTF-16BE"]);
    }
}

#[test]
fn another_encoding_is_named_as_the_cause() {
    let marked = |rows: &str| format!("\u{feff}{rows}");
    let utf32 = |rows: &str| {
        marked(rows)
            .chars()
            .flat_map(|c| u32::from(c).to_le_bytes())
            .collect()
    };
    for (deposit, fault) in [
        (
            sound().change(POSTAL, latin1),
            ":2 not valid UTF-8: the file seems to have another encoding",
        ),
        (
            encoded("US-ASCII", |rows| rows.into()),
            ":2 not valid US-ASCII",
        ),
        (
            encoded("UTF-8", |rows| utf16(&marked(rows), u16::to_le_bytes)),
            " is in UTF-16LE, but is declared as UTF-8",
        ),
        (
            encoded("UTF-8", |rows| utf16(rows, u16::to_be_bytes)),
            " is in UTF-16BE, but is declared as UTF-8",
        ),
        (encoded("UTF-8", utf32), " is in UTF-32"),
        (
            encoded("UTF-16LE", |rows| utf16(rows, u16::to_be_bytes)),
            " is in UTF-16BE, but is declared as UTF-16LE",
        ),
        (
            encoded("UTF-16", |rows| rows.into()),
            " is in UTF-8, but is declared as UTF-16",
        ),
        (
            encoded("ISO-8859-1", |rows| marked(rows).into()),
            " is in UTF-8, but is declared as ISO-8859-1",
        ),
    ] {
        deposit
            .check()
            .fails(&[&format!("RDE_INVALID_CSV {POSTAL}{fault}")]);
    }
}

#[test]
fn a_byte_order_mark_is_no_part_of_the_first_value() {
    let deposit = sound().change("domain.csv", |rows| format!("\u{feff}{rows}"));
    deposit
        .check()
        .warns(&["RDE_CSV_BYTE_ORDER_MARK domain.csv"]);
}

#[test]
fn gzip_is_inflated_with_all_its_members() {
    gzipped().check().passes();
    let rows = sound().edit(POSTAL, ",DE", ",D").text(POSTAL);
    let members = gzipped().put(POSTAL, [gzip(&rows[..9]), gzip(&rows[9..])].concat());
    members
        .check()
        .fails(&["RDE_INVALID_CSV contactPostal.csv:2:fCc"]);
    let both = encoded("ISO-8859-1", |_| {
        gzip("con-1,int,A,,,B,NO\ncon-2,int,A,,,B,DE\n")
    });
    both.declare(POSTAL, "compression=\"GZIP\"")
        .check()
        .warns(&[NOT_UTF8]);
}

#[test]
fn compression_is_as_declared() {
    sound()
        .change(POSTAL, gzip)
        .check()
        .fails(&["RDE_INVALID_CSV contactPostal.csv does not declare"]);
    let rows = sound().text(POSTAL);
    let whole = gzipped().files[POSTAL].clone();
    let mut wrong_trailer = whole.clone();
    wrong_trailer[whole.len() - 6] ^= 1;
    for bytes in [
        rows.as_bytes(),
        b"",
        &whole[..whole.len() - 4],
        &wrong_trailer,
        &[&whole[..], b"more"].concat(),
    ] {
        gzipped()
            .put(POSTAL, bytes)
            .check()
            .fails(&["RDE_INVALID_CSV contactPostal.csv cannot be decompressed"]);
    }
}

#[test]
fn inflation_is_bounded() {
    let deposit = gzipped().put(POSTAL, gzip(&"con-1,int,A,,,B,NO\n".repeat(2000)));
    let checked = deposit.check_on(&Desk::new(), "--limit expanded-size=20K");
    checked.fails(&["RDE_LIMIT_EXCEEDED contactPostal.csv expanded-size"]);
}

#[test]
fn a_changed_file_fails_either_checksum() {
    sound()
        .edit("dnssec-ds.csv", "4711", "4712")
        .edit("dnssec-key.csv", "\n", "\r\n")
        .check()
        .fails(&[
            "RDE_CSV_CHECKSUM_MISMATCH dnssec-ds.csv but the manifest says",
            "RDE_CSV_CHECKSUM_MISMATCH dnssec-key.csv but the manifest says",
        ]);
}

#[test]
fn a_compressed_files_checksum_is_of_either_form() {
    for bytes in [&sound().files[POSTAL], &gzipped().files[POSTAL]] {
        let sha = format!("cksumAlg=\"SHA256\" cksum=\"{:x}\"", Sha256::digest(bytes));
        gzipped().declare(POSTAL, &sha).check().passes();
        let crc = format!(
            "cksumAlg=\"CRC32\" cksum=\"{:08x}\"",
            crc32fast::hash(bytes)
        );
        gzipped().declare(POSTAL, &crc).check().passes();
    }
    let wrong = gzipped().declare(POSTAL, "cksum=\"0BADF00D\"");
    wrong
        .check()
        .fails(&["RDE_CSV_CHECKSUM_MISMATCH contactPostal.csv says 0BADF00D"]);
}
