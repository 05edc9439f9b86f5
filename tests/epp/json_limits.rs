//! JSON and YAML inputs that are too large, too deep or no JSON are refused with their cause.

use crate::capped::capped;
use crate::kit::{Desk, Outcome};

/// No server is named, so a run that got past its inputs would fail for the lack of one.
fn run(option: &str, text: &str) -> Outcome {
    let desk = Desk::new();
    desk.write("a.json", text);
    desk.write("empty.json", "{}");
    let arguments =
        format!("epp run --suite rst2 --tld example --config empty.json {option} a.json");
    Outcome::of(&mut capped(&desk, &arguments))
}

#[test]
fn icanns_inputs_have_limits() {
    let zeros = |count: usize| format!("[{}0]", "0,".repeat(count));
    let long_key = "k".repeat(100_000);
    for (value, cause) in [
        (
            "[".repeat(127) + &"]".repeat(127),
            "nested more than 127 deep",
        ),
        ("[".repeat(100_000), "nested more than 127 deep"),
        (" ".repeat(16 << 20), "larger than the limit of 16 MiB"),
        (zeros(20_000), "more than 20,000 values"),
        (
            format!(r#"{{"{long_key}": {}}}"#, zeros(10_000)),
            "longer than 1,000 bytes",
        ),
    ] {
        run("--config", &format!(r#"{{"dnssec.dsRecords": {value}}}"#)).refuses(cause);
    }
}

#[test]
fn what_is_almost_json_is_named() {
    for (text, cause) in [
        ("[{}]", "one object, in braces"),
        ("// Ours\n{}", "JSON has no comments"),
        ("{\n\"DnsPort\": 53 # Ours\n}", "JSON has no comments"),
        ("```json\n{}\n```", "remove the lines with backticks"),
    ] {
        run("--config", text).refuses(cause);
    }
}

#[test]
fn the_list_of_namespaces_has_limits() {
    run("--epp-extensions", &"- ".repeat(100_000)).refuses("nested more than 64 deep");
}
