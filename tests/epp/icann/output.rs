//! What a run leaves behind: frames of a dry run, transcripts, and reports.

use std::collections::BTreeSet;
use std::net::TcpListener;

use super::*;

const SECRETS: [&str; 3] = ["sandbox-pw", "domain-secret", "contact-secret"];

#[test]
fn a_dry_run_prints_masked_frames_and_connects_to_nothing() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    let at = listener.local_addr().unwrap();
    let outcome = rst(&format!(
        "--dry-run --set EppServerIPv4={at} --set WhoisIPv4Port43={at}"
    ));
    assert_eq!(outcome.exit, 0);
    assert_contains(
        &outcome.stdout,
        "# EPPDomRenew01, step 2: domain renew renew.example, expecting 1000 or 1001\n<?xml",
    );
    assert_contains(&outcome.stdout, "# EPPDomUpdate01, then wait up to 1 h for");
    assert!(!SECRETS.iter().any(|secret| outcome.stdout.contains(secret)));
    assert!(listener.accept().is_err());
}

#[test]
fn each_case_has_a_transcript_without_secrets_and_with_unique_ids() {
    let desk = Desk::new();
    let outcome = run(&desk, "--suite rst --sandbox --log log -vv");
    let mut all = format!("{}{}", outcome.stdout, outcome.stderr);
    let mut ids = BTreeSet::new();
    for case in outcome.each_case("id").split(' ') {
        all += &text(&desk.read(&format!("log/{case}.log")));
        for frame in logged_frames(&desk, case, "sent") {
            let id = frame
                .lines()
                .find(|line| line.contains("<clTRID>"))
                .unwrap()
                .trim()
                .to_owned();
            assert_contains(&logged_frames(&desk, case, "received").concat(), &id);
            assert!(ids.insert(id));
        }
    }
    assert_eq!(desk.path("log").read_dir().unwrap().count(), 15);
    for words in [
        "<pw>********</pw>",
        "<domain:pw>********<",
        "<contact:pw>********<",
        "seen after",
    ] {
        assert_contains(&all, words);
    }
    assert!(!SECRETS.iter().any(|secret| all.contains(secret)));
}

#[test]
fn every_format_shows_the_step_the_codes_and_the_reason() {
    let desk = Desk::new();
    for (format, mark) in [
        ("text", "FAIL"),
        ("json", "\"fail\""),
        ("junit", "<failure"),
        ("html", "</html>"),
    ] {
        let line = format!(
            "epp run --suite rst --sandbox --case EPPDomTransfer01,EPPDomDelete01 --format {format} \
             --output report.{format} --set EppDomTransfer01AuthInfo=not-the-secret"
        );
        assert_eq!(Outcome::of(&mut desk.rdecheck(&line)).exit, 1);
        let report = text(&desk.read(&format!("report.{format}")));
        for words in [
            mark,
            "EPPDomDelete01",
            "step 2: domain transfer request incoming.example",
            "expected 1000 or 1001, got 2202",
            "the password is wrong",
        ] {
            assert_contains(&report, words);
        }
        assert!(!report.contains("not-the-secret"));
    }
    desk.tool("xmllint", "--noout report.junit");
}
