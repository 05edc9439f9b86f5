//! The rules that a row has the form that RFC 4180 and its table give it, whatever its values are.

use std::hash::Hash;
use std::mem::discriminant;

use super::encoding::CSV_ENCODING;
use super::records::SyntaxError;
use super::{CsvFile, Table};
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::content::faults::CONTENT_LIMIT;
use crate::report::Reported::In;
use crate::report::{Rule, Severity};
use crate::support::words::{clip, count, size};

pub(crate) static RULES: &[&Rule] = &[&CSV_QUOTING, &CSV_COLUMNS];

static CSV_QUOTING: Rule = Rule {
    code: "RDE_INVALID_CSV",
    severity: Severity::Error,
    statement: "A CSV file follows the quoting rules strictly, and its lines end in LF or CRLF.",
    source: "RFC 4180 §2",
    remedy: "Put quotes around any value that contains a quote, a separator or a line break. Double each quote inside it.",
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

/// Why a row yields no record.
pub(super) enum Malformed {
    Syntax(SyntaxError),
    /// The file is declared as ASCII, and the row is not.
    NotAscii,
    EmptyLine,
    /// A spreadsheet's first line, such as `sep=;`.
    SeparatorHint,
    HeaderRow,
    /// It has this many values, which is not the number of the table's fields.
    WrongLength(usize),
    /// It would have the right number of values with this separator.
    OtherSeparator(char),
}

impl Malformed {
    pub fn rule(&self) -> &'static Rule {
        match self {
            Self::NotAscii | Self::Syntax(SyntaxError::NotUtf8) => &CSV_ENCODING,
            Self::Syntax(SyntaxError::TooLong) => &CONTENT_LIMIT,
            Self::Syntax(_) => &CSV_QUOTING,
            Self::EmptyLine
            | Self::SeparatorHint
            | Self::HeaderRow
            | Self::WrongLength(_)
            | Self::OtherSeparator(_) => &CSV_COLUMNS,
        }
    }

    /// What tells it from other ways to be malformed, whatever the row holds.
    pub fn kind(&self) -> impl Hash + use<> {
        let syntax = match self {
            Self::Syntax(error) => Some(discriminant(error)),
            _ => None,
        };
        (discriminant(self), syntax, self.column())
    }

    /// A remedy that fits better than its rule's.
    pub fn help(&self) -> Option<&'static str> {
        match self {
            Self::EmptyLine | Self::SeparatorHint | Self::HeaderRow => {
                Some("Remove the line: the file may contain only rows of data.")
            }
            Self::WrongLength(_) => Some(
                "Write one value for each field of the manifest, even if it is empty. Put quotes around a value that contains the separator.",
            ),
            Self::OtherSeparator(_) => Some(
                "Use the separator that the manifest declares, or correct the table's sep attribute.",
            ),
            Self::NotAscii | Self::Syntax(_) => None,
        }
    }

    /// The index of the column in which it goes wrong, if that is known.
    pub fn column(&self) -> Option<usize> {
        match self {
            Self::Syntax(error) => error.field(),
            _ => None,
        }
    }

    /// Whether the rest of the file is not worth reading, after this in the given row.
    pub fn ends_reading(&self, row: u64) -> bool {
        match self {
            // There is no telling where the next row starts.
            Self::Syntax(SyntaxError::TooLong | SyntaxError::TooLongInQuotes) => true,
            // Every other row would only repeat the finding.
            Self::OtherSeparator(_) => row == 1,
            _ => false,
        }
    }

    /// What is wrong. `limit` is the most bytes that a row may take.
    pub fn message(&self, table: &Table, file: &CsvFile, limit: u64) -> String {
        let separator = table.separator;
        let too_long = || format!("the row is longer than {} (limit value-size)", size(limit));
        match self {
            Self::NotAscii | Self::Syntax(SyntaxError::NotUtf8) => format!(
                "the row is not valid {}: the file seems to have another encoding",
                clip(&file.label)
            ),
            Self::Syntax(SyntaxError::QuoteInside { .. }) => {
                "a value contains a quote, but is not enclosed in quotes".to_owned()
            }
            Self::Syntax(SyntaxError::TextAfterQuote { .. }) => {
                format!("a closing quote is followed by text, not by the separator {separator:?}")
            }
            Self::Syntax(SyntaxError::BareCarriageReturn { .. }) => {
                "a carriage return has no line feed after it: lines must end in LF or CRLF"
                    .to_owned()
            }
            Self::Syntax(SyntaxError::QuoteLeftOpen { .. }) => {
                "a quote is opened and never closed".to_owned()
            }
            Self::Syntax(SyntaxError::TooLong) => too_long(),
            Self::Syntax(SyntaxError::TooLongInQuotes) => {
                format!("a quote is left open, or {}", too_long())
            }
            Self::EmptyLine => "the row is an empty line".to_owned(),
            Self::SeparatorHint => {
                "the first row is a spreadsheet's sep= line, not data".to_owned()
            }
            Self::HeaderRow => {
                "the first row is a header row, which an escrow file must not have".to_owned()
            }
            Self::WrongLength(found) => {
                let values = count(*found as u64, "value");
                let fields = count(table.columns.len() as u64, "field");
                format!("the row has {values}, but the table has {fields}")
            }
            Self::OtherSeparator(other) => format!(
                "the values seem to be separated by {other:?}, \
                 but the manifest's separator is {separator:?}"
            ),
        }
    }
}
