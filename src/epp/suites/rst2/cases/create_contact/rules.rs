//! The rules of epp-07: ICANN has a code for each value that is wrongly accepted or not stored.

use crate::epp::suites::rst2::contacts::Operation::Create;
use crate::epp::suites::rst2::contacts::{FIELD_COUNT, StorageRules};
use crate::epp::suites::rst2::rules::COMMAND_SUCCEEDED;
use crate::report::{Rule, Severity};

pub(super) static RULES: [&Rule; OWN_RULES.len() + FIELD_COUNT] = Create.all_rules(OWN_RULES);

const OWN_RULES: &[&Rule] = &[
    &COMMAND_SUCCEEDED,
    &INVALID_ID,
    &INVALID_POSTALINFO_TYPE,
    &EMPTY_NAME,
    &INVALID_NAME,
    &INVALID_ORG,
    &INVALID_STREET,
    &EMPTY_CITY,
    &INVALID_CITY,
    &EMPTY_CC,
    &INVALID_CC,
    &EMPTY_VOICE,
    &INVALID_VOICE,
    &INVALID_FAX,
    &EMPTY_EMAIL,
    &INVALID_EMAIL,
    &EMPTY_FAX,
    &INFO_REFUSED,
];

pub(super) static STORAGE: StorageRules = StorageRules {
    info_refused: &INFO_REFUSED,
    operation: Create,
};

static INVALID_ID: Rule = Create.refusal(
    "EPP_CONTACT_CREATE_SERVER_ACCEPTS_INVALID_ID",
    "A contact create whose id has fewer than 3 or more than 16 characters is refused.",
);

static INVALID_POSTALINFO_TYPE: Rule = Create.refusal(
    "EPP_CONTACT_CREATE_SERVER_ACCEPTS_INVALID_POSTALINFO_TYPE",
    "A contact create with a type of address other than int and loc is refused.",
);

static EMPTY_NAME: Rule = Create.refusal(
    "EPP_CONTACT_CREATE_SERVER_ACCEPTS_EMPTY_NAME",
    "A contact create with an empty name is refused.",
);

pub(super) static INVALID_NAME: Rule = Create.refusal(
    "EPP_CONTACT_CREATE_SERVER_ACCEPTS_INVALID_NAME",
    "A contact create with a name of over 255 characters is refused.",
);

static INVALID_ORG: Rule = Create.refusal(
    "EPP_CONTACT_CREATE_SERVER_ACCEPTS_INVALID_ORG",
    "A contact create with an organization of over 255 characters is refused.",
);

static INVALID_STREET: Rule = Create.refusal(
    "EPP_CONTACT_CREATE_SERVER_ACCEPTS_INVALID_STREET",
    "A contact create with a street line of over 255 characters is refused.",
);

static EMPTY_CITY: Rule = Create.refusal(
    "EPP_CONTACT_CREATE_SERVER_ACCEPTS_EMPTY_CITY",
    "A contact create with an empty city is refused.",
);

static INVALID_CITY: Rule = Create.refusal(
    "EPP_CONTACT_CREATE_SERVER_ACCEPTS_INVALID_CITY",
    "A contact create with a city of over 255 characters is refused.",
);

static EMPTY_CC: Rule = Create.refusal(
    "EPP_CONTACT_CREATE_SERVER_ACCEPTS_EMPTY_CC",
    "A contact create with an empty country code is refused.",
);

static INVALID_CC: Rule = Create.refusal(
    "EPP_CONTACT_CREATE_SERVER_ACCEPTS_INVALID_CC",
    "A contact create with a country code that is not in ISO 3166-1 is refused.",
);

static EMPTY_VOICE: Rule = Create.refusal(
    "EPP_CONTACT_CREATE_SERVER_ACCEPTS_EMPTY_VOICE",
    "A contact create with an empty telephone number is refused.",
);

static INVALID_VOICE: Rule = Create.refusal(
    "EPP_CONTACT_CREATE_SERVER_ACCEPTS_INVALID_VOICE",
    "A contact create with a telephone number that is not in the form +1.5555550100 is refused.",
);

static INVALID_FAX: Rule = Create.refusal(
    "EPP_CONTACT_CREATE_SERVER_ACCEPTS_INVALID_FAX",
    "A contact create with a fax number that is not in the form +1.5555550100 is refused.",
);

static EMPTY_EMAIL: Rule = Create.refusal(
    "EPP_CONTACT_CREATE_SERVER_ACCEPTS_EMPTY_EMAIL",
    "A contact create with an empty e-mail address is refused.",
);

static INVALID_EMAIL: Rule = Create.refusal(
    "EPP_CONTACT_CREATE_SERVER_ACCEPTS_INVALID_EMAIL",
    "A contact create is refused if the e-mail address is malformed, or has over 64 characters before the @.",
);

/// ICANN has the code, but neither a row nor a sentence that demands this, and the schema allows it.
pub(super) static EMPTY_FAX: Rule = Rule {
    severity: Severity::Warning,
    ..Create.refusal(
        "EPP_CONTACT_CREATE_SERVER_ACCEPTS_EMPTY_FAX",
        "A contact create with an empty fax number is refused.",
    )
};

/// ICANN's table has this code for a valid create that is refused, too.
pub(super) static INFO_REFUSED: Rule = Rule {
    remedy: "Read the server's reason, and check the inputs that describe contacts. Note that a name may contain an apostrophe.",
    ..Create.refusal(
        "EPP_CONTACT_CREATE_INFO_RESPONSE_NOT_1000",
        "A valid contact is created, and info on it is answered with 1000.",
    )
};
