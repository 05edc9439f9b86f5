//! Reads a deposit's XML and CSV files: bytes in, records out, each checked against the profile.

pub(crate) mod csv;
mod manifest;
pub(crate) mod metadata;
pub(crate) mod object;
pub(crate) mod outline;
mod prefixes;
mod record_batches;
mod xml;

use std::collections::{HashMap, HashSet};
use std::io::{self, BufRead};
use std::ops::ControlFlow;

pub(crate) use manifest::{Manifest, ObjectType, RDE, Section};
pub(crate) use prefixes::Prefixes;

use self::csv::Table;
use self::metadata::{EPP_PARAMS, EppParams, HEADER, Header, POLICY, Policy};
use self::object::{Field, Kind, Model, Origin, Record, Role, Sink, Value};
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::config::setup::ContentOptions;
use crate::escrow::deposit::name::FileName;
use crate::report::Reported::{ErrorAs, In};
use crate::report::{Detail, Findings, Rule, Severity};
use crate::support::pipeline::read_ahead;
use crate::support::words::{quote, size};
use crate::xml::{Element, FaultKind, Piece};

/// The rules of this folder, by the file that checks them.
pub(crate) static CATALOGUE: &[&[&Rule]] = &[
    csv::definition::RULES,
    csv::rows::RULES,
    csv::stream::RULES,
    csv::xml_model::RULES,
    manifest::RULES,
    RULES,
];

pub(crate) static RULES: &[&Rule] = &[
    &UNAPPROVED_EXTENSION,
    &XML_MALFORMED,
    &XML_DOCTYPE,
    &CONTENT_LIMIT,
    &NOT_A_DEPOSIT,
    &SCHEMA_VIOLATION,
    &POLICY_ELEMENT_NOT_URI,
    &CSV_FILE_MISSING,
    &FILE_NOT_NAMED,
];

pub(crate) static UNAPPROVED_EXTENSION: Rule = Rule {
    code: "RDE_UNAPPROVED_EXTENSION",
    severity: Severity::Error,
    statement: "Every element and CSV field belongs to a namespace of the approved profile.",
    source: "ICANN PDT, DataEscrowProfile; RFC 9022 §7",
    remedy: "Remove the extension or, if ICANN has approved it, give its schema with --schemas.",
    cases: &[
        In(&pdt::PROFILE),
        ErrorAs(&rst2::RDE_04, "RDE_SCHEMA_VALIDATION_ERROR"),
    ],
};

static XML_MALFORMED: Rule = Rule {
    code: "RDE_XML_PARSE_ERROR",
    severity: Severity::Error,
    statement: "The XML is well-formed, namespaces included.",
    source: "XML 1.0 §2.1; Namespaces in XML §7",
    remedy: "Write the deposit with an XML library, and check that it was written to its end.",
    cases: &[In(&pdt::CONTENT), In(&rst2::RDE_04)],
};

static XML_DOCTYPE: Rule = Rule {
    code: "RDE_XML_PARSE_ERROR",
    severity: Severity::Error,
    statement: "A deposit has no DOCTYPE: schemas define it, and no entity is ever expanded.",
    source: "RFC 8909 §6",
    remedy: "Remove the DOCTYPE, and write out what its entities stand for.",
    cases: &[In(&pdt::CONTENT), In(&rst2::RDE_04)],
};

pub(crate) static CONTENT_LIMIT: Rule = Rule {
    code: "RDE_LIMIT_EXCEEDED",
    severity: Severity::Error,
    statement: "XML depth, values, tags, comments, objects and CSV records stay within the limits.",
    source: "rdecheck's limits",
    remedy: "If the deposit is really like that, raise the limit with --limit NAME=VALUE.",
    cases: &[
        In(&pdt::CONTENT),
        ErrorAs(&rst2::RDE_04, "RDE_XML_PARSE_ERROR"),
    ],
};

static NOT_A_DEPOSIT: Rule = Rule {
    code: "RDE_SCHEMA_VALIDATION_ERROR",
    severity: Severity::Error,
    statement: "The root element is deposit, in the namespace urn:ietf:params:xml:ns:rde-1.0.",
    source: "RFC 8909 §5.1",
    remedy: "Check that this is the registry's deposit, in the format of RFC 8909.",
    cases: &[In(&pdt::CONTENT), In(&rst2::RDE_04)],
};

static SCHEMA_VIOLATION: Rule = Rule {
    code: "RDE_SCHEMA_VALIDATION_ERROR",
    severity: Severity::Error,
    statement: "The XML is valid by the schemas of the profile.",
    source: "ICANN PDT, DataEscrowContent01 step 2",
    remedy: "RFC 9022 §5 gives each object's elements, their order and their values.",
    cases: &[In(&pdt::CONTENT), In(&rst2::RDE_04)],
};

static POLICY_ELEMENT_NOT_URI: Rule = Rule {
    code: "RDE_POLICY_ELEMENT_HAS_PREDICATE",
    severity: Severity::Warning,
    statement: "A policy's element is of the type anyURI. Xerces takes a predicate as part of one, and libxml2 does not.",
    source: "RFC 9022 §5.8.1, §9.15",
    remedy: "Ask the escrow agent whether its validator takes the predicate, or leave the policy out.",
    cases: &[In(&pdt::CONTENT), In(&rst2::RDE_04)],
};

pub(crate) static CSV_FILE_MISSING: Rule = Rule {
    code: "RDE_MISSING_FILES",
    severity: Severity::Error,
    statement: "Every file that the manifest names is in the tar, or in the folder of a plain manifest.",
    source: "RFC 9022 §4.6.2.1",
    remedy: "Ship each CSV file with the manifest, under the name given there.",
    cases: &[In(&pdt::CONTENT), In(&rst2::RDE_04)],
};

static FILE_NOT_NAMED: Rule = Rule {
    code: "RDE_FILE_NOT_IN_MANIFEST",
    severity: Severity::Warning,
    statement: "The tar holds no file besides the XML file and those that it names.",
    source: "RFC 9022 §4.6.2.1",
    remedy: "Leave the file out, or name it in the manifest.",
    cases: &[In(&pdt::CONTENT)],
};

pub(crate) struct Content<'a> {
    options: &'a ContentOptions,
    name: FileName,
    sink: &'a mut dyn Sink,
    manifest: Manifest,
    findings: Findings,
    begun: bool,
    /// The prefixes of the root element, and those in scope in its current child.
    prefixes: [Prefixes; 2],
    /// The CSV files still to be read: for each folded name, the table and the place in it.
    unread: HashMap<String, (usize, usize)>,
    /// The weight of the elements that the manifest has kept something of.
    kept: u64,
    outline: Vec<u8>,
}

impl<'a> Content<'a> {
    pub fn new(name: FileName, options: &'a ContentOptions, sink: &'a mut dyn Sink) -> Self {
        Self {
            options,
            name,
            sink,
            manifest: Manifest::default(),
            findings: Findings::new(options.max_findings),
            begun: false,
            prefixes: Default::default(),
            unread: HashMap::new(),
            kept: 0,
            outline: Vec::new(),
        }
    }

    pub fn read_xml(&mut self, file: &str, data: &mut dyn BufRead) -> io::Result<()> {
        let (options, origin) = (
            self.options,
            Origin {
                name: file.to_owned(),
                model: Model::Xml,
                columns: Vec::new(),
            },
        );
        file.clone_into(&mut self.manifest.file);
        let reading = read_ahead(data, options.threads, |data, is_large| {
            if let Some(message) = crate::xml::mislabelling(data.fill_buf()?) {
                self.findings
                    .add(&XML_MALFORMED, self.manifest.at(1, message));
            }
            let take = &mut |piece: Piece<'_>| self.take(piece, &origin);
            match is_large {
                true => crate::xml::read_in_parallel(data, &options.schema, &options.limits, take),
                false => crate::xml::read(data, &options.schema, &options.limits, take),
            }
        })?;
        tracing::info!(objects = reading.skimmed, "took the fast path");
        (self.manifest.complete, self.manifest.encoding) = (reading.complete, reading.encoding);
        if reading.complete {
            self.begin(&origin);
            for (table, file) in csv::files_to_read(&self.manifest, &mut self.findings) {
                self.unread.insert(
                    normalized_name(&self.manifest.tables[table].files[file].name),
                    (table, file),
                );
            }
        }
        Ok(())
    }

    /// The names of the CSV files that the manifest calls for and that have not been read.
    pub fn unread(&self) -> impl Iterator<Item = &str> {
        let mut places: Vec<(usize, usize)> = self.unread.values().copied().collect();
        places.sort_unstable();
        places
            .into_iter()
            .map(|(table, file)| &*self.manifest.tables[table].files[file].name)
    }

    /// Reads a file if the manifest calls for it.
    pub fn read_csv(&mut self, name: &str, data: &mut dyn BufRead) -> io::Result<()> {
        let Some((table, file)) = self.unread.remove(&normalized_name(name)) else {
            return Ok(());
        };
        tracing::debug!(file = ?name, "reading a CSV file");
        let table = &self.manifest.tables[table];
        let (object_type, is_counted) = (table.object_type, table.is_counted);
        let mut of_objects = self.findings.fresh();
        let rows = read_ahead(data, self.options.threads, |data, is_large| {
            let read = |sink: &mut dyn Sink| {
                csv::read(
                    table,
                    &table.files[file],
                    data,
                    self.options,
                    sink,
                    &mut self.findings,
                )
            };
            record_batches::carry(self.sink, &mut of_objects, is_large, read)
        })?;
        self.findings.append(of_objects);
        self.manifest.object_types[object_type].count += if is_counted { rows } else { 0 };
        Ok(())
    }

    /// Reports that a file which the manifest calls for cannot be had.
    pub fn refuse(&mut self, name: &str, reason: &str) {
        let Some((table, file)) = self.unread.remove(&normalized_name(name)) else {
            return;
        };
        let message = format!("the manifest names {}, which {reason}", quote(name));
        self.findings.add(
            &CSV_FILE_MISSING,
            self.manifest
                .at(self.manifest.tables[table].files[file].line, message),
        );
    }

    /// Reports the members of the tar that the manifest has no use for.
    pub fn note_members(&mut self, members: &[String]) {
        let named: HashSet<String> = self
            .manifest
            .csv_files()
            .map(|file| normalized_name(&file.name))
            .collect();
        for member in members.iter().filter(|member| {
            self.manifest.complete
                && **member != self.manifest.file
                && !named.contains(&normalized_name(member))
        }) {
            self.findings.add_with(&FILE_NOT_NAMED, || {
                Detail::new("the XML file does not name this file").file(member)
            });
        }
    }

    pub fn finish(mut self) -> (Manifest, Findings) {
        for name in self.unread().map(str::to_owned).collect::<Vec<String>>() {
            self.refuse(&name, "is missing");
        }
        self.manifest
            .check(&self.name, &self.options.schema, &mut self.findings);
        (self.manifest, self.findings)
    }

    fn take(&mut self, piece: Piece<'_>, origin: &Origin) -> ControlFlow<()> {
        if let Some(element) = piece.element
            && let Err(detail) = self.manifest.take(piece.depth, element)
        {
            self.findings.add(&NOT_A_DEPOSIT, detail);
            return ControlFlow::Break(());
        }
        let object = piece.element.filter(|_| {
            piece.depth > 1 && matches!(self.manifest.section, Section::Contents | Section::Deletes)
        });
        for fault in piece.faults {
            if object.is_some_and(|object| {
                metadata::is_predicate_fault(fault, object, &self.options.schema)
            }) {
                let message = "the policy's element has a predicate, which some validators refuse";
                let detail = self
                    .manifest
                    .at(fault.line, message)
                    .object("policy".to_owned());
                self.findings.add(&POLICY_ELEMENT_NOT_URI, detail);
                continue;
            }
            let rule = match fault.kind {
                FaultKind::Invalid | FaultKind::Unverifiable => &SCHEMA_VIOLATION,
                FaultKind::Foreign => &UNAPPROVED_EXTENSION,
                FaultKind::Malformed => &XML_MALFORMED,
                FaultKind::Doctype => &XML_DOCTYPE,
                FaultKind::Limit => &CONTENT_LIMIT,
            };
            let label = || object.map(|object| xml::label(object, &self.options.schema));
            self.findings.add_with(rule, || {
                self.manifest.at(fault.line, &fault.message).object(label())
            });
        }
        match (piece.depth, piece.element, object) {
            (0, Some(root), _) => self.prefixes[0] = Prefixes::default().within(root),
            (1, Some(section), _) => {
                // A policy holds on to the prefixes of its section.
                self.kept += weight(section);
                self.prefixes[1] = self.prefixes[0].within(section);
            }
            (_, _, Some(object)) => self.object(object, origin),
            (_, Some(entry), _) if self.manifest.section == Section::Menu => {
                self.kept += weight(entry)
            }
            _ => {}
        }
        if let Some(element) = piece
            .element
            .filter(|_| self.kept > self.options.limits.manifest_size)
        {
            let message = format!(
                "the menu, headers, policies, EPP parameters and CSV definitions take more than {} \
                 (limit manifest-size)",
                size(self.options.limits.manifest_size)
            );
            self.findings
                .add(&CONTENT_LIMIT, self.manifest.at(element.line(), message));
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }

    fn begin(&mut self, origin: &Origin) {
        if !std::mem::replace(&mut self.begun, true) {
            self.sink.begin(&self.manifest, &mut self.findings);
            self.sink.origin(origin);
        }
    }

    /// Takes a child of `contents` or `deletes`.
    fn object(&mut self, element: Element<'_>, origin: &Origin) {
        let schema = &self.options.schema;
        let Some(object_type) = self.manifest.object_type(element, || {
            schema
                .declares(element.namespace(), element.local())
                .then(|| xml::kind_of(element, schema))
        }) else {
            return;
        };
        self.begin(origin);
        let (standard, deletes) = (
            self.manifest.object_types[object_type].standard,
            self.manifest.section == Section::Deletes,
        );
        let kind = standard.map_or(Kind::Other, |standard| standard.kind);
        if standard.is_none_or(|standard| standard.model == Model::Csv) {
            let tables = Table::define_all(
                element,
                kind,
                object_type,
                &self.prefixes[1],
                &self.manifest,
                schema,
                &mut self.findings,
            );
            if !tables.is_empty() || standard.is_some() {
                self.kept += weight(element);
                return self.manifest.tables.extend(tables);
            }
        }
        let mut record = Record {
            kind,
            role: Role::Deletion,
            origin,
            line: element.line(),
            values: &[],
            outline: &[],
        };
        if deletes {
            for child in xml::standard_children(kind, element) {
                if let Some(field) = xml::field(kind, child.local()) {
                    let values = &[Value {
                        field,
                        text: child.text(),
                        line: child.line(),
                        column: 0,
                    }];
                    self.sink
                        .record(&Record { values, ..record }, &mut self.findings);
                }
            }
            return;
        }
        self.manifest.object_types[object_type].count += 1;
        let (mut values, label): (Vec<Value>, String);
        values = Vec::with_capacity(24);
        if kind == Kind::Other {
            self.pseudo_object(element);
            label = xml::label(element, &self.options.schema);
            values.push(Value {
                field: Field::Key,
                text: &label,
                line: element.line(),
                column: 0,
            });
        } else {
            xml::values(kind, element, &mut values);
        }
        outline::write(element, &mut self.outline);
        (record.role, record.values, record.outline) = (Role::Object, &values, &self.outline);
        self.sink.record(&record, &mut self.findings);
    }

    fn pseudo_object(&mut self, element: Element<'_>) {
        let mut lineage = self
            .options
            .schema
            .lineage(element.namespace(), element.local())
            .map(|(namespace, _)| namespace);
        match lineage.find(|namespace| [HEADER, POLICY, EPP_PARAMS].contains(namespace)) {
            Some(HEADER) => self.manifest.headers.push(Header::read(element)),
            Some(POLICY) => self
                .manifest
                .policies
                .push(Policy::read(element, &self.prefixes[1])),
            Some(_) => self.manifest.epp_params.push(EppParams::read(element)),
            None => return,
        }
        self.kept += weight(element);
    }
}

/// About as many bytes as it takes to keep all that an element says.
fn weight(element: Element<'_>) -> u64 {
    const OVERHEAD: usize = 64;
    let pairs = element.attributes().chain(element.bindings());
    let pairs: usize = pairs
        .map(|(name, value)| OVERHEAD + name.len() + value.len())
        .sum();
    let own = OVERHEAD + element.local().len() + element.text().len() + pairs;
    own as u64 + element.children().map(weight).sum::<u64>()
}

/// File names compare without regard to case, and to a leading `./`.
pub(crate) fn same_file(one: &str, other: &str) -> bool {
    normalized_name(one) == normalized_name(other)
}

/// A file's name as it compares.
pub(crate) fn normalized_name(name: &str) -> String {
    name.trim_start_matches("./").to_lowercase()
}

/// Whether the XML or a CSV file is not valid, so that the records cannot be relied on.
pub(crate) fn is_invalid(findings: &Findings) -> bool {
    let of_xml = [
        &XML_MALFORMED,
        &XML_DOCTYPE,
        &NOT_A_DEPOSIT,
        &SCHEMA_VIOLATION,
    ];
    findings.has_error(&of_xml)
        || findings.has_error(&[&CONTENT_LIMIT, &CSV_FILE_MISSING])
        || findings.has_error(csv::definition::RULES)
        || findings.has_error(csv::stream::RULES)
        || findings.has_error(csv::rows::RULES)
}
