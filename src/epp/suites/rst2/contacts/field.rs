//! The values of a contact that ICANN tests one by one, and their places in a command.

use crate::epp::protocol::Node;
use crate::epp::protocol::commands::Command;
use crate::epp::suites::rst2::Row;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Field {
    Id,
    PostalType,
    Name,
    Organization,
    Street,
    City,
    Province,
    PostalCode,
    Country,
    Voice,
    VoiceExtension,
    Fax,
    FaxExtension,
    Email,
}

/// The columns in which a row of the tables may have a value of its own.
const COLUMNS: [(&str, Field); 10] = [
    ("id", Field::Id),
    ("postalInfoType", Field::PostalType),
    ("name", Field::Name),
    ("org", Field::Organization),
    ("street1", Field::Street),
    ("city", Field::City),
    ("cc", Field::Country),
    ("voice", Field::Voice),
    ("fax", Field::Fax),
    ("email", Field::Email),
];

impl Field {
    /// The field that a row tests, and its value there. A valid contact's row has none.
    pub fn tested_by(row: &Row) -> Option<(Self, &str)> {
        let (column, field) = COLUMNS.into_iter().find(|(column, _)| row.sets(column))?;
        Some((field, row.text(column)))
    }

    /// The command with any text in this field, valid or not.
    ///
    /// `None` if the command lacks the element, as it does if the server does not support it.
    pub fn replace(self, command: &impl Command, value: &str) -> Option<Node> {
        let mut command = command.to_node();
        let mut is_found = false;
        command.walk(&mut |node| {
            if node.local != self.element() {
                return;
            }
            is_found = true;
            match self.attribute() {
                Some(name) => node.attributes = vec![(name.to_owned(), value.to_owned())],
                None => node.text = value.to_owned(),
            }
        });
        is_found.then_some(command)
    }

    /// Such as `<city>` or `the attribute type of <postalInfo>`.
    pub fn describe(self) -> String {
        match self.attribute() {
            Some(attribute) => format!("the attribute {attribute} of <{}>", self.element()),
            None => format!("<{}>", self.element()),
        }
    }

    fn element(self) -> &'static str {
        match self {
            Self::Id => "id",
            Self::PostalType => "postalInfo",
            Self::Name => "name",
            Self::Organization => "org",
            Self::Street => "street",
            Self::City => "city",
            Self::Province => "sp",
            Self::PostalCode => "pc",
            Self::Country => "cc",
            Self::Voice | Self::VoiceExtension => "voice",
            Self::Fax | Self::FaxExtension => "fax",
            Self::Email => "email",
        }
    }

    fn attribute(self) -> Option<&'static str> {
        match self {
            Self::PostalType => Some("type"),
            Self::VoiceExtension | Self::FaxExtension => Some("x"),
            _ => None,
        }
    }
}
