//! epp-10: a contact that no domain uses can be deleted.

use crate::epp::protocol::ResultCode;
use crate::epp::protocol::commands::contact;
use crate::epp::suites::rst2::{Case, Context, Outcome, Tlds, contacts};
use crate::report::{Rule, Severity};

pub(super) static CASE: Case = Case {
    id: "epp-10",
    summary: "A contact can be deleted",
    rules: &[&REFUSED, &STILL_EXISTS],
    tables: &[],
    tlds: Tlds::First,
    run,
};

static REFUSED: Rule = Rule {
    code: "EPP_CONTACT_DELETE_RESPONSE_NOT_1000_OR_1001",
    severity: Severity::Error,
    statement: "The sponsor of a contact can delete it if no domain uses it.",
    source: "RST v2.0 epp-10; RFC 5733 §3.2.2",
    remedy: "Accept the delete with 1000, or with 1001 if it takes effect later.",
    cases: &[],
};

static STILL_EXISTS: Rule = Rule {
    code: "EPP_CONTACT_DELETE_OBJECT_STILL_EXISTS",
    severity: Severity::Error,
    statement: "Once a delete is answered with 1000, info on the contact is answered with 2303.",
    source: "RST v2.0 epp-10; RFC 5733 §3.2.2",
    remedy: "Remove the contact at once, or answer the delete with 1001.",
    cases: &[],
};

fn run(context: &mut Context<'_>) -> Outcome {
    let account = context.needs_contacts()?;
    context.step("create a contact");
    let id = contacts::create(context, account)?.id;

    context.step("delete it");
    let answer = context.send(account, &contact::Delete { id: id.clone() })?;
    if context.expect_accepted(&answer, &REFUSED) && answer.code != ResultCode::PENDING {
        let shown = context.send(account, &contact::Info { id })?;
        context.expect_code(&shown, &[ResultCode::OBJECT_DOES_NOT_EXIST], &STILL_EXISTS);
    }
    Ok(())
}
