//! Decides what an agent can tell ICANN of a deposit, in a notification that ICANN will accept.

use std::fs;
use std::path::PathBuf;

use chrono::{DateTime, NaiveDate, Utc};

use super::notification::{ErrorCount, Notification, Source, Status, Verification};
use super::refusals::{self, Reason, Refusal};
use super::report::{RdeReport, ReportFile};
use crate::escrow::content::WATERMARK_MISMATCH;
use crate::escrow::deposit::clock::Clock;
use crate::escrow::deposit::name::{DepositType, registrars_deposit};
use crate::escrow::deposit::name_rules::NAME_TOO_OLD;
use crate::escrow::deposit::timestamp::Timestamp;
use crate::escrow::deposit::{Deposit, files};
use crate::escrow::envelope::parts::UNREADABLE;
use crate::escrow::examine::{CRASHED, Examination};
use crate::report::{Run, Severity, Verdict};
use crate::support::limits::Limits;
use crate::xml::{self, Schema};

/// What a notification is made from.
pub(crate) struct Notice<'a> {
    pub deposit: &'a Deposit,
    pub examination: &'a Examination,
    pub run: &'a Run,
    /// The report that the user gave for this deposit.
    pub given_report: Option<&'a RdeReport>,
}

impl<'a> Notice<'a> {
    /// The deposit's notification, or why it gets none.
    pub fn notification(&self, schema: &Schema, clock: Clock) -> Result<Notification<'a>, String> {
        if let Some(reason) = self.reason_for_silence() {
            return Err(reason.to_owned());
        }
        let tld = self.examination.facts.tld.as_deref();
        let tld = tld.ok_or("its file name has no TLD")?;
        let has_passed = self.run.verdict == Verdict::Pass;
        let received = self.received(clock);

        let accept = |report: RdeReport| acceptable(report, tld, has_passed, schema, clock);
        let (report, source) = match self.own_report(received).and_then(accept) {
            Ok(report) => (report, Source::Deposit),
            Err(reason) if has_passed => return Err(reason),
            Err(_) => match self.registrys_report(schema).map(accept) {
                Some(Ok(report)) => (report, Source::RegistrysReport),
                _ => (self.report_of_name(tld, received, clock), Source::FileName),
            },
        };
        let mut refusals = refusals::of_report(&report, Some(tld), clock).into_iter();
        Ok(Notification {
            tld,
            date: day_of(&report).unwrap_or(clock.today()),
            status: if has_passed {
                Status::Passed
            } else {
                Status::Failed
            },
            verification: Some(Verification {
                received,
                errors: self.errors(),
                refusal: refusals.find(|refusal| refusal.reason == Reason::FullDepositDue),
                report,
                source,
            }),
        })
    }

    /// The report that the deposit's content gives, or why it gives none.
    ///
    /// A notification is about the day of its report's watermark. So last night's data under today's
    /// name would fail yesterday's deposit, and leave today without a notification.
    fn own_report(&self, received: DateTime<Utc>) -> Result<RdeReport, String> {
        if self.run.verdict == Verdict::Fail
            && self.examination.findings.has_error(&[&WATERMARK_MISMATCH])
        {
            return Err("its watermark is on a different day".to_owned());
        }
        let report = RdeReport::of_deposit(self.examination, received);
        report.ok_or_else(|| "it has no header to make a report from".to_owned())
    }

    /// The errors that are the deposit's own. Its age on the day of this run is not one.
    fn errors(&self) -> Vec<ErrorCount> {
        let mut errors: Vec<ErrorCount> = Vec::new();
        for case in &self.run.cases {
            for group in case.by_code() {
                if group.severity == Severity::Error && group.code != NAME_TOO_OLD.code {
                    errors.push(ErrorCount {
                        case: case.id.clone(),
                        code: group.code.to_owned(),
                        count: group.total,
                    });
                }
            }
        }
        errors
    }

    /// Why the verdict is none that an agent may pass on to ICANN.
    fn reason_for_silence(&self) -> Option<&'static str> {
        let examination = self.examination;
        if !self.deposit.is_sealed() {
            Some("it is a plain file, which anyone can forge")
        } else if examination.deposit_type == DepositType::Thin {
            Some("it is bulk registration data, not an escrow deposit")
        } else if registrars_deposit(&self.deposit.subject).is_some() {
            Some("it is a registrar's deposit")
        } else if examination.is_envelope_only {
            Some("only its envelope was checked")
        } else if self.deposit.is_arriving {
            Some("it is still arriving")
        } else if self.run.verdict == Verdict::Incomplete {
            Some("its check is incomplete")
        } else if examination.findings.has_error(&[&CRASHED]) {
            Some("its check stopped with an internal error")
        } else if examination.findings.has_error(&[&UNREADABLE]) {
            Some("one of its files cannot be read, which may not be the registry's fault")
        } else if self.run.verdict == Verdict::Fail && self.errors().is_empty() {
            Some("it fails only because of its age; check it with --since or --as-of")
        } else if examination.builds_on_plain_file {
            Some("it builds on a plain file, which anyone can forge")
        } else {
            None
        }
    }

    /// When the deposit's first file was last written. A sender can set that to any time.
    fn received(&self, clock: Clock) -> DateTime<Utc> {
        let modified = fs::metadata(self.deposit.path()).and_then(|file| file.modified());
        modified.map_or(clock.now(), |time| clock.now().min(time.into()))
    }

    /// The report that the user gave for this deposit, or else the one that lies beside it.
    fn registrys_report(&self, schema: &Schema) -> Option<RdeReport> {
        let beside = || {
            self.report_paths()
                .into_iter()
                .filter(|path| files::open(path).is_ok())
                .filter_map(|path| ReportFile::read(&path, schema, &Limits::default(), 1).ok())
                .find(ReportFile::is_valid)
                .map(|file| file.report)
        };
        let report = self.given_report.cloned().or_else(beside)?;
        let date = self.examination.name.date;
        date.is_none_or(|date| day_of(&report) == Some(date))
            .then_some(report)
    }

    /// The Registry Agreement names a report like its deposit, with or without the part number.
    /// Nomulus ends that name in `-report.xml`.
    fn report_paths(&self) -> [PathBuf; 3] {
        let stem = &self.deposit.stem;
        [
            format!("{}.rep", self.deposit.subject),
            format!("{stem}.rep"),
            format!("{stem}-report.xml"),
        ]
        .map(|name| self.deposit.path().with_file_name(name))
    }

    /// A deposit without a date, or with one in the future, is reported for the day when it came.
    fn report_of_name(&self, tld: &str, received: DateTime<Utc>, clock: Clock) -> RdeReport {
        let name = &self.examination.name;
        let date = name.date.filter(|date| *date <= clock.today());
        RdeReport::of_file_name(
            tld,
            date.unwrap_or(received.date_naive()),
            self.examination.deposit_type,
            name.revision.unwrap_or(0),
            received,
        )
    }
}

/// The report, if ICANN accepts it in a notification. Otherwise the reason.
fn acceptable(
    report: RdeReport,
    tld: &str,
    has_passed: bool,
    schema: &Schema,
    clock: Clock,
) -> Result<RdeReport, String> {
    let document = report.to_xml().document();
    if let Some(fault) = xml::faults(document.as_bytes(), schema).first() {
        return Err(format!("its report would not be valid: {}", fault.message));
    }
    let is_obstacle = |refusal: &Refusal| match refusal.reason {
        // Only a DVPN needs that count.
        Reason::NoDomainCount => has_passed,
        // No true report of this deposit could avoid that.
        Reason::FullDepositDue => false,
        _ => true,
    };
    let refusals = refusals::of_report(&report, Some(tld), clock);
    match refusals.into_iter().find(is_obstacle) {
        Some(refusal) => Err(format!("ICANN would refuse it: {refusal}")),
        None => Ok(report),
    }
}

fn day_of(report: &RdeReport) -> Option<NaiveDate> {
    Timestamp::parse(&report.watermark.text)?.day()
}
