//! Checks each row of a CSV file against its table, and turns it into a record.

use std::borrow::Cow;
use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::header_row::is_header_row;
use super::malformed::Malformed;
use super::records::{Ending, Records, Row};
use super::row_faults::{FieldFault, RowFaults};
use super::table::{Column, CsvFile, Link, Table};
use super::values::{self, ValueCollector, Values};
use crate::escrow::config::setup::ContentOptions;
use crate::escrow::content::object::{Field, Kind, Origin, Record, Role, Value};
use crate::escrow::content::source::RecordSource;
use crate::report::Findings;
use crate::xml::{ValueChecker, ValueType, Wanted, collapse, split_qname};

/// A text for each column of a row. They seldom need an allocation.
type Texts<'t> = SmallVec<[&'t str; 24]>;

/// What it takes to read any of one file's rows.
pub(super) struct FileRows<'a> {
    pub table: &'a Table,
    file: &'a CsvFile,
    pub options: &'a ContentOptions,
    pub origin: Origin,
}

impl<'a> FileRows<'a> {
    pub fn new(table: &'a Table, file: &'a CsvFile, options: &'a ContentOptions) -> Self {
        Self {
            table,
            file,
            options,
            origin: values::origin(table, file),
        }
    }
}

/// The reader of some rows that follow each other. `send` takes their records.
pub(super) struct Rows<'a, F> {
    table: &'a Table,
    file: &'a CsvFile,
    origin: &'a Origin,
    /// The most bytes that a row may take.
    limit: u64,
    /// Whether rows are held to the XML model: the table is a standard one, and a suite asks.
    follows_xml_model: bool,
    checker: ValueChecker<'a>,
    collector: ValueCollector<'a>,
    send: F,
    faults: RowFaults<'a>,
    /// The number of the current row, from 1.
    row: u64,
}

/// What a row holds in one column.
#[derive(Clone, Copy)]
struct Cell<'r> {
    index: usize,
    column: &'r Column,
    raw: &'r str,
    collapsed: &'r str,
    /// Whether the whole row is printable ASCII, with no white space to collapse.
    is_plain: bool,
}

impl<'a, F: FnMut(&Record<'_>)> Rows<'a, F> {
    pub fn new(
        of_file: &'a FileRows<'a>,
        rows_before: u64,
        send: F,
        findings: &'a mut Findings,
    ) -> Self {
        let FileRows {
            table,
            file,
            options,
            origin,
        } = of_file;
        let limit = options.limits.value_size;
        let faults = RowFaults {
            table,
            file,
            layout: &origin.layout,
            limit,
            findings,
        };
        Self {
            table,
            file,
            origin,
            limit,
            follows_xml_model: table.role.is_some() && options.wants_child_rows,
            checker: ValueChecker::new(&options.schema),
            collector: ValueCollector::new(&table.columns),
            send,
            faults,
            row: rows_before,
        }
    }

    /// The number of the last row that was read.
    pub fn count(self) -> u64 {
        self.row
    }

    /// Reads the whole rows of `text`, and gives how many bytes they take. It breaks if the rest of
    /// the file is not worth reading.
    pub fn read(&mut self, text: &[u8], ending: Ending) -> ControlFlow<(), usize> {
        let mut records = Records::new(text, ending, self.table.separator, self.limit);
        let must_be_ascii = self.file.label.ends_with("ASCII");
        let expected = self.table.columns.len();
        while let Some(row) = records.next() {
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
            self.faults.malformed(self.row, records.raw(), &malformed);
            if malformed.ends_reading(self.row) {
                return ControlFlow::Break(());
            }
        }
        ControlFlow::Continue(text.len() - records.unread())
    }

    /// Checks a row that has one value per field, and hands it to the sink.
    fn take(&mut self, row: &Row<'_>) {
        if self.row == 1 && is_header_row(row, &self.table.columns, &mut self.checker) {
            self.faults
                .malformed(self.row, row.raw.as_bytes(), &Malformed::HeaderRow);
            return;
        }
        let mut texts = Texts::new();
        texts.extend(row.values());
        if row.is_plain {
            self.take_values(row, &texts, &texts);
        } else {
            let collapsed: Vec<Cow<str>> = row.values().map(collapse).collect();
            let collapsed: Texts<'_> = collapsed.iter().map(AsRef::as_ref).collect();
            self.take_values(row, &texts, &collapsed);
        }
    }

    /// `raw` and `collapsed` each have the row's value for every column.
    fn take_values(&mut self, row: &Row<'_>, raw: &[&str], collapsed: &[&str]) {
        let table = self.table;
        let mut values = Values::new();
        self.collector.collect(self.row, collapsed, &mut values);

        let record = Record {
            kind: table.kind,
            role: table.role.unwrap_or(Role::Child),
            origin: self.origin,
            line: self.row,
            values: &values,
            outline: &[],
            source: RecordSource::Row(row.raw),
        };
        for (index, column) in table.columns.iter().enumerate() {
            let cell = Cell {
                index,
                column,
                raw: raw[index],
                collapsed: collapsed[index],
                is_plain: row.is_plain,
            };
            self.check_cell(cell, &record);
            if let Some(link) = column.link
                && !cell.collapsed.is_empty()
            {
                self.send_link(link, cell, &record);
            }
        }
        if self.follows_xml_model {
            self.check_requirements(raw, &record);
        }
        if table.role.is_some() {
            (self.send)(&record);
        }
    }

    #[inline]
    fn check_cell(&mut self, cell: Cell<'_>, record: &Record<'_>) {
        let column = cell.column;
        // Spaces alone fill a line of text, as in the XML model, but no other required field.
        let is_line = matches!(column.meaning, Some(Field::IntText | Field::RegistrarName));
        let is_empty = cell.raw.is_empty() || (cell.collapsed.is_empty() && !is_line);
        let index = Some(cell.index);
        if column.is_required && is_empty {
            self.faults.in_field(record, index, FieldFault::Empty);
            return;
        }
        let value = cell.raw;
        if value.is_empty() {
            return;
        }
        if let Some(value_type) = &column.value_type
            && let Err(wanted) = self.check_type(value_type, cell)
        {
            let fault = FieldFault::Refused { value, wanted };
            self.faults.in_field(record, index, fault);
        } else if self.follows_xml_model
            && let Some(xml_type) = &column.xml_type
            && let Err(wanted) = self.check_type(xml_type, cell)
        {
            let fault = FieldFault::RefusedByXmlModel { value, wanted };
            self.faults.in_field(record, index, fault);
        }
    }

    /// The error says what the value must be.
    #[inline]
    fn check_type(&mut self, value_type: &ValueType, cell: Cell<'_>) -> Result<(), Wanted> {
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
            place: cell.index as u32,
        };
        let record = Record {
            kind: link.kind,
            role: link.role,
            values: &[value],
            ..*row
        };
        (self.send)(&record);
    }

    /// Reports the values that the XML model requires, and that the manifest lets a row lack.
    fn check_requirements(&mut self, raw: &[&str], record: &Record<'_>) {
        let table = self.table;
        for requirement in &table.requirements {
            if requirement.is_met(|index| !raw[index].is_empty()) {
                continue;
            }
            let index = requirement.columns.first().copied();
            let column = index.map(|index| &table.columns[index]);
            let field = column.map_or(split_qname(requirement.field).1, Column::short_name);
            self.faults
                .in_field(record, index, FieldFault::Lacking(field));
        }
    }
}

fn is_separator_hint(line: &str) -> bool {
    line.strip_prefix("sep=")
        .is_some_and(|separator| separator.len() == 1)
}
