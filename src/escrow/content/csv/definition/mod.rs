//! Reads the definitions of tables from the manifest (RFC 9022 §4.6.2.1).

mod columns;
mod extension;
mod file;

use super::standard::{self, Need};
use super::table::{Column, Table, has_column};
use super::{fields, misnamed, requirements};
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::content::manifest::Section;
use crate::escrow::content::object::{Field, Kind, Role};
use crate::escrow::content::{Manifest, Prefixes, located};
use crate::report::Reported::{ErrorAs, In};
use crate::report::{Findings, Rule, Severity};
use crate::support::words::clip;
use crate::xml::{Element, Part, Schema, Source, ietf};

pub(crate) static RULES: &[&Rule] = &[&CSV_DEFINITION];

pub(crate) static CSV_DEFINITION: Rule = Rule {
    code: "RDE_INVALID_CSV_DEFINITION",
    severity: Severity::Error,
    statement: "A table has every field that RFC 9022 requires, and does not repeat a field that an object has only once. Its types, separator, encoding, compression and checksum algorithm are known and usable.",
    source: "RFC 9022 §4.6.2.1, §5",
    remedy: "Correct the table's definition in the manifest.",
    cases: &[In(&pdt::CONTENT), ErrorAs(&rst2::RDE_04, "RDE_INVALID_CSV")],
};

const RDE_CSV: &str = ietf!("rdeCsv-1.0");

/// A child of `contents` or `deletes` that holds definitions, such as `csvDomain:contents`.
#[derive(Clone, Copy)]
pub(in crate::escrow::content) struct Container<'t> {
    pub element: Element<'t>,
    pub source: Source<'t>,
    pub kind: Kind,
    /// Its index among the manifest's object types.
    pub object_type: usize,
    pub section: Section,
}

/// Whether a child of `contents` or `deletes` defines any table.
pub(crate) fn has_tables(element: Element<'_>) -> bool {
    definitions(element).next().is_some()
}

/// The tables that a container defines. `prefixes` are those in scope around it.
pub(in crate::escrow::content) fn read_tables(
    container: Container<'_>,
    prefixes: &Prefixes,
    manifest: &Manifest,
    schema: &Schema,
    findings: &mut Findings,
) -> Vec<Table> {
    let prefixes = prefixes.within(container.element);
    let mut tables = Vec::new();
    for csv in definitions(container.element) {
        let name = csv.attribute("name").unwrap_or_default().into_owned();
        let reader = DefinitionReader {
            container,
            csv,
            name,
            manifest,
            schema,
            findings,
            faults: 0,
        };
        tables.push(reader.read(&prefixes));
    }
    if container.kind == Kind::Other && container.section == Section::Contents {
        extension::link_tables(&mut tables);
    }
    tables
}

fn definitions(container: Element<'_>) -> impl Iterator<Item = Element<'_>> {
    container
        .children()
        .filter(|child| child.is(RDE_CSV, "csv"))
}

/// Reads the definition of one table, and reports what is wrong with it.
struct DefinitionReader<'a> {
    container: Container<'a>,
    csv: Element<'a>,
    /// The table's name.
    name: String,
    manifest: &'a Manifest,
    schema: &'a Schema,
    findings: &'a mut Findings,
    /// How many faults the definition has so far.
    faults: usize,
}

impl DefinitionReader<'_> {
    fn read(mut self, outer: &Prefixes) -> Table {
        let Container { kind, section, .. } = self.container;
        let standard = standard::table(kind, &self.name, section);
        let role = standard.map(|standard| standard.role);
        let separator = self.separator();

        let mut prefixes = outer.within(self.csv);
        let mut fields = Vec::new();
        if let Some(list) = self.csv.child("fields") {
            prefixes = prefixes.within(list);
            fields.extend(list.children());
        }
        let mut columns: Vec<Column> = fields
            .iter()
            .map(|field| self.column(*field, &prefixes.within(*field)))
            .collect();
        match role {
            Some(role) => {
                self.check_repeats(&fields, &columns);
                self.give_meanings(role, &mut columns);
            }
            None => {
                self.check_name(&columns);
                self.link_to_parents(&mut columns);
            }
        }
        self.check_streets(&fields, &columns);
        if let Some(standard) = standard {
            self.check_needs(standard.needs, &mut columns);
        }
        let requirements = match role {
            Some(Role::Object | Role::Child) => requirements::of_table(&self.name, &columns),
            Some(Role::Deletion) | None => Vec::new(),
        };
        // A fault in one of the files leaves the table usable for the others.
        let is_usable = self.faults == 0 && !columns.is_empty();
        let files = self.files();
        Table {
            name: self.name,
            line: self.csv.line(),
            kind,
            role,
            is_counted: role == Some(Role::Object),
            object_type: self.container.object_type,
            separator,
            columns,
            requirements,
            files,
            is_usable,
        }
    }

    fn separator(&mut self) -> char {
        let Ok(separator) = self.csv.raw_attribute("sep").unwrap_or(",").parse() else {
            // The schema refuses any length but 1, so this has been reported.
            self.faults += 1;
            return ',';
        };
        if matches!(separator, '"' | '\r' | '\n') {
            self.fault(self.csv, format!("{separator:?} cannot be the separator"));
        }
        separator
    }

    /// Gives the columns of a standard table their meanings. One that names the row's object is
    /// required, whatever the manifest says.
    fn give_meanings(&self, role: Role, columns: &mut [Column]) {
        let kind = self.container.kind;
        let has_host_name = has_column(columns, "csvHost:fName");
        let is_keyed_by_roid = kind == Kind::Host && (role == Role::Child || !has_host_name);
        for column in columns {
            column.meaning = fields::meaning(kind, role, &self.name, &column.name);
            let names_object = match column.meaning {
                Some(Field::Key) => true,
                Some(Field::Roid) => is_keyed_by_roid,
                _ => false,
            };
            column.is_required |= names_object;
        }
    }

    /// Reports a table that stands with a standard object, but has none of its tables' names.
    fn check_name(&mut self, columns: &[Column]) {
        let Container { kind, section, .. } = self.container;
        if kind != Kind::Other {
            let (rule, message) = misnamed::judge(kind, section, &self.name, columns);
            self.report(rule, self.csv, message);
        }
    }

    /// Links the rows of a registry's own table to the standard objects that they belong to.
    fn link_to_parents(&self, columns: &mut [Column]) {
        if self.container.section == Section::Deletes {
            return;
        }
        for column in columns {
            if column.is_parent {
                column.link = fields::link_to_parent(&column.name, self.container.kind);
            }
        }
    }

    fn check_needs(&mut self, needs: &[Need], columns: &mut [Column]) {
        for need in needs {
            if !need.is_met(columns) {
                self.fault(self.csv, format!("the table lacks the field {need}"));
            } else if need.is_met_by_gurid_alone(columns) {
                // An IANA id that stands in for a registrar's id is as required as that.
                for column in columns.iter_mut() {
                    column.is_required |= column.name.ends_with(":fGurid");
                }
            }
        }
    }

    /// Reports something that keeps the table, or one of its files, from being read.
    fn fault(&mut self, element: Element<'_>, message: String) {
        self.faults += 1;
        self.report(&CSV_DEFINITION, element, message);
    }

    fn report(&mut self, rule: &'static Rule, element: Element<'_>, message: String) {
        // A message gives the values of the manifest in quotes, and those are no part of its kind.
        let wording: String = message.split('"').step_by(2).collect();
        let kind = (&self.name, element.local(), wording);
        self.findings.add_of_kind(rule, kind, || {
            let table = format!("table {}", clip(&self.name));
            let detail = self.manifest.at(element.line(), message).object(table);
            located(
                detail,
                self.container.source.of_element(element, Part::StartTag),
            )
        });
    }
}
