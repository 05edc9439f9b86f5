//! The reasons for which ICANN refuses a report, whether a registry sends it or an agent's
//! notification holds it.

use chrono::{Datelike, Weekday};

use super::report::RdeReport;
use crate::escrow::content::metadata::Header;
use crate::escrow::deposit::clock::Clock;
use crate::escrow::deposit::timestamp::Timestamp;
use crate::escrow::rules::refusals::of_counts;
pub(crate) use crate::escrow::rules::refusals::{Reason, Refusal, acceptable_header};
use crate::support::words::{clip, quote};

/// Why ICANN would refuse this report for `tld`.
pub(crate) fn of_report(report: &RdeReport, tld: Option<&str>, clock: Clock) -> Vec<Refusal> {
    let mut refusals: Vec<Refusal> = Vec::new();
    if report.version.text.parse() != Ok(1_u16) {
        let message = format!("the version is {}, not 1", clip(&report.version.text));
        refusals.push(Refusal::new(Reason::Version, report.version.line, message));
    }
    for (what, date, clock) in [
        ("crDate", &report.created, clock.real()),
        ("the watermark", &report.watermark, clock),
    ] {
        if clock.is_future(&date.text) {
            let message = format!("{what} {} is in the future: {clock}", clip(&date.text));
            refusals.push(Refusal::new(Reason::FutureDate, date.line, message));
        }
    }
    let day = Timestamp::parse(&report.watermark.text).and_then(Timestamp::day);
    if let Some(day) = day
        && day.weekday() == Weekday::Sun
        && report.kind.text != "FULL"
    {
        let kind = &report.kind;
        let message = format!(
            "the kind is {}, but {day} is a Sunday, when a full deposit is due",
            clip(&kind.text)
        );
        refusals.push(Refusal::new(Reason::FullDepositDue, kind.line, message));
    }
    refusals.extend(of_tld(&report.header, tld));
    refusals.extend(of_counts(&report.header));
    refusals
}

fn of_tld(header: &Header, expected: Option<&str>) -> Option<Refusal> {
    let Some(stated) = header.tld() else {
        let message = "the header names no TLD";
        return Some(Refusal::new(Reason::NoTld, header.line, message));
    };
    let expected = expected.filter(|expected| !stated.eq_ignore_ascii_case(expected))?;
    let message = format!("the header's TLD is {}, not {expected}", quote(stated));
    Some(Refusal::new(Reason::OtherTld, header.line, message))
}
