//! The manual's nightly script works, and the slips of such a script get a hint.

use std::path::Path;

use chrono::{Days, Utc};

use crate::gzip::gzip;
use crate::kit::{Desk, Outcome, XML, edit};
use crate::support::packing::{KEYS, listing};
use crate::support::{diff, recount};

const MANUAL: &str = include_str!("../../docs/registries.md");

fn desk_with_script() -> Desk {
    let (_, from_script) = MANUAL.split_once("#!/bin/sh").unwrap();
    let (script, _) = from_script.split_once("```").unwrap();
    let desk = Desk::new();
    desk.write("nightly.sh", script);
    desk.rename("keys/demo-agent.public.asc", "agent.asc");
    desk.rename("keys/demo-registry.public.asc", "registry.asc");
    desk.rename("keys/demo-registry.secret.asc", "registry-secret.asc");
    desk
}

fn days_ago(days: u64) -> String {
    (Utc::now().date_naive() - Days::new(days)).to_string()
}

/// Exports a deposit with its watermark on `day`, and runs the script on it.
fn night(desk: &Desk, day: &str, xml: &str) -> Outcome {
    let (_, from_watermark) = xml.split_once("<rde:watermark>").unwrap();
    let old = format!("<rde:watermark>{}", &from_watermark[..day.len()]);
    let xml = edit(xml, &old, &format!("<rde:watermark>{day}"));
    desk.write(&format!("export/{day}.xml.gz"), gzip(xml));
    let binaries = Path::new(env!("CARGO_BIN_EXE_rdecheck")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let mut script = desk.command("sh", &format!("nightly.sh {day}"));
    Outcome::of(script.env("PATH", path))
}

#[test]
fn the_script_is_silent_on_sound_days_and_stops_at_a_fault() {
    let desk = desk_with_script();
    // The sample's domains expire, which a later watermark would show.
    let lasting = XML.replace("<exDate>20", "<exDate>29");
    let days = [3, 2, 1].map(days_ago);
    for (day, xml) in days.iter().zip([lasting, diff(5, 4, "", "")]) {
        let outcome = night(&desk, day, &xml);
        assert_eq!(outcome.exit, 0, "{}{}", outcome.stdout, outcome.stderr);
        // ICANN wants a full deposit on a Sunday, whichever day the test runs on.
        let mut remarks = outcome.stderr.lines();
        assert!(
            remarks.all(|line| line.contains("Sunday")),
            "{}",
            outcome.stderr
        );
        assert_eq!(outcome.stdout, "");
        assert_eq!(listing(&desk, &format!("outbox/{day}")).len(), 3);
    }

    let faulty = night(&desk, &days[2], &recount(&diff(6, 5, "", ""), "Host", 9));
    assert_eq!(faulty.exit, 1);
    assert!(faulty.stdout.contains("IntegrityCounts"));
    assert_eq!(listing(&desk, "outbox"), days[..2]);
    assert_eq!(listing(&desk, "sent").len(), 2);
}

#[test]
fn a_deposit_that_report_has_swallowed_gets_a_hint() {
    let desk = Desk::new();
    desk.write("deposit.xml", XML);
    Outcome::of(&mut desk.rdecheck(&format!("pack --out out {KEYS} --report deposit.xml")))
        .refuses("hint: --report took deposit.xml");
    assert_eq!(desk.read("deposit.xml"), XML.as_bytes());
}

#[test]
fn a_file_name_that_suggests_a_format_gets_a_hint() {
    let desk = Desk::new();
    desk.write("deposit.xml", XML);
    let remarks = |more: &str| {
        let arguments = format!("validate deposit.xml --output x.html {more}");
        Outcome::of(&mut desk.rdecheck(&arguments)).stderr
    };
    assert!(remarks("").contains("add --format html"));
    assert_eq!(remarks("--format html"), "");
    assert_eq!(remarks("--format text"), "");
}
