//! What the XML model demands of the values in a row, which no manifest can switch off.
//!
//! RFC 9022 §4.6.2.1 lets a manifest override a field's `type` and `isRequired`. A file that keeps
//! to such a definition is valid CSV, but no registry can be rebuilt from it.

use super::definition::Column;
use crate::escrow::content::object::{Field, Kind};
use crate::report::catalogue::Rule;
use crate::report::catalogue::objects::*;
use crate::xml::ietf;

const STATUS: &[&str] = &[
    "csvDomain:fStatus",
    "csvDomain:fRgpStatus",
    "csvHost:fStatus",
    "csvContact:fStatus",
];
const TRANSFER: &[&str] = &[
    "rdeCsv:fTrStatus",
    "rdeCsv:fReRr",
    "rdeCsv:fReDate",
    "rdeCsv:fAcRr",
    "rdeCsv:fAcDate",
];
const POSTAL: &[&str] = &[
    "csvContact:fPostalType",
    "csvContact:fName",
    "csvContact:fCity",
    "csvContact:fCc",
];
const ADDRESS: &[&str] = &[
    "csvContact:fStreet",
    "csvContact:fCity",
    "csvContact:fSp",
    "csvContact:fPc",
    "csvContact:fCc",
];
const DS_DATA: &[&str] = &[
    "csvDomain:fKeyTag",
    "csvDomain:fDsAlg",
    "csvDomain:fDigestType",
    "csvDomain:fDigest",
];
const KEY_DATA: &[&str] = &[
    "csvDomain:fFlags",
    "csvDomain:fProtocol",
    "csvDomain:fKeyAlg",
    "csvDomain:fPubKey",
];
const PREFERENCES: &[&str] = &[
    "csvContact:fDiscloseNameInt",
    "csvContact:fDiscloseNameLoc",
    "csvContact:fDiscloseOrgInt",
    "csvContact:fDiscloseOrgLoc",
    "csvContact:fDiscloseAddrInt",
    "csvContact:fDiscloseAddrLoc",
    "csvContact:fDiscloseVoice",
    "csvContact:fDiscloseFax",
    "csvContact:fDiscloseEmail",
];

/// Which fields a row must fill.
enum Demand {
    All(&'static [&'static str]),
    OneOf(&'static [&'static str]),
    /// The parts of an optional element, in a row that has anything of that element.
    Parts {
        all: &'static [&'static str],
        if_any: &'static [&'static str],
    },
}

/// A demand on the columns of one table: a row fills at least one of `columns`.
#[derive(Debug, Clone)]
pub(crate) struct Requirement {
    /// The field to name if the table has no such column.
    pub field: &'static str,
    pub columns: Vec<usize>,
    /// If given, the requirement holds only for a row that fills one of these columns.
    condition: Option<Vec<usize>>,
}

/// An object's key is always required, and the rules on values ask for its ROID and sponsor.
fn demands(table: &str) -> &'static [Demand] {
    match table {
        "domainStatuses" | "hostStatuses" | "contactStatuses" => &[Demand::OneOf(STATUS)],
        "domainContacts" => &[Demand::All(&["csvContact:fId"])],
        "domainNameServers" => &[Demand::OneOf(&["csvHost:fName", "rdeCsv:fRoid"])],
        "domainNameServersAddresses" => &[Demand::All(&["csvHost:fName"])],
        "dnssec" => &[
            Demand::OneOf(&["csvDomain:fKeyTag", "csvDomain:fFlags"]),
            Demand::Parts {
                all: DS_DATA,
                if_any: DS_DATA,
            },
            Demand::Parts {
                all: KEY_DATA,
                if_any: KEY_DATA,
            },
        ],
        "domainTransfer" | "contactTransfer" => &[Demand::All(TRANSFER)],
        "contact" => &[Demand::All(&["csvContact:fEmail"])],
        "contactPostal" => &[Demand::All(POSTAL)],
        "contactDisclose" => &[Demand::Parts {
            all: &["csvContact:fDiscloseFlag"],
            if_any: PREFERENCES,
        }],
        "registrar" => &[
            Demand::All(&["csvRegistrar:fName"]),
            Demand::Parts {
                all: &["csvContact:fCity", "csvContact:fCc"],
                if_any: ADDRESS,
            },
        ],
        "NNDN" => &[Demand::All(&["csvNNDN:fNameState"])],
        _ => &[],
    }
}

/// What a standard table's rows must fill beyond the fields that its definition requires.
pub(super) fn requirements(table: &str, columns: &[Column]) -> Vec<Requirement> {
    let places = |fields: &[&str]| -> Vec<usize> {
        (0..columns.len())
            .filter(|index| fields.contains(&&*columns[*index].name))
            .collect()
    };
    let require = |fields: &[&'static str], condition: Option<Vec<usize>>| Requirement {
        field: fields[0],
        columns: places(fields),
        condition,
    };
    let mut requirements = Vec::new();
    for demand in demands(table) {
        match demand {
            Demand::OneOf(fields) => requirements.push(require(fields, None)),
            Demand::All(fields) => {
                requirements.extend(fields.iter().map(|field| require(&[field], None)));
            }
            Demand::Parts { all, if_any } => {
                let part = |field: &&'static str| require(&[field], Some(places(if_any)));
                requirements.extend(all.iter().map(part));
            }
        }
    }
    requirements.retain(|requirement| {
        let is_covered = requirement
            .columns
            .iter()
            .any(|index| columns[*index].is_required);
        let never_holds = requirement.condition.as_ref().is_some_and(Vec::is_empty);
        !is_covered && !never_holds
    });
    requirements
}

impl Requirement {
    pub fn is_met(&self, is_filled: impl Fn(usize) -> bool) -> bool {
        let any_filled = |columns: &[usize]| columns.iter().copied().any(&is_filled);
        any_filled(&self.columns) || !self.condition.as_deref().is_none_or(any_filled)
    }
}

/// The namespace and name of a field's type in the XML model, where the CSV default is wider.
pub(super) fn narrower_type(field: &str) -> Option<(&'static str, &'static str)> {
    match field {
        "rdeCsv:fIdnTableId" => Some((ietf!("rdeIDN-1.0"), "idType")),
        "csvRegistrar:fName" => Some((ietf!("rdeRegistrar-1.0"), "nameType")),
        _ => None,
    }
}

/// The rule that a missing or malformed value of this meaning breaks.
pub(super) fn rule(kind: Kind, meaning: Option<Field>) -> &'static Rule {
    match (kind, meaning) {
        (Kind::Domain, Some(Field::Roid)) => &DOMAIN_HAS_MALFORMED_ROID,
        (Kind::Domain, Some(Field::Status | Field::RgpStatus)) => &DOMAIN_HAS_MALFORMED_STATUS,
        (Kind::Domain, Some(Field::Created)) => &DOMAIN_HAS_MALFORMED_CRDATE,
        (Kind::Domain, Some(Field::Expires)) => &DOMAIN_HAS_MALFORMED_EXDATE,
        (Kind::Domain, _) => &DOMAIN_HAS_INVALID_ROWS,
        (Kind::Host, Some(Field::Roid)) => &HOST_HAS_MALFORMED_ROID,
        (Kind::Host, Some(Field::Status)) => &HOST_HAS_MALFORMED_STATUS,
        (Kind::Host, _) => &HOST_HAS_INVALID_ROWS,
        (Kind::Contact, Some(Field::Roid)) => &CONTACT_HAS_MALFORMED_ROID,
        (Kind::Contact, Some(Field::Status)) => &CONTACT_HAS_MALFORMED_STATUS,
        (Kind::Contact, Some(Field::Country)) => &CONTACT_HAS_MALFORMED_CC,
        (Kind::Contact, Some(Field::Email)) => &CONTACT_HAS_MISSING_EMAIL,
        (Kind::Contact, _) => &CONTACT_HAS_INVALID_ROWS,
        (Kind::Registrar, Some(Field::Key)) => &REGISTRAR_HAS_INVALID_ID,
        (Kind::Registrar, Some(Field::RegistrarName)) => &REGISTRAR_HAS_INVALID_NAME,
        (Kind::Registrar, Some(Field::Gurid)) => &REGISTRAR_HAS_MALFORMED_GURID,
        (Kind::Registrar, _) => &REGISTRAR_HAS_INVALID_ROWS,
        (Kind::IdnTable, _) => &IDN_TABLE_HAS_INVALID_ROWS,
        (Kind::Nndn, _) => &NNDN_HAS_INVALID_ROWS,
        (Kind::Other, _) => unreachable!("an extension's object has no standard table"),
    }
}
