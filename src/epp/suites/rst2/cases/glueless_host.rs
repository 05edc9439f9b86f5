//! epp-27: a domain cannot be delegated to a host below it that has no address.

use crate::epp::protocol::commands::{domain, host};
use crate::epp::suites::rst2::{Account, Case, Context, Outcome, Tlds, domains, pending};
use crate::report::{Rule, Severity};

pub(super) static CASE: Case = Case {
    id: "epp-27",
    summary: "A domain cannot be delegated to an internal host without glue",
    rules: &[&DELEGATED],
    tables: &[],
    tlds: Tlds::First,
    run,
};

static DELEGATED: Rule = Rule {
    code: "EPP_SERVER_ALLOWS_DELEGATION_TO_GLUELESS_HOST",
    severity: Severity::Error,
    statement: "An internal host without an address cannot be added to a domain as a name server.",
    source: "RST v2.0 epp-27",
    remedy: "Refuse the update until the host has an address, or let only the domain's sponsor create hosts below it.",
    cases: &[],
};

fn run(context: &mut Context<'_>) -> Outcome {
    context.needs_host_objects()?;
    context.step("create a domain");
    let domain = domains::create(context, Account::First)?.name;

    context.step("create a host without addresses below it, as the other registrar");
    let name = format!("ns1.{domain}");
    let create = host::Create {
        name: name.clone(),
        addresses: Vec::new(),
    };
    let answer = context.send(Account::Second, &create)?;
    if !answer.is_success() {
        return Ok(());
    }
    pending::await_creation(
        context,
        Account::First,
        &answer,
        &host::Info { name: create.name },
    )?;

    context.step("delegate the domain to that host");
    let update = domain::Update {
        add_name_servers: vec![domains::without_glue(&name)],
        ..domain::Update::of(&domain)
    };
    let answer = context.send(Account::First, &update)?;
    context.expect_refused(&answer, &DELEGATED);
    Ok(())
}
