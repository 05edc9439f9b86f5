//! epp-24: a host that no domain uses can be deleted.

use crate::epp::protocol::ResultCode;
use crate::epp::protocol::commands::host;
use crate::epp::suites::rst2::{Account, Case, Context, Outcome, Tlds, hosts};
use crate::report::{Rule, Severity};

pub(super) static CASE: Case = Case {
    id: "epp-24",
    summary: "A host can be deleted",
    rules: &[&REFUSED, &STILL_EXISTS],
    tables: &[],
    tlds: Tlds::First,
    run,
};

static REFUSED: Rule = Rule {
    code: "EPP_HOST_DELETE_RESPONSE_NOT_1000_OR_1001",
    severity: Severity::Error,
    statement: "The sponsor of a host can delete it if no domain uses it.",
    source: "RST v2.0 epp-24; RFC 5732 §3.2.2",
    remedy: "Accept the delete with 1000, or with 1001 if it takes effect later.",
    cases: &[],
};

static STILL_EXISTS: Rule = Rule {
    code: "EPP_HOST_DELETE_INFO_RESPONSE_OBJECT_STILL_EXISTS",
    severity: Severity::Error,
    statement: "Once a delete is answered with 1000, info on the host is answered with 2303.",
    source: "RST v2.0 epp-24; RFC 5732 §3.2.2",
    remedy: "Remove the host at once, or answer the delete with 1001.",
    cases: &[],
};

fn run(context: &mut Context<'_>) -> Outcome {
    context.needs_host_objects()?;
    context.attempt("create and delete an external host", |context| {
        let name = hosts::create_external(context, Account::First)?;
        delete(context, name)
    })?;
    context.attempt("create and delete an internal host", |context| {
        let addresses = hosts::addresses(context);
        let name = hosts::create_internal(context, Account::First, &addresses)?;
        delete(context, name)
    })
}

fn delete(context: &mut Context<'_>, name: String) -> Outcome {
    let answer = context.send(Account::First, &host::Delete { name: name.clone() })?;
    if context.expect_accepted(&answer, &REFUSED) && answer.code == ResultCode::SUCCESS {
        let shown = context.send(Account::First, &host::Info { name })?;
        context.expect_code(&shown, &[ResultCode::OBJECT_DOES_NOT_EXIST], &STILL_EXISTS);
    }
    Ok(())
}
