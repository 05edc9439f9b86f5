//! The rules of epp-09: ICANN has a code for each value that is wrongly accepted or not stored.

use crate::epp::suites::rst2::contacts::{Field, StorageRules};
use crate::epp::suites::rst2::rules::COMMAND_SUCCEEDED;
use crate::report::{Rule, Severity};

pub(super) static RULES: &[&Rule] = &[
    &COMMAND_SUCCEEDED,
    &INVALID_POSTALINFO_TYPE,
    &EMPTY_NAME,
    &INVALID_ORG,
    &INVALID_STREET,
    &EMPTY_CITY,
    &INVALID_CITY,
    &INVALID_SP,
    &INVALID_PC,
    &EMPTY_CC,
    &INVALID_CC,
    &INVALID_VOICE,
    &INVALID_FAX,
    &INVALID_EMAIL,
    &INVALID_STATUS_CODE,
    &INFO_REFUSED,
    &STATUS_NOT_STORED,
    &ID_NOT_STORED,
    &POSTALINFO_TYPE_NOT_STORED,
    &NAME_NOT_STORED,
    &ORG_NOT_STORED,
    &STREET_NOT_STORED,
    &CITY_NOT_STORED,
    &SP_NOT_STORED,
    &PC_NOT_STORED,
    &CC_NOT_STORED,
    &VOICE_NOT_STORED,
    &VOICE_EXT_NOT_STORED,
    &FAX_NOT_STORED,
    &FAX_EXT_NOT_STORED,
    &EMAIL_NOT_STORED,
];

pub(super) static STORAGE: StorageRules = StorageRules {
    info_refused: &INFO_REFUSED,
    not_stored,
};

static INVALID_POSTALINFO_TYPE: Rule = refusal(
    "EPP_CONTACT_UPDATE_SERVER_ACCEPTS_INVALID_POSTALINFO_TYPE",
    "A contact update with a type of address other than int and loc is refused.",
);

static EMPTY_NAME: Rule = refusal(
    "EPP_CONTACT_UPDATE_SERVER_ACCEPTS_EMPTY_NAME",
    "A contact update with an empty name is refused.",
);

static INVALID_ORG: Rule = refusal(
    "EPP_CONTACT_UPDATE_SERVER_ACCEPTS_INVALID_ORG",
    "A contact update with a name or an organization of over 255 characters is refused.",
);

static INVALID_STREET: Rule = refusal(
    "EPP_CONTACT_UPDATE_SERVER_ACCEPTS_INVALID_STREET",
    "A contact update with a street line of over 255 characters is refused.",
);

static EMPTY_CITY: Rule = refusal(
    "EPP_CONTACT_UPDATE_SERVER_ACCEPTS_EMPTY_CITY",
    "A contact update with an empty city is refused.",
);

static INVALID_CITY: Rule = refusal(
    "EPP_CONTACT_UPDATE_SERVER_ACCEPTS_INVALID_CITY",
    "A contact update with a city of over 255 characters is refused.",
);

pub(super) static INVALID_SP: Rule = refusal(
    "EPP_CONTACT_UPDATE_SERVER_ACCEPTS_INVALID_SP",
    "A contact update with a state or province of over 255 characters is refused.",
);

pub(super) static INVALID_PC: Rule = refusal(
    "EPP_CONTACT_UPDATE_SERVER_ACCEPTS_INVALID_PC",
    "A contact update with a postal code of over 16 characters is refused.",
);

static EMPTY_CC: Rule = refusal(
    "EPP_CONTACT_UPDATE_SERVER_ACCEPTS_EMPTY_CC",
    "A contact update with an empty country code is refused.",
);

static INVALID_CC: Rule = refusal(
    "EPP_CONTACT_UPDATE_SERVER_ACCEPTS_INVALID_CC",
    "A contact update with a country code that ISO 3166-1 lacks is refused.",
);

static INVALID_VOICE: Rule = refusal(
    "EPP_CONTACT_UPDATE_SERVER_ACCEPTS_INVALID_VOICE",
    "A contact update with a telephone number that is not in the form +1.5555550100 is refused.",
);

static INVALID_FAX: Rule = refusal(
    "EPP_CONTACT_UPDATE_SERVER_ACCEPTS_INVALID_FAX",
    "A contact update with a fax number that is not in the form +1.5555550100 is refused.",
);

static INVALID_EMAIL: Rule = refusal(
    "EPP_CONTACT_UPDATE_SERVER_ACCEPTS_INVALID_EMAIL",
    "A contact update with a malformed e-mail address, or one with over 64 characters before the @ is refused.",
);

static INVALID_STATUS_CODE: Rule = refusal(
    "EPP_CONTACT_UPDATE_SERVER_ACCEPTS_INVALID_STATUS_CODE",
    "A contact update that adds a status which is not a client's to set is refused.",
);

pub(super) static INFO_REFUSED: Rule = Rule {
    remedy: "Keep the contact visible to its sponsor, whatever its statuses.",
    ..refusal(
        "EPP_CONTACT_UPDATE_INFO_RESPONSE_NOT_1000",
        "After a contact update, info is answered with 1000.",
    )
};

pub(super) static STATUS_NOT_STORED: Rule = Rule {
    remedy: "Apply the add and the rem of each update that is accepted.",
    ..refusal(
        "EPP_CONTACT_UPDATE_INFO_RESPONSE_MISSING_OR_INCORRECT_STATUS",
        "After a contact update, info shows a status that was added, and not one that was removed.",
    )
};

static ID_NOT_STORED: Rule = storage(
    "EPP_CONTACT_UPDATE_INFO_RESPONSE_MISSING_OR_INCORRECT_ID",
    "After a contact update, info shows the id that was sent.",
);

static POSTALINFO_TYPE_NOT_STORED: Rule = storage(
    "EPP_CONTACT_UPDATE_INFO_RESPONSE_MISSING_OR_INCORRECT_POSTALINFO_TYPE",
    "After a contact update, info shows the type of address that was sent.",
);

static NAME_NOT_STORED: Rule = storage(
    "EPP_CONTACT_UPDATE_INFO_RESPONSE_MISSING_OR_INCORRECT_NAME",
    "After a contact update, info shows the name that was sent.",
);

static ORG_NOT_STORED: Rule = storage(
    "EPP_CONTACT_UPDATE_INFO_RESPONSE_MISSING_OR_INCORRECT_ORG",
    "After a contact update, info shows the organization that was sent.",
);

static STREET_NOT_STORED: Rule = storage(
    "EPP_CONTACT_UPDATE_INFO_RESPONSE_MISSING_OR_INCORRECT_STREET",
    "After a contact update, info shows the street that was sent.",
);

static CITY_NOT_STORED: Rule = storage(
    "EPP_CONTACT_UPDATE_INFO_RESPONSE_MISSING_OR_INCORRECT_CITY",
    "After a contact update, info shows the city that was sent.",
);

static SP_NOT_STORED: Rule = storage(
    "EPP_CONTACT_UPDATE_INFO_RESPONSE_MISSING_OR_INCORRECT_SP",
    "After a contact update, info shows the state or province that was sent.",
);

static PC_NOT_STORED: Rule = storage(
    "EPP_CONTACT_UPDATE_INFO_RESPONSE_MISSING_OR_INCORRECT_PC",
    "After a contact update, info shows the postal code that was sent.",
);

static CC_NOT_STORED: Rule = storage(
    "EPP_CONTACT_UPDATE_INFO_RESPONSE_MISSING_OR_INCORRECT_CC",
    "After a contact update, info shows the country code that was sent.",
);

static VOICE_NOT_STORED: Rule = storage(
    "EPP_CONTACT_UPDATE_INFO_RESPONSE_MISSING_OR_INCORRECT_VOICE",
    "After a contact update, info shows the telephone number that was sent.",
);

static VOICE_EXT_NOT_STORED: Rule = storage(
    "EPP_CONTACT_UPDATE_INFO_RESPONSE_MISSING_OR_INCORRECT_VOICE_EXT",
    "After a contact update, info shows the telephone extension that was sent.",
);

static FAX_NOT_STORED: Rule = storage(
    "EPP_CONTACT_UPDATE_INFO_RESPONSE_MISSING_OR_INCORRECT_FAX",
    "After a contact update, info shows the fax number that was sent.",
);

static FAX_EXT_NOT_STORED: Rule = storage(
    "EPP_CONTACT_UPDATE_INFO_RESPONSE_MISSING_OR_INCORRECT_FAX_EXT",
    "After a contact update, info shows the fax extension that was sent.",
);

static EMAIL_NOT_STORED: Rule = storage(
    "EPP_CONTACT_UPDATE_INFO_RESPONSE_MISSING_OR_INCORRECT_EMAIL",
    "After a contact update, info shows the e-mail address that was sent.",
);

fn not_stored(field: Field) -> &'static Rule {
    match field {
        Field::Id => &ID_NOT_STORED,
        Field::PostalType => &POSTALINFO_TYPE_NOT_STORED,
        Field::Name => &NAME_NOT_STORED,
        Field::Organization => &ORG_NOT_STORED,
        Field::Street => &STREET_NOT_STORED,
        Field::City => &CITY_NOT_STORED,
        Field::Province => &SP_NOT_STORED,
        Field::PostalCode => &PC_NOT_STORED,
        Field::Country => &CC_NOT_STORED,
        Field::Voice => &VOICE_NOT_STORED,
        Field::VoiceExtension => &VOICE_EXT_NOT_STORED,
        Field::Fax => &FAX_NOT_STORED,
        Field::FaxExtension => &FAX_EXT_NOT_STORED,
        Field::Email => &EMAIL_NOT_STORED,
    }
}

const fn refusal(code: &'static str, statement: &'static str) -> Rule {
    Rule {
        code,
        severity: Severity::Error,
        statement,
        source: "RST v2.0 epp-09; RFC 5733 §3.2.5",
        remedy: "Refuse the command, with 2001 if it breaks the schema, and otherwise with 2005 or 2306.",
        cases: &[],
    }
}

const fn storage(code: &'static str, statement: &'static str) -> Rule {
    Rule {
        remedy: "Store each value as it was sent, and show it to the sponsor. List only what the server keeps in epp.supportedContactElements.",
        ..refusal(code, statement)
    }
}
