//! The shell commands that are timed. A `deposit` is the name of its folder.

use chrono::NaiveDate;

use crate::inputs::{GPG, ROOT};
use crate::registry::day;

const PROGRAM: &str = env!("CARGO_BIN_EXE_rdecheck");

pub fn secret_key() -> String {
    format!("{ROOT}/keys/demo-agent.secret.asc")
}

pub fn validate(arguments: &str) -> String {
    rdecheck(&format!("validate {arguments}"))
}

/// rdecheck with the keys that verify and open a deposit.
pub fn rdecheck(arguments: &str) -> String {
    rdecheck_as_of(day(0), arguments)
}

pub fn rdecheck_as_of(day: NaiveDate, arguments: &str) -> String {
    let public_key = format!("{ROOT}/keys/demo-registry.public.asc");
    let keys = format!(
        "--public-key '{public_key}' --secret-key '{}'",
        secret_key()
    );
    format!("'{PROGRAM}' {arguments} --as-of {day} {keys}")
}

pub fn pack(file: &str) -> String {
    let agent_key = format!("--agent-key '{ROOT}/keys/demo-agent.public.asc'");
    let signing_key = format!("--signing-key '{ROOT}/keys/demo-registry.secret.asc'");
    let day = day(0);
    format!("'{PROGRAM}' pack {file} --out packed --force --as-of {day} {agent_key} {signing_key}")
}

pub fn tar_and_encrypt(file: &str) -> String {
    let encrypt = format!("{GPG} --compress-algo ZIP -r agent@demo.example -o packed.gpg -e");
    format!("bash -o pipefail -c 'tar -cf - {file} | {encrypt}'")
}

pub fn decrypt(deposit: &str) -> String {
    format!("gpg -qd {deposit}/*.ryde")
}

/// Only its last line is kept, since xmllint writes one for each fault.
pub fn pipeline(deposit: &str) -> String {
    let verify = format!("gpg -q --verify {deposit}/*.sig {deposit}/*.ryde");
    let validate = "xmllint --noout --sax --schema all.xsd - 2>xmllint.log";
    let decrypt = decrypt(deposit);
    format!("bash -c '{verify} && {decrypt} | tar xO | {validate}; tail -n 1 xmllint.log >&2'")
}

pub fn floor(deposit: &str) -> String {
    let program = std::env::current_exe().expect("this program has a path");
    format!("'{}' floor {deposit}/*.ryde", program.display())
}
