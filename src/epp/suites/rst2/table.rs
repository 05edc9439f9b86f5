//! Reads the tables in `tables/`, and fills in their placeholders.
//!
//! A row has `about`, `accept` or `refuse` with the code for the other outcome, and the columns in
//! which it differs from `[usual]`. An empty text is an empty value. The placeholders are:
//!
//! | Placeholder | Value |
//! |---|---|
//! | `{auto}` | Any valid value, which the case chooses |
//! | `{previous}` | That of the row above |
//! | `{number}` | A random key tag |
//! | `{ascii:N}`, `{hex:N}` | So many random letters and digits, or bytes in hexadecimal |
//! | `{chars:N}` | Like `ascii`, but before `.{tld}` a label that the TLD takes |
//! | `{tld}`, `{registered}` | The TLD, and another registrar's domain in it |
//! | `{domain}` | The domain under test |
//! | `{prefix}` | `rst-` and the case's id, unless the TLD takes only IDNs |

use std::collections::BTreeMap;

use serde::Deserialize;

use super::{Context, Outcome};
use crate::report::{Rule, Severity};

pub(crate) struct Table {
    /// ICANN's name for it, such as `epp-11-data`.
    pub name: &'static str,
    pub text: &'static str,
}

/// A row with its placeholders filled in.
pub(crate) struct Row {
    /// From 0, as ICANN counts.
    pub number: usize,
    pub about: String,
    /// Whether the server is to accept the command.
    pub is_accepted: bool,
    /// The rule that the other outcome breaks.
    pub rule: &'static Rule,
    table: &'static str,
    cells: BTreeMap<String, Cell>,
    own_columns: Vec<String>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Cell {
    Auto,
    Empty,
    Text(String),
}

/// A table as its file has it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct WrittenTable {
    pub rows: Vec<WrittenRow>,
    pub usual: BTreeMap<String, String>,
}

#[derive(Deserialize)]
pub(super) struct WrittenRow {
    pub about: String,
    pub accept: Option<String>,
    pub refuse: Option<String>,
    #[serde(flatten)]
    pub cells: BTreeMap<String, String>,
}

impl Table {
    pub(super) fn parse(&self) -> WrittenTable {
        toml::from_str(self.text).expect("the built-in tables are sound")
    }
}

impl WrittenRow {
    pub fn code(&self) -> &str {
        let code = self.accept.as_ref().or(self.refuse.as_ref());
        code.expect("a row is to be accepted or refused")
    }
}

impl Row {
    pub fn cell(&self, column: &str) -> &Cell {
        &self.cells[column]
    }

    /// It is empty unless the cell has a text.
    pub fn text(&self, column: &str) -> &str {
        match self.cell(column) {
            Cell::Text(text) => text,
            Cell::Auto | Cell::Empty => "",
        }
    }

    /// Whether the row has a value of its own in this column.
    pub fn sets(&self, column: &str) -> bool {
        self.own_columns.iter().any(|own| own == column)
    }

    /// ICANN's id of the row, and what it is about.
    pub fn place(&self) -> String {
        format!("{}-row-{}, {}", self.table, self.number, self.about)
    }
}

impl Context<'_> {
    /// Makes an attempt of each row. `domain` is the domain under test, if no column names it.
    pub fn each_row(
        &mut self,
        table: &'static Table,
        domain: Option<&str>,
        mut send: impl FnMut(&mut Self, &Row) -> Outcome,
    ) -> Outcome {
        for row in self.rows(table, domain) {
            self.attempt(row.place(), |context| send(context, &row))?;
        }
        Ok(())
    }

    pub fn rows(&mut self, table: &'static Table, domain: Option<&str>) -> Vec<Row> {
        let written = table.parse();
        let mut rows: Vec<Row> = Vec::new();
        for (number, row) in written.rows.iter().enumerate() {
            // The name comes first, since other cells may hold it.
            let mut columns: Vec<&String> = written.usual.keys().collect();
            columns.sort_by_key(|column| *column != "name");
            let mut cells = BTreeMap::new();
            for column in columns {
                let own_name = match cells.get("name") {
                    Some(Cell::Text(name)) => name.as_str(),
                    _ => "",
                };
                let cell = match row
                    .cells
                    .get(column)
                    .unwrap_or(&written.usual[column])
                    .as_str()
                {
                    "" => Cell::Empty,
                    "{auto}" => Cell::Auto,
                    "{previous}" => rows[number - 1].cell(column).clone(),
                    text => Cell::Text(self.fill(text, domain.unwrap_or(own_name))),
                };
                cells.insert(column.clone(), cell);
            }
            let is_meant =
                |rule: &&Rule| rule.code == row.code() && rule.severity == Severity::Error;
            let rule = self.case.all_rules().find(is_meant);
            rows.push(Row {
                number,
                about: row.about.clone(),
                is_accepted: row.accept.is_some(),
                rule: rule.expect("a case lists the codes of its tables"),
                table: table.name,
                cells,
                own_columns: row.cells.keys().cloned().collect(),
            });
        }
        rows
    }

    fn fill(&mut self, text: &str, domain: &str) -> String {
        let mut filled = String::new();
        let mut rest = text;
        while let Some((before, after)) = rest.split_once('{') {
            let (placeholder, after) = after.split_once('}').expect("a placeholder is closed");
            let (name, size) = placeholder.split_once(':').unwrap_or((placeholder, "0"));
            let size = size.parse().expect("a size is a number");
            filled += before;
            filled += &match name {
                "chars" if after == ".{tld}" && self.tld.is_idn_only => self.label(size),
                "chars" | "ascii" => self.random.mixed(size),
                "hex" => self.random.hex(size),
                "number" => self.random.number(1..=u16::MAX.into()).to_string(),
                "tld" => self.tld.name.clone(),
                "registered" => self.tld.registered_name.clone().unwrap_or_default(),
                "domain" => domain.to_owned(),
                "prefix" => self.prefix(),
                _ => unreachable!("the built-in tables have no placeholder {name}"),
            };
            rest = after;
        }
        filled + rest
    }
}
