//! How a run deals with time, with servers that refuse, and with its transcripts.

mod accounts;
mod deadlines;
mod dns;
mod refusals;
mod transcripts;

use crate::kit::{Desk, Outcome, text};
use crate::rig::{FAIL, Server, all_transcripts, assert_all_pass, run};
use crate::stub::{self, address_answering};

/// Runs `rst` against a sandbox of its own.
fn run_rst(desk: &Desk, arguments: &str) -> Outcome {
    run(desk, &format!("--suite rst --sandbox {arguments}"))
}

/// The transcript `log/NAME.log`.
fn transcript(desk: &Desk, name: &str) -> String {
    text(&desk.read(&format!("log/{name}.log")))
}

#[track_caller]
fn assert_in_order(text: &str, parts: &[&str]) {
    let mut rest = text;
    for part in parts {
        match rest.split_once(part) {
            Some((_, after)) => rest = after,
            None => panic!("no {part} in its place in {text}"),
        }
    }
}
