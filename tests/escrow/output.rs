//! What the user sees: the text, the JSON, the logs and the exit codes.

use crate::kit::*;

/// Validates by the `pdt` suite, with the report as text unless `arguments` name a format.
fn as_text(desk: &Desk, arguments: &str) -> Outcome {
    Outcome::of(&mut desk.rdecheck(&format!(
        "validate --suite pdt --as-of 2026-01-04 {arguments}"
    )))
}

/// Asserts the exit code and a quiet standard error, and gives the text without the deposit's size.
#[track_caller]
fn shown(outcome: Outcome, exit: i32) -> String {
    assert_eq!((outcome.exit, &*outcome.stderr), (exit, ""));
    assert!(!outcome.stdout.contains('\x1b'), "colour in a pipe");
    regex::Regex::new(r"(?m)Z, [\d.,]+ \w+$")
        .unwrap()
        .replace(&outcome.stdout, "Z, SIZE")
        .into_owned()
}

/// The sound deposit with a schema error in each of its three domains.
fn three_bad_dates() -> String {
    XML.replace("<exDate>", "<exDate>on ")
}

#[test]
fn the_text_of_each_verdict() {
    let desk = Desk::sealed();
    desk.encrypt(
        NAME,
        &format!("{TO_AGENT} --cipher-algo AES256 --compress-algo ZIP"),
    );
    desk.sign(NAME, &format!("{BY_REGISTRY} --digest-algo SHA256"));
    let agent = format!("out --tld example {PUBLIC} {SECRET}");
    insta::assert_snapshot!("pass", shown(as_text(&desk, &agent), 0));
    insta::assert_snapshot!(
        "incomplete",
        shown(as_text(&desk, &format!("out {PUBLIC}")), 3)
    );
    desk.remove(SIG);
    insta::assert_snapshot!("blocked", shown(as_text(&desk, &agent), 1));
    desk.write("draft.xml", three_bad_dates());
    insta::assert_snapshot!(
        "fail",
        shown(as_text(&desk, "draft.xml --max-findings 2"), 1)
    );
}

#[test]
fn the_worst_run_gives_the_verdict() {
    let desk = Desk::sealed();
    desk.write("bad.xml", three_bad_dates());
    desk.write("good.xml", XML);
    for (paths, exit, verdict) in [
        ("good.xml", 0, "pass"),
        ("good.xml out", 3, "incomplete"),
        ("good.xml out bad.xml", 1, "fail"),
    ] {
        let outcome = desk.validate(paths);
        assert_eq!(
            (outcome.exit, outcome.json["verdict"].as_str()),
            (exit, Some(verdict))
        );
        assert_eq!(outcome.json["format"], 1);
        assert_eq!(
            outcome.json["runs"].as_array().unwrap().len(),
            paths.split(' ').count()
        );
    }
}

#[test]
fn what_cannot_run_exits_with_2() {
    let desk = Desk::new();
    desk.validate("").refuses("<PATH>");
    desk.validate("absent.ryde").refuses("absent.ryde");
    desk.validate("out").refuses("no deposit found");
    desk.validate("keys/demo-agent.public.asc")
        .refuses("this is a key");
    desk.check_xml(XML, "--tld a/b").refuses("not a TLD");
    desk.check_xml(XML, "--limit speed=1")
        .refuses("no limit named speed");
    desk.check_xml(XML, "--output absent/report")
        .refuses("absent/report");
    Outcome::of(&mut desk.rdecheck("validate out --suite pdt --as-of 2026-02-30"))
        .refuses("not a real date");
}

#[test]
fn logs_go_to_standard_error_and_only_when_asked() {
    let desk = Desk::sealed();
    let quiet = desk.check("");
    let verbose = desk.check("-v");
    assert_eq!(quiet.is(PASSES, &[]).stderr, "");
    assert_eq!(verbose.stdout, quiet.stdout);
    assert!(verbose.stderr.contains("verifying signatures") && !verbose.stderr.contains('\x1b'));
}

#[test]
fn max_findings_never_hides_a_failure() {
    let desk = Desk::new();
    for (option, kept) in [("", 3), ("--max-findings 2", 2), ("--max-findings 0", 1)] {
        desk.check_xml(three_bad_dates(), option)
            .is(PLAIN_FAILS, &vec!["RDE_SCHEMA_VALIDATION_ERROR"; kept]);
    }
}

#[test]
fn output_takes_the_report_and_keeps_the_exit_code() {
    let desk = Desk::new();
    desk.write("bad.xml", three_bad_dates());
    for format in ["text", "json"] {
        let written = as_text(&desk, &format!("bad.xml --format {format} --output report"));
        assert_eq!((written.exit, &*written.stdout), (1, ""));
        assert_eq!(
            without_time(&text(&desk.read("report"))),
            as_text(&desk, &format!("bad.xml --format {format}")).stdout
        );
    }
}

#[test]
fn a_deposit_cannot_send_control_characters_to_the_terminal() {
    let desk = Desk::new();
    desk.write(
        "bad.xml",
        edit(XML, "<gurid>9995", "<gurid>\u{9b}2J\u{202e}"),
    );
    for format in ["text", "json"] {
        let report = shown(as_text(&desk, &format!("bad.xml --format {format}")), 1);
        assert!(
            report.contains("2J") && !report.contains(['\u{9b}', '\u{202e}']),
            "{report}"
        );
    }
}
