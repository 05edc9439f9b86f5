//! What both models yield: records of a registry's objects, so that each rule is written once.

use super::Manifest;
use crate::report::{Detail, Findings};
use crate::support::words::clip;
use crate::xml::ietf;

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
        let both = match self {
            Self::Domain => [ietf!("rdeDomain-1.0"), ietf!("csvDomain-1.0")],
            Self::Host => [ietf!("rdeHost-1.0"), ietf!("csvHost-1.0")],
            Self::Contact => [ietf!("rdeContact-1.0"), ietf!("csvContact-1.0")],
            Self::Registrar => [ietf!("rdeRegistrar-1.0"), ietf!("csvRegistrar-1.0")],
            Self::IdnTable => [ietf!("rdeIDN-1.0"), ietf!("csvIDN-1.0")],
            Self::Nndn => [ietf!("rdeNNDN-1.0"), ietf!("csvNNDN-1.0")],
            Self::Other => return None,
        };
        Some(both[model as usize])
    }

    pub fn noun(self) -> &'static str {
        [
            "domain",
            "host",
            "contact",
            "registrar",
            "IDN table",
            "NNDN",
            "object",
        ][self as usize]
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

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Role {
    /// An XML object, or a row of a parent table.
    Object,
    /// A row of a child table.
    Child,
    Deletion,
}

/// A collapsed value that is not empty, with its line or row.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Value<'a> {
    pub field: Field,
    pub text: &'a str,
    pub line: u64,
    /// Its place among its origin's columns, if that has any.
    pub column: u32,
}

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
}

impl<'a> Record<'a> {
    pub fn get(&self, field: Field) -> Option<Value<'a>> {
        self.values
            .iter()
            .find(|value| value.field == field)
            .copied()
    }

    pub fn label(&self) -> Option<String> {
        let key = self
            .get(Field::Key)
            .or(self.get(Field::Roid))
            .or(self.get(Field::Gurid))?;
        Some(self.kind.label(key.text))
    }

    /// A finding about the record, or about one of its values.
    pub fn detail(&self, value: Option<&Value<'_>>, message: String) -> Detail {
        let detail = self
            .origin
            .detail(value.map_or(self.line, |value| value.line), None, message);
        match value.and_then(|value| self.origin.columns.get(value.column as usize)) {
            Some((_, name)) => detail.field(name).object(self.label()),
            None => detail.object(self.label()),
        }
    }
}

/// A file that records come from.
#[derive(Debug, Clone)]
pub(crate) struct Origin {
    pub name: String,
    pub model: Model,
    /// The names of a CSV file's fields, by meaning.
    pub columns: Vec<(Field, String)>,
}

impl Origin {
    /// A finding at a line or row of this file.
    pub fn detail(&self, line: u64, field: Option<Field>, message: String) -> Detail {
        let detail = Detail::new(message).file(&self.name);
        let mut columns = self
            .columns
            .iter()
            .filter(|(meaning, _)| Some(*meaning) == field);
        match (self.model, columns.next(), columns.next()) {
            (Model::Xml, ..) => detail.line(line),
            (Model::Csv, Some((_, name)), None) => detail.row(line).field(name),
            (Model::Csv, ..) => detail.row(line),
        }
    }
}

/// Takes a deposit's records.
pub(crate) trait Sink: Send {
    /// Comes once, before any record, when the root element and the watermark have been read.
    fn begin(&mut self, manifest: &Manifest, findings: &mut Findings);
    /// Announces the file that the next records come from.
    fn origin(&mut self, origin: &Origin);
    fn record(&mut self, record: &Record<'_>, findings: &mut Findings);
}
