//! Checks each row of a CSV file against its table, and turns it into a record.

use std::borrow::Cow;
use std::io::{self, BufRead};
use std::rc::Rc;

use super::header_row::is_header_row;
use super::malformed::Malformed;
use super::records::{Records, Row};
use super::table::{Column, CsvFile, Link, Table};
use super::values::{self, ValueCollector};
use super::xml_model;
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::config::setup::ContentOptions;
use crate::escrow::content::object::{Field, Kind, Origin, Record, Role, Sink, Value};
use crate::report::Reported::In;
use crate::report::{Detail, Findings, Rule, Severity};
use crate::support::words::quote;
use crate::xml::{ValueChecker, ValueType, collapse, split_qname};

pub(crate) static RULES: &[&Rule] = &[&CSV_REQUIRED, &CSV_VALUE];

static CSV_REQUIRED: Rule = Rule {
    code: "RDE_INVALID_CSV",
    severity: Severity::Error,
    statement: "A field that is required, or that names the row's object, is not empty.",
    source: "RFC 9022 §4.6.2.1",
    remedy: "Fill the field in or, if it is optional for your registry, set isRequired=\"false\".",
    cases: &[In(&pdt::CONTENT), In(&rst2::RDE_04)],
};

static CSV_VALUE: Rule = Rule {
    code: "RDE_INVALID_CSV",
    severity: Severity::Error,
    statement: "Each value is valid by its field's XML Schema type.",
    source: "RFC 9022 §4.6.2.1",
    remedy: "Write the value as the XML model would have it.",
    cases: &[In(&pdt::CONTENT), In(&rst2::RDE_04)],
};

/// The reader of one file's rows.
pub(super) struct Rows<'a> {
    table: &'a Table,
    file: &'a CsvFile,
    /// It is shared so that a record can borrow it while findings are added.
    origin: Rc<Origin>,
    /// The most bytes that a row may take.
    limit: u64,
    /// Whether rows are held to the XML model: the table is a standard one, and a suite asks.
    follows_xml_model: bool,
    checker: ValueChecker<'a>,
    collector: ValueCollector<'a>,
    sink: &'a mut dyn Sink,
    findings: &'a mut Findings,
    /// The number of the current row, from 1.
    row: u64,
}

/// What a row holds in one column.
#[derive(Clone, Copy)]
struct Cell<'r> {
    column: &'r Column,
    raw: &'r str,
    collapsed: &'r str,
    /// Whether the whole row is printable ASCII, with no white space to collapse.
    is_plain: bool,
}

impl<'a> Rows<'a> {
    pub fn new(
        table: &'a Table,
        file: &'a CsvFile,
        options: &'a ContentOptions,
        sink: &'a mut dyn Sink,
        findings: &'a mut Findings,
    ) -> Self {
        let origin = Rc::new(values::origin(table, file));
        sink.origin(&origin);
        Self {
            table,
            file,
            origin,
            limit: options.limits.value_size,
            follows_xml_model: table.role.is_some() && options.wants_child_rows,
            checker: ValueChecker::new(&options.schema),
            collector: ValueCollector::new(&table.columns),
            sink,
            findings,
            row: 0,
        }
    }

    /// How many rows were read, malformed ones included.
    pub fn count(self) -> u64 {
        self.row
    }

    pub fn findings(&mut self) -> &mut Findings {
        self.findings
    }

    /// Reads the rows of a file whose text is UTF-8 by now.
    pub fn read(&mut self, text: impl BufRead) -> io::Result<()> {
        let mut records = Records::new(text, self.table.separator, self.limit);
        let must_be_ascii = self.file.label.ends_with("ASCII");
        let expected = self.table.columns.len();
        while let Some(row) = records.next()? {
            self.row += 1;
            let malformed = match row {
                Err(error) => Malformed::Syntax(error),
                Ok(row) if must_be_ascii && !row.raw.is_ascii() => Malformed::NotAscii,
                Ok(row) if self.row == 1 && is_separator_hint(row.raw) => Malformed::SeparatorHint,
                Ok(row) if row.raw.is_empty() && expected > 1 => Malformed::EmptyLine,
                Ok(row) if row.values().len() != expected => {
                    Malformed::WrongLength(row.values().len())
                }
                Ok(row) => {
                    self.take(&row);
                    continue;
                }
            };
            let other_separator = records.other_separator(expected);
            let malformed = other_separator.map_or(malformed, Malformed::OtherSeparator);
            self.report_malformed(&malformed);
            if malformed.ends_reading(self.row) {
                break;
            }
        }
        Ok(())
    }

    /// Checks a row that has one value per field, and hands it to the sink.
    fn take(&mut self, row: &Row<'_>) {
        let table = self.table;
        if self.row == 1 && is_header_row(row, &table.columns, &mut self.checker) {
            self.report_malformed(&Malformed::HeaderRow);
            return;
        }
        let is_plain = row.is_plain();
        let collapsed: Vec<Cow<str>> = if is_plain {
            Vec::new()
        } else {
            row.values().map(collapse).collect()
        };
        let text = |index: usize| {
            if is_plain {
                row.value(index)
            } else {
                &*collapsed[index]
            }
        };
        let values = self.collector.collect(self.row, text);
        let origin = Rc::clone(&self.origin);
        let record = Record {
            kind: table.kind,
            role: table.role.unwrap_or(Role::Child),
            origin: &origin,
            line: self.row,
            values: &values,
            outline: &[],
        };
        for (index, column) in table.columns.iter().enumerate() {
            let cell = Cell {
                column,
                raw: row.value(index),
                collapsed: text(index),
                is_plain,
            };
            self.check_cell(cell, &record);
            if let Some(link) = column.link
                && !cell.collapsed.is_empty()
            {
                self.send_link(link, cell, &record);
            }
        }
        if self.follows_xml_model {
            self.check_requirements(row, &record);
        }
        if table.role.is_some() {
            self.sink.record(&record, self.findings);
        }
    }

    #[inline]
    fn check_cell(&mut self, cell: Cell<'_>, record: &Record<'_>) {
        let column = cell.column;
        // Spaces alone fill a line of text, as in the XML model, but no other required field.
        let is_line = matches!(column.meaning, Some(Field::IntText | Field::RegistrarName));
        let is_empty = cell.raw.is_empty() || (cell.collapsed.is_empty() && !is_line);
        if column.is_required && is_empty {
            self.report(&CSV_REQUIRED, Some(column), Some(record), || {
                format!("{} is required, but is empty", column.short_name())
            });
            return;
        }
        if cell.raw.is_empty() {
            return;
        }
        if let Some(value_type) = &column.value_type
            && let Err(reason) = self.check_type(value_type, cell)
        {
            self.report(&CSV_VALUE, Some(column), Some(record), || {
                cell.wrong_value(&reason)
            });
        } else if self.follows_xml_model
            && let Some(xml_type) = &column.xml_type
            && let Err(reason) = self.check_type(xml_type, cell)
        {
            let rule = xml_model::rule_for(record.kind, column.meaning);
            self.report(rule, Some(column), Some(record), || {
                format!("{}, as in the XML model", cell.wrong_value(&reason))
            });
        }
    }

    /// The error says what the value must be.
    #[inline]
    fn check_type(&mut self, value_type: &ValueType, cell: Cell<'_>) -> Result<(), String> {
        if cell.is_plain && value_type.admits_plain(cell.raw) {
            return Ok(());
        }
        self.checker.check(value_type, cell.raw)
    }

    /// Tells the sink which object a row of a table outside RFC 9022 is, or belongs to.
    fn send_link(&mut self, link: Link, cell: Cell<'_>, row: &Record<'_>) {
        // The objects of all extensions are of one kind, so the field's name keeps their keys
        // apart.
        let key: Cow<str> = match link.kind {
            Kind::Other => format!("{} {}", cell.column.short_name(), cell.collapsed).into(),
            _ => cell.collapsed.into(),
        };
        let value = Value {
            field: link.field,
            text: &key,
            line: self.row,
            column: 0,
        };
        let record = Record {
            kind: link.kind,
            role: link.role,
            values: &[value],
            ..*row
        };
        self.sink.record(&record, self.findings);
    }

    /// Reports the values that the XML model requires, and that the manifest lets a row lack.
    fn check_requirements(&mut self, row: &Row<'_>, record: &Record<'_>) {
        let table = self.table;
        for requirement in &table.requirements {
            if requirement.is_met(|index| !row.value(index).is_empty()) {
                continue;
            }
            let column = requirement
                .columns
                .first()
                .map(|index| &table.columns[*index]);
            let rule = xml_model::rule_for(table.kind, column.and_then(|column| column.meaning));
            let field = column.map_or(split_qname(requirement.field).1, Column::short_name);
            self.report(rule, column, Some(record), || {
                format!("the row has no {field}, which the XML model requires")
            });
        }
    }

    fn report_malformed(&mut self, malformed: &Malformed) {
        let Self {
            table, file, limit, ..
        } = *self;
        let column = malformed
            .column()
            .and_then(|index| table.columns.get(index));
        self.report(malformed.rule(), column, None, || {
            malformed.message(table, file, limit)
        });
    }

    /// Adds a finding about the current row.
    fn report(
        &mut self,
        rule: &'static Rule,
        column: Option<&Column>,
        record: Option<&Record<'_>>,
        message: impl FnOnce() -> String,
    ) {
        self.findings.add_with(rule, || {
            let detail = Detail::new(message())
                .file(&self.file.name)
                .row(self.row)
                .object(record.and_then(Record::label));
            match column {
                Some(column) => detail.field(column.short_name()),
                None => detail,
            }
        });
    }
}

impl Cell<'_> {
    fn wrong_value(self, reason: &str) -> String {
        format!(
            "{} is {}, but {reason}",
            self.column.short_name(),
            quote(self.raw)
        )
    }
}

fn is_separator_hint(line: &str) -> bool {
    line.strip_prefix("sep=")
        .is_some_and(|separator| separator.len() == 1)
}
