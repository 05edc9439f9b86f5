//! Keys named as `gnupg:ID`. Each desk has its own GnuPG home, and stops its agent at the end.

mod algorithms;
mod card;
mod ids;
mod passphrases;
mod programs;

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::kit::*;

const SECRET_IN_GNUPG: &str = "--secret-key gnupg:agent@demo.example";
const PUBLIC_IN_GNUPG: &str = "--public-key gnupg:registry@demo.example";
const PACK_IN_GNUPG: &str =
    "--agent-key gnupg:agent@demo.example --signing-key gnupg:registry@demo.example";

/// A desk with the sound deposit, and both demo secrets in GnuPG.
fn desk_with_secrets() -> Desk {
    let desk = Desk::sealed();
    desk.gpg("--import keys/demo-agent.secret.asc");
    desk
}

/// The fingerprints of a key: the primary key's, and then its subkeys'.
fn fingerprints(desk: &Desk, key: &str) -> Vec<String> {
    let listing = text(&desk.gpg(&format!("--with-colons --list-keys {key}")));
    let lines = listing.lines().filter_map(|line| line.strip_prefix("fpr:"));
    lines.map(|line| line.replace(':', "")).collect()
}

/// The session key of the sound deposit, as gpg finds it.
struct SessionKey {
    cipher: u8,
    hex: String,
}

fn session_key(desk: &Desk) -> SessionKey {
    let show = format!("--status-fd 1 --show-session-key -o plain -d {RYDE}");
    let status = text(&desk.gpg(&show));
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("[GNUPG:] SESSION_KEY "));
    let (cipher, hex) = line.unwrap().split_once(':').unwrap();
    SessionKey {
        cipher: cipher.parse().unwrap(),
        hex: hex.to_owned(),
    }
}

/// Writes a shell script that can be run.
fn write_program(desk: &Desk, name: &str, body: &str) {
    desk.write(name, format!("#!/bin/sh\n{body}\n"));
    fs::set_permissions(desk.path(name), fs::Permissions::from_mode(0o755)).unwrap();
}

/// Stops the agent, which forgets its passphrases, and adds a line to its configuration.
fn restart_agent(desk: &Desk, option: &str) {
    desk.tool("gpgconf", "--kill gpg-agent");
    let options = text(&desk.read("gnupg/gpg-agent.conf"));
    desk.write("gnupg/gpg-agent.conf", format!("{options}{option}\n"));
}
