//! epp-23: a host can be renamed, but only to a name that its sponsor could create.

use crate::epp::protocol::commands::check::Check;
use crate::epp::protocol::commands::host::{self, InfoData};
use crate::epp::protocol::message::Response;
use crate::epp::protocol::{ResultCode, wire_name};
use crate::epp::suites::rst2::hosts::{self, Parents};
use crate::epp::suites::rst2::{
    Account, Answer, Case, Context, Outcome, Table, Tlds, domains, pending,
};
use crate::report::{Rule, Severity};

pub(super) static CASE: Case = Case {
    id: "epp-23",
    summary: "Only valid renames of a host are accepted",
    rules: &[
        &INVALID_NAME,
        &EXTERNAL_REFUSED,
        &FOREIGN_DOMAIN,
        &MISSING_DOMAIN,
        &INTERNAL_REFUSED,
        &NOT_RENAMED,
        &SHARED_RENAMED,
    ],
    tables: &[&TABLE],
    tlds: Tlds::Each,
    run,
};

static TABLE: Table = Table {
    name: "epp-23-data",
    text: include_str!("../tables/epp-23-data.toml"),
};

static INVALID_NAME: Rule = Rule {
    code: "EPP_HOST_RENAME_SERVER_ACCEPTS_INVALID_HOSTNAME",
    severity: Severity::Error,
    statement: "A host cannot be given a malformed name.",
    source: "RST v2.0 epp-23; RFC 5732 §3.2.5",
    remedy: "Check the new name against RFC 1123, as in a create.",
    cases: &[],
};

static EXTERNAL_REFUSED: Rule = Rule {
    code: "EPP_HOST_RENAME_SERVER_REJECTS_EXTERNAL_NAME",
    severity: Severity::Error,
    statement: "A host can be given an external name.",
    source: "RST v2.0 epp-23; RFC 5732 §3.2.5",
    remedy: "Accept the rename, even to a name in the TLD .icann.",
    cases: &[],
};

static FOREIGN_DOMAIN: Rule = Rule {
    code: "EPP_HOST_RENAME_SERVER_ACCEPTS_RENAME_TO_ANOTHER_REGISTRARS_DOMAIN",
    severity: Severity::Error,
    statement: "A host cannot be moved below another registrar's domain.",
    source: "RST v2.0 epp-23; RFC 5732 §3.2.5",
    remedy: "Check who sponsors the parent domain of the new name. Make sure that neither test account sponsors a domain in epp.registeredNames.",
    cases: &[],
};

static MISSING_DOMAIN: Rule = Rule {
    code: "EPP_HOST_RENAME_SERVER_ACCEPTS_RENAME_TO_NONEXISTENT_DOMAIN",
    severity: Severity::Error,
    statement: "A host cannot be moved below a nonexistent domain in the registry's TLD.",
    source: "RST v2.0 epp-23; RFC 5732 §3.2.5",
    remedy: "Check that the parent domain of the new name exists, as for a create.",
    cases: &[],
};

static INTERNAL_REFUSED: Rule = Rule {
    code: "EPP_HOST_RENAME_SERVER_UNEXPECTEDLY_REJECTS_RENAME",
    severity: Severity::Error,
    statement: "A host can be moved below a domain that has the same sponsor.",
    source: "RST v2.0 epp-23; RFC 5732 §3.2.5",
    remedy: "Accept the rename, even though the host has no address yet.",
    cases: &[],
};

static NOT_RENAMED: Rule = Rule {
    code: "EPP_HOST_RENAME_OBJECT_NOT_RENAMED",
    severity: Severity::Error,
    statement: "After a rename, info finds the host under its new name.",
    source: "RST v2.0 epp-23; RFC 5732 §3.2.5",
    remedy: "Store the new name before answering, and look names up without regard to case.",
    cases: &[],
};

static SHARED_RENAMED: Rule = Rule {
    code: "EPP_HOST_RENAME_SERVER_INCORRECTLY_ACCEPTS_RENAME",
    severity: Severity::Error,
    statement: "The rename of an external host that another registrar's domain uses is refused with 2305.",
    source: "RST v2.0 epp-23; RFC 5732 §3.2.5",
    remedy: "Look for domains of other sponsors that use the host, and answer with 2305.",
    cases: &[],
};

fn run(context: &mut Context<'_>) -> Outcome {
    context.needs_host_objects()?;
    context.attempt(
        "check that the other registrar's domain exists",
        confirm_registered_name,
    )?;

    context.step("create a host");
    let mut name = hosts::create_external(context, Account::First)?;
    let mut parents = Parents::default();
    context.each_row(&TABLE, None, |context, row| {
        parents.provide(context, Account::First, row)?;
        let new_name = row.text("name");
        let answer = rename(context, &name, new_name)?;
        context.judge(row, &answer);
        if !answer.is_success() {
            return Ok(());
        }
        // After a fault, the next rows get a sound host, so that they do not fail for its sake.
        name = if row.is_accepted && check_renamed(context, &answer, new_name)? {
            new_name.to_owned()
        } else {
            if !row.is_accepted {
                context.send(
                    Account::First,
                    &host::Delete {
                        name: new_name.to_owned(),
                    },
                )?;
            }
            hosts::create_external(context, Account::First)?
        };
        Ok(())
    })?;

    context.step("rename an external host that another registrar's domain uses");
    rename_shared_host(context)
}

fn confirm_registered_name(context: &mut Context<'_>) -> Outcome {
    let registered = context
        .tld
        .registered_name
        .clone()
        .expect("the suite needs epp.registeredNames");
    let check = Check::Domain(registered);
    let answer = context.must(Account::First, &check)?;
    if check.availability(&answer) != Some(false) {
        context.unchecked(format!(
            "a rename to another registrar's domain was not tested: {} is in epp.registeredNames, but a check does not show it as in use",
            check.key()
        ));
    }
    Ok(())
}

fn rename(context: &mut Context<'_>, name: &str, new_name: &str) -> Outcome<Answer> {
    let update = host::Update {
        name: name.to_owned(),
        new_name: Some(new_name.to_owned()),
        ..host::Update::default()
    };
    context.send(Account::First, &update)
}

/// Whether `info` shows the host under its new name. If not, that is reported.
fn check_renamed(context: &mut Context<'_>, rename: &Answer, name: &str) -> Outcome<bool> {
    let is_renamed = |shown: &Response| {
        InfoData::read(shown).is_some_and(|data| wire_name(&data.name) == wire_name(name))
    };
    let info = host::Info {
        name: name.to_owned(),
    };
    let shown = pending::info_after(context, Account::First, rename, &info, is_renamed)?;
    if !context.expect_accepted(&shown, &NOT_RENAMED) {
        return Ok(false);
    }
    if !is_renamed(&shown) {
        let message = format!(
            "{}, without that name; ICANN wants the host's new name",
            shown.describe()
        );
        context.report(&NOT_RENAMED, message);
        return Ok(false);
    }
    Ok(true)
}

/// The case's text demands this, but its table has no row for it.
fn rename_shared_host(context: &mut Context<'_>) -> Outcome {
    let name = hosts::create_external(context, Account::First)?;
    let domain_name = context.domain_name();
    let mut domain = domains::draft(context, Account::Second, &domain_name)?;
    domain.name_servers = domains::name_servers(context, Account::Second)?;
    domain.name_servers[0] = domains::without_glue(&name);
    domains::submit(context, Account::Second, &domain)?;

    let new_name = hosts::external_name(context);
    let answer = rename(context, &name, &new_name)?;
    context.expect_code(
        &answer,
        &[ResultCode::ASSOCIATION_PROHIBITS],
        &SHARED_RENAMED,
    );
    Ok(())
}
