//! What a deposit says of itself (RFC 8909 §5.1), and whether that agrees with its name.

use super::csv::{CsvFile, Table};
use super::object::{Kind, Model};
use super::pseudo::{EppParams, Header, Policy};
use crate::escrow::name::{Class, FileName};
use crate::report::catalogue::content::*;
use crate::report::{Detail, Findings};
use crate::words::{clip, quote};
use crate::xml::{Element, Schema, ietf};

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
    /// The `type` attribute.
    pub kind: Option<String>,
    pub id: Option<String>,
    pub prev_id: Option<String>,
    pub resend: u64,
    pub watermark: Option<String>,
    pub watermark_line: u64,
    /// Each `objURI` with its line.
    pub menu: Vec<(String, u64)>,
    pub deletes_line: Option<u64>,
    pub section: Section,
    pub present: Vec<Presence>,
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
pub(crate) struct Presence {
    pub namespace: String,
    pub local: String,
    /// The standard object that it is, or stands in for.
    pub standard: Option<(Kind, Model)>,
    /// Where it first stands.
    pub line: u64,
    /// The objects in `contents`: elements, or rows of the parent table.
    pub count: u64,
}

impl Presence {
    /// Whether a menu entry or a count with this URI is about it.
    pub fn answers_to(&self, uri: &str) -> bool {
        self.namespace == uri
            || self
                .standard
                .is_some_and(|(kind, model)| kind.namespace(model) == Some(uri))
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
                (self.kind, self.id, self.prev_id) =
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
                self.menu.push((element.text().to_owned(), element.line()))
            }
            _ => {}
        }
        Ok(())
    }

    /// The index of an element's presence. `classify` gives its standard, or `None` if no schema
    /// declares the element.
    pub(super) fn presence(
        &mut self,
        element: Element<'_>,
        classify: impl FnOnce() -> Option<Option<(Kind, Model)>>,
    ) -> Option<usize> {
        self.present
            .iter()
            .position(|known| element.is(&known.namespace, &known.local))
            .or_else(|| {
                let (namespace, local) =
                    (element.namespace().to_owned(), element.local().to_owned());
                self.present.push(Presence {
                    namespace,
                    local,
                    standard: classify()?,
                    line: element.line(),
                    count: 0,
                });
                Some(self.present.len() - 1)
            })
    }

    /// How many objects of a kind stand in `contents`, in one model or in both.
    pub fn count(&self, kind: Kind, model: Option<Model>) -> u64 {
        let matches = |(its_kind, its_model): (Kind, Model)| {
            its_kind == kind && model.is_none_or(|model| model == its_model)
        };
        self.present
            .iter()
            .filter(|presence| presence.standard.is_some_and(matches))
            .map(|presence| presence.count)
            .sum()
    }

    pub fn csv_files(&self) -> impl Iterator<Item = &CsvFile> {
        self.tables.iter().flat_map(|table| &table.files)
    }

    /// The sort of deposit that the suites take this for. The name decides, so that a mismatch
    /// fails the name's own case; but the naming convention has no word for an incremental deposit.
    pub fn class(&self, named: Option<Class>) -> Option<Class> {
        match (named, self.stated_class()) {
            (Some(Class::Diff) | None, Some(Class::Incr)) => Some(Class::Incr),
            (named, stated) => named.or(stated),
        }
    }

    pub fn stated_class(&self) -> Option<Class> {
        [Class::Full, Class::Diff, Class::Incr]
            .into_iter()
            .find(|class| self.kind.as_deref() == Some(class.attribute()))
    }

    pub fn check(&self, name: &FileName, schema: &Schema, findings: &mut Findings) {
        for (uri, line) in self.menu.iter().filter(|(uri, _)| !schema.covers(uri)) {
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
        let (Some(stated), Some(class)) = (self.stated_class(), self.class(name.class)) else {
            return;
        };
        if class.attribute() != stated.attribute() {
            let message = format!(
                "the type is {}, but the file name says {}",
                stated.attribute(),
                class.attribute()
            );
            findings.add(&TYPE_MISMATCH, self.at(self.line, message));
        } else if class == Class::Incr && name.class == Some(Class::Diff) {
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
        if let Some(line) = self.deletes_line.filter(|_| class.is_whole()) {
            findings.add(
                &DELETES_IN_FULL,
                self.at(line, "a full deposit has a <deletes> element"),
            );
        }
        if class == Class::Diff && self.prev_id.is_none() {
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
