//! The gateway suites, the scripts, and the examiner.

mod client;
mod examiner;
mod format;
mod gateway;
mod hints;
mod keep_alive;
mod location;
mod net_epp;
mod rules;
mod running;
mod tolerance;

use crate::kit::{Desk, Outcome};
use crate::rig::*;

const ORG: &str = include_str!("../../../suites/org.toml");
const DETI: &str = include_str!("../../../suites/deti.toml");

/// The start of a script, to which a test adds its cases.
const SCRIPT_HEADER: &str = r#"
format = 1
name = "own"
account = [{ id = "first", password = "password-1" }, { id = "second", password = "password-2" }]
"#;

fn sandbox_run(arguments: &str) -> Outcome {
    run(&Desk::new(), &format!("--sandbox {arguments}"))
}

/// A desk with a script in `own.toml`.
fn desk_with(script: &str) -> Desk {
    let desk = Desk::new();
    desk.write("own.toml", script);
    desk
}

/// An examiner on a desk that has `script` in `own.toml`.
fn examiner(script: &str, arguments: &str) -> Server {
    Server::start(
        desk_with(script),
        &format!("examine --format json {arguments}"),
    )
}

/// Replaces the first `old` in one case of a script.
#[track_caller]
fn edit_case(script: &str, case: &str, old: &str, new: &str) -> String {
    let start = script.find(&format!("id = \"{case}\"\ntitle")).expect(case);
    let (before, rest) = script.split_at(start);
    let case_text = rest.split("[[case]]").next().unwrap();
    assert!(case_text.contains(old), "no {old} in {case}");
    before.to_owned() + &rest.replacen(old, new, 1)
}

/// The text of the built-in script that has this case.
fn script_of(case: &str) -> &'static str {
    if case.starts_with("org") { ORG } else { DETI }
}

/// Asserts the exit code, the statuses in order as in `3 pass, 1 fail`, and exactly these errors
/// and warnings, each written `CASE CODE` or `CASE CODE: words of its message`.
#[track_caller]
fn assert_report(outcome: &Outcome, exit: i32, statuses: &str, faults: &[impl AsRef<str>]) {
    let expected_faults: Vec<&str> = faults.iter().map(AsRef::as_ref).collect();
    let found_faults = reported_faults(outcome);
    let found_statuses = summarise_statuses(outcome);
    let faults_match = found_faults.len() == expected_faults.len()
        && found_faults
            .iter()
            .zip(&expected_faults)
            .all(|(found, expected)| found.matches(expected));
    assert!(
        faults_match && outcome.exit == exit && found_statuses == statuses,
        "expected {exit}; {statuses}; {expected_faults:#?}\n\
         found {}; {found_statuses}; {found_faults:#?}\n{}",
        outcome.exit,
        outcome.stderr.lines().last().unwrap_or_default()
    );
}

/// An error or a warning in a report.
#[derive(Debug)]
struct Fault<'a> {
    case: &'a str,
    code: &'a str,
    message: &'a str,
}

impl Fault<'_> {
    /// `expected` is written as for `assert_report`.
    fn matches(&self, expected: &str) -> bool {
        let (case_and_code, words) = expected.split_once(": ").unwrap_or((expected, ""));
        case_and_code == format!("{} {}", self.case, self.code) && self.message.contains(words)
    }
}

fn reported_faults(outcome: &Outcome) -> Vec<Fault<'_>> {
    let mut faults = Vec::new();
    for case in outcome.cases() {
        for finding in case["findings"].as_array().into_iter().flatten() {
            if finding["severity"] != "note" {
                faults.push(Fault {
                    case: case["id"].as_str().unwrap(),
                    code: finding["code"].as_str().unwrap(),
                    message: finding["message"].as_str().unwrap(),
                });
            }
        }
    }
    faults
}

/// Counts the consecutive cases that have the same status, as in `3 pass, 1 fail`.
fn summarise_statuses(outcome: &Outcome) -> String {
    let statuses = outcome.each_case("status");
    let statuses: Vec<&str> = statuses.split_whitespace().collect();
    let groups: Vec<String> = statuses
        .chunk_by(|one, next| one == next)
        .map(|group| format!("{} {}", group.len(), group[0]))
        .collect();
    groups.join(", ")
}

const NO_FAULTS: &[&str] = &[];

/// The fields that the errors and warnings name, joined by spaces.
fn fields(outcome: &Outcome) -> String {
    outcome
        .faults()
        .iter()
        .filter_map(|fault| fault["field"].as_str())
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn each_suite_passes_against_the_sandbox() {
    for (suite, cases) in [("tldsrs", 14), ("srsgw", 15), ("org", 96), ("deti", 54)] {
        assert_all_pass(&sandbox_run(&format!("--suite {suite}")), cases);
    }
}
