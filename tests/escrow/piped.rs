//! `validate -` reads a plain deposit from standard input.

use std::fs::File;
use std::io::Write;
use std::process::Stdio;

use crate::gzip::{gzip, in_several_members, saved_otherwise};
use crate::kit::{Desk, NAME, Outcome, RYDE, XML, edit};
use crate::sealing::{tar, write_csv_deposit};
use crate::support::packing::{KEYS, listing};
use crate::support::{Judge, diff, full, recount};

fn piped(desk: &Desk, bytes: impl AsRef<[u8]>, more: &str) -> Outcome {
    desk.write("input", bytes);
    let mut command = desk.rdecheck(&format!("validate - --format json {more}"));
    Outcome::of(command.stdin(File::open(desk.path("input")).unwrap()))
}

/// The deposit with its header beyond the bytes that are read ahead.
fn padded(xml: &str) -> String {
    let padding = "<!-- padding -->\n".repeat(20_000);
    edit(xml, "<rde:contents>", &format!("<rde:contents>{padding}"))
}

#[test]
fn xml_gzipped_xml_and_a_tar_are_read_to_their_end() {
    let desk = Desk::new();
    let large = padded(XML);
    let archive = tar(&[("a.xml", large.as_bytes())]);
    for bytes in [
        XML.into(),
        in_several_members(&large),
        large.into_bytes(),
        archive,
    ] {
        let outcome = piped(&desk, &bytes, "");
        outcome.passes(&[]);
        let run = &outcome.json["runs"][0];
        assert_eq!(run["subject"], "standard input");
        assert_eq!(run["facts"]["size"], bytes.len());
    }
    assert_eq!(piped(&desk, recount(XML, "Host", 9), "").exit, 1);
    assert_eq!(piped(&desk, "no XML", "").exit, 1);
}

#[test]
fn a_byte_order_mark_crlf_and_utf_16_are_read_as_in_a_file() {
    let desk = Desk::new();
    for (bytes, warnings) in saved_otherwise() {
        piped(&desk, &bytes, "").passes(warnings);
        piped(&desk, gzip(&bytes), "").passes(warnings);
    }
    piped(&desk, "\u{feff}no XML", "").fails("DataEscrowContent01", &["RDE_XML_PARSE_ERROR"]);
}

#[test]
fn the_limits_of_a_file_hold() {
    let desk = Desk::new();
    let large = padded(XML);
    for bytes in [gzip(&large), tar(&[("a.xml", large.as_bytes())])] {
        piped(&desk, bytes, "--limit expanded-size=300K")
            .fails("DataEscrowVerify01", &["RDE_LIMIT_EXCEEDED: expanded-size"]);
    }
}

#[test]
fn a_writer_that_stops_early_fails_the_deposit_even_if_nobody_reads_the_report() {
    let desk = Desk::new();
    let large = padded(XML);
    let gzipped = gzip(&large);
    for (bytes, exit) in [
        (large.as_bytes(), 0),
        (&large.as_bytes()[..large.len() - 100], 1),
        (&gzipped[..gzipped.len() - 1], 1),
    ] {
        let mut command = desk.rdecheck("validate -");
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn().unwrap();
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(bytes).unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(exit));
    }
}

#[test]
fn it_is_the_last_of_a_chain() {
    let desk = Desk::new();
    desk.write("a.xml", full(3));
    desk.write("b.xml", full(4));
    desk.write("c.xml", diff(5, 4, "", ""));
    let next = diff(6, 5, "", "");
    for xml in [padded(&next), next, full(6)] {
        piped(&desk, xml, "c.xml a.xml b.xml").ends("pass pass pass pass", "", &[]);
    }
    let fault = "RDE_CHAIN_PREVID_MISMATCH";
    piped(&desk, diff(6, 5, "", ""), "b.xml").ends("pass fail", "IntegrityChain", &[fault]);
}

#[test]
fn csv_files_must_follow_their_manifest_in_a_tar() {
    let desk = Desk::new();
    write_csv_deposit(&desk, "csv");
    let manifest = format!("{NAME}.xml");
    let mut tables = listing(&desk, "csv");
    tables.retain(|name| *name != manifest);
    let tables = tables.join(" ");
    let archive = |members: String| desk.tool("tar", &format!("-C csv -cf - {members}"));
    piped(&desk, archive(format!("{manifest} {tables}")), "").passes(&[]);
    piped(&desk, archive(format!("{tables} {manifest}")), "")
        .ends("incomplete", "", &[])
        .because("cannot be read twice");
    piped(&desk, desk.read(&format!("csv/{manifest}")), "")
        .ends("incomplete", "", &[])
        .because("give the manifest as a file");
}

#[test]
fn what_cannot_be_checked_there_is_refused() {
    let desk = Desk::sealed();
    piped(&desk, "", "").refuses("standard input: it is empty");
    piped(&desk, desk.read(RYDE), "").refuses("give a sealed deposit as a file");
    piped(&desk, desk.read("keys/demo-agent.public.asc"), "").refuses("a key");
    Outcome::of(&mut desk.rdecheck(&format!("pack - --out out {KEYS}"))).refuses("needs a file");
}

#[test]
#[cfg(target_os = "linux")]
fn a_terminal_is_refused() {
    let desk = Desk::new();
    let new_terminal = File::open("/dev/ptmx").unwrap();
    Outcome::of(desk.rdecheck("validate -").stdin(new_terminal)).refuses("this is a terminal");
}
