//! srsgw-11: the update of a contact at the gateway shows at the primary.

use super::{CHECK_GATEWAY, CHECK_SYNCHRONISATION, primary, registrar_with_contacts};
use crate::epp::protocol::commands::contact;
use crate::epp::suites::rst2::{Case, Context, Outcome, Tlds, contacts};
use crate::report::{Rule, Severity};

pub(super) static CASE: Case = Case {
    id: "srsgw-11",
    summary: "A contact updated at the gateway is the same at the primary",
    rules: &[&REFUSED, &DIFFERS],
    tables: &[],
    tlds: Tlds::First,
    run,
};

static REFUSED: Rule = Rule {
    code: "SRSGW_EPP_CONTACT_UPDATE_FAILED",
    severity: Severity::Error,
    statement: "The gateway accepts a valid update of a contact.",
    source: "ICANN RST v2.0, srsgw-11",
    remedy: CHECK_GATEWAY,
    cases: &[],
};

static DIFFERS: Rule = Rule {
    code: "SRSGW_EPP_CONTACT_UPDATE_INFO_RESPONSES_DIFFER",
    severity: Severity::Error,
    statement: "Within 30 seconds of a contact's update, the primary's response to an info is identical to the gateway's.",
    source: "ICANN RST v2.0, srsgw-11",
    remedy: CHECK_SYNCHRONISATION,
    cases: &[],
};

fn run(context: &mut Context<'_>) -> Outcome {
    let registrar = registrar_with_contacts(context)?;
    let id = contacts::create(context, registrar)?.id;
    let info = contact::Info { id: id.clone() };

    context.step("update at the gateway");
    let update = contact::Update {
        add_statuses: vec!["clientDeleteProhibited".to_owned()],
        ..contacts::change(context, registrar, &id)
    };
    primary::submit(context, registrar, &update, &REFUSED)?;
    primary::check_updated(context, registrar, &info, &DIFFERS)
}
