//! Starts a sandbox or an examiner on a desk, and runs suites against it.

use std::io::{BufRead, BufReader, Read};
use std::process::{Child, ChildStdout, Stdio};
use std::time::Duration;

use crate::kit::{Desk, Ending, Outcome, text};

/// The ending of a run whose only case passes.
pub const PASS: Ending = (0, "pass");
/// The ending of a run whose only case fails.
pub const FAIL: Ending = (1, "fail");

/// A server in the background, with its files in `box/`. It is killed when dropped.
pub struct Server {
    child: Child,
    stdout: BufReader<ChildStdout>,
    pub desk: Desk,
}

/// Runs `epp run` with a JSON report.
pub fn run(desk: &Desk, arguments: &str) -> Outcome {
    Outcome::of(&mut desk.rdecheck(&format!("epp run --format json {arguments}")))
}

impl Server {
    /// Starts `epp sandbox ...` or `epp examine ...`, and waits until it is ready.
    pub fn start(desk: Desk, arguments: &str) -> Self {
        let log = std::fs::File::create(desk.path("server.log")).unwrap();
        let mut command = desk.rdecheck(&format!("epp {arguments} --dir box"));
        let mut child = command.stdout(Stdio::piped()).stderr(log).spawn().unwrap();
        let mut server = Self {
            stdout: BufReader::new(child.stdout.take().unwrap()),
            child,
            desk,
        };
        let mut line = String::new();
        server.stdout.read_line(&mut line).unwrap();
        assert!(
            line.starts_with("ready"),
            "{line}{}",
            text(&server.desk.read("server.log"))
        );
        server
    }

    /// Runs `epp run` with the server's own configuration.
    pub fn run(&self, arguments: &str) -> Outcome {
        run(&self.desk, &format!("--config box/epp.toml {arguments}"))
    }

    /// Returns one value of the server's configuration.
    pub fn input(&self, key: &str) -> String {
        let inputs: toml::Table = text(&self.desk.read("box/epp.toml")).parse().unwrap();
        match &inputs[key] {
            toml::Value::String(value) => value.clone(),
            other => other.to_string(),
        }
    }

    /// Sends SIGTERM.
    pub fn stop(&self) {
        let kill = self
            .desk
            .command("sh", "-c")
            .arg(format!("kill {}", self.child.id()))
            .status();
        assert!(kill.unwrap().success());
    }

    /// Waits for the server to end, and gives what it printed after the `ready` line.
    pub fn finish(&mut self) -> Outcome {
        let mut stdout = String::new();
        self.stdout.read_to_string(&mut stdout).unwrap();
        let exit = self.child.wait().unwrap().code().expect("no signal");
        let json = serde_json::from_str(&stdout).unwrap_or_default();
        Outcome {
            exit,
            stdout,
            stderr: text(&self.desk.read("server.log")),
            json,
        }
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Asserts that exactly so many cases ran, and that all passed.
#[track_caller]
pub fn assert_all_pass(outcome: &Outcome, cases: usize) {
    let expected = (0, vec!["pass"; cases].join(" "));
    assert_eq!(
        (outcome.exit, outcome.each_case("status")),
        expected,
        "{}{}",
        outcome.stdout,
        outcome.stderr
    );
}

#[track_caller]
pub fn assert_contains(text: &str, words: &str) {
    assert!(text.contains(words), "no {words} in {text}");
}

/// Waits for up to 30 seconds, and returns whether the condition came true.
#[must_use]
pub fn eventually(mut condition: impl FnMut() -> bool) -> bool {
    for _ in 0..600 {
        std::thread::sleep(Duration::from_millis(50));
        if condition() {
            return true;
        }
    }
    false
}

/// Joins all the transcripts in `log/`.
pub fn all_transcripts(desk: &Desk) -> String {
    let mut transcripts = String::new();
    for file in desk.path("log").read_dir().unwrap() {
        transcripts += &std::fs::read_to_string(file.unwrap().path()).unwrap();
    }
    transcripts
}
