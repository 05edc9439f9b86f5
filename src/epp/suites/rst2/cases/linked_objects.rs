//! epp-15: the contacts and hosts that a domain uses cannot be deleted.

use std::collections::BTreeSet;

use crate::epp::protocol::HostModel;
use crate::epp::protocol::commands::{contact, host};
use crate::epp::suites::rst2::{Account, Case, Context, Outcome, Stop, Tlds, domains};
use crate::report::{Rule, Severity};

pub(super) static CASE: Case = Case {
    id: "epp-15",
    summary: "Objects that a domain uses cannot be deleted",
    rules: &[&CONTACT_DELETED, &HOST_DELETED],
    tables: &[],
    tlds: Tlds::First,
    run,
};

static CONTACT_DELETED: Rule = Rule {
    code: "EPP_INTEGRITY_SERVER_ACCEPTS_DELETE_FOR_LINKED_CONTACT_OBJECT",
    severity: Severity::Error,
    statement: "A contact that a domain uses cannot be deleted.",
    source: "RST v2.0 epp-15; RFC 5733 §3.2.2",
    remedy: "Refuse the delete with 2305, whatever role the contact has.",
    cases: &[],
};

static HOST_DELETED: Rule = Rule {
    code: "EPP_INTEGRITY_SERVER_ACCEPTS_DELETE_FOR_LINKED_HOST_OBJECT",
    severity: Severity::Error,
    statement: "A host that a domain uses cannot be deleted.",
    source: "RST v2.0 epp-15; RFC 5732 §3.2.2",
    remedy: "Refuse the delete with 2305.",
    cases: &[],
};

fn run(context: &mut Context<'_>) -> Outcome {
    let has_host_objects = context.inputs.host_model == HostModel::Objects;
    let account = match context.needs_contacts() {
        Ok(account) => account,
        Err(_) if has_host_objects => Account::First,
        Err(_) => {
            let reason = "the registry has neither contacts nor host objects";
            return Err(Stop::Inapplicable(reason.to_owned()));
        }
    };
    context.step("create a domain with its contacts and hosts");
    let domain = domains::create(context, account)?;

    context.step("delete the domain's contacts");
    let roles = [domain.registrant, domain.admin, domain.tech, domain.billing];
    let ids: BTreeSet<String> = roles.into_iter().flatten().collect();
    for id in ids {
        let answer = context.send(account, &contact::Delete { id })?;
        context.expect_refused(&answer, &CONTACT_DELETED);
    }

    if has_host_objects {
        context.step("delete the domain's hosts");
        for server in domain.name_servers {
            let answer = context.send(account, &host::Delete { name: server.name })?;
            context.expect_refused(&answer, &HOST_DELETED);
        }
    }
    Ok(())
}
