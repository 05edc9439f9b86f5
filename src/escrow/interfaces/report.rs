//! The `rdeReport`: the summary of a deposit that ICANN gets from the registry, and again from the agent.

use std::ops::ControlFlow;
use std::path::Path;

use chrono::{DateTime, NaiveDate, Utc};

use super::refusals::acceptable_header;
use crate::Error;
use crate::escrow::cases::DEPOSIT_REPORT;
use crate::escrow::content::metadata::{Count, HEADER, Header};
use crate::escrow::content::{located, with_help};
use crate::escrow::deposit::files::file_name;
use crate::escrow::deposit::name::DepositType;
use crate::escrow::examine::Examination;
use crate::report::Reported::In;
use crate::report::{Detail, Findings, Rule, Severity};
use crate::support::limits::Limits;
use crate::support::userfile;
use crate::xml::{self, Element, Piece, Schema, Tag, ietf};

pub(crate) static RULES: &[&Rule] = &[&REPORT_INVALID];

static REPORT_INVALID: Rule = Rule {
    code: "RDE_REPORT_INVALID",
    severity: Severity::Error,
    statement: "The registry's report is a valid rdeReport.",
    source: "draft-lozano-icann-registry-interfaces",
    remedy: "Correct the report, or let rdecheck pack --report write it.",
    cases: &[In(&DEPOSIT_REPORT)],
};

const REPORT: &str = ietf!("rdeReport-1.0");

#[derive(Clone, Default)]
pub(crate) struct RdeReport {
    pub id: Stated,
    pub version: Stated,
    pub resend: Stated,
    pub created: Stated,
    pub kind: Stated,
    pub watermark: Stated,
    pub header: Header,
}

/// A value of a report, with its line if the report was read from a file.
#[derive(Clone, Default)]
pub(crate) struct Stated {
    pub text: String,
    pub line: u64,
}

/// A report as read from a file.
pub(crate) struct ReportFile {
    pub name: String,
    pub report: RdeReport,
    /// Where the file departs from the schema.
    pub faults: Findings,
}

impl RdeReport {
    /// The report of a deposit, if the deposit says enough for one.
    pub fn of_deposit(examination: &Examination, created: DateTime<Utc>) -> Option<Self> {
        let manifest = &examination.manifest;
        Some(Self {
            id: Stated::new(manifest.id.as_ref()?),
            version: Stated::new(1),
            resend: Stated::new(manifest.resend),
            created: Stated::new(xml::date_time(created)),
            kind: Stated::new(manifest.type_attribute.as_ref()?),
            watermark: Stated::new(manifest.watermark.as_ref()?),
            header: acceptable_header(manifest.headers.first()?, examination.domains),
        })
    }

    /// A report of no more than a file name tells.
    ///
    /// The schema demands an id and a count. So the id is made up of the name's parts, and the only
    /// count says that no header was read: a count of domains would be a guess.
    pub fn of_file_name(
        tld: &str,
        date: NaiveDate,
        deposit_type: DepositType,
        revision: u64,
        created: DateTime<Utc>,
    ) -> Self {
        // An id has 13 characters at most.
        let revision = revision.min(9999);
        let kind = deposit_type.attribute();
        let initial = &kind[..1];
        Self {
            id: Stated::new(format!(
                "{}{initial}{revision}",
                date.to_string().replace('-', "")
            )),
            version: Stated::new(1),
            resend: Stated::new(revision),
            created: Stated::new(xml::date_time(created)),
            kind: Stated::new(kind),
            watermark: Stated::new(format!("{date}T00:00:00Z")),
            header: Header {
                repository_kind: "tld".to_owned(),
                repository: tld.to_owned(),
                counts: vec![Count::new(HEADER, 0)],
                ..Header::default()
            },
        }
    }

    pub fn to_xml(&self) -> Tag {
        let values = [
            ("id", &*self.id.text),
            ("version", &self.version.text),
            ("rydeSpecEscrow", "RFC8909"),
            ("rydeSpecMapping", "RFC9022"),
            ("resend", &self.resend.text),
            ("crDate", &self.created.text),
            ("kind", &self.kind.text),
            ("watermark", &self.watermark.text),
        ];
        Tag::new("rdeReport:report")
            .attribute("xmlns:rdeReport", REPORT)
            .attribute("xmlns:rdeHeader", HEADER)
            .children(values.map(|(name, value)| Tag::text(format!("rdeReport:{name}"), value)))
            .child(header_to_xml(&self.header))
    }

    /// Takes an element of the document, which has `depth` elements around it.
    fn take(&mut self, depth: usize, element: Element<'_>) {
        let value = match (depth, element.local()) {
            (1, "id") => &mut self.id,
            (1, "version") => &mut self.version,
            (1, "resend") => &mut self.resend,
            (1, "crDate") => &mut self.created,
            (1, "kind") => &mut self.kind,
            (1, "watermark") => &mut self.watermark,
            (1, "header") => return self.header.line = element.line(),
            (2, _) => return self.header.take(element),
            _ => return,
        };
        value.text = element.text().to_owned();
        value.line = element.line();
    }
}

fn header_to_xml(header: &Header) -> Tag {
    let repository = Tag::text(
        format!("rdeHeader:{}", header.repository_kind),
        &header.repository,
    );
    let counts = header.counts.iter().map(|count| {
        Tag::text("rdeHeader:count", count.value)
            .attribute("uri", &count.uri)
            .optional_attribute("rcdn", count.rcdn.as_ref())
            .optional_attribute("registrarId", count.registrar.as_ref())
    });
    let content_tag = header.content_tag.as_ref();
    Tag::new("rdeHeader:header")
        .child(repository)
        .children(counts)
        .children(content_tag.map(|tag| Tag::text("rdeHeader:contentTag", tag)))
}

impl Stated {
    fn new(text: impl ToString) -> Self {
        Self {
            text: text.to_string(),
            line: 0,
        }
    }
}

impl ReportFile {
    pub fn read(
        path: &Path,
        schema: &Schema,
        limits: &Limits,
        max_findings: u64,
    ) -> Result<Self, Error> {
        let bytes = userfile::bytes(path, limits.object_size)?;
        let mut file = Self {
            name: file_name(path),
            report: RdeReport::default(),
            faults: Findings::new(max_findings),
        };
        xml::read(&mut &bytes[..], schema, limits, &mut |piece| {
            file.take(piece)
        })
        .map_err(|error| Error::file(path, error))?;
        Ok(file)
    }

    pub fn is_valid(&self) -> bool {
        !self.faults.has_error(&[&REPORT_INVALID])
    }

    /// A finding at a line of the file.
    pub fn at(&self, line: u64, message: impl Into<String>) -> Detail {
        Detail::new(message).file(&self.name).line(line)
    }

    fn take(&mut self, piece: Piece<'_>) -> ControlFlow<()> {
        if piece.depth == 0 && piece.element.is_some_and(|root| !root.is(REPORT, "report")) {
            let detail = self.at(1, "the file is not an rdeReport");
            self.faults.add(&REPORT_INVALID, detail);
            return ControlFlow::Break(());
        }
        for fault in piece.faults {
            self.faults
                .add_of_kind(&REPORT_INVALID, fault.signature, || {
                    let detail = Detail::new(&fault.message)
                        .file(&self.name)
                        .line(fault.line);
                    located(with_help(detail, fault.help), piece.source.of_fault(fault))
                });
        }
        if let Some(element) = piece.element {
            self.report.take(piece.depth, element);
        }
        ControlFlow::Continue(())
    }
}
