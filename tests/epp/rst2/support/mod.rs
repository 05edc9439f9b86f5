//! Runs cases against a sandbox: in some model, with faults, or through a relay that rewrites frames.

mod relay;

use std::collections::BTreeSet;

use regex::Regex;
pub use relay::Upstream;

use crate::kit::{Desk, Outcome};
use crate::rig::{self, Server};

/// A sandbox in the background.
pub struct Registry {
    pub server: Server,
    suite: String,
}

/// Runs some cases of one suite with `--sandbox`. `cases` has commas between their ids.
pub fn run(cases: &str, options: &str) -> Outcome {
    let suite = suite_of(cases);
    let arguments = format!("--suite {suite} --sandbox --case {cases} {options}");
    rig::run(&Desk::new(), &arguments)
}

/// Runs cases through a relay, which answers each command with what `rewrite` gives for it.
/// An empty command stands for the new connection that the greeting answers.
pub fn relayed(
    cases: &str,
    sandbox_options: &str,
    rewrite: impl Fn(&str, &mut Upstream) -> String + Send + Sync + 'static,
) -> Outcome {
    let registry = Registry::start(suite_of(cases), sandbox_options);
    let relay = registry.relay(rewrite);
    registry.run(&format!("{relay} --wait 1s --case {cases}"))
}

impl Registry {
    pub fn start(suite: &str, options: &str) -> Self {
        Self {
            server: Server::start(Desk::new(), &format!("sandbox --suite {suite} {options}")),
            suite: suite.to_owned(),
        }
    }

    pub fn run(&self, arguments: &str) -> Outcome {
        self.server
            .run(&format!("--suite {} {arguments}", self.suite))
    }

    /// Starts a relay before each of its EPP servers, and gives the arguments that lead a run there.
    pub fn relay(
        &self,
        rewrite: impl Fn(&str, &mut Upstream) -> String + Send + Sync + 'static,
    ) -> String {
        relay::start(&self.server, std::sync::Arc::new(rewrite))
    }
}

/// A response to a command with nothing but a result code.
pub fn response(command: &str, code: u16) -> String {
    let id = Regex::new("<clTRID>.*</clTRID>").unwrap();
    let id = id.find(command).map_or("", |found| found.as_str());
    format!(
        "<epp xmlns='urn:ietf:params:xml:ns:epp-1.0'><response><result code=\"{code}\">\
         <msg>From the relay</msg></result><trID>{id}<svTRID>relay-1</svTRID></trID></response></epp>"
    )
}

/// A response with another result code.
pub fn with_code(response: &str, code: u16) -> String {
    let (before, rest) = response.split_once("<result code=\"").unwrap();
    let (_, after) = rest.split_once('"').unwrap();
    format!("{before}<result code=\"{code}\"{after}")
}

/// Asserts that a case has errors and warnings of exactly these codes.
#[track_caller]
pub fn assert_codes(outcome: &Outcome, case: &str, codes: &[&str]) {
    let Some(reported) = outcome.cases().find(|reported| reported["id"] == case) else {
        panic!("no case {case} in {}{}", outcome.stdout, outcome.stderr);
    };
    let mut found = BTreeSet::new();
    let mut words = String::new();
    for finding in reported["findings"].as_array().unwrap() {
        if finding["severity"] != "note" && found.insert(finding["code"].as_str().unwrap()) {
            words += &format!(
                "\n{} {} {}",
                finding["code"], finding["object"], finding["message"]
            );
        }
    }
    let expected = BTreeSet::from_iter(codes.iter().copied());
    let missing: Vec<_> = expected.difference(&found).collect();
    let surplus: Vec<_> = found.difference(&expected).collect();
    assert!(
        found == expected,
        "{case} lacks {missing:?}, and has besides {surplus:?} {}{words}",
        reported["reason"]
    );
}

fn suite_of(cases: &str) -> &'static str {
    match cases.split('-').next() {
        Some("srsgw") => "rst2-srsgw",
        Some("integration") => "rst2-integration",
        _ => "rst2",
    }
}
