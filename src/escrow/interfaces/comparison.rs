//! Checks the registry's report: that ICANN would accept it, and that it agrees with its deposit.

use std::collections::BTreeMap;

use super::refusals::{self, Reason};
use super::report::{RdeReport, ReportFile, Stated};
use crate::escrow::cases::DEPOSIT_REPORT;
use crate::escrow::content::Manifest;
use crate::escrow::content::metadata::{Count, Header};
use crate::escrow::deposit::clock::Clock;
use crate::escrow::deposit::timestamp::Timestamp;
use crate::escrow::examine::Examination;
use crate::report::Reported::In;
use crate::report::{Coverage, Rule, Severity};
use crate::support::words::{clip, quote};

pub(crate) static RULES: &[&Rule] = &[&REPORT_REFUSED, &REPORT_DIFFERS];

static REPORT_REFUSED: Rule = Rule {
    code: "RDE_REPORT_REFUSED",
    severity: Severity::Error,
    statement: "ICANN would accept the report. Its version is 1, its TLD is right, no date is in the future, and on a Sunday its kind is FULL. It counts domains as XML or as CSV, but not both. No count is repeated, and each rcdn is a valid name in the TLD.",
    source: "draft-lozano-icann-registry-interfaces",
    remedy: "Correct the report, or let rdecheck pack --report write it.",
    cases: &[In(&DEPOSIT_REPORT)],
};

static REPORT_DIFFERS: Rule = Rule {
    code: "RDE_REPORT_DIFFERS_FROM_DEPOSIT",
    severity: Severity::Error,
    statement: "The report has the same id, kind, resend, watermark, TLD and counts as the deposit.",
    source: "draft-lozano-icann-registry-interfaces",
    remedy: "Make the report from the deposit's own header, as rdecheck pack --report does.",
    cases: &[In(&DEPOSIT_REPORT)],
};

const ABSENT: &str = "absent";

/// Something that the report says, and the deposit does not.
struct Difference {
    line: u64,
    what: String,
    in_report: String,
    in_deposit: String,
}

/// Adds the findings on the report to the deposit that it is about.
pub(crate) fn check(file: &ReportFile, examinations: Vec<&mut Examination>, clock: Clock) {
    let report = &file.report;
    let best = examinations
        .into_iter()
        .max_by_key(|examination| likeness(report, examination));
    let Some(examination) = best else { return };
    examination.report = Some(examination.document.clone());
    examination.findings.append(file.faults.clone());
    if !file.is_valid() {
        return;
    }

    let mut refusals = refusals::of_report(report, examination.facts.tld.as_deref(), clock);
    if examination.document == Coverage::Done {
        let manifest = &examination.manifest;
        let header = manifest.headers.first().cloned().unwrap_or_default();
        let of_tld = tld_difference(&report.header, &header);
        if of_tld.is_some() {
            // One finding is enough for a wrong TLD.
            refusals.retain(|refusal| !matches!(refusal.reason, Reason::OtherTld | Reason::NoTld));
        }
        // A report may leave out the counts that ICANN refuses, and add the one that it demands.
        let acceptable = refusals::acceptable_header(&header, examination.domains);
        let differences = (value_differences(report, manifest).into_iter())
            .chain(of_tld)
            .chain(count_differences(&report.header, &acceptable));
        for difference in differences {
            let message = format!(
                "{} is {} in the report, but {} in the deposit",
                difference.what, difference.in_report, difference.in_deposit
            );
            let detail = file.at(difference.line, message);
            examination.findings.add(&REPORT_DIFFERS, detail);
        }
    }
    for refusal in refusals {
        let detail = file.at(refusal.line, refusal.to_string());
        examination
            .findings
            .add_of_kind(&REPORT_REFUSED, refusal.reason, || detail);
    }
}

/// How well a report fits a deposit, with the weightiest sign first. The file name speaks for a
/// deposit that could not be read.
fn likeness(report: &RdeReport, examination: &Examination) -> [bool; 6] {
    let manifest = &examination.manifest;
    let name = &examination.name;
    let watermark = Timestamp::parse(&report.watermark.text);
    let resend: Option<u64> = report.resend.text.parse().ok();

    let tlds = report.header.tld().zip(examination.facts.tld.as_deref());
    let has_tld = tlds.is_some_and(|(stated, tld)| stated.eq_ignore_ascii_case(tld));
    let has_day = watermark.and_then(Timestamp::day) == examination.date();
    let has_day_and_kind = has_day && report.kind.text == examination.deposit_type.attribute();
    let (has_id, has_resend) = match &manifest.id {
        Some(id) => (*id == report.id.text, resend == Some(manifest.resend)),
        None => (
            has_day_and_kind && resend == name.revision,
            resend == name.revision,
        ),
    };
    [
        has_tld,
        has_id,
        has_day_and_kind,
        has_resend,
        watermark == manifest.watermark.as_deref().and_then(Timestamp::parse),
        resend == name.revision,
    ]
}

fn value_differences(report: &RdeReport, manifest: &Manifest) -> Vec<Difference> {
    let mut differences: Vec<Difference> = Vec::new();
    let mut differs = |what: &str, stated: &Stated, actual: Option<&str>| {
        differences.push(Difference {
            line: stated.line,
            what: what.to_owned(),
            in_report: clip(&stated.text).into_owned(),
            in_deposit: actual.unwrap_or(ABSENT).to_owned(),
        });
    };
    if manifest.id.as_ref() != Some(&report.id.text) {
        differs("id", &report.id, manifest.id.as_deref());
    }
    if manifest.type_attribute.as_ref() != Some(&report.kind.text) {
        differs("kind", &report.kind, manifest.type_attribute.as_deref());
    }
    let watermark = manifest.watermark.as_deref();
    if watermark.and_then(Timestamp::parse) != Timestamp::parse(&report.watermark.text) {
        differs("watermark", &report.watermark, watermark);
    }
    if report.resend.text.parse() != Ok(manifest.resend) {
        differs("resend", &report.resend, Some(&manifest.resend.to_string()));
    }
    differences
}

fn tld_difference(report: &Header, deposit: &Header) -> Option<Difference> {
    let is_same = report.repository_kind == deposit.repository_kind
        && report.repository.eq_ignore_ascii_case(&deposit.repository);
    (!is_same).then(|| Difference {
        line: report.line,
        what: "the TLD".to_owned(),
        in_report: quote(&report.repository),
        in_deposit: quote(&deposit.repository),
    })
}

/// A count that is absent agrees with a count of 0.
fn count_differences(report: &Header, deposit: &Header) -> Vec<Difference> {
    #[derive(Default)]
    struct Pair<'a> {
        in_report: Vec<&'a Count>,
        in_deposit: Option<&'a Count>,
    }
    let what = |count: &Count| format!("the count of {}{}", clip(&count.uri), count.scope());
    let mut pairs: BTreeMap<String, Pair<'_>> = BTreeMap::new();
    for count in &report.counts {
        pairs.entry(what(count)).or_default().in_report.push(count);
    }
    for count in &deposit.counts {
        let pair = pairs.entry(what(count)).or_default();
        pair.in_deposit.get_or_insert(count);
    }

    let show = |count: Option<&Count>| count.map_or(ABSENT.to_owned(), |its| its.value.to_string());
    let mut differences: Vec<Difference> = Vec::new();
    for (what, pair) in pairs {
        let actual = pair.in_deposit.map_or(0, |count| count.value);
        let wrong = pair.in_report.iter().find(|count| count.value != actual);
        if wrong.is_some() || (pair.in_report.is_empty() && actual != 0) {
            differences.push(Difference {
                line: wrong.map_or(report.line, |count| count.line),
                what,
                in_report: show(wrong.copied()),
                in_deposit: show(pair.in_deposit),
            });
        }
    }
    differences
}
