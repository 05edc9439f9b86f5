//! What a deposit says of itself (RFC 8909 §5.1): all of its XML file but the objects.

pub(super) mod checks;
pub(super) mod parser;

use super::csv::{CsvFile, Table};
use super::metadata::{EppParams, Header, ListedUri, Policy};
use super::object::{Kind, Model, StandardObject};
use super::xml::standard_object;
use crate::escrow::deposit::name::DepositType;
use crate::report::Detail;
use crate::support::excerpt::Location;
use crate::xml::{Element, Schema, ietf};

pub(crate) const RDE: &str = ietf!("rde-1.0");

/// A child of `deposit`.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) enum Section {
    Menu,
    Deletes,
    Contents,
    #[default]
    Other,
}

/// What is kept of a deposit's XML file once its objects have passed.
///
/// It holds what was written, valid or not. If the reading ended early, it holds what came before.
#[derive(Debug, Clone, Default)]
pub(crate) struct Manifest {
    /// The name of the XML file.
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
    /// The line of the `deletes` element, if there is one.
    pub deletes_line: Option<u64>,
    /// In the order in which they first appear.
    pub object_types: Vec<ObjectType>,
    pub headers: Vec<Header>,
    pub policies: Vec<Policy>,
    pub epp_params: Vec<EppParams>,
    pub tables: Vec<Table>,
    /// Whether the file was read to its end.
    pub complete: bool,
    /// The file's encoding, unless that is UTF-8.
    pub encoding: Option<String>,
    pub locations: Locations,
}

/// Where the things stand that are judged only after the file's text has passed.
#[derive(Debug, Clone, Default)]
pub(crate) struct Locations {
    pub type_attribute: Option<Location>,
    pub watermark: Option<Location>,
    pub deletes: Option<Location>,
}

/// All the children of `contents` and `deletes` that have one name.
#[derive(Debug, Clone)]
pub(crate) struct ObjectType {
    pub namespace: String,
    pub local: String,
    /// The standard object that it is, or that it substitutes for.
    pub standard: Option<StandardObject>,
    /// The line of the first such element.
    pub line: u64,
    /// The number of objects in `contents`: elements, or rows of the parent table.
    pub count: u64,
}

impl ObjectType {
    /// The index of an element's type among `types`, to which a new type is added. It is `None` if
    /// no schema declares the element.
    pub(super) fn find_or_add(
        types: &mut Vec<Self>,
        element: Element<'_>,
        schema: &Schema,
    ) -> Option<usize> {
        let known = types
            .iter()
            .position(|known| element.is(&known.namespace, &known.local));
        if known.is_some() {
            return known;
        }
        if !schema.declares(element.namespace(), element.local()) {
            return None;
        }
        types.push(Self {
            namespace: element.namespace().to_owned(),
            local: element.local().to_owned(),
            standard: standard_object(element, schema),
            line: element.line(),
            count: 0,
        });
        Some(types.len() - 1)
    }

    /// Whether both are about elements of the same name.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        self.local == other.local && self.namespace == other.namespace
    }

    /// Whether a menu entry or a count with this URI is about it.
    pub fn is_named_by(&self, uri: &str) -> bool {
        self.namespace == uri || self.standard.and_then(StandardObject::namespace) == Some(uri)
    }
}

impl Manifest {
    /// How many objects of a kind stand in `contents`, in one model or in both.
    pub fn count(&self, kind: Kind, model: Option<Model>) -> u64 {
        let is_wanted = |standard: StandardObject| {
            standard.kind == kind && model.is_none_or(|model| model == standard.model)
        };
        self.object_types
            .iter()
            .filter(|object_type| object_type.standard.is_some_and(is_wanted))
            .map(|object_type| object_type.count)
            .sum()
    }

    pub fn csv_files(&self) -> impl Iterator<Item = &CsvFile> {
        self.tables.iter().flat_map(|table| &table.files)
    }

    /// The type that the suites take the deposit for, given the type in its file name.
    ///
    /// The name decides, so that a mismatch fails the case for files of that name. The exception is
    /// an incremental deposit, for which the naming convention has no word.
    pub fn deposit_type(&self, named: Option<DepositType>) -> Option<DepositType> {
        match (named, self.stated_type()) {
            (Some(DepositType::Diff) | None, Some(DepositType::Incr)) => Some(DepositType::Incr),
            (named, stated) => named.or(stated),
        }
    }

    /// The type that the `type` attribute states, if that is a valid one.
    pub fn stated_type(&self) -> Option<DepositType> {
        let attribute = self.type_attribute.as_deref()?;
        [DepositType::Full, DepositType::Diff, DepositType::Incr]
            .into_iter()
            .find(|deposit_type| deposit_type.attribute() == attribute)
    }

    /// A finding at a line of the XML file.
    pub fn at(&self, line: u64, message: impl Into<String>) -> Detail {
        Detail::new(message).file(&self.file).line(line)
    }
}
