//! Runs `rdecheck pack`, and lists what it wrote.

use std::fs;

use crate::kit::{Desk, Outcome};

/// Options of `pack`: the demo keys.
pub const KEYS: &str =
    "--agent-key keys/demo-agent.public.asc --signing-key keys/demo-registry.secret.asc";

/// Packs `xml` into `out/`, with the demo keys unless `more` names a signing key.
pub fn pack(desk: &Desk, xml: &str, more: &str) -> Outcome {
    desk.write("any name.xml", xml);
    let keys = if more.contains("--signing-key") {
        ""
    } else {
        KEYS
    };
    Outcome::of(
        desk.rdecheck(&format!(
            "pack --out out --as-of 2026-01-04 --format json {keys} {more}"
        ))
        .arg("any name.xml"),
    )
}

/// The names in a folder, sorted.
pub fn listing(desk: &Desk, folder: &str) -> Vec<String> {
    let mut names: Vec<_> = fs::read_dir(desk.path(folder))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}
