//! Checks each row of a CSV file against its table, and turns it into a record.

use std::borrow::Cow;
use std::io::{self, BufRead};
use std::rc::Rc;

use super::definition::{Column, CsvFile, Table};
use super::records::{Flaw, Records, Row};
use super::stream::CSV_ENCODING;
use super::xml_model;
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::config::setup::ContentOptions;
use crate::escrow::content::CONTENT_LIMIT;
use crate::escrow::content::object::{Field, Kind, Model, Origin, Record, Role, Sink, Value};
use crate::report::Reported::In;
use crate::report::{Detail, Findings, Rule, Severity};
use crate::support::words::{clip, count, quote, size};
use crate::xml::{ValueChecker, collapse, split_qname};

pub(crate) static RULES: &[&Rule] = &[&CSV_QUOTING, &CSV_COLUMNS, &CSV_REQUIRED, &CSV_VALUE];

static CSV_QUOTING: Rule = Rule {
    code: "RDE_INVALID_CSV",
    severity: Severity::Error,
    statement: "Quoting is strict, and lines end in LF or CRLF.",
    source: "RFC 4180 §2",
    remedy: "Put quotes around a value with a quote, separator or line break, and double each quote in it.",
    cases: &[In(&pdt::CONTENT), In(&rst2::RDE_04)],
};

static CSV_COLUMNS: Rule = Rule {
    code: "RDE_INVALID_CSV",
    severity: Severity::Error,
    statement: "Each row has one value per field, and there is no header row.",
    source: "RFC 4180 §2; RFC 9022 §4.6.2.1",
    remedy: "Write data rows only, with the fields and the separator of the manifest.",
    cases: &[In(&pdt::CONTENT), In(&rst2::RDE_04)],
};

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

pub(super) struct Rows<'a> {
    table: &'a Table,
    file: &'a CsvFile,
    origin: Rc<Origin>,
    limit: u64,
    /// Whether rows are held to the XML model: the table is a standard one, and a suite asks.
    follows_xml_model: bool,
    checker: ValueChecker<'a>,
    sink: &'a mut dyn Sink,
    findings: &'a mut Findings,
    /// The number of the row in hand.
    row: u64,
    /// The columns that say how to read others.
    postal_type: Option<usize>,
    address_version: Option<usize>,
}

impl<'a> Rows<'a> {
    pub fn new(
        table: &'a Table,
        file: &'a CsvFile,
        options: &'a ContentOptions,
        sink: &'a mut dyn Sink,
        findings: &'a mut Findings,
    ) -> Self {
        let meanings = table
            .columns
            .iter()
            .filter_map(|column| Some((column.meaning?, short_name(column).to_owned())));
        let origin = Rc::new(Origin {
            name: file.name.clone(),
            model: Model::Csv,
            columns: meanings.collect(),
        });
        sink.origin(&origin);
        let position = |name: &str| table.columns.iter().position(|column| column.name == name);
        let (postal_type, address_version) = (
            position("csvContact:fPostalType"),
            position("csvHost:fAddrVersion"),
        );
        let (limit, checker) = (
            options.limits.value_size,
            ValueChecker::new(&options.schema),
        );
        Self {
            table,
            file,
            origin,
            limit,
            follows_xml_model: table.role.is_some() && options.wants_child_rows,
            checker,
            sink,
            findings,
            row: 0,
            postal_type,
            address_version,
        }
    }

    pub fn count(self) -> u64 {
        self.row
    }

    /// Reports a fault of the whole file.
    pub fn report(&mut self, rule: &'static Rule, message: String) {
        self.findings
            .add(rule, Detail::new(message).file(&self.file.name));
    }

    pub fn read(&mut self, text: impl BufRead) -> io::Result<()> {
        let mut records = Records::new(text, self.table.separator, self.limit);
        let (is_ascii, expected) = (self.file.label.ends_with("ASCII"), self.table.columns.len());
        while let Some(row) = records.next()? {
            self.row += 1;
            let flaw = match row {
                Ok(row) if is_ascii && !row.raw.is_ascii() => Flaw::NotUtf8,
                Ok(row) if self.row == 1 && row.raw.len() == 5 && row.raw.starts_with("sep=") => {
                    Flaw::SeparatorHint
                }
                Ok(row) if row.raw.is_empty() && expected > 1 => Flaw::Empty,
                Ok(row) if row.values().len() != expected => Flaw::Length(row.values().len()),
                Ok(row) => {
                    self.take(&row);
                    continue;
                }
                Err(flaw) => flaw,
            };
            let going = match records.other_separator(expected) {
                Some(other) => self.wrong_separator(other),
                None => self.flaw(flaw),
            };
            if !going {
                break;
            }
        }
        Ok(())
    }

    /// Reports a row with another separator, and tells whether the rest is worth reading.
    fn wrong_separator(&mut self, other: char) -> bool {
        let separator = self.table.separator;
        self.add(&CSV_COLUMNS, None, None, || {
            format!(
                "the values seem to be separated by {other:?}, but the manifest's separator is {separator:?}"
            )
        });
        self.row > 1
    }

    /// Reports a record that cannot be split into its fields, and tells whether the next one can be found.
    fn flaw(&mut self, flaw: Flaw) -> bool {
        let too_long = format!(
            "the row is longer than {} (limit value-size)",
            size(self.limit)
        );
        let (rule, field, message) = match flaw {
            Flaw::NotUtf8 => (
                &CSV_ENCODING,
                None,
                format!(
                    "the row is not valid {}: the file seems to have another encoding",
                    clip(&self.file.label)
                ),
            ),
            Flaw::SeparatorHint => (
                &CSV_COLUMNS,
                None,
                "the first row is a spreadsheet's sep= line, not data".to_owned(),
            ),
            Flaw::Empty => (&CSV_COLUMNS, None, "the row is an empty line".to_owned()),
            Flaw::Length(found) => {
                let (values, fields) = (
                    count(found as u64, "value"),
                    count(self.table.columns.len() as u64, "field"),
                );
                (
                    &CSV_COLUMNS,
                    None,
                    format!("the row has {values}, but the table has {fields}"),
                )
            }
            Flaw::QuoteInside(field) => (
                &CSV_QUOTING,
                Some(field),
                "a quote stands in a value that is not quoted".to_owned(),
            ),
            Flaw::TextAfterQuote(field) => (
                &CSV_QUOTING,
                Some(field),
                format!(
                    "a closing quote is followed by text, not by the separator {:?}",
                    self.table.separator
                ),
            ),
            Flaw::BareCarriageReturn(field) => (
                &CSV_QUOTING,
                Some(field),
                "a carriage return stands alone: lines must end in LF or CRLF".to_owned(),
            ),
            Flaw::QuoteLeftOpen(field) => (
                &CSV_QUOTING,
                Some(field),
                "a quote is opened and never closed".to_owned(),
            ),
            Flaw::TooLong(true) => (
                &CSV_QUOTING,
                None,
                format!("a quote is left open, or {too_long}"),
            ),
            Flaw::TooLong(false) => (&CONTENT_LIMIT, None, too_long),
        };
        self.add(
            rule,
            field.and_then(|field| self.table.columns.get(field)),
            None,
            || message,
        );
        !matches!(flaw, Flaw::TooLong(_))
    }

    /// Checks a row that has one value per field.
    fn take(&mut self, row: &Row<'_>) {
        let table = self.table;
        if self.row == 1 && self.is_header(row) {
            return self.add(&CSV_COLUMNS, None, None, || {
                "the first row is a header row, which an escrow file must not have".to_owned()
            });
        }
        // Most rows have no white space to collapse, and no character that XML lacks.
        let (least, most) = row.raw.bytes().fold((u8::MAX, 0), |(least, most), byte| {
            (least.min(byte), most.max(byte))
        });
        let is_tidy = |value: &str| !value.starts_with(' ') && !value.ends_with(' ');
        let has_tidy_spaces = || {
            !row.raw.as_bytes().windows(2).any(|pair| pair == b"  ") && row.values().all(is_tidy)
        };
        let is_plain = most <= b'~' && (least > b' ' || (least == b' ' && has_tidy_spaces()));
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
        let values = self.values(text);
        let (kind, role) = (table.kind, table.role.unwrap_or(Role::Child));
        let origin = Rc::clone(&self.origin);
        let record = Record {
            kind,
            role,
            origin: &origin,
            line: self.row,
            values: &values,
            outline: &[],
        };
        for (index, column) in table.columns.iter().enumerate() {
            let (raw, text) = (row.value(index), text(index));
            // Spaces alone fill a line of text, as in the XML model, but no other required field.
            let is_line = matches!(column.meaning, Some(Field::IntText | Field::RegistrarName));
            if raw.is_empty() || (text.is_empty() && column.is_required && !is_line) {
                if column.is_required {
                    self.add(&CSV_REQUIRED, Some(column), Some(&record), || {
                        format!("{} is required, but is empty", short_name(column))
                    });
                }
            } else if let Some(Err(reason)) = column
                .value_type
                .as_ref()
                .filter(|kind| !(is_plain && kind.admits_plain(raw)))
                .map(|kind| self.checker.check(kind, raw))
            {
                self.add(&CSV_VALUE, Some(column), Some(&record), || {
                    format!("{} is {}, but {reason}", short_name(column), quote(raw))
                });
            } else if let Some(xml_type) = &column.xml_type
                && self.follows_xml_model
                && !(is_plain && xml_type.admits_plain(raw))
                && let Err(reason) = self.checker.check(xml_type, raw)
            {
                let rule = xml_model::rule(kind, column.meaning);
                self.add(rule, Some(column), Some(&record), || {
                    format!(
                        "{} is {}, but {reason}, as in the XML model",
                        short_name(column),
                        quote(raw)
                    )
                });
            }
            if let Some((kind, role, field)) = column.tie.filter(|_| !text.is_empty()) {
                let key: Cow<str> = if kind == Kind::Other {
                    format!("{} {text}", short_name(column)).into()
                } else {
                    text.into()
                };
                let values = &[Value {
                    field,
                    text: &key,
                    line: self.row,
                    column: 0,
                }];
                self.sink.record(
                    &Record {
                        kind,
                        role,
                        values,
                        ..record
                    },
                    self.findings,
                );
            }
        }
        if self.follows_xml_model {
            self.check_requirements(row, &record);
        }
        if table.role.is_some() {
            self.sink.record(&record, self.findings);
        }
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
            let rule = xml_model::rule(table.kind, column.and_then(|column| column.meaning));
            let field = column.map_or(split_qname(requirement.field).1, short_name);
            self.add(rule, column, Some(record), || {
                format!("the row has no {field}, which the XML model requires")
            });
        }
    }

    /// `text` gives a column's collapsed value.
    fn values<'t>(&self, text: impl Fn(usize) -> &'t str) -> Vec<Value<'t>> {
        let (says_int, version) = (
            self.postal_type.map(&text) == Some("int"),
            self.address_version.map(&text),
        );
        let mut values = Vec::with_capacity(self.origin.columns.len());
        let texts = (0..self.table.columns.len()).map(&text);
        let meaningful = self
            .table
            .columns
            .iter()
            .zip(texts)
            .filter(|(column, _)| column.meaning.is_some());
        for (index, (column, text)) in (0..)
            .zip(meaningful)
            .filter(|(_, (_, text))| !text.is_empty())
        {
            let mut push = |field: Field| {
                values.push(Value {
                    field,
                    text,
                    line: self.row,
                    column: index,
                })
            };
            // RFC 9022 §4.6.3: a field's isLoc overrides the form of its row.
            let is_int = column.is_loc.map_or(says_int, |is_loc| !is_loc);
            match (column.meaning, version) {
                (Some(Field::Address), Some("v4")) => push(Field::AddressV4),
                (Some(Field::Address), Some("v6")) => push(Field::AddressV6),
                (Some(Field::IntText), _) if !is_int => {}
                (Some(field), _) => push(field),
                (None, _) => {}
            }
        }
        values
    }

    /// Whether a row repeats the fields' names, or is all words of which several do not fit.
    fn is_header(&mut self, row: &Row<'_>) -> bool {
        let cells = || self.table.columns.iter().zip(row.values());
        let letters = |text: &str| {
            text.replace(|c: char| !c.is_alphanumeric(), "")
                .to_lowercase()
        };
        let stem = |column: &Column| letters(short_name(column).trim_start_matches('f'));
        let is_named = |(column, value): (&Column, &str)| {
            value == column.name || value == short_name(column) || letters(value) == stem(column)
        };
        let resembles = |(column, value): (&Column, &str)| letters(value).ends_with(&stem(column));
        let is_word = |value: &str| {
            // Street lines are numbered.
            let value = value.strip_suffix(['0', '1', '2', '3']).unwrap_or(value);
            !value.is_empty()
                && value
                    .chars()
                    .all(|c| c.is_ascii_alphabetic() || "_: ".contains(c))
        };
        let misfits = cells()
            .filter(|(column, value)| {
                column
                    .value_type
                    .as_ref()
                    .is_some_and(|kind| self.checker.check(kind, value).is_err())
            })
            .count();
        cells().all(is_named)
            || (misfits > 0 && row.values().all(is_word) && (misfits > 1 || cells().any(resembles)))
    }

    fn add(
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
                Some(column) => detail.field(short_name(column)),
                None => detail,
            }
        });
    }
}

fn short_name(column: &Column) -> &str {
    split_qname(&column.name).1
}
