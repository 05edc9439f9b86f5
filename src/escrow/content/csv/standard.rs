//! The tables that RFC 9022 §5 defines, and the fields that each needs.

use std::fmt;

use super::table::{Column, has_column};
use crate::escrow::content::manifest::Section;
use crate::escrow::content::object::{Kind, Role};
use crate::support::words::list;

#[derive(Clone, Copy)]
pub(super) struct StandardTable {
    pub name: &'static str,
    pub kind: Kind,
    pub role: Role,
    pub needs: &'static [Need],
}

/// Something that a table's definition must have.
pub(super) enum Need {
    Field(&'static str),
    /// All the fields of one set, or all of the other.
    Either(&'static [&'static str], &'static [&'static str]),
}

pub(super) const DS_DATA: &[&str] = &[
    "csvDomain:fKeyTag",
    "csvDomain:fDsAlg",
    "csvDomain:fDigestType",
    "csvDomain:fDigest",
];
pub(super) const KEY_DATA: &[&str] = &[
    "csvDomain:fFlags",
    "csvDomain:fProtocol",
    "csvDomain:fKeyAlg",
    "csvDomain:fPubKey",
];

/// The tables as they stand in `contents`. RFC 9022 also says MUST of `fRgpStatus` and `fStreet`,
/// but lets them be empty in every row, so leaving them out loses nothing.
pub(super) const TABLES: &[StandardTable] = &[
    StandardTable {
        name: "domain",
        kind: Kind::Domain,
        role: Role::Object,
        needs: &[
            Need::Field("csvDomain:fName"),
            Need::Field("rdeCsv:fRoid"),
            Need::Either(&["rdeCsv:fClID"], &["csvRegistrar:fGurid"]),
        ],
    },
    StandardTable {
        name: "domainContacts",
        kind: Kind::Domain,
        role: Role::Child,
        needs: &[
            Need::Field("csvDomain:fName"),
            Need::Field("csvContact:fId"),
            Need::Field("csvDomain:fContactType"),
        ],
    },
    StandardTable {
        name: "domainStatuses",
        kind: Kind::Domain,
        role: Role::Child,
        needs: &[
            Need::Field("csvDomain:fName"),
            Need::Field("csvDomain:fStatus"),
        ],
    },
    StandardTable {
        name: "domainNameServers",
        kind: Kind::Domain,
        role: Role::Child,
        needs: &[
            Need::Field("csvDomain:fName"),
            Need::Either(&["csvHost:fName"], &["rdeCsv:fRoid"]),
        ],
    },
    StandardTable {
        name: "domainNameServersAddresses",
        kind: Kind::Domain,
        role: Role::Child,
        needs: &[Need::Field("csvDomain:fName"), Need::Field("csvHost:fName")],
    },
    StandardTable {
        name: "dnssec",
        kind: Kind::Domain,
        role: Role::Child,
        needs: &[
            Need::Field("csvDomain:fName"),
            Need::Either(DS_DATA, KEY_DATA),
        ],
    },
    StandardTable {
        name: "domainTransfer",
        kind: Kind::Domain,
        role: Role::Child,
        needs: &[
            Need::Field("csvDomain:fName"),
            Need::Field("rdeCsv:fTrStatus"),
            Need::Field("rdeCsv:fReRr"),
            Need::Field("rdeCsv:fReDate"),
            Need::Field("rdeCsv:fAcRr"),
            Need::Field("rdeCsv:fAcDate"),
        ],
    },
    StandardTable {
        name: "host",
        kind: Kind::Host,
        role: Role::Object,
        needs: &[Need::Field("csvHost:fName"), Need::Field("rdeCsv:fRoid")],
    },
    StandardTable {
        name: "hostStatuses",
        kind: Kind::Host,
        role: Role::Child,
        needs: &[Need::Field("rdeCsv:fRoid"), Need::Field("csvHost:fStatus")],
    },
    StandardTable {
        name: "hostAddresses",
        kind: Kind::Host,
        role: Role::Child,
        needs: &[
            Need::Field("rdeCsv:fRoid"),
            Need::Field("csvHost:fAddr"),
            Need::Field("csvHost:fAddrVersion"),
        ],
    },
    StandardTable {
        name: "contact",
        kind: Kind::Contact,
        role: Role::Object,
        needs: &[
            Need::Field("csvContact:fId"),
            Need::Field("rdeCsv:fRoid"),
            Need::Field("csvContact:fEmail"),
            Need::Either(&["rdeCsv:fClID"], &["csvRegistrar:fGurid"]),
        ],
    },
    StandardTable {
        name: "contactStatuses",
        kind: Kind::Contact,
        role: Role::Child,
        needs: &[
            Need::Field("csvContact:fId"),
            Need::Field("csvContact:fStatus"),
        ],
    },
    StandardTable {
        name: "contactPostal",
        kind: Kind::Contact,
        role: Role::Child,
        needs: &[
            Need::Field("csvContact:fId"),
            Need::Field("csvContact:fPostalType"),
            Need::Field("csvContact:fName"),
            Need::Field("csvContact:fCity"),
            Need::Field("csvContact:fCc"),
        ],
    },
    StandardTable {
        name: "contactTransfer",
        kind: Kind::Contact,
        role: Role::Child,
        needs: &[
            Need::Field("csvContact:fId"),
            Need::Field("rdeCsv:fTrStatus"),
            Need::Field("rdeCsv:fReRr"),
            Need::Field("rdeCsv:fReDate"),
            Need::Field("rdeCsv:fAcRr"),
            Need::Field("rdeCsv:fAcDate"),
        ],
    },
    StandardTable {
        name: "contactDisclose",
        kind: Kind::Contact,
        role: Role::Child,
        needs: &[Need::Field("csvContact:fId")],
    },
    StandardTable {
        name: "registrar",
        kind: Kind::Registrar,
        role: Role::Object,
        needs: &[
            Need::Either(&["csvRegistrar:fId"], &["csvRegistrar:fGurid"]),
            Need::Field("csvRegistrar:fName"),
        ],
    },
    StandardTable {
        name: "idnLanguage",
        kind: Kind::IdnTable,
        role: Role::Object,
        needs: &[
            Need::Field("rdeCsv:fIdnTableId"),
            Need::Field("rdeCsv:fUrl"),
        ],
    },
    StandardTable {
        name: "NNDN",
        kind: Kind::Nndn,
        role: Role::Object,
        needs: &[
            Need::Field("csvNNDN:fAName"),
            Need::Field("csvNNDN:fNameState"),
        ],
    },
];

/// The standard table of this kind and name, as it must be in `section`.
pub(super) fn table(kind: Kind, name: &str, section: Section) -> Option<StandardTable> {
    let table = *TABLES
        .iter()
        .find(|table| table.kind == kind && table.name == name)?;
    match (section, table.role) {
        // Only a parent table stands among the deletions, and there it needs only a key.
        (Section::Deletes, Role::Object) => Some(StandardTable {
            role: Role::Deletion,
            needs: key(kind),
            ..table
        }),
        (Section::Deletes, _) => None,
        _ => Some(table),
    }
}

/// What it takes to name an object of this kind.
fn key(kind: Kind) -> &'static [Need] {
    match kind {
        Kind::Domain => &[Need::Field("csvDomain:fName")],
        Kind::Host => &[Need::Either(&["rdeCsv:fRoid"], &["csvHost:fName"])],
        Kind::Contact => &[Need::Field("csvContact:fId")],
        Kind::Registrar => &[Need::Either(
            &["csvRegistrar:fId"],
            &["csvRegistrar:fGurid"],
        )],
        Kind::IdnTable => &[Need::Field("rdeCsv:fIdnTableId")],
        Kind::Nndn => &[Need::Field("csvNNDN:fAName")],
        Kind::Other => &[],
    }
}

impl Need {
    pub fn is_met(&self, columns: &[Column]) -> bool {
        match self {
            Self::Field(name) => has_column(columns, name),
            Self::Either(one, other) => has_all(columns, one) || has_all(columns, other),
        }
    }

    /// Whether the table has a registrar's IANA id in place of its id.
    pub fn is_met_by_gurid_alone(&self, columns: &[Column]) -> bool {
        match self {
            Self::Either(id, gurid @ ["csvRegistrar:fGurid"]) => {
                !has_all(columns, id) && has_all(columns, gurid)
            }
            _ => false,
        }
    }
}

impl fmt::Display for Need {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Field(name) => formatter.write_str(name),
            Self::Either(one, other) => {
                let sets = [one.join(" with "), other.join(" with ")];
                formatter.write_str(&list(sets, "or"))
            }
        }
    }
}

fn has_all(columns: &[Column], names: &[&str]) -> bool {
    names.iter().all(|name| has_column(columns, name))
}
