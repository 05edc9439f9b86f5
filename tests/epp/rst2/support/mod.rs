//! Runs cases against a sandbox: in some model, with faults, or through a relay that rewrites frames.

mod relay;

use std::collections::BTreeSet;

use regex::Regex;
pub use relay::Upstream;

use crate::kit::{Desk, Outcome};
use crate::rig::{self, Server};

const IETF: &str = "urn:ietf:params:xml:ns:";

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

    /// Whether the sandbox has each of these objects, which are written as in `host ns.a.example`.
    pub fn has<'a>(&self, objects: impl IntoIterator<Item = &'a String>) -> Vec<bool> {
        let mut session = relay::connect_directly(&self.server);
        let greeting = session.send("");
        let mut send = |command: String| {
            session.send(&format!(
                "<epp xmlns='{IETF}epp-1.0'><command>{command}</command></epp>"
            ))
        };
        let kinds =
            ["domain", "host", "contact"].map(|kind| format!("<objURI>{IETF}{kind}-1.0</objURI>"));
        let offered: String = kinds
            .into_iter()
            .filter(|uri| greeting.contains(uri))
            .collect();
        send(format!(
            "<login><clID>registrar-1</clID><pw>sandbox-pw-1</pw><options><version>1.0</version>\
             <lang>en</lang></options><svcs>{offered}</svcs></login>"
        ));
        let exists = |object: &String| {
            let (kind, name) = object.split_once(' ').unwrap();
            let key = if kind == "contact" { "id" } else { "name" };
            let answer = send(format!(
                "<check><check xmlns='{IETF}{kind}-1.0'><{key}>{name}</{key}></check></check>"
            ));
            assert!(answer.contains("avail="), "{answer}");
            answer.contains("avail=\"0\"")
        };
        objects.into_iter().map(exists).collect()
    }

    /// Asserts that of the objects that the transcripts in `log/` show being made, the sandbox has
    /// exactly those that the reports list. Gives their number.
    #[track_caller]
    pub fn assert_only_listed_remain(&self, outcomes: &[&Outcome]) -> usize {
        let pattern = r"<(\w+):(?:creData[^>]*|chg)>\s*<\w+:(?:name|id)>([\w.-]+)<";
        let transcripts = rig::all_transcripts(&self.server.desk);
        let made: BTreeSet<String> = (Regex::new(pattern).unwrap().captures_iter(&transcripts))
            .map(|found| format!("{} {}", &found[1], &found[2]).to_lowercase())
            .collect();
        assert!(!made.is_empty());
        let existing = made
            .iter()
            .zip(self.has(&made))
            .filter(|(_, exists)| *exists);
        let existing: BTreeSet<String> = existing.map(|(object, _)| object.clone()).collect();
        let listed: BTreeSet<String> = (outcomes.iter().flat_map(|outcome| outcome.cases()))
            .flat_map(|case| case["findings"].as_array().unwrap())
            .filter(|finding| finding["code"] == "EPP_OBJECT_REMAINS")
            .map(|finding| finding["object"].as_str().unwrap().to_lowercase())
            .collect();
        assert_eq!(existing, listed);
        listed.len()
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
