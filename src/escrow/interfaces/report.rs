//! The registry's `rdeReport`: what it says that it has deposited.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::path::Path;

use chrono::{DateTime, Utc};

use crate::escrow::Options;
use crate::escrow::content::Manifest;
use crate::escrow::content::pseudo::{Count, HEADER, Header};
use crate::escrow::discover::file_name;
use crate::escrow::examine::Examination;
use crate::escrow::moment::Moment;
use crate::report::catalogue::integrity::{REPORT_DIFFERS, REPORT_INVALID};
use crate::report::{Detail, Findings, Reach};
use crate::words::{clip, quote};
use crate::xml::{self, Element, Tag, ietf};
use crate::{Error, userfile};

const REPORT: &str = ietf!("rdeReport-1.0");

/// A report as read from a file.
pub(crate) struct RegistryReport {
    file: String,
    /// The text and the line of each child of the root.
    values: BTreeMap<String, (String, u64)>,
    header: Header,
    faults: Findings,
}

/// The report of a deposit, made at the time `created`, if the deposit says enough for one.
pub(crate) fn write(manifest: &Manifest, created: DateTime<Utc>) -> Option<Tag> {
    let header = manifest.headers.first()?;
    let counts = header.counts.iter().map(|count| {
        (Tag::text("rdeHeader:count", count.value).attribute("uri", &count.uri))
            .optional_attribute("rcdn", count.rcdn.as_ref())
            .optional_attribute("registrarId", count.registrar.as_ref())
    });
    let header = (Tag::new("rdeHeader:header")
        .child(Tag::text("rdeHeader:tld", header.tld()?))
        .children(counts))
    .children(
        header
            .content_tag
            .iter()
            .map(|tag| Tag::text("rdeHeader:contentTag", tag)),
    );
    let values = [
        ("id", manifest.id.clone()?),
        ("version", "1".to_owned()),
        ("rydeSpecEscrow", "RFC8909".to_owned()),
        ("rydeSpecMapping", "RFC9022".to_owned()),
        ("resend", manifest.resend.to_string()),
        ("crDate", xml::date_time(created)),
        ("kind", manifest.kind.clone()?),
        ("watermark", manifest.watermark.clone()?),
    ];
    let report = Tag::new("rdeReport:report")
        .attribute("xmlns:rdeReport", REPORT)
        .attribute("xmlns:rdeHeader", HEADER);
    Some(
        report
            .children(values.map(|(name, value)| Tag::text(format!("rdeReport:{name}"), value)))
            .child(header),
    )
}

impl RegistryReport {
    pub fn read(path: &Path, options: &Options) -> Result<Self, Error> {
        let (file, bytes) = (
            file_name(path),
            userfile::bytes(path, options.limits.object_size)?,
        );
        let mut report = Self {
            file,
            values: BTreeMap::new(),
            header: Header::default(),
            faults: Findings::new(options.max_findings),
        };
        let read = xml::read(
            &mut &bytes[..],
            &super::schema()?,
            &options.limits,
            &mut |piece| {
                if piece.depth == 0 && piece.element.is_some_and(|root| !root.is(REPORT, "report"))
                {
                    report.faults.add(
                        &REPORT_INVALID,
                        report.at(1, "the file is not an rdeReport".to_owned()),
                    );
                    return ControlFlow::Break(());
                }
                for fault in piece.faults {
                    report.faults.add(
                        &REPORT_INVALID,
                        report.at(fault.line, fault.message.clone()),
                    );
                }
                piece
                    .element
                    .inspect(|element| report.take(piece.depth, *element));
                ControlFlow::Continue(())
            },
        );
        read.map(|_| report)
            .map_err(|error| Error::file(path, error))
    }

    /// Holds the report against the deposit with its id or, without one, against the last.
    pub fn compare(self, examinations: Vec<&mut Examination>) {
        let id = self.values.get("id").map(|(id, _)| id);
        let Some(examination) = examinations
            .into_iter()
            .max_by_key(|examination| examination.manifest.id.as_ref() == id)
        else {
            return;
        };
        let (manifest, findings) = (&examination.manifest, &mut examination.findings);
        examination.report = Some(examination.document.clone());
        findings.append(self.faults.clone());
        if examination.document != Reach::Done || findings.has_error(&[&REPORT_INVALID]) {
            return;
        }
        let mut differs = |line: u64, what: &str, stated: &str, actual: &str| {
            findings.add(
                &REPORT_DIFFERS,
                self.at(
                    line,
                    format!("{what} is {stated} in the report, but {actual} in the deposit"),
                ),
            );
        };
        let (resend, none) = (Some(manifest.resend.to_string()), || "absent".to_owned());
        for (name, actual) in [
            ("id", &manifest.id),
            ("kind", &manifest.kind),
            ("watermark", &manifest.watermark),
            ("resend", &resend),
        ] {
            let (Some((stated, line)), actual) =
                (self.values.get(name), actual.clone().unwrap_or_else(none))
            else {
                continue;
            };
            let same = match name {
                "watermark" => Moment::parse(stated) == Moment::parse(&actual),
                "resend" => stated.parse() == Ok(manifest.resend),
                _ => *stated == actual,
            };
            if !same {
                differs(*line, name, &clip(stated), &actual);
            }
        }
        let header = manifest.headers.first().cloned().unwrap_or_default();
        if !self
            .header
            .repository
            .eq_ignore_ascii_case(&header.repository)
            || self.header.repository_kind != header.repository_kind
        {
            differs(
                self.header.line,
                "the TLD",
                &quote(&self.header.repository),
                &quote(&header.repository),
            );
        }
        let mut counts: BTreeMap<String, [Vec<&Count>; 2]> = BTreeMap::new();
        for (side, count) in [&self.header, &header]
            .into_iter()
            .enumerate()
            .flat_map(|(side, header)| header.counts.iter().map(move |count| (side, count)))
        {
            counts
                .entry(format!(
                    "the count of {}{}",
                    clip(&count.uri),
                    count.scope()
                ))
                .or_default()[side]
                .push(count);
        }
        for (what, [stated, actual]) in counts {
            let value = |counts: &[&Count]| counts.first().map_or(0, |count| count.value);
            let show = |counts: &[&Count]| {
                counts
                    .first()
                    .map_or_else(none, |count| count.value.to_string())
            };
            match stated
                .iter()
                .position(|count| count.value != value(&actual))
            {
                Some(wrong) => differs(
                    stated[wrong].line,
                    &what,
                    &show(&stated[wrong..]),
                    &show(&actual),
                ),
                None if value(&stated) != value(&actual) => {
                    differs(self.header.line, &what, &none(), &show(&actual))
                }
                None => {}
            }
        }
    }

    fn take(&mut self, depth: usize, element: Element<'_>) {
        match depth {
            1 if element.is(HEADER, "header") => self.header.line = element.line(),
            1 => drop(self.values.insert(
                element.local().to_owned(),
                (element.text().to_owned(), element.line()),
            )),
            2 => self.header.take(element),
            _ => {}
        }
    }

    fn at(&self, line: u64, message: String) -> Detail {
        Detail::new(message).file(&self.file).line(line)
    }
}
