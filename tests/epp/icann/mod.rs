//! The client, the sandbox, and the suites `rst` and `pdt`.

mod commands;
mod faults;
mod frames;
mod inputs;
mod nodes;
mod output;
mod pdtepp;
mod peers;
mod publishing;
mod relay;
mod responses;
mod rules;
mod stub;
mod suites;
mod tls;

use crate::kit::{Desk, Ending, Outcome, text};
use crate::rig::{Served, run};

const PASS: Ending = (0, "pass");
const FAIL: Ending = (1, "fail");
const FEW_NODES: &str = "EPP_TOO_FEW_NODES";
/// A case that needs EPP alone, and that a sandbox passes any number of times.
const REPEATABLE: &str = "--suite rst --case EPPContactUpdate01";

/// Runs `rst` against a sandbox of its own.
fn rst(arguments: &str) -> Outcome {
    run(&Desk::new(), &format!("--suite rst --sandbox {arguments}"))
}

fn sandbox(options: &str) -> Served {
    Served::start(Desk::new(), &format!("sandbox --suite rst {options}"))
}

/// `--set` for each `KEY=VALUE`, with `start` before the key.
fn set(start: &str, assignments: &str) -> String {
    assignments
        .split_whitespace()
        .map(|assignment| format!(" --set {start}{assignment}"))
        .collect()
}

/// The frames under the heading `sent` or `received` in a case's transcript in `log/`.
fn logged(desk: &Desk, case: &str, heading: &str) -> Vec<String> {
    let log = format!("\n{}", text(&desk.read(&format!("log/{case}.log"))));
    let entries = log.split("\n# ").filter_map(|entry| entry.split_once('\n'));
    entries
        .filter(|(title, _)| title.ends_with(heading))
        .map(|(_, frame)| frame.to_owned())
        .collect()
}

/// XML without its line ends and indentation.
fn flat(xml: &str) -> String {
    xml.lines().map(str::trim).collect()
}

#[track_caller]
fn has(text: &str, words: &str) {
    assert!(text.contains(words), "no {words} in {text}");
}
