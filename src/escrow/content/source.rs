//! Gives findings their column and excerpt, in either model.

use super::csv::RowLayout;
use super::object::{Field, Kind, Value};
use crate::report::Detail;
use crate::support::excerpt::Location;
use crate::xml::{Element, Part, Source};

/// What a record was read from.
#[derive(Clone, Copy)]
pub(crate) enum RecordSource<'a> {
    Xml {
        source: &'a Source<'a>,
        element: Element<'a>,
    },
    /// A row as written, without its line end.
    Row(&'a str),
}

impl RecordSource<'_> {
    /// Where a record of this kind is, or one of its values.
    pub(super) fn locate(
        self,
        kind: Kind,
        value: Option<&Value<'_>>,
        layout: &RowLayout,
    ) -> Option<Location> {
        match (self, value) {
            (Self::Row(row), None) => Some(layout.locate_row(row)),
            (Self::Row(row), Some(value)) => Some(layout.locate_field(row, value.place as usize)),
            (Self::Xml { source, element }, None) => source.of_element(element, Part::StartTag),
            (Self::Xml { source, element }, Some(value)) => {
                let holder = element.with_index(value.place);
                let part = match value.field {
                    Field::Status => Part::attribute("s"),
                    Field::PostalType => Part::attribute("type"),
                    Field::Key if kind == Kind::Other => Part::StartTag,
                    Field::Key if holder.index() == element.index() => Part::attribute("id"),
                    _ => Part::Text,
                };
                source.of_element(holder, part)
            }
        }
    }
}

/// Adds a column and an excerpt to a finding, if they can be had.
pub(crate) fn located(detail: Detail, location: Option<Location>) -> Detail {
    match location {
        Some(Location { column, excerpt }) => detail.column(column).excerpt(excerpt),
        None => detail,
    }
}

/// Gives a finding a remedy of its own, if one is known.
pub(crate) fn with_help(detail: Detail, help: Option<&str>) -> Detail {
    match help {
        Some(help) => detail.help(help),
        None => detail,
    }
}
