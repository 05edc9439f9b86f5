//! epp-13: a valid update of a host's statuses or addresses is stored, and an invalid one is refused.

use std::net::IpAddr;

use crate::epp::protocol::commands::host::{self, InfoData};
use crate::epp::protocol::commands::on_object;
use crate::epp::protocol::message::Response;
use crate::epp::protocol::{Node, ResultCode};
use crate::epp::suites::rst2::rules::{COMMAND_FAILED, COMMAND_SUCCEEDED};
use crate::epp::suites::rst2::statuses::StatusChange;
use crate::epp::suites::rst2::{
    Account, Answer, Case, Context, Outcome, Row, Table, Tlds, hosts, pending,
};
use crate::report::{Rule, Severity};

pub(super) static CASE: Case = Case {
    id: "epp-13",
    summary: "Only valid updates of a host are accepted",
    rules: &[
        &INVALID_IPV4,
        &INVALID_IPV6,
        &INVALID_STATUS,
        &ABSENT,
        &NOT_STORED,
        &COMMAND_SUCCEEDED,
    ],
    tables: &[&STATUSES, &ADDRESSES],
    tlds: Tlds::First,
    run,
};

static STATUSES: Table = Table {
    name: "epp-13-status-data",
    text: include_str!("../tables/epp-13-status-data.toml"),
};

static ADDRESSES: Table = Table {
    name: "epp-13-addr-data",
    text: include_str!("../tables/epp-13-addr-data.toml"),
};

static INVALID_IPV4: Rule = Rule {
    code: "EPP_HOST_UPDATE_SERVER_ACCEPTS_INVALID_IPV4_ADDRESS",
    severity: Severity::Error,
    statement: "A host update is refused if an address marked v4 is empty, malformed or a loopback address.",
    source: "RST v2.0 epp-13; RFC 5732 §2.5",
    remedy: "Parse the address as IPv4, and refuse an address that cannot be used as glue.",
    cases: &[],
};

static INVALID_IPV6: Rule = Rule {
    code: "EPP_HOST_UPDATE_SERVER_ACCEPTS_INVALID_IPv6_ADDRESS",
    severity: Severity::Error,
    statement: "A host update is refused if an address marked v6 is empty, malformed, :: or ::1.",
    source: "RST v2.0 epp-13; RFC 5732 §2.5",
    remedy: "Parse the address as IPv6, and refuse an address that cannot be used as glue.",
    cases: &[],
};

static INVALID_STATUS: Rule = Rule {
    code: "EPP_HOST_UPDATE_SERVER_ACCEPTS_INVALID_STATUS_CODE",
    severity: Severity::Error,
    statement: "A host update is refused if it adds a status that a client may not set.",
    source: "RST v2.0 epp-13; RFC 5732 §2.3",
    remedy: "Let a client add only clientDeleteProhibited and clientUpdateProhibited.",
    cases: &[],
};

static ABSENT: Rule = Rule {
    code: "EPP_HOST_UPDATE_INFO_RESPONSE_OBJECT_DOES_NOT_EXIST",
    severity: Severity::Error,
    statement: "After a host update, info finds the host.",
    source: "RST v2.0 epp-13; RFC 5732 §3.1.2",
    remedy: "Keep the host visible to its sponsor, regardless of its statuses.",
    cases: &[],
};

static NOT_STORED: Rule = Rule {
    code: "EPP_HOST_UPDATE_INFO_RESPONSE_MISSING_OBJECT_PROPERTIES",
    severity: Severity::Error,
    statement: "After a host update, info shows what was added, and not what was removed.",
    source: "RST v2.0 epp-13; RFC 5732 §3.2.5",
    remedy: "Apply both the <add> and the <rem> of each update that you accept.",
    cases: &[],
};

/// Each table has a host of its own, so that a status that is wrongly stored fails no address.
fn run(context: &mut Context<'_>) -> Outcome {
    context.needs_host_objects()?;
    context.step("create a host for its statuses");
    let addresses = hosts::addresses(context);
    let name = hosts::create_internal(context, Account::First, &addresses)?;
    context.each_row(&STATUSES, None, |context, row| {
        update_status(context, &name, row)
    })?;

    context.step("create a host for its addresses");
    let addresses = hosts::addresses(context);
    let name = hosts::create_internal(context, Account::First, &addresses)?;
    context.each_row(&ADDRESSES, None, |context, row| {
        update_address(context, &name, row)
    })?;

    // The table removes only addresses that the host lacks.
    context.step("remove an address that the host has");
    remove_address(context, &name, addresses[0])
}

fn update_status(context: &mut Context<'_>, name: &str, row: &Row) -> Outcome {
    let change = StatusChange::of(row);
    let update = host::Update {
        name: name.to_owned(),
        add_statuses: change.added(),
        remove_statuses: change.removed(),
        ..host::Update::default()
    };
    let answer = context.send(Account::First, &update)?;
    if !context.judge(row, &answer) || !row.is_accepted {
        return Ok(());
    }
    check_stored(context, name, &answer, |shown| {
        change.fault(Some(shown.statuses))
    })
}

fn update_address(context: &mut Context<'_>, name: &str, row: &Row) -> Outcome {
    let change =
        Node::new(&format!("host:{}", row.text("action"))).with_all(hosts::address_of(row));
    let update = Node::new("host:update").leaf("name", name).with(change);
    let answer = context.send(Account::First, &on_object(update))?;
    if !context.judge(row, &answer) || !row.is_accepted {
        return Ok(());
    }
    let address: IpAddr = row
        .text("addr")
        .parse()
        .expect("a row that is accepted adds a valid address");
    check_stored(context, name, &answer, |shown| {
        let is_missing = !shown.addresses.contains(&address);
        is_missing.then(|| format!("info does not show {address}; ICANN wants it to be there"))
    })
}

fn remove_address(context: &mut Context<'_>, name: &str, address: IpAddr) -> Outcome {
    let update = host::Update {
        name: name.to_owned(),
        remove_addresses: vec![address],
        ..host::Update::default()
    };
    let answer = context.must(Account::First, &update)?;
    check_stored(context, name, &answer, |shown| {
        let remains = shown.addresses.contains(&address);
        remains.then(|| format!("info still shows {address}; ICANN wants it to be gone"))
    })
}

/// Reports the `fault` that `info` shows after an accepted update, if there is one.
fn check_stored(
    context: &mut Context<'_>,
    name: &str,
    update: &Answer,
    fault: impl Fn(InfoData) -> Option<String>,
) -> Outcome {
    let fault = |shown: &Response| match InfoData::read(shown) {
        Some(data) => fault(data),
        None => Some("info has no data on the host; ICANN wants the new values".to_owned()),
    };
    let info = host::Info {
        name: name.to_owned(),
    };
    let shown = pending::info_after(context, Account::First, update, &info, |shown| {
        fault(shown).is_none()
    })?;
    let rule = match shown.code {
        ResultCode::OBJECT_DOES_NOT_EXIST => &ABSENT,
        _ => &COMMAND_FAILED,
    };
    if context.expect_accepted(&shown, rule)
        && let Some(fault) = fault(&shown)
    {
        context.report(&NOT_STORED, format!("{}; {fault}", update.describe()));
    }
    Ok(())
}
