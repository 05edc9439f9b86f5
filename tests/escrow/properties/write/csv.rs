//! Writes objects in the CSV model.

use std::path::Path;

use super::{DATE, URL};
use crate::properties::model::{Kind, Object, Transfer};

/// A table of the CSV model.
pub struct Table {
    name: &'static str,
    /// The fields, parted by spaces. One without a prefix is of `rdeCsv`.
    fields: &'static str,
    /// The rows that an object has in this table.
    rows: fn(&Object) -> Vec<Vec<&str>>,
}

/// Writes the rows of `objects` to a file in `folder`, and gives the table's definition.
pub fn csv_table(
    Table { name, fields, rows }: &Table,
    objects: &[&Object],
    folder: &Path,
    prefix: &str,
) -> String {
    let mut writer = ::csv::Writer::from_path(folder.join(format!("{prefix}{name}.csv"))).unwrap();
    for object in objects {
        for row in rows(object) {
            writer.write_record(row).unwrap();
        }
    }
    writer.flush().unwrap();
    let field = |field: &str| {
        format!(
            "<{}{field}/>",
            if field.contains(':') { "" } else { "rdeCsv:" }
        )
    };
    let fields: String = fields.split(' ').map(field).collect();
    format!(
        "<rdeCsv:csv name='{name}'><rdeCsv:fields>{fields}</rdeCsv:fields>\
         <rdeCsv:files><rdeCsv:file>{prefix}{name}.csv</rdeCsv:file></rdeCsv:files></rdeCsv:csv>\n"
    )
}

/// The table that deletes objects of a kind: hosts by ROID, and the others by their key.
pub fn deletion_table(kind: Kind) -> Table {
    let Table { name, fields, .. } = tables(kind)[0];
    match kind {
        Kind::Host => Table {
            name,
            fields: "fRoid",
            rows: |host| vec![vec![&host.roid]],
        },
        _ => Table {
            name,
            fields: fields.split(' ').next().unwrap(),
            rows: |object| vec![vec![&object.key]],
        },
    }
}

/// The parent table, with the key as its first field, and then the child tables.
pub fn tables(kind: Kind) -> &'static [Table] {
    match kind {
        Kind::Domain => &[
            Table {
                name: "domain",
                fields: "csvDomain:fName fRoid fClID fCrRr fUpRr fCrDate fExDate fRegistrant fIdnTableId",
                rows: |object| {
                    parent(
                        object,
                        &[
                            object.expires,
                            or_empty(&object.registrant),
                            or_empty(&object.idn_table),
                        ],
                    )
                },
            },
            Table {
                name: "domainStatuses",
                fields: "csvDomain:fName csvDomain:fStatus",
                rows: |object| statuses(&object.key, object),
            },
            Table {
                name: "domainContacts",
                fields: "csvDomain:fName csvContact:fId csvDomain:fContactType",
                rows: |object| {
                    object
                        .contacts
                        .iter()
                        .map(|contact| vec![&*object.key, contact, "tech"])
                        .collect()
                },
            },
            Table {
                name: "domainNameServers",
                fields: "csvDomain:fName csvHost:fName",
                rows: |object| {
                    object
                        .hosts
                        .iter()
                        .map(|host| vec![&*object.key, host])
                        .collect()
                },
            },
            Table {
                name: "domainTransfer",
                fields: "csvDomain:fName fTrStatus fReRr fReDate fAcRr fAcDate",
                rows: transfer,
            },
        ],
        Kind::Host => &[
            Table {
                name: "host",
                fields: "csvHost:fName fRoid fClID fCrRr fUpRr fCrDate",
                rows: |object| parent(object, &[]),
            },
            Table {
                name: "hostStatuses",
                fields: "fRoid csvHost:fStatus",
                rows: |object| statuses(&object.roid, object),
            },
            Table {
                name: "hostAddresses",
                fields: "fRoid csvHost:fAddrVersion csvHost:fAddr",
                rows: |object| {
                    object
                        .addresses
                        .iter()
                        .map(|ip| vec![&*object.roid, ip.version, ip.address])
                        .collect()
                },
            },
        ],
        Kind::Contact => &[
            Table {
                name: "contact",
                fields: "csvContact:fId fRoid fClID fCrRr fUpRr fCrDate csvContact:fEmail",
                rows: |object| parent(object, &[object.email]),
            },
            Table {
                name: "contactStatuses",
                fields: "csvContact:fId csvContact:fStatus",
                rows: |object| statuses(&object.key, object),
            },
            Table {
                name: "contactPostal",
                fields: "csvContact:fId csvContact:fPostalType csvContact:fName csvContact:fCity csvContact:fCc",
                rows: |object| {
                    object
                        .postal
                        .iter()
                        .map(|postal| {
                            vec![
                                &*object.key,
                                postal.form,
                                "Desk",
                                postal.city,
                                postal.country,
                            ]
                        })
                        .collect()
                },
            },
            Table {
                name: "contactTransfer",
                fields: "csvContact:fId fTrStatus fReRr fReDate fAcRr fAcDate",
                rows: transfer,
            },
        ],
        Kind::Registrar => &[Table {
            name: "registrar",
            fields: "csvRegistrar:fId csvRegistrar:fName csvContact:fEmail",
            rows: |object| vec![vec![&object.key, "Registrar", object.email]],
        }],
        Kind::Idn => &[Table {
            name: "idnLanguage",
            fields: "fIdnTableId fUrl",
            rows: |object| vec![vec![&object.key, URL]],
        }],
        Kind::Nndn => &[Table {
            name: "NNDN",
            fields: "csvNNDN:fAName fIdnTableId csvNNDN:fNameState",
            rows: |object| vec![vec![&object.key, or_empty(&object.idn_table), "blocked"]],
        }],
    }
}

/// The one row of a domain, host or contact: the fields that they share, and then `more`.
fn parent<'a>(object: &'a Object, more: &[&'a str]) -> Vec<Vec<&'a str>> {
    let Object {
        key,
        roid,
        sponsor,
        creator,
        updater,
        created,
        ..
    } = object;
    vec![
        [
            &[
                key,
                roid,
                sponsor,
                or_empty(creator),
                or_empty(updater),
                created,
            ],
            more,
        ]
        .concat(),
    ]
}

/// A row for each status, under the key of its `owner`.
fn statuses<'a>(owner: &'a str, object: &'a Object) -> Vec<Vec<&'a str>> {
    object
        .statuses
        .iter()
        .map(|status| vec![owner, status])
        .collect()
}

/// The row of an object's transfer, if it has one.
fn transfer(object: &Object) -> Vec<Vec<&str>> {
    object
        .transfer
        .iter()
        .map(|Transfer { requester, actor }| {
            vec![&*object.key, "pending", requester, DATE, actor, DATE]
        })
        .collect()
}

fn or_empty(value: &Option<String>) -> &str {
    value.as_deref().unwrap_or_default()
}
