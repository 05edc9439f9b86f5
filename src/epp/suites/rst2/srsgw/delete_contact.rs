//! srsgw-12: a contact that is deleted at the gateway goes from the primary.

use super::primary::{self, DeleteRules};
use super::{CHECK_GATEWAY, CHECK_SYNCHRONISATION, registrar_with_contacts};
use crate::epp::protocol::commands::contact;
use crate::epp::suites::rst2::{Case, Context, Outcome, Tlds, contacts};
use crate::report::{Rule, Severity};

pub(super) static CASE: Case = Case {
    id: "srsgw-12",
    summary: "A contact deleted at the gateway disappears from the primary",
    rules: &[&REFUSED, &STILL_EXISTS],
    tables: &[],
    tlds: Tlds::First,
    run,
};

static REFUSED: Rule = Rule {
    code: "SRSGW_EPP_CONTACT_DELETE_FAILED",
    severity: Severity::Error,
    statement: "The gateway answers the delete of an unused contact with 1000.",
    source: "ICANN RST v2.0, srsgw-12",
    remedy: CHECK_GATEWAY,
    cases: &[],
};

static STILL_EXISTS: Rule = Rule {
    code: "SRSGW_EPP_CONTACT_DELETE_OBJECT_STILL_EXISTS",
    severity: Severity::Error,
    statement: "Within 30 seconds of a contact's deletion, the primary answers an info with 2303.",
    source: "ICANN RST v2.0, srsgw-12",
    remedy: CHECK_SYNCHRONISATION,
    cases: &[],
};

fn run(context: &mut Context<'_>) -> Outcome {
    let registrar = registrar_with_contacts(context)?;
    let id = contacts::create(context, registrar)?.id;
    let delete = contact::Delete { id: id.clone() };
    let info = contact::Info { id };
    let rules = DeleteRules {
        refused: &REFUSED,
        still_exists: &STILL_EXISTS,
    };
    primary::check_delete(context, registrar, &delete, &info, &rules)
}
