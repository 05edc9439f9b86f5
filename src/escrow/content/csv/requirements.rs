//! The values that the XML model requires of a row, although a manifest may call them optional.

use super::standard::{DS_DATA, KEY_DATA};
use super::table::Column;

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

/// The demands on a table. None is about an object's key, which is always required, or about its
/// ROID and sponsor, which the rules on values ask for.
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
pub(super) fn of_table(table: &str, columns: &[Column]) -> Vec<Requirement> {
    let mut requirements = Vec::new();
    for demand in demands(table) {
        match demand {
            Demand::OneOf(fields) => requirements.push(Requirement::one_of(fields, columns)),
            Demand::All(fields) => {
                for field in *fields {
                    requirements.push(Requirement::one_of(&[field], columns));
                }
            }
            Demand::Parts { all, if_any } => {
                for field in *all {
                    requirements.push(Requirement {
                        condition: Some(indexes_of(if_any, columns)),
                        ..Requirement::one_of(&[field], columns)
                    });
                }
            }
        }
    }
    requirements.retain(|requirement| requirement.needs_checking(columns));
    requirements
}

impl Requirement {
    /// Whether a row meets it. `is_filled` tells whether the row has a value in a column.
    pub fn is_met(&self, is_filled: impl Fn(usize) -> bool) -> bool {
        let any_filled = |columns: &[usize]| columns.iter().copied().any(&is_filled);
        let applies = || self.condition.as_deref().is_none_or(any_filled);
        any_filled(&self.columns) || !applies()
    }

    fn one_of(fields: &[&'static str], columns: &[Column]) -> Self {
        Self {
            field: fields[0],
            columns: indexes_of(fields, columns),
            condition: None,
        }
    }

    /// Whether a row that keeps to the table's definition could still fail it.
    fn needs_checking(&self, columns: &[Column]) -> bool {
        let is_required_anyway = self.columns.iter().any(|index| columns[*index].is_required);
        let never_applies = self.condition.as_ref().is_some_and(Vec::is_empty);
        !is_required_anyway && !never_applies
    }
}

/// The indexes of the columns that hold one of these fields.
fn indexes_of(fields: &[&str], columns: &[Column]) -> Vec<usize> {
    (0..columns.len())
        .filter(|index| fields.contains(&columns[*index].name.as_str()))
        .collect()
}
