//! The agent's `rdeNotification`: that a day's deposit has passed, has failed, or has not arrived.

use chrono::{DateTime, NaiveDate, Utc};

use super::refusals::Refusal;
use super::report::RdeReport;
use crate::escrow::deposit::clock::Clock;
use crate::support::words::count;
use crate::xml::{self, Tag, ietf};

/// The schema wants a number for each result. Ours are told apart by their finding codes.
const RESULT_CODE: u16 = 9000;

pub(crate) struct Notification<'a> {
    pub tld: &'a str,
    /// The UTC day of the report's watermark, since ICANN refuses any other. Else the missing day.
    pub date: NaiveDate,
    pub status: Status,
    /// `None` if no deposit has arrived.
    pub(super) verification: Option<Verification>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Status {
    Passed,
    Failed,
    NotReceived,
}

/// What a notification says of a deposit that has arrived.
pub(super) struct Verification {
    pub received: DateTime<Utc>,
    pub errors: Vec<ErrorCount>,
    pub report: RdeReport,
    pub source: Source,
    /// A reason for ICANN to refuse it that lies in the deposit itself, and cannot be written around.
    pub refusal: Option<Refusal>,
}

/// How often a case found an error of one code. Messages stay out: they may hold personal data.
pub(super) struct ErrorCount {
    pub case: String,
    pub code: String,
    pub count: u64,
}

/// Where the report in a notification comes from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Source {
    Deposit,
    RegistrysReport,
    FileName,
}

impl<'a> Notification<'a> {
    pub fn not_received(tld: &'a str, date: NaiveDate) -> Self {
        Self {
            tld,
            date,
            status: Status::NotReceived,
            verification: None,
        }
    }

    /// `last_full` is the day of the TLD's last full deposit that passed.
    pub fn document(&self, agent: &str, last_full: Option<NaiveDate>, clock: Clock) -> String {
        let mut root = Tag::new("rdeNotification:notification")
            .attribute("xmlns:rdeNotification", ietf!("rdeNotification-1.0"))
            .attribute("xmlns:iirdea", ietf!("iirdea-1.0"))
            .child(element("deaName", agent))
            .child(element("version", "1"))
            .child(element("repDate", &self.date.to_string()))
            .child(element("status", self.status.code()));
        if let Some(verification) = &self.verification {
            root = root
                .children((self.status == Status::Failed).then(|| verification.results()))
                .child(element("reDate", &xml::date_time(verification.received)))
                .child(element("vaDate", &xml::date_time(clock.now())));
        }
        root.children(last_full.map(|date| element("lastFullDate", &date.to_string())))
            .children(self.verification.as_ref().map(|its| its.report.to_xml()))
            .document()
    }

    /// What the agent should know before sending it.
    pub fn remarks(&self) -> Vec<String> {
        let mut remarks: Vec<String> = Vec::new();
        let Some(verification) = &self.verification else {
            return remarks;
        };
        if let Some(origin) = verification.source.origin() {
            remarks.push(format!("in its notification, {origin}"));
        }
        if let Some(refusal) = &verification.refusal {
            remarks.push(format!(
                "expect ICANN to refuse its notification: {refusal}"
            ));
        }
        remarks
    }
}

fn element(name: &str, value: &str) -> Tag {
    Tag::text(format!("rdeNotification:{name}"), value)
}

impl Status {
    /// ICANN's abbreviation.
    pub fn code(self) -> &'static str {
        match self {
            Self::Passed => "DVPN",
            Self::Failed => "DVFN",
            Self::NotReceived => "DRFN",
        }
    }

    pub(super) fn parse(code: &str) -> Option<Self> {
        let all = [Self::Passed, Self::Failed, Self::NotReceived];
        all.into_iter().find(|status| status.code() == code)
    }
}

impl Verification {
    fn results(&self) -> Tag {
        let result = |message: &str, description: &str| {
            Tag::new("iirdea:result")
                .attribute("code", RESULT_CODE)
                .child(Tag::text("iirdea:msg", message))
                .child(Tag::text("iirdea:description", description))
        };
        let errors = self.errors.iter().map(|errors| {
            let description = format!("{} in {}", count(errors.count, "error"), errors.case);
            result(&errors.code, &description)
        });
        let origin = self.source.origin();
        Tag::new("rdeNotification:results")
            .children(errors)
            .children(origin.map(|origin| result("The deposit gave no usable report", origin)))
    }
}

impl Source {
    /// What the reader must be told of a report that is not made from the deposit's own content.
    fn origin(self) -> Option<&'static str> {
        match self {
            Self::Deposit => None,
            Self::RegistrysReport => Some("the report is the registry's own, and is not verified"),
            Self::FileName => Some("the report is made from the file name, and counts no objects"),
        }
    }
}
