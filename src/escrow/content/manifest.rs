//! What a deposit says of itself (RFC 8909 §5.1), and whether that agrees with its name.

use super::csv::{CsvFile, Table};
use super::metadata::{EppParams, Header, ListedUri, Policy};
use super::object::{Kind, Model, StandardObject};
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::deposit::name::{DepositType, FileName};
use crate::report::Reported::{ErrorAs, In, WarningIn};
use crate::report::{Detail, Findings, Rule, Severity};
use crate::support::words::{clip, quote};
use crate::xml::{Element, Schema, ietf};

pub(crate) static RULES: &[&Rule] = &[
    &UNAPPROVED_MENU_ENTRY,
    &TYPE_MISMATCH,
    &INCREMENTAL_AS_DIFF,
    &WATERMARK_MISMATCH,
    &DELETES_IN_FULL,
    &PREV_ID_MISSING,
];

static UNAPPROVED_MENU_ENTRY: Rule = Rule {
    code: "RDE_UNAPPROVED_EXTENSION",
    severity: Severity::Error,
    statement: "Every menu entry is a namespace of the approved profile.",
    source: "ICANN PDT, DataEscrowProfile; RFC 9022 §7",
    remedy: "Remove the extension or, if ICANN has approved it, give its schema with --schemas.",
    cases: &[In(&pdt::PROFILE), WarningIn(&rst2::RDE_04)],
};

static TYPE_MISMATCH: Rule = Rule {
    code: "RDE_DEPOSIT_TYPE_MISMATCH",
    severity: Severity::Error,
    statement: "The deposit's type is the one in its file name: FULL for full and thin, DIFF for diff.",
    source: "ICANN PDT, DataEscrowContent01 step 3a",
    remedy: "Make the type attribute and the file name agree.",
    cases: &[
        In(&pdt::CONTENT),
        ErrorAs(&rst2::RDE_01, "RDE_INVALID_FILENAME"),
    ],
};

static INCREMENTAL_AS_DIFF: Rule = Rule {
    code: "RDE_INCREMENTAL_NAMED_DIFF",
    severity: Severity::Warning,
    statement: "ICANN's test for files named diff accepts the type DIFF only.",
    source: "ICANN PDT, DataEscrowContent02 step 3a",
    remedy: "Agree with the escrow agent on incremental deposits and their names.",
    cases: &[In(&pdt::CONTENT)],
};

static WATERMARK_MISMATCH: Rule = Rule {
    code: "RDE_WATERMARK_DATE_MISMATCH",
    severity: Severity::Error,
    statement: "The date part of the watermark is the date in the file name.",
    source: "ICANN PDT, DataEscrowContent01 step 3b",
    remedy: "Name the files after the watermark's date, not after the day on which they are made.",
    cases: &[In(&pdt::CONTENT), WarningIn(&rst2::RDE_01)],
};

static DELETES_IN_FULL: Rule = Rule {
    code: "RDE_DELETES_IN_FULL_DEPOSIT",
    severity: Severity::Error,
    statement: "A full deposit has no deletes element, not even an empty one.",
    source: "RFC 8909 §5.1.3",
    remedy: "Leave deletes out of a full deposit.",
    cases: &[In(&pdt::CONTENT), WarningIn(&rst2::RDE_04)],
};

static PREV_ID_MISSING: Rule = Rule {
    code: "RDE_PREVID_MISSING",
    severity: Severity::Error,
    statement: "A differential deposit has a prevId.",
    source: "RFC 8909 §5.1",
    remedy: "Set prevId to the id of the deposit before this one.",
    cases: &[In(&pdt::CONTENT), WarningIn(&rst2::RDE_04)],
};

pub(crate) const RDE: &str = ietf!("rde-1.0");

/// The child of `deposit` that is being read.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) enum Section {
    Menu,
    Deletes,
    Contents,
    #[default]
    Other,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Manifest {
    pub file: String,
    /// The line of the root element.
    pub line: u64,
    pub type_attribute: Option<String>,
    pub id: Option<String>,
    pub prev_id: Option<String>,
    pub resend: u64,
    pub watermark: Option<String>,
    pub watermark_line: u64,
    pub menu: Vec<ListedUri>,
    pub deletes_line: Option<u64>,
    pub section: Section,
    pub object_types: Vec<ObjectType>,
    pub headers: Vec<Header>,
    pub policies: Vec<Policy>,
    pub epp_params: Vec<EppParams>,
    pub tables: Vec<Table>,
    /// Whether the file was read to its end.
    pub complete: bool,
    /// Its encoding, unless that is UTF-8.
    pub encoding: Option<String>,
}

/// An element that stands in `contents` or `deletes`, once or many times.
#[derive(Debug, Clone)]
pub(crate) struct ObjectType {
    pub namespace: String,
    pub local: String,
    /// The standard object that it is, or stands in for.
    pub standard: Option<StandardObject>,
    /// Where it first stands.
    pub line: u64,
    /// The objects in `contents`: elements, or rows of the parent table.
    pub count: u64,
}

impl ObjectType {
    /// Whether a menu entry or a count with this URI is about it.
    pub fn is_named_by(&self, uri: &str) -> bool {
        self.namespace == uri
            || self
                .standard
                .is_some_and(|standard| standard.namespace() == Some(uri))
    }
}

impl Manifest {
    /// Notes what one piece of the document says. The error is that this is no deposit at all.
    pub fn take(&mut self, depth: usize, element: Element<'_>) -> Result<(), Detail> {
        let attribute = |name: &str| {
            element
                .attribute(name)
                .map(|value| clip(&value).into_owned())
        };
        match (depth, element.local()) {
            (0, "deposit") if element.namespace() == RDE => {
                (self.type_attribute, self.id, self.prev_id) =
                    (attribute("type"), attribute("id"), attribute("prevId"));
                self.resend = attribute("resend")
                    .and_then(|resend| resend.parse().ok())
                    .unwrap_or(0);
                self.line = element.line();
            }
            (0, local) => {
                let namespace = if element.namespace().is_empty() {
                    "no namespace".into()
                } else {
                    clip(element.namespace())
                };
                return Err(self.at(
                    element.line(),
                    format!(
                        "the root element is <{}> in {namespace}, not <deposit> in {RDE}",
                        clip(local)
                    ),
                ));
            }
            (1, local) => {
                self.section = Section::Other;
                match local {
                    _ if element.namespace() != RDE => {}
                    "watermark" => {
                        (self.watermark, self.watermark_line) =
                            (Some(clip(element.text()).into_owned()), element.line())
                    }
                    "rdeMenu" => self.section = Section::Menu,
                    "deletes" => {
                        (self.section, self.deletes_line) = (Section::Deletes, Some(element.line()))
                    }
                    "contents" => self.section = Section::Contents,
                    _ => {}
                }
            }
            (_, "objURI") if self.section == Section::Menu && element.namespace() == RDE => {
                self.menu.push(ListedUri::read(element))
            }
            _ => {}
        }
        Ok(())
    }

    /// The index of an element's object_type. `classify` gives its standard, or `None` if no schema
    /// declares the element.
    pub(super) fn object_type(
        &mut self,
        element: Element<'_>,
        classify: impl FnOnce() -> Option<Option<StandardObject>>,
    ) -> Option<usize> {
        self.object_types
            .iter()
            .position(|known| element.is(&known.namespace, &known.local))
            .or_else(|| {
                let (namespace, local) =
                    (element.namespace().to_owned(), element.local().to_owned());
                self.object_types.push(ObjectType {
                    namespace,
                    local,
                    standard: classify()?,
                    line: element.line(),
                    count: 0,
                });
                Some(self.object_types.len() - 1)
            })
    }

    /// How many objects of a kind stand in `contents`, in one model or in both.
    pub fn count(&self, kind: Kind, model: Option<Model>) -> u64 {
        let matches = |standard: StandardObject| {
            standard.kind == kind && model.is_none_or(|model| model == standard.model)
        };
        self.object_types
            .iter()
            .filter(|object_type| object_type.standard.is_some_and(matches))
            .map(|object_type| object_type.count)
            .sum()
    }

    pub fn csv_files(&self) -> impl Iterator<Item = &CsvFile> {
        self.tables.iter().flat_map(|table| &table.files)
    }

    /// The sort of deposit that the suites take this for. The name decides, so that a mismatch
    /// fails the name's own case; but the naming convention has no word for an incremental deposit.
    pub fn deposit_type(&self, named: Option<DepositType>) -> Option<DepositType> {
        match (named, self.stated_type()) {
            (Some(DepositType::Diff) | None, Some(DepositType::Incr)) => Some(DepositType::Incr),
            (named, stated) => named.or(stated),
        }
    }

    pub fn stated_type(&self) -> Option<DepositType> {
        [DepositType::Full, DepositType::Diff, DepositType::Incr]
            .into_iter()
            .find(|deposit_type| self.type_attribute.as_deref() == Some(deposit_type.attribute()))
    }

    pub fn check(&self, name: &FileName, schema: &Schema, findings: &mut Findings) {
        for ListedUri { uri, line } in self.menu.iter().filter(|entry| !schema.covers(&entry.uri)) {
            findings.add_with(&UNAPPROVED_MENU_ENTRY, || {
                self.at(
                    *line,
                    format!(
                        "the menu lists {}, which is not in the approved profile",
                        clip(uri)
                    ),
                )
            });
        }
        let (Some(stated), Some(deposit_type)) =
            (self.stated_type(), self.deposit_type(name.deposit_type))
        else {
            return;
        };
        if deposit_type.attribute() != stated.attribute() {
            let message = format!(
                "the type is {}, but the file name says {}",
                stated.attribute(),
                deposit_type.attribute()
            );
            findings.add(&TYPE_MISMATCH, self.at(self.line, message));
        } else if deposit_type == DepositType::Incr && name.deposit_type == Some(DepositType::Diff)
        {
            findings.add(
                &INCREMENTAL_AS_DIFF,
                self.at(self.line, "the type is INCR, but the file name says DIFF"),
            );
        }
        if let (Some(date), Some(watermark)) = (name.date, &self.watermark)
            && !watermark.starts_with(&date.to_string())
        {
            let message = format!(
                "the watermark is {}, but the file name's date is {date}",
                quote(watermark)
            );
            findings.add(&WATERMARK_MISMATCH, self.at(self.watermark_line, message));
        }
        if let Some(line) = self.deletes_line.filter(|_| deposit_type.is_whole()) {
            findings.add(
                &DELETES_IN_FULL,
                self.at(line, "a full deposit has a <deletes> element"),
            );
        }
        if deposit_type == DepositType::Diff && self.prev_id.is_none() {
            findings.add(
                &PREV_ID_MISSING,
                self.at(self.line, "a differential deposit has no prevId attribute"),
            );
        }
    }

    /// A finding at a line of the XML file.
    pub fn at(&self, line: u64, message: impl Into<String>) -> Detail {
        Detail::new(message).file(&self.file).line(line)
    }
}
