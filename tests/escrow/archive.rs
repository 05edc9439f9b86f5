//! DataEscrowVerify01: the inner file name and the tar.

use crate::kit::*;

const TAR: &str = "example_2026-01-04_full_S1_R0.tar";
const MEMBER: &str = "example_2026-01-04_full_S1_R0.xml";

/// Seals and checks `bytes` in place of the tar.
fn sealed(desk: &Desk, bytes: impl AsRef<[u8]>) -> Outcome {
    desk.write(TAR, bytes);
    desk.encrypt(NAME, TO_AGENT);
    desk.check("")
}

/// Seals and checks what tar makes of these arguments.
fn archived(desk: &Desk, arguments: &str) -> Outcome {
    sealed(desk, desk.tool("tar", &format!("-cf - {arguments}")))
}

#[test]
fn every_tar_format_is_read() {
    let desk = Desk::sealed();
    for format in [
        "gnu",
        "pax",
        "ustar",
        "v7",
        "pax --pax-option comment=global",
        "ustar -b 1",
    ] {
        archived(&desk, &format!("--format {format} {MEMBER}")).is(PASSES, &[]);
    }
    let long = "n".repeat(150);
    desk.write(&long, "beside the deposit");
    desk.write("folder/note", "");
    for format in ["gnu", "pax"] {
        archived(&desk, &format!("--format {format} {long} {MEMBER} folder"))
            .is(PASSES, &["RDE_FILE_NOT_IN_MANIFEST"; 2]);
    }
}

#[test]
fn the_inner_name_is_that_of_the_deposit() {
    let desk = Desk::sealed();
    for (name, words) in [("deposit.tar", "\"deposit.tar\""), (MEMBER, "R0.xml")] {
        desk.encrypt(NAME, &format!("{TO_AGENT} --set-filename={name}"));
        desk.check("").is(
            VERIFY_FAILS,
            &[&format!("RDE_INNER_NAME_MISMATCH: {words}")],
        );
    }
    let mut piped = desk.command(
        "gpg",
        &format!("--batch --ignore-time-conflict --trust-model always {TO_AGENT} --encrypt"),
    );
    desk.deliver(
        piped
            .stdin(std::fs::File::open(desk.path(TAR)).unwrap())
            .output()
            .unwrap()
            .stdout,
    );
    desk.check("")
        .is(VERIFY_FAILS, &["RDE_INNER_NAME_MISMATCH: empty"]);
    desk.encrypt(
        NAME,
        &format!("{TO_AGENT} --set-filename {}", TAR.to_uppercase()),
    );
    desk.check("").is(PASSES, &[]);
}

#[test]
fn what_is_not_a_whole_plain_tar_fails() {
    let desk = Desk::sealed();
    let sound = desk.read(TAR);
    let mut garbled = desk.read(TAR);
    garbled[0] ^= 1;
    for (bytes, words) in [
        (XML.into(), "plain XML"),
        (vec![], "empty"),
        (garbled, "something else"),
        (desk.tool("tar", &format!("-czf - {MEMBER}")), "gzip"),
        (sound[..2048].to_vec(), "ends inside"),
        (sound[..512 + XML.len()].to_vec(), "damaged"),
        (sound.repeat(2), "data follows its end marker"),
    ] {
        sealed(&desk, bytes).is(VERIFY_FAILS, &[&format!("RDE_INVALID_ARCHIVE: {words}")]);
    }
}

#[test]
fn the_xml_has_the_deposits_name_and_lies_at_the_top() {
    let desk = Desk::sealed();
    let below = format!("folder/{MEMBER}");
    let upper = MEMBER.to_uppercase();
    for (member, fault) in [
        ("deposit.xml", "RDE_MISSING_FILES: it holds deposit.xml"),
        (&below, "RDE_MISSING_FILES: in a subdirectory"),
    ] {
        desk.write(member, XML);
        archived(&desk, member).is(VERIFY_FAILS, &[fault]);
        desk.check("--keep-going")
            .is((1, "pass fail pass pass"), &[fault]);
    }
    sealed(&desk, [0; 10240]).is(VERIFY_FAILS, &["RDE_MISSING_FILES: it is empty"]);
    archived(&desk, "-C folder .").is(PASSES, &["RDE_MEMBER_PATH_UNTIDY"]);
    desk.write(&format!("upper/{upper}"), XML);
    archived(&desk, &format!("-C upper {upper}")).is(PASSES, &[]);
}

#[cfg(unix)]
#[test]
fn members_are_regular_files_that_stay_inside() {
    let desk = Desk::sealed();
    desk.write(&format!("copy/{MEMBER}"), XML);
    desk.write("note", "");
    std::os::unix::fs::symlink(MEMBER, desk.path("soft")).unwrap();
    std::fs::hard_link(desk.path("note"), desk.path("hard")).unwrap();
    desk.tool("mkfifo", "pipe");
    for (more, words) in [
        ("soft", "is a link"),
        ("note hard", "is a link"),
        ("pipe", "a device or a pipe"),
        ("-P copy/../note", "leads out"),
        (&format!("-P {}", desk.path("note").display()), "leads out"),
        (&format!("-C copy {MEMBER}"), "twice"),
    ] {
        archived(&desk, &format!("{MEMBER} {more}"))
            .is(VERIFY_FAILS, &[&format!("RDE_INVALID_ARCHIVE: {words}")]);
    }
}

#[test]
fn the_number_of_members_is_limited() {
    let desk = Desk::sealed();
    desk.write("note", "");
    archived(&desk, &format!("{MEMBER} note")).is(PASSES, &["RDE_FILE_NOT_IN_MANIFEST"]);
    desk.check("--limit tar-members=2")
        .is(PASSES, &["RDE_FILE_NOT_IN_MANIFEST"]);
    desk.check("--limit tar-members=1")
        .is(VERIFY_FAILS, &["RDE_LIMIT_EXCEEDED: limit tar-members"]);
}

#[test]
fn a_plain_tar_is_checked_without_keys() {
    let desk = Desk::new();
    desk.tar(NAME, XML);
    desk.validate(TAR).is(PLAIN_PASSES, &[]);
    desk.tar("any", &edit(XML, "<gurid>9995", "<gurid>x"));
    desk.validate("any.tar")
        .is(PLAIN_FAILS, &["RDE_SCHEMA_VALIDATION_ERROR: <gurid>"]);
    desk.rename("any.tar", TAR);
    desk.validate(TAR).is(
        (1, "skip fail blocked blocked"),
        &["RDE_MISSING_FILES: it holds any.xml"],
    );
}
