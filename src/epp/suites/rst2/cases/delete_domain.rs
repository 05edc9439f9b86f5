//! epp-21: a deleted domain is gone or pending deletion, and frees its hosts and contacts.

use crate::epp::protocol::commands::domain::{Create, Delete, Info, InfoData};
use crate::epp::protocol::commands::{Command, contact, host};
use crate::epp::protocol::{HostModel, ResultCode};
use crate::epp::suites::rst2::domains::{self, PROCESSING_TIME};
use crate::epp::suites::rst2::{Account, Answer, Case, Context, Outcome, Tlds};
use crate::report::{Rule, Severity};
use crate::support::words::list;

pub(super) static CASE: Case = Case {
    id: "epp-21",
    summary: "A deleted domain is gone or pending deletion",
    rules: &[&STILL_EXISTS, &NOT_PENDING],
    tables: &[],
    tlds: Tlds::First,
    run,
};

static STILL_EXISTS: Rule = Rule {
    code: "EPP_DOMAIN_DELETE_INFO_RESPONSE_OBJECT_STILL_EXISTS",
    severity: Severity::Error,
    statement: "After a delete is answered with 1000, the domain no longer exists. The same holds for its hosts and contacts when they are deleted.",
    source: "ICANN RST v2.0, epp-21",
    remedy: "Answer the delete with 1001 if the domain stays in a grace period. Answer info on a deleted object with 2303.",
    cases: &[],
};

static NOT_PENDING: Rule = Rule {
    code: "EPP_DOMAIN_DELETE_INFO_RESPONSE_OBJECT_NOT_PENDING_DELETE",
    severity: Severity::Error,
    statement: "After a delete with the result 1001, the domain is gone or has the status pendingDelete.",
    source: "ICANN RST v2.0, epp-21",
    remedy: "Set pendingDelete until the domain is purged.",
    cases: &[],
};

const SPONSOR: Account = Account::First;
const GONE: ResultCode = ResultCode::OBJECT_DOES_NOT_EXIST;

fn run(context: &mut Context<'_>) -> Outcome {
    context.step("a domain to delete");
    let domain = domains::create(context, SPONSOR)?;

    context.step("the domain after its deletion");
    let name = domain.name.clone();
    let deletion = context.must(SPONSOR, &Delete { name })?;
    let info = context.send(SPONSOR, &Info::of(&domain.name))?;
    if deletion.code == ResultCode::PENDING {
        check_pending(context, &deletion, &info);
    } else if context.expect_code(&info, &[GONE], &STILL_EXISTS) {
        delete_hosts_and_contacts(context, domain)?;
    }
    Ok(())
}

fn check_pending(context: &mut Context<'_>, deletion: &Answer, info: &Answer) {
    match InfoData::read(info) {
        Some(shown) if shown.has_status("pendingDelete") => {}
        Some(shown) => {
            let message = format!(
                "{}; info then shows the statuses [{}]; ICANN wants pendingDelete",
                deletion.describe(),
                list(&shown.statuses, "and")
            );
            context.report(&NOT_PENDING, message);
        }
        None => {
            context.expect_code(info, &[GONE], &NOT_PENDING);
        }
    }
}

fn delete_hosts_and_contacts(context: &mut Context<'_>, domain: Create) -> Outcome {
    if domain.host_model == HostModel::Objects {
        for name in domain.name_servers.into_iter().map(|server| server.name) {
            let info = host::Info { name: name.clone() };
            context.attempt("a host of the deleted domain", |context| {
                delete(context, &host::Delete { name }, &info)
            })?;
        }
    }
    let contacts = [domain.registrant, domain.admin, domain.tech, domain.billing];
    for id in contacts.into_iter().flatten() {
        let info = contact::Info { id: id.clone() };
        context.attempt("a contact of the deleted domain", |context| {
            delete(context, &contact::Delete { id }, &info)
        })?;
    }
    Ok(())
}

fn delete(context: &mut Context<'_>, delete: &impl Command, info: &impl Command) -> Outcome {
    if context.must(SPONSOR, delete)?.code == ResultCode::PENDING {
        context.wait_for(PROCESSING_TIME, |context| {
            Ok((context.send(SPONSOR, info)?.code == GONE).then_some(()))
        })?;
    }
    let answer = context.send(SPONSOR, info)?;
    context.expect_code(&answer, &[GONE], &STILL_EXISTS);
    Ok(())
}
