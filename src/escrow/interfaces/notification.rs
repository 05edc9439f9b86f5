//! The agent's `rdeNotification`: that a deposit passed (DVPN) or failed (DVFN) verification.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use chrono::{DateTime, NaiveDate, Utc};

use crate::Error;
use crate::escrow::content::Manifest;
use crate::escrow::discover::Deposit;
use crate::escrow::examine::Examination;
use crate::escrow::moment::Moment;
use crate::escrow::name::Class;
use crate::report::{Run, Severity, Verdict};
use crate::words::count;
use crate::xml::{self, Schema, Tag, ietf};

/// The schema wants a number for each result. Ours are told apart by their finding codes.
const RESULT_CODE: u16 = 9000;

/// What a notification needs to know of one deposit.
pub(crate) struct Notice {
    subject: String,
    tld: Option<String>,
    verdict: Verdict,
    is_full: bool,
    date: Option<NaiveDate>,
    /// When the deposit's first file was last written.
    received: Option<DateTime<Utc>>,
    manifest: Manifest,
    /// Each failed code with its case and number. Messages stay out: they may hold personal data.
    errors: Vec<(String, String)>,
}

impl Notice {
    pub fn new(deposit: &Deposit, examination: Examination, run: &Run) -> Self {
        let Examination {
            manifest,
            facts,
            class,
            ..
        } = examination;
        let groups = run
            .cases
            .iter()
            .flat_map(|case| case.by_code().into_iter().map(move |group| (case, group)));
        let errors = groups.filter(|(_, (kept, _))| kept[0].severity == Severity::Error);
        Self {
            subject: run.subject.clone(),
            tld: facts.tld,
            verdict: run.verdict,
            is_full: class == Class::Full,
            date: manifest
                .watermark
                .as_deref()
                .and_then(Moment::parse)
                .and_then(Moment::day)
                .or(deposit.name().date),
            received: fs::metadata(deposit.path())
                .and_then(|metadata| metadata.modified())
                .ok()
                .map(DateTime::from),
            manifest,
            errors: errors
                .map(|(case, (kept, more))| {
                    (
                        kept[0].code.clone(),
                        format!(
                            "{} in {}",
                            count(kept.len() as u64 + more, "error"),
                            case.id
                        ),
                    )
                })
                .collect(),
        }
    }

    fn document(&self, agent: &str, last_full: Option<NaiveDate>, schema: &Schema) -> String {
        let (now, tag) = (Utc::now(), |name: &str, value: String| {
            Tag::text(format!("rdeNotification:{name}"), value)
        });
        let results = self.errors.iter().map(|(code, description)| {
            let result = Tag::new("iirdea:result").attribute("code", RESULT_CODE);
            result
                .child(Tag::text("iirdea:msg", code))
                .child(Tag::text("iirdea:description", description))
        });
        // A faulty deposit's own words may not make a valid report.
        let report = super::report::write(&self.manifest, self.received.unwrap_or(now));
        let report =
            report.filter(|report| xml::faults(report.document().as_bytes(), schema).is_empty());
        Tag::new("rdeNotification:notification")
            .attribute("xmlns:rdeNotification", ietf!("rdeNotification-1.0"))
            .attribute("xmlns:iirdea", ietf!("iirdea-1.0"))
            .child(tag("deaName", agent.to_owned()))
            .child(tag("version", "1".to_owned()))
            .child(tag(
                "repDate",
                self.date.unwrap_or(now.date_naive()).to_string(),
            ))
            .child(tag(
                "status",
                if self.verdict == Verdict::Pass {
                    "DVPN"
                } else {
                    "DVFN"
                }
                .to_owned(),
            ))
            .children(
                (!self.errors.is_empty())
                    .then(|| Tag::new("rdeNotification:results").children(results)),
            )
            .children(
                self.received
                    .map(|received| tag("reDate", xml::date_time(received))),
            )
            .child(tag("vaDate", xml::date_time(now)))
            .children(last_full.map(|date| tag("lastFullDate", date.to_string())))
            .children(report)
            .document()
    }
}

/// Writes a notification per deposit into `folder`. Gives the deposits that get none, because
/// their check is incomplete.
pub(crate) fn write_all<'a>(
    notices: &'a [Notice],
    agent: &str,
    folder: &Path,
) -> Result<Vec<&'a str>, Error> {
    fs::create_dir_all(folder).map_err(|error| Error::file(folder, error))?;
    let (schema, mut left_out) = (super::schema()?, Vec::new());
    let mut last_full: HashMap<&Option<String>, NaiveDate> = HashMap::new();
    let mut names: HashMap<String, u32> = HashMap::new();
    for notice in notices {
        if notice.verdict == Verdict::Incomplete {
            left_out.push(&*notice.subject);
            continue;
        }
        last_full.extend(
            notice
                .date
                .filter(|_| notice.is_full && notice.verdict == Verdict::Pass)
                .map(|date| (&notice.tld, date)),
        );
        let path = folder.join(
            match *names
                .entry(notice.subject.to_lowercase())
                .and_modify(|number| *number += 1)
                .or_insert(1)
            {
                1 => format!("{}.notification.xml", notice.subject),
                number => format!("{}.{number}.notification.xml", notice.subject),
            },
        );
        crate::outfile::write(
            &path,
            notice
                .document(agent, last_full.get(&notice.tld).copied(), &schema)
                .as_bytes(),
        )?;
    }
    Ok(left_out)
}
