//! Writes the agent's `rdeNotification`: that a deposit passed (DVPN) or failed (DVFN) verification.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use chrono::NaiveDate;

use super::notice::{Notice, Notification, Source};
use crate::Error;
use crate::escrow::deposit::clock::Clock;
use crate::support::outfile;
use crate::support::words::count;
use crate::xml::{self, Tag, ietf};

/// The schema wants a number for each result. Ours are told apart by their finding codes.
const RESULT_CODE: u16 = 9000;

/// Writes a notification per deposit into `folder`.
///
/// Gives a sentence for each deposit that gets none, and for each notification that needs a look.
pub(crate) fn write_all(
    notices: &[Notice],
    agent: &str,
    folder: &Path,
) -> Result<Vec<String>, Error> {
    fs::create_dir_all(folder).map_err(|error| Error::file(folder, error))?;
    let schema = super::schema()?;
    // ICANN goes by its own clock, whatever day the deposits were judged on.
    let clock = Clock::new(None);
    let mut remarks: Vec<String> = Vec::new();
    let mut last_full_by_tld: HashMap<&str, NaiveDate> = HashMap::new();
    let mut uses_of_name: HashMap<String, u32> = HashMap::new();
    for notice in notices {
        let subject = notice.subject();
        let notification = match notice.notification(&schema, clock) {
            Ok(notification) => notification,
            Err(reason) => {
                remarks.push(format!("{subject} gets no notification: {reason}"));
                continue;
            }
        };
        if let Some(origin) = notification.source.origin() {
            remarks.push(format!("{subject}: in its notification, {origin}"));
        }
        if let Some(refusal) = &notification.refusal {
            remarks.push(format!(
                "{subject}: expect ICANN to refuse its notification: {refusal}"
            ));
        }
        if notification.is_full && notification.has_passed {
            last_full_by_tld.insert(notification.tld, notification.date);
        }
        let last_full = last_full_by_tld.get(notification.tld).copied();
        let last_full = last_full.filter(|date| *date <= notification.date);

        let uses = uses_of_name.entry(subject.to_lowercase()).or_default();
        *uses += 1;
        let name = match *uses {
            1 => format!("{subject}.notification.xml"),
            number => format!("{subject}.{number}.notification.xml"),
        };
        let document = to_xml(&notification, agent, last_full, clock).document();
        outfile::write(&folder.join(name), document.as_bytes())?;
    }
    Ok(remarks)
}

fn to_xml(
    notification: &Notification<'_>,
    agent: &str,
    last_full: Option<NaiveDate>,
    clock: Clock,
) -> Tag {
    let tag = |name: &str, value: &str| Tag::text(format!("rdeNotification:{name}"), value);
    let status = if notification.has_passed {
        "DVPN"
    } else {
        "DVFN"
    };
    Tag::new("rdeNotification:notification")
        .attribute("xmlns:rdeNotification", ietf!("rdeNotification-1.0"))
        .attribute("xmlns:iirdea", ietf!("iirdea-1.0"))
        .child(tag("deaName", agent))
        .child(tag("version", "1"))
        .child(tag("repDate", &notification.date.to_string()))
        .child(tag("status", status))
        .children((!notification.has_passed).then(|| results(notification)))
        .child(tag("reDate", &xml::date_time(notification.received)))
        .child(tag("vaDate", &xml::date_time(clock.now())))
        .children(last_full.map(|date| tag("lastFullDate", &date.to_string())))
        .child(notification.report.to_xml())
}

fn results(notification: &Notification<'_>) -> Tag {
    let result = |message: &str, description: &str| {
        Tag::new("iirdea:result")
            .attribute("code", RESULT_CODE)
            .child(Tag::text("iirdea:msg", message))
            .child(Tag::text("iirdea:description", description))
    };
    let errors = notification.errors.iter().map(|errors| {
        let description = format!("{} in {}", count(errors.count, "error"), errors.case);
        result(&errors.code, &description)
    });
    let origin = notification.source.origin();
    Tag::new("rdeNotification:results")
        .children(errors)
        .children(origin.map(|origin| result("The deposit gave no usable report", origin)))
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
