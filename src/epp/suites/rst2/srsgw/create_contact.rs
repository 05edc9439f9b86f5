//! srsgw-03: a contact that is created at the gateway shows at the primary.

use super::primary::{self, CreateRules};
use super::{CHECK_GATEWAY, CHECK_SYNCHRONISATION, registrar_with_contacts};
use crate::epp::protocol::commands::contact;
use crate::epp::suites::rst2::{Case, Context, Outcome, Tlds, contacts};
use crate::report::{Rule, Severity};

pub(super) static CASE: Case = Case {
    id: "srsgw-03",
    summary: "A contact created at the gateway is the same at the primary",
    rules: &[&REFUSED, &NOT_FOUND, &DIFFERS],
    tables: &[],
    tlds: Tlds::First,
    run,
};

static REFUSED: Rule = Rule {
    code: "SRSGW_CONTACT_CREATE_FAILED",
    severity: Severity::Error,
    statement: "The gateway accepts the create of a valid contact.",
    source: "ICANN RST v2.0, srsgw-03",
    remedy: CHECK_GATEWAY,
    cases: &[],
};

static NOT_FOUND: Rule = Rule {
    code: "SRSGW_CONTACT_CREATE_OBJECT_NOT_FOUND_WITHIN_DEADLINE",
    severity: Severity::Error,
    statement: "The primary has a new contact within 30 seconds.",
    source: "ICANN RST v2.0, srsgw-03",
    remedy: CHECK_SYNCHRONISATION,
    cases: &[],
};

static DIFFERS: Rule = Rule {
    code: "SRSGW_CONTACT_CREATE_OBJECT_HAS_MISSING_OR_INVALID_PROPERTIES",
    severity: Severity::Error,
    statement: "The gateway and the primary give identical responses to an info on a new contact.",
    source: "ICANN RST v2.0, srsgw-03",
    remedy: CHECK_SYNCHRONISATION,
    cases: &[],
};

fn run(context: &mut Context<'_>) -> Outcome {
    let registrar = registrar_with_contacts(context)?;
    let create = contacts::draft(context, registrar)?;
    let info = contact::Info {
        id: create.id.clone(),
    };
    let rules = CreateRules {
        refused: &REFUSED,
        not_found: &NOT_FOUND,
        differs: &DIFFERS,
    };
    primary::check_create(context, registrar, &create, &info, &rules)
}
