//! Writes objects as the CSV model's tables.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::objects::Object;

/// The definition of a CSV file.
pub struct Table {
    name: &'static str,
    /// The elements of its fields. One that ends in `^` is the parent's key.
    fields: &'static [&'static str],
}

pub const DOMAIN: &[Table] = &[
    Table {
        name: "domain",
        fields: &[
            "csvDomain:fName",
            "rdeCsv:fRoid",
            "rdeCsv:fRegistrant",
            "rdeCsv:fClID",
            "rdeCsv:fCrRr",
            "rdeCsv:fCrDate",
            "rdeCsv:fExDate",
            "rdeCsv:fUpRr",
            "rdeCsv:fUpDate",
        ],
    },
    Table {
        name: "domainContacts",
        fields: &[
            "csvDomain:fName^",
            "csvContact:fId",
            "csvDomain:fContactType",
        ],
    },
    Table {
        name: "domainStatuses",
        fields: &["csvDomain:fName^", "csvDomain:fStatus"],
    },
    Table {
        name: "domainNameServers",
        fields: &["csvDomain:fName^", "csvHost:fName"],
    },
    Table {
        name: "dnssec",
        fields: &[
            "csvDomain:fName^",
            "csvDomain:fKeyTag",
            "csvDomain:fDsAlg",
            "csvDomain:fDigestType",
            "csvDomain:fDigest",
        ],
    },
];

pub const HOST: &[Table] = &[
    Table {
        name: "host",
        fields: &[
            "csvHost:fName",
            "rdeCsv:fRoid",
            "rdeCsv:fClID",
            "rdeCsv:fCrDate",
        ],
    },
    Table {
        name: "hostStatuses",
        fields: &["rdeCsv:fRoid^", "csvHost:fStatus"],
    },
];

pub const CONTACT: &[Table] = &[
    Table {
        name: "contact",
        fields: &[
            "csvContact:fId",
            "rdeCsv:fRoid",
            "csvContact:fVoice",
            "csvContact:fEmail",
            "rdeCsv:fClID",
            "rdeCsv:fCrRr",
            "rdeCsv:fCrDate",
        ],
    },
    Table {
        name: "contactStatuses",
        fields: &["csvContact:fId^", "csvContact:fStatus"],
    },
    Table {
        name: "contactPostal",
        fields: &[
            "csvContact:fId^",
            "csvContact:fPostalType",
            "csvContact:fName",
            "csvContact:fCity",
            "csvContact:fPc",
            "csvContact:fCc",
        ],
    },
];

pub const REGISTRAR: &[Table] = &[Table {
    name: "registrar",
    fields: &[
        "csvRegistrar:fId",
        "csvRegistrar:fName",
        "csvRegistrar:fGurid",
        "csvContact:fEmail",
        "rdeCsv:fCrDate",
    ],
}];

/// Writes the definitions of `tables` to the manifest, and their files beside it.
pub fn write(
    manifest: &mut impl Write,
    manifest_path: &Path,
    kind: &str,
    tables: &[Table],
    objects: impl Iterator<Item = Object>,
) -> io::Result<()> {
    write!(manifest, "<csv{kind}:contents>")?;
    let mut files = Vec::new();
    for table in tables {
        table.write_definition(manifest)?;
        let path = manifest_path.with_file_name(format!("{}.csv", table.name));
        files.push(BufWriter::new(File::create(path)?));
    }
    for row in objects.flat_map(|object| object.rows) {
        let index = tables.iter().position(|table| table.name == row.table);
        let index = index.expect("an object's rows are in the tables of its kind");
        writeln!(files[index], "{}", row.text)?;
    }
    for file in &mut files {
        file.flush()?;
    }
    write!(manifest, "</csv{kind}:contents>")
}

impl Table {
    fn write_definition(&self, manifest: &mut impl Write) -> io::Result<()> {
        let name = self.name;
        write!(manifest, "<rdeCsv:csv name=\"{name}\"><rdeCsv:fields>")?;
        for field in self.fields {
            write!(manifest, "<{}/>", field.replace('^', " parent=\"true\""))?;
        }
        write!(manifest, "</rdeCsv:fields><rdeCsv:files>")?;
        write!(manifest, "<rdeCsv:file>{name}.csv</rdeCsv:file>")?;
        write!(manifest, "</rdeCsv:files></rdeCsv:csv>")
    }
}
