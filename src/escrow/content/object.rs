//! What both models yield: records of a registry's objects, so that each rule is written once.

use super::csv::RowLayout;
use super::source::{RecordSource, located};
use crate::report::Detail;
use crate::support::words::clip;
use crate::xml::{Element, ietf};

/// What sort of object a record is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Domain,
    Host,
    Contact,
    Registrar,
    IdnTable,
    Nndn,
    /// The header, a policy, the EPP parameters, or an extension's object.
    Other,
}

/// The two ways in which RFC 9022 lets an object be written.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Model {
    Xml,
    Csv,
}

/// One of the objects of RFC 9022, in one of its two models. Each has a namespace of its own.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct StandardObject {
    pub kind: Kind,
    pub model: Model,
}

impl StandardObject {
    /// The standard object that has this namespace.
    pub fn of(namespace: &str) -> Option<Self> {
        for kind in Kind::ALL {
            for model in [Model::Xml, Model::Csv] {
                if kind.namespace(model) == Some(namespace) {
                    return Some(Self { kind, model });
                }
            }
        }
        None
    }

    pub fn namespace(self) -> Option<&'static str> {
        self.kind.namespace(self.model)
    }
}

impl Kind {
    pub const ALL: [Self; 7] = [
        Self::Domain,
        Self::Host,
        Self::Contact,
        Self::Registrar,
        Self::IdnTable,
        Self::Nndn,
        Self::Other,
    ];

    pub fn namespace(self, model: Model) -> Option<&'static str> {
        let [xml, csv] = match self {
            Self::Domain => [ietf!("rdeDomain-1.0"), ietf!("csvDomain-1.0")],
            Self::Host => [ietf!("rdeHost-1.0"), ietf!("csvHost-1.0")],
            Self::Contact => [ietf!("rdeContact-1.0"), ietf!("csvContact-1.0")],
            Self::Registrar => [ietf!("rdeRegistrar-1.0"), ietf!("csvRegistrar-1.0")],
            Self::IdnTable => [ietf!("rdeIDN-1.0"), ietf!("csvIDN-1.0")],
            Self::Nndn => [ietf!("rdeNNDN-1.0"), ietf!("csvNNDN-1.0")],
            Self::Other => return None,
        };
        Some(match model {
            Model::Xml => xml,
            Model::Csv => csv,
        })
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Domain => "domain",
            Self::Host => "host",
            Self::Contact => "contact",
            Self::Registrar => "registrar",
            Self::IdnTable => "IDN table",
            Self::Nndn => "NNDN",
            Self::Other => "object",
        }
    }

    /// What to call the object with this key in a finding, such as `domain one.example`.
    pub fn label(self, key: &str) -> String {
        match self {
            Self::Other => clip(key).into_owned(),
            _ => format!("{} {}", self.noun(), clip(key.trim_start())),
        }
    }
}

/// What a value means to the rules. Values that no rule needs are not passed on.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Field {
    /// The object's name or id.
    Key,
    Roid,
    /// A registrar's own IANA id.
    Gurid,
    Registrant,
    Contact,
    HostByName,
    HostByRoid,
    IdnTable,
    Sponsor,
    SponsorByGurid,
    Creator,
    Updater,
    TransferRequester,
    TransferActor,
    OriginalName,
    UName,
    Status,
    RgpStatus,
    HostAttribute,
    AddressV4,
    AddressV6,
    /// An address whose version is not stated.
    Address,
    Created,
    Expires,
    Updated,
    Transferred,
    PostalType,
    /// A line of an address of the type `int`.
    IntText,
    Country,
    Email,
    RegistrarName,
    Url,
    /// The key tag of a DS record.
    KeyTag,
    /// The flags of a DNSSEC key.
    KeyFlags,
    DiscloseFlag,
}

/// What a record does to its object.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Role {
    /// It defines the object: an XML object, or a row of a parent table.
    Object,
    /// It adds to the object: a row of a child table.
    Child,
    Deletion,
}

/// A collapsed value that is not empty, with its line or row.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Value<'a> {
    pub field: Field,
    pub text: &'a str,
    pub line: u64,
    /// For a value from a CSV file, its index in the `columns` of its origin.
    pub column: u32,
    /// The index of its element, or of its field in the row.
    pub(super) place: u32,
}

impl<'a> Value<'a> {
    pub(super) fn in_xml(field: Field, text: &'a str, element: Element<'_>) -> Self {
        Self {
            field,
            text,
            line: element.line(),
            column: 0,
            place: element.index(),
        }
    }
}

/// One XML object, CSV row or deletion, with the values that the rules need.
///
/// It borrows from the reader's buffers, so a sink copies what it wants to keep.
#[derive(Clone, Copy)]
pub(crate) struct Record<'a> {
    pub kind: Kind,
    pub role: Role,
    pub origin: &'a Origin,
    /// The line of an XML object, or the row.
    pub line: u64,
    pub values: &'a [Value<'a>],
    /// An XML object's outline; otherwise empty.
    pub outline: &'a [u8],
    pub(super) source: RecordSource<'a>,
}

impl<'a> Record<'a> {
    /// The first value with this meaning.
    pub fn get(&self, field: Field) -> Option<Value<'a>> {
        self.values
            .iter()
            .find(|value| value.field == field)
            .copied()
    }

    /// What to call the record's object in a finding, if the record names it.
    pub fn label(&self) -> Option<String> {
        let key = self
            .get(Field::Key)
            .or(self.get(Field::Roid))
            .or(self.get(Field::Gurid))?;
        Some(self.kind.label(key.text))
    }

    /// A finding about the record, or about one of its values.
    pub fn detail(&self, value: Option<&Value<'_>>, message: String) -> Detail {
        let line = value.map_or(self.line, |value| value.line);
        let detail = self.origin.detail(line, None, message).object(self.label());
        let location = self.source.locate(self.kind, value, &self.origin.layout);
        let detail = located(detail, location);
        match value.and_then(|value| self.origin.columns.get(value.column as usize)) {
            Some(column) => detail.field(&column.name),
            None => detail,
        }
    }
}

/// A file that records come from.
#[derive(Debug, Clone)]
pub(crate) struct Origin {
    pub name: String,
    pub model: Model,
    /// The columns of a CSV file that mean something to the rules.
    pub columns: Vec<OriginColumn>,
    /// Where the fields of a CSV file stand.
    pub(super) layout: RowLayout,
}

#[derive(Debug, Clone)]
pub(crate) struct OriginColumn {
    pub meaning: Field,
    /// The name of its field without a prefix, such as `fName`.
    pub name: String,
}

impl Origin {
    /// A finding at a line or row of this file. It names the column of `field` if there is just
    /// one.
    pub fn detail(&self, line: u64, field: Option<Field>, message: String) -> Detail {
        let detail = Detail::new(message).file(&self.name);
        if self.model == Model::Xml {
            return detail.line(line);
        }
        let mut columns = self
            .columns
            .iter()
            .filter(|column| Some(column.meaning) == field);
        match (columns.next(), columns.next()) {
            (Some(only), None) => detail.row(line).field(&only.name),
            _ => detail.row(line),
        }
    }
}
