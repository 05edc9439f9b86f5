//! epp-12: a registrar cannot change another's host.

use crate::epp::protocol::ResultCode;
use crate::epp::protocol::commands::host;
use crate::epp::suites::rst2::{Account, Case, Context, Outcome, Tlds, hosts};
use crate::report::{Rule, Severity};

pub(super) static CASE: Case = Case {
    id: "epp-12",
    summary: "Only its sponsor can update a host",
    rules: &[&NOT_REFUSED],
    tables: &[],
    tlds: Tlds::First,
    run,
};

static NOT_REFUSED: Rule = Rule {
    code: "EPP_HOST_UPDATE_AUTHZ_ERROR",
    severity: Severity::Error,
    statement: "An update of another registrar's host is refused with 2201.",
    source: "RST v2.0 epp-12; RFC 5732 §3.2",
    remedy: "Check who sponsors the host before anything else, and answer with 2201.",
    cases: &[],
};

fn run(context: &mut Context<'_>) -> Outcome {
    context.needs_host_objects()?;
    context.step("create a host");
    let mut addresses = hosts::addresses(context);
    let add_addresses = addresses.split_off(1);
    let name = hosts::create_internal(context, Account::First, &addresses)?;
    let unchanged = || host::Update {
        name: name.clone(),
        ..host::Update::default()
    };

    context.step("add an address as the other registrar");
    expect_unauthorized(
        context,
        &host::Update {
            add_addresses,
            ..unchanged()
        },
    )?;

    context.step("add a status as the other registrar");
    let add_statuses = vec!["clientDeleteProhibited".to_owned()];
    expect_unauthorized(
        context,
        &host::Update {
            add_statuses,
            ..unchanged()
        },
    )?;

    context.step("rename it as the other registrar");
    let new_name = Some(format!("new-{name}"));
    expect_unauthorized(
        context,
        &host::Update {
            new_name,
            ..unchanged()
        },
    )
}

fn expect_unauthorized(context: &mut Context<'_>, update: &host::Update) -> Outcome {
    let answer = context.send(Account::Second, update)?;
    context.expect_code(&answer, &[ResultCode::AUTHORIZATION_ERROR], &NOT_REFUSED);
    Ok(())
}
