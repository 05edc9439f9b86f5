//! epp-14: a domain is created only from valid values, and info shows them.

mod rules;

use crate::epp::protocol::commands::Command;
use crate::epp::protocol::commands::domain::{Create, Period};
use crate::epp::protocol::dnssec::DnssecData;
use crate::epp::protocol::{CONTACT, HostModel, Node, SECURE_AUTH_INFO};
use crate::epp::suites::rst2::domains::{self, created, without_glue};
use crate::epp::suites::rst2::{
    Account, Case, Cell, Context, Kind, Outcome, Row, Table, Tlds, contacts, dnssec, hosts,
};
use crate::report::Rule;

pub(super) static CASE: Case = Case {
    id: "epp-14",
    summary: "A domain is created only from valid values, and info shows them",
    rules: rules::RULES,
    tables: &[&TABLE],
    tlds: Tlds::Each,
    run,
};

static TABLE: Table = Table {
    name: "epp-14-data",
    text: include_str!("../../tables/epp-14-data.toml"),
};

/// The name servers of the table's valid rows.
const NAME_SERVERS: [&str; 2] = ["ns1.epp-14.rst.icann", "ns2.epp-14.rst.icann"];

fn run(context: &mut Context<'_>) -> Outcome {
    for account in [Account::First, Account::Second] {
        let id = &context.inputs.registrar(account).id;
        context.attempt(format!("contacts and hosts of {id}"), |context| {
            let valid = prepare(context, account)?;
            for row in context.rows(&TABLE, None) {
                if applies(context, account, &row) {
                    let step = format!("{}, as {id}", row.place());
                    context.attempt(step, |context| send_row(context, account, &valid, &row))?;
                }
            }
            send_wrong_hosts(context, account, &valid)?;
            send_wrong_registrant(context, account, &valid)?;
            if context.offers(account, SECURE_AUTH_INFO)? {
                let mut create = valid.clone();
                create.password = domains::weak_password(context);
                refuse(
                    context,
                    account,
                    "a weak password",
                    create,
                    &rules::WEAK_PASSWORD,
                )?;
            }
            Ok(())
        })?;
    }
    Ok(())
}

/// The command that the rows vary. It has no name yet.
fn prepare(context: &mut Context<'_>, account: Account) -> Outcome<Create> {
    let mut valid = domains::draft(context, account, "")?;
    for name in NAME_SERVERS {
        if valid.host_model == HostModel::Objects {
            domains::ensure_host(context, account, name)?;
        }
        valid.name_servers.push(without_glue(name));
    }
    Ok(valid)
}

fn applies(context: &Context<'_>, account: Account, row: &Row) -> bool {
    let fits_data = row.text("dataModel") == "any" || domains::has_contacts(context, account);
    let fits_hosts =
        tests_dnssec(row) || domains::is_for_host_model(context, row.text("hostModel"));
    fits_data && fits_hosts && dnssec::is_for_interface(context, row)
}

/// ICANN's rows on DNSSEC inherit host attributes with invalid glue from the row above them.
/// They are sent with valid name servers, so that only the DNSSEC data can be refused.
fn tests_dnssec(row: &Row) -> bool {
    row.text("secDNSInterface") != "either"
}

fn send_row(context: &mut Context<'_>, account: Account, valid: &Create, row: &Row) -> Outcome {
    let mut create = valid.clone();
    create.name = row.text("name").to_owned();
    if !matches!(row.cell("registrant"), Cell::Auto) {
        create.registrant = Some(row.text("registrant").to_owned());
    }
    let mut glue = Vec::new();
    if !tests_dnssec(row) {
        create.name_servers = vec![without_glue(row.text("ns1")), without_glue(row.text("ns2"))];
        glue = glue_of(row);
    }
    let record = dnssec::of_row(context, row);
    let extension = Node::new("secDNS:create").with(record.clone());
    let mut command = create.with_extensions(vec![extension]);
    command.walk(&mut |node| {
        if node.local == "period" {
            *node = Node::new("domain:period")
                .attribute("unit", row.text("periodUnit"))
                .text(row.text("period"));
        } else if node.value("hostName") == Some(row.text("ns1")) {
            node.children.extend(glue.iter().cloned());
        }
    });

    let answer = context.send(account, &command)?;
    if let Cell::Text(id) = row.cell("registrant")
        && answer.is_success()
    {
        context.may_have_created(account, Kind::Contact, id);
    }
    if tests_dnssec(row) && create.host_model == HostModel::Objects {
        context.expect_refused(&answer, &rules::INVALID_DNSSEC_WITH_OBJECTS);
    } else if context.judge(row, &answer) && row.is_accepted {
        create.period = row.text("period").parse().ok().map(Period::Years);
        create.dnssec.extend(DnssecData::read(&record));
        let addresses = glue.iter().filter_map(|address| address.text.parse().ok());
        create.name_servers[0].addresses = addresses.collect();
        let shown = domains::settled(context, account, &create.name, &answer)?;
        created::check(context, account, &create, &shown);
    }
    Ok(())
}

/// The addresses of the row's first name server. No row gives the second one any.
fn glue_of(row: &Row) -> Vec<Node> {
    [("v4", row.text("ns1ipv4")), ("v6", row.text("ns1ipv6"))]
        .into_iter()
        .filter(|(_, address)| !address.is_empty())
        .map(|(version, address)| {
            Node::new("domain:hostAddr")
                .attribute("ip", version)
                .text(address)
        })
        .collect()
}

fn send_wrong_hosts(context: &mut Context<'_>, account: Account, valid: &Create) -> Outcome {
    let mut create = valid.clone();
    if valid.host_model == HostModel::Attributes {
        create.host_model = HostModel::Objects;
        refuse(
            context,
            account,
            "host objects",
            create,
            &rules::HOST_OBJECTS,
        )?;
        return Ok(());
    }
    create.host_model = HostModel::Attributes;
    refuse(
        context,
        account,
        "host attributes",
        create,
        &rules::HOST_ATTRIBUTES,
    )?;

    let unknown = hosts::external_name(context);
    let invalid = format!("-{unknown}");
    for (about, host, rule) in [
        ("a host that does not exist", unknown, &rules::UNKNOWN_HOST),
        ("a host with an invalid name", invalid, &rules::INVALID_HOST),
    ] {
        let mut create = valid.clone();
        create.name_servers[0] = without_glue(&host);
        if !refuse(context, account, about, create, rule)? {
            context.may_have_created(account, Kind::Host, &host);
        }
    }
    Ok(())
}

fn send_wrong_registrant(context: &mut Context<'_>, account: Account, valid: &Create) -> Outcome {
    let mut create = valid.clone();
    if create.registrant.take().is_some() {
        refuse(
            context,
            account,
            "no registrant",
            create,
            &rules::NO_REGISTRANT,
        )?;
        return Ok(());
    }
    // The contact should exist if it can, or the server could refuse the domain for that alone.
    context.step("a contact for the minimum data model");
    let contact = contacts::draft(context, account)?;
    let exists = context.offers(account, CONTACT)? && context.send(account, &contact)?.is_success();
    if !exists {
        // A server without contacts may end the session after such a command.
        context.hang_up();
    }
    create.registrant = if !exists && domains::has_contacts(context, account.other()) {
        Some(contacts::create(context, account.other())?.id)
    } else {
        Some(contact.id)
    };
    refuse(
        context,
        account,
        "a registrant",
        create,
        &rules::NEEDLESS_REGISTRANT,
    )?;
    Ok(())
}

/// Sends, under a fresh name, a command that ICANN's text wants refused and its table lacks.
fn refuse(
    context: &mut Context<'_>,
    account: Account,
    about: &str,
    mut create: Create,
    rule: &'static Rule,
) -> Outcome<bool> {
    let id = &context.inputs.registrar(account).id;
    context.step(format!("a domain with {about}, as {id}"));
    create.name = context.domain_name();
    let answer = context.send(account, &create)?;
    Ok(context.expect_refused(&answer, rule))
}
