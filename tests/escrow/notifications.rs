//! The agent's notifications: which deposits get one, and that ICANN would accept each.

use std::time::{Duration, SystemTime};

use crate::kit::*;
use crate::support::packing::{listing, pack};
use crate::support::xmllint::assert_valid;
use crate::support::*;

/// A run that wrote notifications, with their documents in the order of their names.
struct Notified {
    outcome: Outcome,
    documents: Vec<String>,
}

impl Notified {
    /// The text of an element in each document.
    fn each(&self, element: &str) -> Vec<&str> {
        let documents = self.documents.iter();
        documents.map(|document| value(document, element)).collect()
    }

    #[track_caller]
    fn says(&self, words: &str) {
        assert!(
            self.outcome.stderr.contains(words),
            "{}",
            self.outcome.stderr
        );
    }
}

/// The text of the first element of this local name, or nothing.
fn value<'a>(document: &'a str, element: &str) -> &'a str {
    let after_tag = document.split_once(&format!(":{element}>"));
    after_tag.map_or("", |(_, rest)| rest.split('<').next().unwrap())
}

/// Runs a command that writes notifications, and validates each against its schema.
fn notify_with(desk: &Desk, arguments: &str) -> Notified {
    let _ = std::fs::remove_dir_all(desk.path("notes"));
    let mut command = desk.rdecheck(&format!(
        "{arguments} --as-of 2026-01-20 --format json --notifications notes"
    ));
    let outcome = Outcome::of(command.args(["--agent-name", "Vault <&> Co"]));
    let documents = listing(desk, "notes").into_iter().map(|name| {
        assert_valid(desk, &format!("notes/{name}"));
        text(&desk.read(&format!("notes/{name}")))
    });
    Notified {
        documents: documents.collect(),
        outcome,
    }
}

/// Runs `batch` on `out/` with both demo keys, for its notifications.
fn notify(desk: &Desk) -> Notified {
    notify_with(desk, &format!("batch out {PUBLIC} {SECRET}"))
}

#[test]
fn a_notification_says_pass_or_failure_and_an_incomplete_check_gets_none() {
    let desk = Desk::sealed();
    desk.seal(&stem(5, "full"), &recount(&full(5), "Domain", 4));
    let unopened = notify_with(&desk, &format!("batch out {PUBLIC}"));
    unopened.says("example_2026-01-04_full_R0 gets no notification: its check is incomplete");
    assert!(unopened.documents.is_empty());

    let notified = notify(&desk);
    assert_eq!(notified.each("status"), ["DVPN", "DVFN"]);
    assert_eq!(notified.each("repDate"), ["2026-01-04", "2026-01-05"]);
    assert_eq!(notified.each("lastFullDate"), ["2026-01-04"; 2]);
    assert_eq!(notified.each("id"), [id(4), id(5)]);
    assert_eq!(notified.each("msg"), ["", "RDE_OBJECT_COUNT_MISMATCH"]);
    assert_eq!(notified.each("deaName"), ["Vault &lt;&amp;&gt; Co"; 2]);
}

#[test]
fn a_superseded_revision_gets_its_own_verdict() {
    let desk = Desk::sealed();
    let quiet = diff(5, 4, "", "");
    desk.seal(&stem(5, "diff"), &recount(&quiet, "Domain", 7));
    desk.seal(&stem(5, "diff").replace("R0", "R1"), &resent(&quiet, 1));
    assert_eq!(notify(&desk).each("status"), ["DVPN", "DVFN", "DVPN"]);
}

#[test]
fn plain_and_thin_files_get_none_whatever_their_verdict() {
    let desk = Desk::new();
    desk.tar(NAME, XML);
    desk.write("faulty.xml", recount(&full(5), "Domain", 4));
    desk.seal(&stem(6, "thin"), &full(6));
    desk.seal(&stem(7, "thin"), &cut(&full(7), "roid"));
    let files = format!("{NAME}.xml {NAME}.tar faulty.xml out");
    let notified = notify_with(&desk, &format!("validate {files} {PUBLIC} {SECRET}"));
    assert_eq!(notified.outcome.json["runs"].as_array().unwrap().len(), 5);
    assert_eq!(notified.documents, [""; 0]);
    notified.says("faulty.xml gets no notification: it is a plain file");
    notified.says("_thin_R0 gets no notification: it is bulk registration data");
}

#[test]
fn a_deposit_on_top_of_a_plain_file_gets_none() {
    let desk = Desk::new();
    desk.write(&format!("out/{NAME}.xml"), XML);
    desk.seal(&stem(5, "diff"), &diff(5, 4, "", ""));
    let notified = notify_with(&desk, &format!("validate out {PUBLIC} {SECRET}"));
    notified.outcome.ends("pass pass", "", &[]);
    assert_eq!(notified.documents, [""; 0]);
    notified.says("it builds on a plain file");
}

#[test]
fn a_deposit_that_cannot_be_opened_is_reported_by_the_registrys_report_or_its_name() {
    let desk = Desk::new();
    pack(&desk, XML, "--report --force");
    desk.remove(SIG);
    let notified = notify(&desk);
    assert_eq!(notified.each("status"), ["DVFN"]);
    assert_eq!(notified.each("id"), [id(4)]);
    notified.says("the report is the registry's own");
    assert!(notified.documents[0].contains("the report is the registry's own"));

    // A report that ICANN refuses would take the notification with it.
    let report = "out/example_2026-01-04_full_R0.rep";
    desk.write(
        report,
        edit(&text(&desk.read(report)), ">example<", ">other<"),
    );
    let notified = notify(&desk);
    notified.says("the report is made from the file name");
    for (element, expected) in [
        ("id", "20260104F0"),
        ("kind", "FULL"),
        ("watermark", "2026-01-04T00:00:00Z"),
        ("repDate", "2026-01-04"),
        ("tld", "example"),
    ] {
        assert_eq!(notified.each(element), [expected]);
    }
}

#[test]
fn a_faulty_deposits_own_words_are_not_repeated_where_icann_would_refuse_them() {
    for xml in [
        edit(XML, &id(4), "no &amp; id"),
        edit(XML, "<header:tld>example", "<header:tld>other"),
        edit(XML, "2026-01-04T00", "2999-01-04T00"),
        cut(XML, "header:header"),
    ] {
        let desk = Desk::new();
        desk.seal(NAME, &xml);
        let notified = notify(&desk);
        assert_eq!(notified.each("status"), ["DVFN"]);
        assert_eq!(notified.each("id"), ["20260104F0"]);
        assert_eq!(notified.each("repDate"), ["2026-01-04"]);
    }
}

#[test]
fn no_date_lies_in_the_future() {
    let desk = Desk::new();
    let ryde = "out/example_2999-01-04_full_S1_R0.ryde";
    desk.write(ryde, "junk");
    let file = std::fs::File::options().write(true).open(desk.path(ryde));
    let next_week = SystemTime::now() + Duration::from_secs(7 * 86_400);
    file.unwrap().set_modified(next_week).unwrap();
    let notified = notify(&desk);
    let validated = notified.each("vaDate")[0];
    for element in ["repDate", "reDate", "crDate", "watermark"] {
        assert!(
            ("2026"..=validated).contains(&notified.each(element)[0]),
            "{element}"
        );
    }
}

#[test]
fn a_file_that_tells_no_tld_gets_none() {
    let desk = Desk::new();
    desk.write("out/junk.ryde", "junk");
    let notified = notify(&desk);
    assert_eq!(notified.documents, [""; 0]);
    notified.says("junk gets no notification: its file name has no TLD");
}

#[test]
fn a_dvpn_counts_the_domains_once() {
    let domains = count("Domain", "", 3);
    let idle = [
        domains.clone(),
        count("Domain", r#" rcdn="other""#, 0),
        count("Domain", "", 0).replace("rdeDomain", "csvDomain"),
    ];
    let desk = Desk::new();
    desk.seal(
        NAME,
        &with_counts(XML, "Domain", &(domains + &idle.concat())),
    );
    let notified = notify(&desk);
    assert_eq!(notified.each("status"), ["DVPN"]);
    assert_eq!(notified.documents[0].matches("Domain-1.0").count(), 1);
    assert!(notified.documents[0].contains(r#"rdeDomain-1.0">3<"#));

    desk.seal(NAME, &with_counts(XML, "Domain", ""));
    let notified = notify_with(&desk, &format!("batch out --suite pdt {PUBLIC} {SECRET}"));
    assert!(notified.documents[0].contains(r#"rdeDomain-1.0">3<"#));
}

#[test]
fn the_agent_is_told_that_icann_refuses_a_sundays_differential_deposit() {
    let desk = Desk::sealed();
    desk.seal(&stem(11, "diff"), &diff(11, 4, "", ""));
    let notified = notify(&desk);
    assert_eq!(notified.each("status"), ["DVPN", "DVPN"]);
    notified.says("2026-01-11 is a Sunday, when a full deposit is due (ICANN's result code 2205)");
}
