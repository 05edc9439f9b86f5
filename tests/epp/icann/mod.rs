//! The client, the sandbox, and the suites `rst` and `pdt`.

mod commands;
mod faults;
mod frames;
mod inputs;
mod nodes;
mod output;
mod pdtepp;
mod peers;
mod prepare;
mod proxy;
mod publishing;
mod responses;
mod rfc_rules;
mod suites;
mod tls;

use crate::kit::{Desk, Outcome, text};
use crate::rig::{FAIL, PASS, Server, assert_all_pass, assert_contains, run};
use crate::stub;

const FEW_NODES: &str = "EPP_TOO_FEW_NODES";
/// A case that needs EPP alone, and that a sandbox passes any number of times.
const REPEATABLE: &str = "--suite rst --case EPPContactUpdate01";

/// Runs `rst` against a sandbox of its own.
fn rst(arguments: &str) -> Outcome {
    run(&Desk::new(), &format!("--suite rst --sandbox {arguments}"))
}

/// Starts a sandbox for `rst` in the background.
fn sandbox(options: &str) -> Server {
    Server::start(Desk::new(), &format!("sandbox --suite rst {options}"))
}

/// Makes a `--set` option of each `KEY=VALUE`, with `prefix` before the key.
fn set_options(prefix: &str, assignments: &str) -> String {
    assignments
        .split_whitespace()
        .map(|assignment| format!(" --set {prefix}{assignment}"))
        .collect()
}

/// The frames under the heading `sent` or `received` in a case's transcript in `log/`.
fn logged_frames(desk: &Desk, case: &str, heading: &str) -> Vec<String> {
    let log = format!("\n{}", text(&desk.read(&format!("log/{case}.log"))));
    let entries = log.split("\n# ").filter_map(|entry| entry.split_once('\n'));
    entries
        .filter(|(title, _)| title.ends_with(heading))
        .map(|(_, frame)| frame.to_owned())
        .collect()
}

/// XML without its line ends and indentation.
fn single_line(xml: &str) -> String {
    xml.lines().map(str::trim).collect()
}

/// All that a case has sent, on one line.
fn sent_in(desk: &Desk, case: &str) -> String {
    single_line(&logged_frames(desk, case, "sent").concat())
}
