//! What goes wrong around the tool: damaged files, a full disk, a kill, a reader that goes away.

mod damage;

use std::fs::File;
use std::process::{Command, Stdio};

use crate::capped::after;
use crate::kit::*;
use crate::support::packing::listing;

const PACK: &str = "pack deposit.xml --out out --as-of 2026-01-04 --agent-key keys/demo-agent.public.asc \
                    --signing-key keys/demo-registry.secret.asc";
/// No file grows beyond 512 bytes. A write beyond that fails.
const DISK_FULL: &str = "trap '' XFSZ && ulimit -f 1";
/// No file grows beyond 512 bytes, and a write beyond that kills the process.
const KILLED: &str = "ulimit -f 1";

/// A desk with the sound deposit in `deposit.xml`.
fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("deposit.xml", XML);
    desk
}

/// The name and bytes of each file in `out/` that is not marked as unfinished.
fn finished(desk: &Desk) -> Vec<(String, Vec<u8>)> {
    let mut files = Vec::new();
    for name in listing(desk, "out") {
        if !name.ends_with(".unfinished") {
            let bytes = desk.read(&format!("out/{name}"));
            files.push((name, bytes));
        }
    }
    files
}

#[test]
fn a_full_disk_leaves_no_file() {
    let desk = desk();
    for arguments in [
        PACK,
        &format!("{PACK} --split 600 --report"),
        "validate deposit.xml --format json --output out/report",
        "epp init --suite rst --output out/epp.toml",
    ] {
        let outcome = Outcome::of(&mut after(&desk, DISK_FULL, arguments));
        assert!(
            outcome.exit == 2 && outcome.stderr.contains("too large"),
            "{arguments}: {}",
            outcome.stderr
        );
        assert_eq!(listing(&desk, "out"), [""; 0], "{arguments}");
    }
}

#[test]
fn a_killed_pack_leaves_nothing_that_looks_finished() {
    let desk = desk();
    assert_eq!(
        after(&desk, KILLED, PACK).output().unwrap().status.code(),
        None
    );
    assert!(!listing(&desk, "out").is_empty() && finished(&desk).is_empty());
    desk.check("").refuses("no deposit found");
    assert_eq!(Outcome::of(&mut desk.rdecheck(PACK)).exit, 0);
    desk.check("").is(PASSES, &[]);
}

#[test]
fn a_pack_that_breaks_off_spares_the_deposit_that_it_was_to_replace() {
    let desk = desk();
    assert_eq!(Outcome::of(&mut desk.rdecheck(PACK)).exit, 0);
    let before = finished(&desk);
    for prelude in [DISK_FULL, KILLED] {
        assert!(
            !after(&desk, prelude, &format!("{PACK} --force"))
                .output()
                .unwrap()
                .status
                .success()
        );
        assert!(finished(&desk) == before, "{prelude}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_report_that_cannot_be_written_is_no_pass() {
    let desk = desk();
    desk.validate("deposit.xml --output /dev/full")
        .refuses("No space left");
    let full = File::options().write(true).open("/dev/full").unwrap();
    Outcome::of(desk.rdecheck("validate deposit.xml").stdout(full))
        .refuses("standard output: No space left");
}

/// The binary, writing to a pipe whose reader has gone.
fn into_closed_pipe(desk: &Desk, arguments: &str) -> Command {
    let mut command = desk.rdecheck(arguments);
    let (_, writer) = std::io::pipe().unwrap();
    command.stdout(writer).stderr(Stdio::piped());
    command
}

#[test]
fn a_closed_pipe_ends_quietly_with_the_usual_exit_code() {
    let desk = desk();
    desk.write("faulty.xml", edit(XML, "9995", "x"));
    for (arguments, exit) in [
        ("validate deposit.xml --as-of 2026-01-04", 0),
        ("validate faulty.xml", 1),
        ("validate faulty.xml --format json", 1),
        ("validate faulty.xml --format junit", 1),
        ("validate faulty.xml --format html", 1),
        (PACK, 0),
        ("batch out --as-of 2026-01-04", 3),
        ("explain", 0),
        ("explain --markdown", 0),
        ("demo", 0),
        ("--help", 0),
        ("epp list", 0),
        ("epp init --suite rst", 0),
        ("epp run --suite rst --sandbox --dry-run", 0),
        ("epp run --suite rst --sandbox --case EPPContactUpdate01", 0),
    ] {
        let outcome = Outcome::of(&mut into_closed_pipe(&desk, arguments));
        let complains = ["panicked", "pipe", "rdecheck:"]
            .iter()
            .any(|word| outcome.stderr.contains(word));
        assert!(
            outcome.exit == exit && !complains,
            "{arguments}: {} {}",
            outcome.exit,
            outcome.stderr
        );
    }
}

#[test]
fn a_server_outlives_a_closed_pipe() {
    for (server, exit) in [("sandbox", 0), ("examine", 3)] {
        let desk = Desk::new();
        let mut child = into_closed_pipe(&desk, &format!("epp {server} --suite deti --dir box"))
            .spawn()
            .unwrap();
        while !desk.path("box/epp.toml").exists() && child.try_wait().unwrap().is_none() {
            std::thread::sleep(std::time::Duration::from_millis(20));
        }
        assert!(
            desk.command("sh", "-c")
                .arg(format!("kill {}", child.id()))
                .status()
                .unwrap()
                .success()
        );
        let output = child.wait_with_output().unwrap();
        assert_eq!(
            output.status.code(),
            Some(exit),
            "{server}: {}",
            text(&output.stderr)
        );
    }
}
