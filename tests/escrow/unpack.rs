//! `unpack` writes all of a deposit's files, for their owner alone, or none.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::{Child, Stdio};

use crate::capped::after;
use crate::kit::{Desk, NAME, Outcome, PUBLIC, RYDE, SECRET, SIG, XML};
use crate::sealing::{compressed, encrypted, literal, signature, tar, write_csv_deposit, zlib};
use crate::support::packing::{KEYS, listing};
use crate::support::{Judge, full, stem};

const MEMBER: &str = "example_2026-01-04_full_S1_R0.xml";
const OPENED: &str = "new/opened/example_2026-01-04_full_S1_R0.xml";

fn arguments(more: &str) -> String {
    format!("unpack out --out new/opened --format json {SECRET} {more}")
}

fn unpack(desk: &Desk, more: &str) -> Outcome {
    Outcome::of(&mut desk.rdecheck(&arguments(&format!("{PUBLIC} {more}"))))
}

fn message(tar: &[u8]) -> Vec<u8> {
    encrypted(&compressed(&zlib(&literal(tar))))
}

fn desk_with(message: &[u8]) -> Desk {
    let desk = Desk::new();
    desk.write(RYDE, message);
    desk.write(SIG, signature(message));
    desk
}

fn desk_with_table() -> Desk {
    let members: [(&str, &[u8]); 2] = [(MEMBER, b"no XML"), ("tables/a.csv", b"row")];
    desk_with(&message(&tar(&members)))
}

#[track_caller]
fn assert_no_trace(desk: &Desk) {
    assert!(!desk.path("new").exists());
}

#[test]
fn faulty_content_of_any_age_is_written_for_its_owner_alone() {
    let desk = desk_with_table();
    let outcome = Outcome::of(&mut after(&desk, "umask 0", &arguments(PUBLIC)));
    outcome.passes(&[]);
    let table = "new/opened/tables/a.csv";
    assert_eq!(outcome.json["written"], serde_json::json!([OPENED, table]));
    assert_eq!(desk.read(OPENED), b"no XML");
    assert_eq!(listing(&desk, "new/opened"), [MEMBER, "tables"]);
    let mode = |path: &str| fs::metadata(desk.path(path)).unwrap().permissions().mode() & 0o777;
    assert_eq!([OPENED, table].map(mode), [0o600; 2]);
    let folders = ["new", "new/opened", "new/opened/tables"];
    assert_eq!(folders.map(mode), [0o700; 3]);
}

#[test]
fn a_split_csv_deposit_comes_back_as_it_was_packed() {
    let desk = Desk::new();
    write_csv_deposit(&desk, "csv");
    for arguments in [
        format!("pack csv/{MEMBER} --out out --split 1K --as-of 2026-01-04 {KEYS}"),
        format!("unpack {SIG} --out opened {SECRET} {PUBLIC}"),
    ] {
        let outcome = Outcome::of(desk.rdecheck(&arguments).arg("--quiet"));
        assert_eq!(outcome.stdout + &outcome.stderr, "");
    }
    assert!(listing(&desk, "out").len() > 2);
    desk.tool("diff", "-r csv opened");
}

#[test]
fn only_keep_going_opens_it_after_a_failed_signature() {
    let desk = desk_with_table();
    desk.write(SIG, signature(b"something else"));
    let refused = unpack(&desk, "-v");
    refused.fails("Envelope", &["RDE_INVALID_SIGNATURE"]);
    assert!(!refused.stderr.contains("decrypting"));
    assert_no_trace(&desk);
    let forced = unpack(&desk, "-v --keep-going");
    forced.fails("Envelope", &["RDE_INVALID_SIGNATURE"]);
    assert!(forced.stderr.contains("decrypting"));
    assert_eq!(desk.read(OPENED), b"no XML");
}

#[test]
fn without_a_public_key_it_is_written_and_incomplete() {
    let desk = desk_with_table();
    Outcome::of(&mut desk.rdecheck(&arguments("")))
        .ends("incomplete", "", &[])
        .because("not verified");
    assert_eq!(desk.read(OPENED), b"no XML");
}

#[test]
fn damage_at_the_very_end_leaves_no_file() {
    let sound = tar(&[(MEMBER, XML.repeat(50).as_bytes())]);
    let mut changed = message(&sound);
    *changed.last_mut().unwrap() ^= 1;
    for (message, fault) in [
        (changed, "RDE_DECRYPTION_FAILED"),
        (message(&sound[..sound.len() / 2]), "RDE_INVALID_ARCHIVE"),
    ] {
        let desk = desk_with(&message);
        for more in ["", "--keep-going"] {
            unpack(&desk, more).fails("Envelope", &[fault]);
            assert_no_trace(&desk);
        }
    }
    let desk = desk_with(&message(&sound));
    unpack(&desk, "--limit expanded-size=100K").fails("Envelope", &["RDE_LIMIT_EXCEEDED"]);
    assert_no_trace(&desk);
}

#[test]
fn links_and_paths_that_lead_out_are_never_written() {
    let desk = Desk::new();
    desk.write(&format!("in/{MEMBER}"), XML);
    desk.write("above", "");
    symlink("../above", desk.path("in/link")).unwrap();
    let archive = desk.tool("tar", &format!("-C in -Pcf - {MEMBER} link ../above"));
    let desk = desk_with(&message(&archive));
    let faults = [
        "RDE_INVALID_ARCHIVE: link",
        "RDE_INVALID_ARCHIVE: leads out",
    ];
    unpack(&desk, "").fails("Envelope", &faults);
    assert_no_trace(&desk);
    unpack(&desk, "--keep-going").fails("Envelope", &faults);
    assert_eq!(listing(&desk, "new"), ["opened"]);
    assert_eq!(listing(&desk, "new/opened"), [MEMBER]);
}

#[test]
fn only_force_replaces_a_file_and_no_link_is_followed() {
    let desk = desk_with_table();
    desk.write("elsewhere/kept", "kept");
    fs::create_dir_all(desk.path("new/opened")).unwrap();
    symlink(desk.path("elsewhere/kept"), desk.path(OPENED)).unwrap();
    symlink(desk.path("elsewhere"), desk.path("new/opened/tables")).unwrap();
    unpack(&desk, "").refuses("exists already");
    unpack(&desk, "--force").refuses("needs a folder there");
    assert_eq!(desk.read(OPENED), b"kept");
    desk.remove("new/opened/tables");
    unpack(&desk, "--force").passes(&[]);
    assert_eq!(desk.read(OPENED), b"no XML");
    assert_eq!(desk.read("elsewhere/kept"), b"kept");
    assert_eq!(listing(&desk, "elsewhere"), ["kept"]);
}

#[test]
fn a_member_that_is_both_a_file_and_a_folder_leaves_no_file() {
    for [first, second] in [["a", "a/b"], ["a/b", "a"], ["a", "a/b/c"]] {
        let desk = desk_with(&message(&tar(&[
            (MEMBER, b""),
            (first, b""),
            (second, b""),
        ])));
        unpack(&desk, "--force").refuses("clashes with that of another member");
        assert_no_trace(&desk);
    }
}

#[test]
fn a_full_disk_leaves_no_file() {
    let desk = desk_with(&message(&tar(&[(MEMBER, XML.as_bytes())])));
    let small_disk = "trap '' XFSZ && ulimit -f 1";
    Outcome::of(&mut after(&desk, small_disk, &arguments(PUBLIC))).refuses("was not unpacked");
    assert_no_trace(&desk);
}

/// Starts to unpack a deposit from `slow/`, and returns once a file is in the hidden folder.
fn start_slow_run(desk: &Desk) -> Child {
    // Each file is synced to the disk, so this takes far longer than a signal does.
    let names: Vec<String> = (0..9000).map(|number| format!("{number}.csv")).collect();
    let mut members: Vec<(&str, &[u8])> = vec![(MEMBER, b"")];
    members.extend(names.iter().map(|name| (&**name, &[0; 4000][..])));
    let message = encrypted(&literal(&tar(&members)));
    desk.write(&RYDE.replace("out/", "slow/"), &message);
    desk.write(&SIG.replace("out/", "slow/"), signature(&message));
    let mut command = desk.rdecheck(&format!("unpack slow --out new/opened {SECRET}"));
    command.stdout(Stdio::null()).stderr(Stdio::null());
    let mut child = command.spawn().unwrap();
    while !has_unfinished_file(desk) {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::yield_now();
    }
    child
}

fn has_unfinished_file(desk: &Desk) -> bool {
    let entries = fs::read_dir(desk.path("new/opened")).into_iter().flatten();
    entries
        .flatten()
        .any(|entry| entry.path().join(MEMBER).exists())
}

fn send(desk: &Desk, signal: &str, child: &Child) {
    let mut kill = desk.command("sh", "-c");
    kill.arg(format!("kill -s {signal} {}", child.id()));
    assert!(kill.status().unwrap().success());
}

#[test]
fn an_interruption_leaves_no_file() {
    let desk = Desk::new();
    let mut child = start_slow_run(&desk);
    send(&desk, "TERM", &child);
    assert_eq!(child.wait().unwrap().code(), Some(3));
    assert_no_trace(&desk);
}

#[test]
fn the_next_run_removes_the_files_of_a_killed_run_but_not_of_a_living_one() {
    let desk = desk_with_table();
    let mut child = start_slow_run(&desk);
    send(&desk, "STOP", &child);
    let beside_it = unpack(&desk, "");
    child.kill().unwrap();
    child.wait().unwrap();
    beside_it.passes(&[]);
    assert!(has_unfinished_file(&desk));

    // A link with such a folder's name is not followed.
    let link = ".rdecheck-link.unfinished";
    desk.write("elsewhere/kept", "kept");
    symlink(desk.path("elsewhere"), desk.path("new/opened").join(link)).unwrap();
    unpack(&desk, "--force").passes(&[]);
    assert_eq!(listing(&desk, "new/opened"), [link, MEMBER, "tables"]);
    assert_eq!(desk.read("elsewhere/kept"), b"kept");
}

#[test]
fn it_takes_exactly_one_sealed_deposit() {
    let desk = Desk::sealed();
    let plain = format!("unpack {NAME}.tar --out new {SECRET}");
    Outcome::of(&mut desk.rdecheck(&plain)).refuses("nothing here is encrypted");
    desk.seal(&stem(5, "full"), &full(5));
    unpack(&desk, "").refuses("holds 2 deposits");
    Outcome::of(&mut desk.rdecheck("unpack out --out new")).refuses("--secret-key");
}
