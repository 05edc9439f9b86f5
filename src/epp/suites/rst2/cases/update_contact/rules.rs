//! The rules of epp-09: ICANN has a code for each value that is wrongly accepted or not stored.

use crate::epp::suites::rst2::contacts::Operation::Update;
use crate::epp::suites::rst2::contacts::{FIELD_COUNT, StorageRules};
use crate::epp::suites::rst2::rules::COMMAND_SUCCEEDED;
use crate::report::Rule;

pub(super) static RULES: [&Rule; OWN_RULES.len() + FIELD_COUNT] = Update.all_rules(OWN_RULES);

const OWN_RULES: &[&Rule] = &[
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
];

pub(super) static STORAGE: StorageRules = StorageRules {
    info_refused: &INFO_REFUSED,
    operation: Update,
};

static INVALID_POSTALINFO_TYPE: Rule = Update.refusal(
    "EPP_CONTACT_UPDATE_SERVER_ACCEPTS_INVALID_POSTALINFO_TYPE",
    "A contact update with a type of address other than int and loc is refused.",
);

static EMPTY_NAME: Rule = Update.refusal(
    "EPP_CONTACT_UPDATE_SERVER_ACCEPTS_EMPTY_NAME",
    "A contact update with an empty name is refused.",
);

static INVALID_ORG: Rule = Update.refusal(
    "EPP_CONTACT_UPDATE_SERVER_ACCEPTS_INVALID_ORG",
    "A contact update with a name or an organization of over 255 characters is refused.",
);

static INVALID_STREET: Rule = Update.refusal(
    "EPP_CONTACT_UPDATE_SERVER_ACCEPTS_INVALID_STREET",
    "A contact update with a street line of over 255 characters is refused.",
);

static EMPTY_CITY: Rule = Update.refusal(
    "EPP_CONTACT_UPDATE_SERVER_ACCEPTS_EMPTY_CITY",
    "A contact update with an empty city is refused.",
);

static INVALID_CITY: Rule = Update.refusal(
    "EPP_CONTACT_UPDATE_SERVER_ACCEPTS_INVALID_CITY",
    "A contact update with a city of over 255 characters is refused.",
);

pub(super) static INVALID_SP: Rule = Update.refusal(
    "EPP_CONTACT_UPDATE_SERVER_ACCEPTS_INVALID_SP",
    "A contact update with a state or province of over 255 characters is refused.",
);

pub(super) static INVALID_PC: Rule = Update.refusal(
    "EPP_CONTACT_UPDATE_SERVER_ACCEPTS_INVALID_PC",
    "A contact update with a postal code of over 16 characters is refused.",
);

static EMPTY_CC: Rule = Update.refusal(
    "EPP_CONTACT_UPDATE_SERVER_ACCEPTS_EMPTY_CC",
    "A contact update with an empty country code is refused.",
);

static INVALID_CC: Rule = Update.refusal(
    "EPP_CONTACT_UPDATE_SERVER_ACCEPTS_INVALID_CC",
    "A contact update with a country code that is not in ISO 3166-1 is refused.",
);

static INVALID_VOICE: Rule = Update.refusal(
    "EPP_CONTACT_UPDATE_SERVER_ACCEPTS_INVALID_VOICE",
    "A contact update with a telephone number that is not in the form +1.5555550100 is refused.",
);

static INVALID_FAX: Rule = Update.refusal(
    "EPP_CONTACT_UPDATE_SERVER_ACCEPTS_INVALID_FAX",
    "A contact update with a fax number that is not in the form +1.5555550100 is refused.",
);

static INVALID_EMAIL: Rule = Update.refusal(
    "EPP_CONTACT_UPDATE_SERVER_ACCEPTS_INVALID_EMAIL",
    "A contact update is refused if the e-mail address is malformed, or has over 64 characters before the @.",
);

static INVALID_STATUS_CODE: Rule = Update.refusal(
    "EPP_CONTACT_UPDATE_SERVER_ACCEPTS_INVALID_STATUS_CODE",
    "A contact update is refused if it adds a status that a client may not set.",
);

pub(super) static INFO_REFUSED: Rule = Rule {
    remedy: "Keep the contact visible to its sponsor, regardless of its statuses.",
    ..Update.refusal(
        "EPP_CONTACT_UPDATE_INFO_RESPONSE_NOT_1000",
        "After a contact update, info is answered with 1000.",
    )
};

pub(super) static STATUS_NOT_STORED: Rule = Rule {
    remedy: "Apply both the <add> and the <rem> of each update that you accept.",
    ..Update.refusal(
        "EPP_CONTACT_UPDATE_INFO_RESPONSE_MISSING_OR_INCORRECT_STATUS",
        "After a contact update, info shows the statuses that were added, and not those that were removed.",
    )
};
