//! Holds the two promises to users of each release: what it offered keeps working, and what they
//! stored with it still opens. `testdata/released/README.md` describes the records.

mod api_0_1_0;
mod api_0_2_0;
mod configurations;
#[allow(dead_code, reason = "these tests build no deposits of their own")]
#[path = "../kit/mod.rs"]
mod kit;
mod names;
mod reports;
#[allow(dead_code, reason = "these tests only start a sandbox")]
#[path = "../epp/rig.rs"]
mod rig;

use std::fs;

use kit::{Desk, Outcome, text};

const RELEASES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/testdata/released");

/// The version of each recorded release.
fn versions() -> Vec<String> {
    let versions: Vec<String> = fs::read_dir(RELEASES)
        .unwrap()
        .map(Result::unwrap)
        .filter(|entry| entry.path().is_dir())
        .map(|entry| entry.file_name().into_string().unwrap())
        .collect();
    assert!(!versions.is_empty());
    versions
}

/// A desk with a copy of one release's records.
fn desk_of(version: &str) -> Desk {
    let desk = Desk::new();
    let folder = format!("{RELEASES}/{version}");
    for entry in walkdir::WalkDir::new(&folder) {
        let path = entry.unwrap().into_path();
        if path.is_file() {
            let name = path.strip_prefix(&folder).unwrap().to_str().unwrap();
            desk.write(name, fs::read(&path).unwrap());
        }
    }
    desk
}

/// A desk for each release.
fn desks() -> impl Iterator<Item = Desk> {
    versions().into_iter().map(|version| desk_of(&version))
}

/// The lines of a record, of which there must be some.
fn lines(desk: &Desk, file: &str) -> Vec<String> {
    let lines: Vec<String> = text(&desk.read(file)).lines().map(str::to_owned).collect();
    assert!(!lines.is_empty(), "{file} is empty");
    lines
}

/// Runs the binary to its end.
fn run(desk: &Desk, arguments: &str) -> Outcome {
    Outcome::of(&mut desk.rdecheck(arguments))
}
