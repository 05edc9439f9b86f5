//! The rules that epp-07 and epp-09 share: each value that is sent for a contact is stored.

use super::Field;
use crate::report::{Rule, Severity};

/// The command under test. ICANN has one set of codes for each.
#[derive(Clone, Copy)]
pub(crate) enum Operation {
    Create,
    Update,
}

/// The rules that `info` shows one field, after either operation.
struct NotStored {
    field: Field,
    after_create: Rule,
    after_update: Rule,
}

pub(crate) const FIELD_COUNT: usize = 14;

static NOT_STORED: [NotStored; FIELD_COUNT] = [
    row(
        Field::Id,
        "EPP_CONTACT_CREATE_INFO_RESPONSE_MISSING_OR_INCORRECT_ID",
        "EPP_CONTACT_UPDATE_INFO_RESPONSE_MISSING_OR_INCORRECT_ID",
        "Info shows the id that was sent for the contact.",
    ),
    row(
        Field::PostalType,
        "EPP_CONTACT_CREATE_INFO_RESPONSE_MISSING_OR_INCORRECT_POSTALINFO_TYPE",
        "EPP_CONTACT_UPDATE_INFO_RESPONSE_MISSING_OR_INCORRECT_POSTALINFO_TYPE",
        "Info shows the type of address that was sent for the contact.",
    ),
    row(
        Field::Name,
        "EPP_CONTACT_CREATE_INFO_RESPONSE_MISSING_OR_INCORRECT_NAME",
        "EPP_CONTACT_UPDATE_INFO_RESPONSE_MISSING_OR_INCORRECT_NAME",
        "Info shows the name that was sent for the contact.",
    ),
    row(
        Field::Organization,
        "EPP_CONTACT_CREATE_INFO_RESPONSE_MISSING_OR_INCORRECT_ORG",
        "EPP_CONTACT_UPDATE_INFO_RESPONSE_MISSING_OR_INCORRECT_ORG",
        "Info shows the organization that was sent for the contact.",
    ),
    row(
        Field::Street,
        "EPP_CONTACT_CREATE_INFO_RESPONSE_MISSING_OR_INCORRECT_STREET",
        "EPP_CONTACT_UPDATE_INFO_RESPONSE_MISSING_OR_INCORRECT_STREET",
        "Info shows the street that was sent for the contact.",
    ),
    row(
        Field::City,
        "EPP_CONTACT_CREATE_INFO_RESPONSE_MISSING_OR_INCORRECT_CITY",
        "EPP_CONTACT_UPDATE_INFO_RESPONSE_MISSING_OR_INCORRECT_CITY",
        "Info shows the city that was sent for the contact.",
    ),
    row(
        Field::Province,
        "EPP_CONTACT_CREATE_INFO_RESPONSE_MISSING_OR_INCORRECT_SP",
        "EPP_CONTACT_UPDATE_INFO_RESPONSE_MISSING_OR_INCORRECT_SP",
        "Info shows the state or province that was sent for the contact.",
    ),
    row(
        Field::PostalCode,
        "EPP_CONTACT_CREATE_INFO_RESPONSE_MISSING_OR_INCORRECT_PC",
        "EPP_CONTACT_UPDATE_INFO_RESPONSE_MISSING_OR_INCORRECT_PC",
        "Info shows the postal code that was sent for the contact.",
    ),
    row(
        Field::Country,
        "EPP_CONTACT_CREATE_INFO_RESPONSE_MISSING_OR_INCORRECT_CC",
        "EPP_CONTACT_UPDATE_INFO_RESPONSE_MISSING_OR_INCORRECT_CC",
        "Info shows the country code that was sent for the contact.",
    ),
    row(
        Field::Voice,
        "EPP_CONTACT_CREATE_INFO_RESPONSE_MISSING_OR_INCORRECT_VOICE",
        "EPP_CONTACT_UPDATE_INFO_RESPONSE_MISSING_OR_INCORRECT_VOICE",
        "Info shows the telephone number that was sent for the contact.",
    ),
    row(
        Field::VoiceExtension,
        "EPP_CONTACT_CREATE_INFO_RESPONSE_MISSING_OR_INCORRECT_VOICE_EXT",
        "EPP_CONTACT_UPDATE_INFO_RESPONSE_MISSING_OR_INCORRECT_VOICE_EXT",
        "Info shows the telephone extension that was sent for the contact.",
    ),
    row(
        Field::Fax,
        "EPP_CONTACT_CREATE_INFO_RESPONSE_MISSING_OR_INCORRECT_FAX",
        "EPP_CONTACT_UPDATE_INFO_RESPONSE_MISSING_OR_INCORRECT_FAX",
        "Info shows the fax number that was sent for the contact.",
    ),
    row(
        Field::FaxExtension,
        "EPP_CONTACT_CREATE_INFO_RESPONSE_MISSING_OR_INCORRECT_FAX_EXT",
        "EPP_CONTACT_UPDATE_INFO_RESPONSE_MISSING_OR_INCORRECT_FAX_EXT",
        "Info shows the fax extension that was sent for the contact.",
    ),
    row(
        Field::Email,
        "EPP_CONTACT_CREATE_INFO_RESPONSE_MISSING_OR_INCORRECT_EMAIL",
        "EPP_CONTACT_UPDATE_INFO_RESPONSE_MISSING_OR_INCORRECT_EMAIL",
        "Info shows the e-mail address that was sent for the contact.",
    ),
];

impl Operation {
    /// A rule that the server refuses this operation with an invalid value.
    pub const fn refusal(self, code: &'static str, statement: &'static str) -> Rule {
        let source = match self {
            Self::Create => "RST v2.0 epp-07; RFC 5733 §3.2.1",
            Self::Update => "RST v2.0 epp-09; RFC 5733 §3.2.5",
        };
        Rule {
            code,
            severity: Severity::Error,
            statement,
            source,
            remedy: "Refuse the command, with 2001 if it breaks the schema, and otherwise with 2005 or 2306.",
            cases: &[],
        }
    }

    /// A case's own rules, followed by this operation's rule for each field.
    pub const fn all_rules<const N: usize>(self, own: &[&'static Rule]) -> [&'static Rule; N] {
        assert!(N == own.len() + FIELD_COUNT);
        let mut all = [own[0]; N];
        let mut index = 0;
        while index < N {
            all[index] = if index < own.len() {
                own[index]
            } else {
                self.rule_in(&NOT_STORED[index - own.len()])
            };
            index += 1;
        }
        all
    }

    /// The rule that is broken if `info` does not show what was sent in `field`.
    pub fn not_stored(self, field: Field) -> &'static Rule {
        let row = NOT_STORED.iter().find(|row| row.field == field);
        self.rule_in(row.expect("every field has a row"))
    }

    const fn rule_in(self, row: &'static NotStored) -> &'static Rule {
        match self {
            Self::Create => &row.after_create,
            Self::Update => &row.after_update,
        }
    }

    const fn storage(self, code: &'static str, statement: &'static str) -> Rule {
        Rule {
            remedy: "Store each value as it was sent, and show it to the sponsor. In epp.supportedContactElements, list only the elements that the server stores.",
            ..self.refusal(code, statement)
        }
    }
}

const fn row(
    field: Field,
    create_code: &'static str,
    update_code: &'static str,
    statement: &'static str,
) -> NotStored {
    NotStored {
        field,
        after_create: Operation::Create.storage(create_code, statement),
        after_update: Operation::Update.storage(update_code, statement),
    }
}
