//! What can be wrong with a row that has the right form, and the findings about any row.

use super::malformed::Malformed;
use super::table::{Column, CsvFile, Table};
use super::{RowLayout, xml_model};
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::content::object::Record;
use crate::escrow::content::source::{RecordSource, located, with_help};
use crate::report::Reported::In;
use crate::report::{Detail, Findings, Rule, Severity};
use crate::support::excerpt::MASK;
use crate::support::words::quote;
use crate::xml::Wanted;

pub(crate) static RULES: &[&Rule] = &[&CSV_REQUIRED, &CSV_VALUE];

static CSV_REQUIRED: Rule = Rule {
    code: "RDE_INVALID_CSV",
    severity: Severity::Error,
    statement: "A required field is not empty. The field that identifies the row's object is always required.",
    source: "RFC 9022 §4.6.2.1",
    remedy: "Fill in the field. If it is optional in your registry, set isRequired=\"false\" in the manifest.",
    cases: &[In(&pdt::CONTENT), In(&rst2::RDE_04)],
};

static CSV_VALUE: Rule = Rule {
    code: "RDE_INVALID_CSV",
    severity: Severity::Error,
    statement: "Each value is valid for its field's XML Schema type.",
    source: "RFC 9022 §4.6.2.1",
    remedy: "Write the value in the same form as in an XML deposit.",
    cases: &[In(&pdt::CONTENT), In(&rst2::RDE_04)],
};

/// What is wrong with one field of a row.
pub(super) enum FieldFault<'a> {
    /// It is required, and empty.
    Empty,
    /// Its type in the manifest refuses the value.
    Refused { value: &'a str, wanted: Wanted },
    /// Its type in the XML model refuses the value.
    RefusedByXmlModel { value: &'a str, wanted: Wanted },
    /// The XML model requires a value in the field of this name.
    Lacking(&'a str),
}

/// Adds the findings about one file's rows. The same fault in the same table and field is one kind.
pub(super) struct RowFaults<'a> {
    pub table: &'a Table,
    pub file: &'a CsvFile,
    pub layout: &'a RowLayout,
    /// The most bytes that a row may take.
    pub limit: u64,
    pub findings: &'a mut Findings,
}

impl RowFaults<'_> {
    /// Reports a fault in the column with this index, or about one that the table lacks.
    #[cold]
    pub fn in_field(&mut self, record: &Record<'_>, index: Option<usize>, fault: FieldFault<'_>) {
        let table = self.table;
        let column = index.map(|index| &table.columns[index]);
        let name = column.map_or("", Column::short_name);
        let of_xml_model = || xml_model::rule_for(table.kind, column.and_then(|its| its.meaning));
        let (rule, gist) = match &fault {
            FieldFault::Empty => (&CSV_REQUIRED, ""),
            FieldFault::Refused { wanted, .. } => (&CSV_VALUE, &*wanted.words),
            FieldFault::RefusedByXmlModel { wanted, .. } => (of_xml_model(), &*wanted.words),
            FieldFault::Lacking(field) => (of_xml_model(), *field),
        };
        let kind = (&table.name, name, gist);
        self.findings.add_of_kind(rule, kind, || {
            let is_secret = index.is_some_and(|index| self.layout.is_secret(index));
            let detail = fault
                .detail(name, is_secret)
                .file(&self.file.name)
                .row(record.line)
                .object(record.label());
            let location = match (record.source, index) {
                (RecordSource::Row(row), Some(index)) => Some(self.layout.locate_field(row, index)),
                _ => record.source.locate(record.kind, None, self.layout),
            };
            located(in_column(detail, column), location)
        });
    }

    /// Reports a row that yields no record. `raw` is the row as written.
    pub fn malformed(&mut self, row: u64, raw: &[u8], malformed: &Malformed) {
        let table = self.table;
        let kind = (&table.name, malformed.kind());
        self.findings.add_of_kind(malformed.rule(), kind, || {
            let message = malformed.message(table, self.file, self.limit);
            let detail = Detail::new(message).file(&self.file.name).row(row);
            let column = malformed
                .column()
                .and_then(|index| table.columns.get(index));
            let detail = with_help(in_column(detail, column), malformed.help());
            located(detail, self.layout.locate_malformed(raw, malformed))
        });
    }
}

impl FieldFault<'_> {
    /// Its message and remedy, in the field of this name.
    fn detail(&self, name: &str, is_secret: bool) -> Detail {
        let refused = |value: &str, wanted: &Wanted, ending: &str| {
            let value = if is_secret { MASK } else { value };
            let message = format!("{name} is {}, but {}{ending}", quote(value), wanted.words);
            with_help(Detail::new(message), wanted.help)
        };
        match self {
            Self::Empty => Detail::new(format!("{name} is required, but is empty")),
            Self::Refused { value, wanted } => refused(value, wanted, ""),
            Self::RefusedByXmlModel { value, wanted } => {
                refused(value, wanted, ", as in the XML model")
            }
            Self::Lacking(field) => Detail::new(format!(
                "the row has no {field}, which the XML model requires"
            )),
        }
    }
}

fn in_column(detail: Detail, column: Option<&Column>) -> Detail {
    match column {
        Some(column) => detail.field(column.short_name()),
        None => detail,
    }
}
