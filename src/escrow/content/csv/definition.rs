//! Reads the definitions of tables from the manifest (RFC 9022 §4.6.2.1).

use std::collections::HashSet;

use encoding_rs::Encoding;

use super::xml_model::{self, Requirement};
use super::{misnamed, standard};
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::content::object::{Field, Kind, Role, StandardObject};
use crate::escrow::content::{Manifest, Prefixes, Section, UNAPPROVED_EXTENSION};
use crate::report::Reported::{ErrorAs, In};
use crate::report::{Findings, Rule, Severity};
use crate::support::words::{clip, list, quote};
use crate::xml::{Element, Schema, ValueType, XSD, ietf, split_qname};

pub(crate) static RULES: &[&Rule] = &[&CSV_DEFINITION, &CSV_TABLE_MISNAMED, &CSV_TABLE_UNKNOWN];

pub(crate) static CSV_DEFINITION: Rule = Rule {
    code: "RDE_INVALID_CSV_DEFINITION",
    severity: Severity::Error,
    statement: "A table has the fields that RFC 9022 requires of it, and none twice that an object has once. Its types, separator, encoding, compression and checksum can be applied.",
    source: "RFC 9022 §4.6.2.1, §5",
    remedy: "Correct the table's definition in the manifest.",
    cases: &[In(&pdt::CONTENT), ErrorAs(&rst2::RDE_04, "RDE_INVALID_CSV")],
};

static CSV_TABLE_MISNAMED: Rule = Rule {
    code: "RDE_CSV_TABLE_UNKNOWN",
    severity: Severity::Error,
    statement: "A table that RFC 9022 defines has exactly the name given there, and stands with its own type of object.",
    source: "RFC 9022 §4.6.2.1, §5",
    remedy: "Correct the name: a registry that is rebuilt from the deposit would lack these rows.",
    cases: &[In(&pdt::CONTENT), ErrorAs(&rst2::RDE_04, "RDE_INVALID_CSV")],
};

static CSV_TABLE_UNKNOWN: Rule = Rule {
    code: "RDE_CSV_TABLE_UNKNOWN",
    severity: Severity::Warning,
    statement: "A table of a standard object has one of the names that RFC 9022 defines for it.",
    source: "RFC 9022 §4.6.2.1",
    remedy: "Check the spelling: the rows of such a table are not taken for objects.",
    cases: &[In(&pdt::CONTENT)],
};

const RDE_CSV: &str = ietf!("rdeCsv-1.0");

#[derive(Debug, Clone)]
pub(crate) struct Table {
    pub name: String,
    pub line: u64,
    pub kind: Kind,
    /// `None` for a table that RFC 9022 does not define.
    pub role: Option<Role>,
    /// Whether each row is one of the objects that the header counts.
    pub is_counted: bool,
    /// The index of the element that holds it among the manifest's object_types.
    pub object_type: usize,
    pub separator: char,
    pub columns: Vec<Column>,
    /// What the XML model requires of a row, and the definition does not.
    pub requirements: Vec<Requirement>,
    pub files: Vec<CsvFile>,
    /// Whether the definition is sound enough to read rows by.
    pub is_usable: bool,
}

#[derive(Debug, Clone)]
pub(crate) struct Column {
    /// With the prefix that RFC 9022 uses, if it is one of its fields.
    pub name: String,
    pub line: u64,
    /// Whether RFC 9022 says what it holds, as it does not for `fCustom` or an extension's field.
    pub is_standard: bool,
    pub value_type: Option<ValueType>,
    /// Its type in the XML model, where that may refuse what `value_type` admits.
    pub xml_type: Option<ValueType>,
    pub is_required: bool,
    /// `isRequired` as the manifest states it.
    pub stated_required: Option<bool>,
    pub is_parent: bool,
    pub is_loc: Option<bool>,
    pub meaning: Option<Field>,
    /// In a table that RFC 9022 does not define, how the field ties a row to an object.
    pub tie: Option<(Kind, Role, Field)>,
}

#[derive(Debug, Clone)]
pub(crate) struct CsvFile {
    pub name: String,
    pub line: u64,
    pub is_gzip: bool,
    /// The encoding as declared.
    pub label: String,
    pub encoding: &'static Encoding,
    pub checksum: Option<Checksum>,
    pub is_usable: bool,
}

#[derive(Debug, Clone)]
pub(crate) enum Checksum {
    Crc32(String),
    Sha256(String),
}

impl Table {
    /// The tables that a child of `contents` or `deletes` defines.
    pub(in crate::escrow::content) fn define_all(
        holder: Element<'_>,
        kind: Kind,
        object_type: usize,
        prefixes: &Prefixes,
        manifest: &Manifest,
        schema: &Schema,
        findings: &mut Findings,
    ) -> Vec<Self> {
        let definitions = holder.children().filter(|child| child.is(RDE_CSV, "csv"));
        let mut tables: Vec<Self> = definitions
            .map(|csv| {
                Definer {
                    manifest,
                    schema,
                    findings,
                    table: String::new(),
                    sound: true,
                }
                .table(csv, kind, object_type, &prefixes.within(holder))
            })
            .collect();
        if kind == Kind::Other && manifest.section == Section::Contents {
            tie_extension(&mut tables);
        }
        tables
    }
}

/// An extension's parent table is its first without a `parent` field, and that table's keys are
/// the fields that the others mark as `parent`.
fn tie_extension(tables: &mut [Table]) {
    let is_child = |table: &Table| table.columns.iter().any(|column| column.is_parent);
    let Some(parent) = tables
        .iter()
        .find(|table| !is_child(table))
        .or(tables.first())
        .cloned()
    else {
        return;
    };
    let columns = tables
        .iter()
        .filter(|table| table.name != parent.name)
        .flat_map(|table| &table.columns);
    let keys: Vec<String> = (columns.filter(|column| column.is_parent && column.tie.is_none()))
        .map(|column| column.name.clone())
        .filter(|key| parent.columns.iter().any(|column| column.name == *key))
        .collect();
    for table in tables {
        table.is_counted = table.name == parent.name;
        for column in table
            .columns
            .iter_mut()
            .filter(|column| keys.contains(&column.name))
        {
            match (table.is_counted, column.is_parent) {
                (true, _) => column.tie = Some((Kind::Other, Role::Object, Field::Key)),
                (false, true) => column.tie = Some((Kind::Other, Role::Child, Field::Key)),
                (false, false) => {}
            }
        }
    }
}

fn is_standard_field(namespace: &str, local: &str) -> bool {
    (namespace == RDE_CSV || StandardObject::of(namespace).is_some())
        && !matches!(local, "field" | "fCustom")
}

/// The type that a field has unless the manifest gives it another.
fn default_type(schema: &Schema, namespace: &str, field: &str) -> Option<ValueType> {
    let (name, declared) = schema.attribute_default(namespace, field, "type")?;
    let (prefix, local) = split_qname(name.trim());
    schema.value_type(&type_namespace(schema, prefix, declared)?, local)
}

/// The namespace of a type whose prefix, if it has one, is bound to `declared`.
fn type_namespace(schema: &Schema, prefix: Option<&str>, declared: Option<&str>) -> Option<String> {
    match prefix {
        None => Some(XSD.to_owned()),
        Some(prefix) => declared
            .map(str::to_owned)
            .or_else(|| Prefixes::usual(prefix, schema)),
    }
}

struct Definer<'a> {
    manifest: &'a Manifest,
    schema: &'a Schema,
    findings: &'a mut Findings,
    table: String,
    sound: bool,
}

impl Definer<'_> {
    fn table(
        mut self,
        csv: Element<'_>,
        kind: Kind,
        object_type: usize,
        outer: &Prefixes,
    ) -> Table {
        let name = csv.attribute("name").unwrap_or_default().into_owned();
        let (prefixes, deletes) = (outer.within(csv), self.manifest.section == Section::Deletes);
        self.table = format!("table {}", clip(&name));
        let (role, needs) = standard::table(kind, &name, deletes).unzip();
        let separator = csv.raw_attribute("sep").unwrap_or(",").parse::<char>();
        // The schema refuses any length but 1.
        self.sound &= separator.is_ok();
        let separator = separator.unwrap_or(',');
        if matches!(separator, '"' | '\r' | '\n') {
            self.fault(csv, format!("{separator:?} cannot be the separator"));
        }

        let fields = csv.child("fields");
        let prefixes = fields.map_or(prefixes.clone(), |fields| prefixes.within(fields));
        let fields: Vec<Element> = fields.into_iter().flat_map(Element::children).collect();
        let mut columns: Vec<Column> = fields
            .iter()
            .map(|field| self.column(*field, &prefixes.within(*field)))
            .collect();
        if role.is_some() {
            self.check_repeats(&name, &fields, &columns);
        } else if kind != Kind::Other {
            self.unknown_table(csv, kind, &name, &columns);
        }
        let has_host_name = columns.iter().any(|column| column.name == "csvHost:fName");
        let is_keyed_by_roid = kind == Kind::Host && (role == Some(Role::Child) || !has_host_name);
        for column in &mut columns {
            column.meaning =
                role.and_then(|role| standard::meaning(kind, role, &name, &column.name));
            column.is_required |= column.meaning == Some(Field::Key)
                || (is_keyed_by_roid && column.meaning == Some(Field::Roid))
                || standard::always_required(&name, &column.name);
            if role.is_none() && column.is_parent && !deletes {
                column.tie = standard::parent(&column.name, kind)
                    .map(|(kind, key)| (kind, Role::Child, key));
            }
        }
        self.check_streets(&fields, &columns);
        for need in needs.into_iter().flat_map(|needs| needs.split(' ')) {
            let has = |name: &str| columns.iter().any(|column| column.name == name);
            match need.split('|').position(|set| set.split('+').all(has)) {
                None => self.fault(
                    csv,
                    format!(
                        "the table lacks the field {}",
                        list(need.split('|').map(|set| set.replace('+', " with ")), "or")
                    ),
                ),
                // An IANA id that stands in for a registrar's id is as required as that.
                Some(1) if need.ends_with("fGurid") => {
                    columns
                        .iter_mut()
                        .filter(|column| column.name.ends_with(":fGurid"))
                        .for_each(|column| column.is_required = true);
                }
                Some(_) => {}
            }
        }
        let requirements = match role {
            Some(Role::Object | Role::Child) => xml_model::requirements(&name, &columns),
            Some(Role::Deletion) | None => Vec::new(),
        };
        let is_usable = self.sound && !columns.is_empty();
        let files = csv
            .child("files")
            .into_iter()
            .flat_map(Element::children)
            .filter(|file| file.is(RDE_CSV, "file"))
            .map(|file| self.file(file))
            .collect();
        Table {
            name,
            line: csv.line(),
            kind,
            role,
            is_counted: role == Some(Role::Object),
            object_type,
            separator,
            columns,
            requirements,
            files,
            is_usable,
        }
    }

    fn unknown_table(&mut self, csv: Element<'_>, kind: Kind, name: &str, columns: &[Column]) {
        let section = self.manifest.section;
        let holds = if section == Section::Deletes {
            "deletions"
        } else {
            "objects"
        };
        let message = format!(
            "RFC 9022 has no table {} for {} {holds}",
            quote(name),
            kind.noun()
        );
        let Some((meant, its_kind)) = misnamed::meant(kind, section, name, columns) else {
            return self.add(&CSV_TABLE_UNKNOWN, csv, message);
        };
        let hint = if its_kind == kind {
            format!("it seems to be {}", quote(meant))
        } else {
            format!("{} belongs with the {}s", quote(meant), its_kind.noun())
        };
        self.add(&CSV_TABLE_MISNAMED, csv, format!("{message}: {hint}"));
    }

    /// An object has one value of a field, in each form. Street lines have their own rule.
    fn check_repeats(&mut self, table: &str, fields: &[Element<'_>], columns: &[Column]) {
        let mut seen = HashSet::new();
        for (field, column) in fields.iter().zip(columns) {
            let is_single = column.is_standard
                && column.name != "csvContact:fStreet"
                && !standard::is_repeatable(table, &column.name);
            if is_single && !seen.insert((field.namespace(), field.local(), column.is_loc)) {
                self.fault(
                    *field,
                    format!("the table has the field {} twice", column.name),
                );
            }
        }
    }

    fn column(&mut self, field: Element<'_>, prefixes: &Prefixes) -> Column {
        let schema = self.schema;
        let default = |name: &str| schema.attribute_default(field.namespace(), field.local(), name);
        let truth = |value: &str| matches!(value.trim(), "true" | "1");
        let stated = |name: &str| field.raw_attribute(name).map(truth);
        let flag = |name: &str| stated(name).or(default(name).map(|(value, _)| truth(value)));
        // An extension's field that stands in for a standard one means the same.
        let standard =
            schema
                .lineage(field.namespace(), field.local())
                .find_map(|(namespace, local)| {
                    let prefix = namespace.strip_prefix(ietf!(""))?.strip_suffix("-1.0")?;
                    (local != "field").then(|| format!("{prefix}:{local}"))
                });
        let value_type = match (field.attribute("type"), default("type")) {
            (Some(name), _) => self.value_type(
                field,
                &name,
                split_qname(&name)
                    .0
                    .and_then(|prefix| prefixes.declared(prefix)),
            ),
            (None, Some((name, namespace))) => self.value_type(field, name.trim(), namespace),
            (None, None) => None,
        };
        let name = standard.unwrap_or_else(|| clip(field.local()).into_owned());
        let original = schema
            .lineage(field.namespace(), field.local())
            .find(|(namespace, local)| is_standard_field(namespace, local));
        let xml_type = original.and_then(|(namespace, local)| {
            let is_retyped = field.raw_attribute("type").is_some() || !field.is(namespace, local);
            match xml_model::narrower_type(&name) {
                Some((namespace, local)) => schema.value_type(namespace, local),
                None if is_retyped => default_type(schema, namespace, local),
                None => None,
            }
        });
        Column {
            name,
            line: field.line(),
            is_standard: original.is_some(),
            value_type,
            xml_type,
            is_required: flag("isRequired").unwrap_or(false),
            stated_required: stated("isRequired"),
            is_parent: flag("parent").unwrap_or(false),
            is_loc: flag("isLoc"),
            meaning: None,
            tie: None,
        }
    }

    /// The type that `name` stands for, where its prefix is bound to `declared`.
    fn value_type(
        &mut self,
        field: Element<'_>,
        name: &str,
        declared: Option<&str>,
    ) -> Option<ValueType> {
        let (prefix, local) = split_qname(name);
        let namespace = type_namespace(self.schema, prefix, declared);
        let (subject, found) = (
            format!("the type {} of {}", quote(name), clip(field.local())),
            namespace
                .as_ref()
                .and_then(|namespace| self.schema.value_type(namespace, local)),
        );
        match namespace {
            _ if found.is_some() => {}
            None => self.fault(
                field,
                format!("{subject} has a prefix that is not declared"),
            ),
            Some(namespace) => {
                if namespace != XSD && !self.schema.covers(&namespace) {
                    self.add(
                        &UNAPPROVED_EXTENSION,
                        field,
                        format!(
                            "{subject} belongs to {}, which is not in the approved profile",
                            clip(&namespace)
                        ),
                    );
                }
                self.fault(
                    field,
                    format!("{subject} is not a simple type of the profile"),
                );
            }
        }
        found
    }

    /// RFC 9022 §5.3.2.1.3: street lines are numbered 0 to 2, in each form of the address.
    fn check_streets(&mut self, fields: &[Element<'_>], columns: &[Column]) {
        let mut seen: Vec<(i64, Option<bool>)> = Vec::new();
        for (field, column) in fields
            .iter()
            .zip(columns)
            .filter(|(_, column)| column.name == "csvContact:fStreet")
        {
            let Some(index) = field
                .attribute("index")
                .and_then(|index| index.parse::<i64>().ok())
            else {
                continue;
            };
            if !(0..=2).contains(&index) {
                self.fault(
                    *field,
                    format!("the index of fStreet is {index}, but must be 0, 1 or 2"),
                );
            } else if seen.contains(&(index, column.is_loc)) {
                self.fault(*field, format!("two fStreet fields have the index {index}"));
            } else {
                seen.push((index, column.is_loc));
            }
        }
    }

    fn file(&mut self, file: Element<'_>) -> CsvFile {
        self.sound = true;
        let compression = file
            .attribute("compression")
            .map(|name| name.to_ascii_lowercase());
        if let Some(other) = compression
            .as_deref()
            .filter(|name| !matches!(*name, "gzip" | "none" | ""))
        {
            self.fault(
                file,
                format!("the compression {} is not supported; gzip is", quote(other)),
            );
        }
        let label = file
            .attribute("encoding")
            .map_or("UTF-8".to_owned(), |label| label.to_ascii_uppercase());
        let encoding = [label.clone(), label.replace('-', "")]
            .iter()
            .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()));
        if encoding.is_none() {
            self.fault(file, format!("the encoding {} is not known", quote(&label)));
        }
        let algorithm = file
            .attribute("cksumAlg")
            .map(|name| name.to_ascii_uppercase().replace('-', ""));
        let checksum = match (
            algorithm.as_deref(),
            file.attribute("cksum").map(|sum| sum.to_ascii_uppercase()),
        ) {
            (None, None) => None,
            (None | Some("CRC32"), Some(sum)) => Some(Checksum::Crc32(format!("{sum:0>8}"))),
            (Some("SHA256"), Some(sum)) => Some(Checksum::Sha256(sum)),
            (Some(other), sum) => {
                let unknown = format!(
                    "the checksum algorithm {} is not supported; CRC32 and SHA256 are",
                    quote(other)
                );
                self.fault(
                    file,
                    if sum.is_some() {
                        unknown
                    } else {
                        "cksumAlg is given without a cksum".to_owned()
                    },
                );
                None
            }
        };
        let (is_gzip, encoding) = (
            compression.as_deref() == Some("gzip"),
            encoding.unwrap_or(encoding_rs::UTF_8),
        );
        CsvFile {
            name: file.text().to_owned(),
            line: file.line(),
            is_gzip,
            label,
            encoding,
            checksum,
            is_usable: self.sound,
        }
    }

    fn fault(&mut self, element: Element<'_>, message: String) {
        self.sound = false;
        self.add(&CSV_DEFINITION, element, message);
    }

    fn add(&mut self, rule: &'static Rule, element: Element<'_>, message: String) {
        self.findings.add(
            rule,
            self.manifest
                .at(element.line(), message)
                .object(self.table.clone()),
        );
    }
}
