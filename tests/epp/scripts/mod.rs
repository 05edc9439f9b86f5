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
const HEAD: &str = r#"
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
fn examiner(script: &str, arguments: &str) -> Served {
    Served::start(
        desk_with(script),
        &format!("examine --format json {arguments}"),
    )
}

/// A script with the first `old` in one case replaced.
#[track_caller]
fn edit_case(script: &str, case: &str, old: &str, new: &str) -> String {
    let (before, rest) =
        script.split_at(script.find(&format!("id = \"{case}\"\ntitle")).expect(case));
    assert!(
        rest.split("[[case]]").next().unwrap().contains(old),
        "no {old} in {case}"
    );
    before.to_owned() + &rest.replacen(old, new, 1)
}

/// Asserts the exit code, the statuses in order as in `3 pass, 1 fail`, and exactly these errors
/// and warnings, each written `CASE CODE` or `CASE CODE: words of its message`.
#[track_caller]
fn ends(outcome: &Outcome, exit: i32, statuses: &str, faults: &[impl AsRef<str>]) {
    let all = outcome.each_case("status");
    let all: Vec<&str> = all.split_whitespace().collect();
    let runs: Vec<String> = all
        .chunk_by(|a, b| a == b)
        .map(|run| format!("{} {}", run.len(), run[0]))
        .collect();
    let mut found = Vec::new();
    for case in outcome.cases() {
        for finding in case["findings"]
            .as_array()
            .into_iter()
            .flatten()
            .filter(|f| f["severity"] != "note")
        {
            let [id, code, message] =
                [&case["id"], &finding["code"], &finding["message"]].map(|v| v.as_str().unwrap());
            found.push((format!("{id} {code}"), message));
        }
    }
    let faults: Vec<&str> = faults.iter().map(AsRef::as_ref).collect();
    let fits = |((head, message), fault): (&(String, &str), &&str)| {
        let (wanted, words) = fault.split_once(": ").unwrap_or((fault, ""));
        head == wanted && message.contains(words)
    };
    let (runs, same) = (
        runs.join(", "),
        found.len() == faults.len() && found.iter().zip(&faults).all(fits),
    );
    assert!(
        same && (outcome.exit, &*runs) == (exit, statuses),
        "expected {exit}; {statuses}; {faults:#?}\nfound {}; {runs}; {found:#?}\n{}",
        outcome.exit,
        outcome.stderr.lines().last().unwrap_or_default()
    );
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
        all_pass(&sandbox_run(&format!("--suite {suite}")), cases);
    }
}
