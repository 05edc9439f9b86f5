//! The exit code and output of a run, and assertions on its report.

use std::process::Command;
use std::sync::LazyLock;

use regex::Regex;
use serde_json::Value;

use super::{Ending, seen_codes, text};

/// What a run of the binary left behind.
pub struct Outcome {
    pub exit: i32,
    pub stdout: String,
    pub stderr: String,
    /// The report, or null if the output is not JSON.
    pub json: Value,
}

impl Outcome {
    /// Runs a command to its end.
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let stdout = without_time(&text(&output.stdout));
        Self {
            exit: output.status.code().expect("no signal"),
            json: serde_json::from_str(&stdout).unwrap_or_default(),
            stdout,
            stderr: text(&output.stderr),
        }
    }

    /// The cases of all runs. A test that reads them has seen the codes of their findings.
    pub fn cases(&self) -> impl Iterator<Item = &Value> {
        let cases = || items(&self.json["runs"]).flat_map(|run| items(&run["cases"]));
        seen_codes::record(cases().flat_map(|case| items(&case["findings"])));
        cases()
    }

    /// One field of every case, joined by spaces.
    pub fn each_case(&self, field: &str) -> String {
        self.cases()
            .filter_map(|case| case[field].as_str())
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// The errors and warnings.
    pub fn faults(&self) -> Vec<&Value> {
        self.findings()
            .filter(|finding| finding["severity"] != "note")
            .collect()
    }

    /// Asserts the ending, and exactly these errors and warnings in this order. Since rules share
    /// codes, each is written `CODE: words of its message`, or `CODE` alone.
    #[track_caller]
    pub fn is(&self, ending: Ending, faults: &[&str]) -> &Self {
        let found = self.faults();
        let mut pairs = found.iter().zip(faults);
        let same =
            found.len() == faults.len() && pairs.all(|(finding, expected)| fits(finding, expected));
        let exit = self.exit;
        let statuses = self.each_case("status");
        let found: Vec<String> = found
            .iter()
            .map(|fault| format!("{}: {}", fault["code"], fault["message"]))
            .collect();
        assert!(
            same && (exit, &*statuses) == ending,
            "expected {ending:?} {faults:?}\n   found ({exit}, {statuses:?}) [{}]\n{} {}",
            found.join(", "),
            self.each_case("reason"),
            self.stderr,
        );
        self
    }

    /// Asserts a note, written as for `is`.
    #[track_caller]
    pub fn notes(&self, note: &str) -> &Self {
        let found = self
            .findings()
            .any(|finding| finding["severity"] == "note" && fits(finding, note));
        assert!(found, "no note {note} in {}", self.stdout);
        self
    }

    /// Asserts that a case did not run, for a reason with these words.
    #[track_caller]
    pub fn because(&self, words: &str) -> &Self {
        assert!(
            self.each_case("reason").contains(words),
            "no reason {words} in {}",
            self.stdout
        );
        self
    }

    /// Asserts that the tool could not run, gave no report, and said these words.
    #[track_caller]
    pub fn refuses(&self, words: &str) {
        assert_eq!((self.exit, &*self.stdout), (2, ""), "{}", self.stderr);
        assert!(self.stderr.contains(words), "no {words} in {}", self.stderr);
    }

    fn findings(&self) -> impl Iterator<Item = &Value> {
        self.cases().flat_map(|case| items(&case["findings"]))
    }
}

/// Whether a finding is the one that `CODE: words of its message` describes.
fn fits(finding: &Value, expected: &str) -> bool {
    let (code, words) = expected.split_once(": ").unwrap_or((expected, ""));
    finding["code"] == code
        && finding["message"]
            .as_str()
            .is_some_and(|message| message.contains(words))
}

/// The items of a JSON array. Any other value has none.
fn items(array: &Value) -> impl Iterator<Item = &Value> {
    array.as_array().into_iter().flatten()
}

/// A text or JSON report without the time of its run, so that two runs can be compared.
pub fn without_time(report: &str) -> String {
    static TIME: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r#"("time": "|rdecheck )([\d.]+, )?[\d-]+T[\d:]+Z"#).unwrap());
    TIME.replace_all(report, "${1}TIME").into_owned()
}
