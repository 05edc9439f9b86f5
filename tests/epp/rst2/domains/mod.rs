//! The cases on domains: epp-14, epp-16 and epp-18 to epp-21.

mod create;
mod life_cycle;
mod update;

use regex::Regex;

use super::support::{Registry, Upstream, assert_codes, relayed, response, run, with_code};
use crate::kit::Outcome;

const CASES: [&str; 6] = ["epp-14", "epp-16", "epp-18", "epp-19", "epp-20", "epp-21"];

/// Whether a command has an element of domains, such as `create`.
fn is(command: &str, verb: &str) -> bool {
    command.contains(&format!("<domain:{verb}"))
}

fn replace(frame: &str, pattern: &str, with: &str) -> String {
    let pattern = Regex::new(&format!("(?s){pattern}")).unwrap();
    pattern.replace_all(frame, with).into_owned()
}

/// The frame without any element of that name.
fn without(frame: &str, element: &str) -> String {
    replace(frame, &format!("<{element}[ >].*?</{element}>"), "")
}

/// Passes a command on, and answers 1000 to one with that verb whatever the sandbox says.
fn accept_any(verb: &str, command: &str, upstream: &mut Upstream) -> String {
    let answer = upstream.send(command);
    if is(command, verb) && answer.contains("<result code=\"2") {
        response(command, 1000)
    } else {
        answer
    }
}

/// Asserts a case's codes, each of which is `prefix` and one of the words in `endings`.
#[track_caller]
fn assert_raises(outcome: &Outcome, case: &str, prefix: &str, endings: &str) {
    let code = |ending: &str| {
        if ending.starts_with("EPP_") {
            ending.to_owned()
        } else {
            format!("{prefix}{ending}")
        }
    };
    let codes: Vec<String> = endings.split_whitespace().map(code).collect();
    let codes: Vec<&str> = codes.iter().map(String::as_str).collect();
    assert_codes(outcome, case, &codes);
}

#[track_caller]
fn assert_all_pass(outcome: &Outcome) {
    for case in CASES {
        assert_codes(outcome, case, &[]);
    }
    assert_eq!(outcome.exit, 0, "{}", outcome.stdout);
}

#[test]
fn the_sandbox_passes_in_each_model() {
    for model in [
        "",
        "--host-attributes --data-model minimum --no-secure-auth-info",
        "--data-model per-registrar --dnssec-interface keyData",
    ] {
        assert_all_pass(&run(&CASES.join(","), model));
    }
}

#[test]
fn what_the_rfcs_leave_to_a_server_is_no_fault() {
    let outcome = relayed(&CASES.join(","), "", |command, upstream| {
        let answer = upstream.send(command);
        let may_be_pending = ["create", "update", "renew", "delete"]
            .iter()
            .any(|verb| is(command, verb));
        if may_be_pending && answer.contains("code=\"1000\"") {
            return with_code(&answer, 1001);
        }
        let answer = replace(&answer, r"(:\d\d)(\.\d+)?Z</domain:", "$1.123456Z</domain:");
        let answer = replace(
            &answer,
            r"(<domain:hostObj>[^<]*</domain:hostObj>)\s*(<domain:hostObj>[^<]*</domain:hostObj>)",
            "$2$1",
        );
        let digest = Regex::new("<secDNS:digest>([^<]*)").unwrap();
        let in_lower_case =
            |found: &regex::Captures| format!("<secDNS:digest>{}", found[1].to_lowercase());
        digest.replace_all(&answer, in_lower_case).into_owned()
    });
    assert_all_pass(&outcome);
}
