//! epp-11: a valid host is created and stored, and an invalid one is refused.

use crate::epp::protocol::commands::host::{self, InfoData};
use crate::epp::protocol::commands::on_object;
use crate::epp::protocol::message::Response;
use crate::epp::protocol::{Node, ResultCode, wire_name};
use crate::epp::suites::rst2::hosts::{self, Parents};
use crate::epp::suites::rst2::rules::{COMMAND_FAILED, COMMAND_SUCCEEDED};
use crate::epp::suites::rst2::{
    Account, Answer, Case, Context, Outcome, Row, Table, Tlds, pending,
};
use crate::report::{Rule, Severity};
use crate::support::words::quote;

pub(super) static CASE: Case = Case {
    id: "epp-11",
    summary: "Only valid hosts are created",
    rules: &[
        &INVALID_NAME,
        &INVALID_IPV4,
        &INVALID_IPV6,
        &ABSENT,
        &NOT_STORED,
        &COMMAND_SUCCEEDED,
    ],
    tables: &[&TABLE],
    tlds: Tlds::Each,
    run,
};

static TABLE: Table = Table {
    name: "epp-11-data",
    text: include_str!("../tables/epp-11-data.toml"),
};

static INVALID_NAME: Rule = Rule {
    code: "EPP_HOST_CREATE_SERVER_ACCEPTS_INVALID_HOSTNAME",
    severity: Severity::Error,
    statement: "A host create is refused if the name is malformed, or is in the registry's TLD but its parent domain does not exist.",
    source: "RST v2.0 epp-11; RFC 5732 §2.1, §3.2.1",
    remedy: "Check the name against RFC 1123, and look up the domain of an internal host.",
    cases: &[],
};

static INVALID_IPV4: Rule = Rule {
    code: "EPP_HOST_CREATE_SERVER_ACCEPTS_INVALID_IPV4_ADDRESS",
    severity: Severity::Error,
    statement: "A host create is refused if an address marked v4 is empty, malformed or a loopback address.",
    source: "RST v2.0 epp-11; RFC 5732 §2.5",
    remedy: "Parse the address as IPv4, and refuse an address that cannot be used as glue.",
    cases: &[],
};

static INVALID_IPV6: Rule = Rule {
    code: "EPP_HOST_CREATE_SERVER_ACCEPTS_INVALID_IPv6_ADDRESS",
    severity: Severity::Error,
    statement: "A host create is refused if an address marked v6 is empty, malformed, :: or ::1.",
    source: "RST v2.0 epp-11; RFC 5732 §2.5",
    remedy: "Parse the address as IPv6, and refuse an address that cannot be used as glue.",
    cases: &[],
};

static ABSENT: Rule = Rule {
    code: "EPP_HOST_CREATE_INFO_RESPONSE_OBJECT_DOES_NOT_EXIST",
    severity: Severity::Error,
    statement: "After a host create, info finds the host.",
    source: "RST v2.0 epp-11; RFC 5732 §3.1.2",
    remedy: "Store the host before answering, and look names up without regard to case.",
    cases: &[],
};

static NOT_STORED: Rule = Rule {
    code: "EPP_HOST_CREATE_INFO_RESPONSE_MISSING_OBJECT_PROPERTIES",
    severity: Severity::Error,
    statement: "After a host create, info shows the name and the address that were sent.",
    source: "RST v2.0 epp-11; RFC 5732 §3.1.2",
    remedy: "Store each address, and show it with its ip attribute.",
    cases: &[],
};

fn run(context: &mut Context<'_>) -> Outcome {
    context.needs_host_objects()?;
    let mut parents = Parents::default();
    context.each_row(&TABLE, None, |context, row| {
        parents.provide(context, Account::First, row)?;
        let name = row.text("name").to_owned();
        let create = Node::new("host:create")
            .leaf("name", &name)
            .with_all(hosts::address_of(row));
        let answer = context.send(Account::First, &on_object(create))?;
        context.judge(row, &answer);
        if answer.is_success() && row.is_accepted {
            check_stored(context, &answer, row)?;
        } else if answer.is_success() {
            // The next rows may have the same name, and would be refused for that alone.
            context.send(Account::First, &host::Delete { name })?;
        }
        Ok(())
    })
}

fn check_stored(context: &mut Context<'_>, create: &Answer, row: &Row) -> Outcome {
    let info = host::Info {
        name: row.text("name").to_owned(),
    };
    let is_stored = |shown: &Response| missing_value(row, shown).is_none();
    let shown = pending::info_after(context, Account::First, create, &info, is_stored)?;
    let rule = match shown.code {
        ResultCode::OBJECT_DOES_NOT_EXIST => &ABSENT,
        _ => &COMMAND_FAILED,
    };
    if context.expect_accepted(&shown, rule)
        && let Some(value) = missing_value(row, &shown)
    {
        let message = format!(
            "{}; info does not show {}; ICANN wants all that was sent",
            create.describe(),
            quote(value)
        );
        context.report(&NOT_STORED, message);
    }
    Ok(())
}

/// The row's name or address, if the response lacks it.
fn missing_value<'a>(row: &'a Row, response: &Response) -> Option<&'a str> {
    let name = row.text("name");
    let shown = InfoData::read(response).filter(|shown| wire_name(&shown.name) == wire_name(name));
    let Some(shown) = shown else {
        return Some(name);
    };
    let address = row.text("addr");
    let is_missing = address
        .parse()
        .is_ok_and(|sent| !shown.addresses.contains(&sent));
    is_missing.then_some(address)
}
