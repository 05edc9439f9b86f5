//! epp-16: only its sponsor can update a domain, only with valid values, and info shows them.

mod rules;

use crate::epp::config::policy::DnssecInterface;
use crate::epp::protocol::commands::Command;
use crate::epp::protocol::commands::domain::{Contact, Update};
use crate::epp::protocol::dnssec::DnssecData;
use crate::epp::protocol::{HostModel, Node, ResultCode};
use crate::epp::suites::rst2::domains::updated::Domain;
use crate::epp::suites::rst2::domains::{self, without_glue};
use crate::epp::suites::rst2::rules::{COMMAND_FAILED, COMMAND_SUCCEEDED};
use crate::epp::suites::rst2::{
    Account, Answer, Case, Context, Kind, Outcome, Row, Table, Tlds, contacts, dnssec, hosts,
};

pub(super) static CASE: Case = Case {
    id: "epp-16",
    summary: "Only its sponsor can update a domain, and only with valid values",
    rules: rules::RULES,
    tables: &[&STATUSES, &NAME_SERVERS, &DNSSEC],
    tlds: Tlds::First,
    run,
};

static STATUSES: Table = Table {
    name: "epp-16-status-data",
    text: include_str!("../../tables/epp-16-status-data.toml"),
};

static NAME_SERVERS: Table = Table {
    name: "epp-16-ns-data",
    text: include_str!("../../tables/epp-16-ns-data.toml"),
};

static DNSSEC: Table = Table {
    name: "epp-16-dnssec-data",
    text: include_str!("../../tables/epp-16-dnssec-data.toml"),
};

fn run(context: &mut Context<'_>) -> Outcome {
    let sponsor = context.needs_contacts().unwrap_or(Account::First);
    // Each part has a domain of its own, so that a status that sticks does not fail the others.
    for part in [
        change_statuses,
        change_name_servers,
        change_dnssec,
        change_contacts,
        update_as_other_registrar,
    ] {
        context.step("a domain to update");
        let mut domain = Domain::create(context, sponsor)?;
        part(context, &mut domain)?;
    }
    Ok(())
}

fn change_statuses(context: &mut Context<'_>, domain: &mut Domain) -> Outcome {
    context.each_row(&STATUSES, None, |context, row| {
        let mut update = domain.update();
        let status = row.text("status").to_owned();
        match row.text("action") {
            "add" => update.add_statuses.push(status),
            _ => update.remove_statuses.push(status),
        }
        let answer = context.send(domain.sponsor, &update)?;
        judge(context, domain, row, &update, &answer)
    })
}

fn change_name_servers(context: &mut Context<'_>, domain: &mut Domain) -> Outcome {
    let name = domain.name.clone();
    context.each_row(&NAME_SERVERS, Some(&name), |context, row| {
        if domains::is_for_host_model(context, row.text("hostModel")) {
            send_name_server(context, domain, row)?;
        }
        Ok(())
    })?;

    context.step("a name server of the other host model");
    let mut update = domain.update();
    let rule = match update.host_model {
        HostModel::Objects => {
            update.host_model = HostModel::Attributes;
            &rules::HOST_ATTRIBUTES
        }
        HostModel::Attributes => {
            update.host_model = HostModel::Objects;
            &rules::HOST_OBJECTS
        }
    };
    // The host exists if it can, so that the model is the only reason to refuse it.
    let host = match context.inputs.host_model {
        HostModel::Objects => hosts::create_external(context, domain.sponsor)?,
        HostModel::Attributes => hosts::external_name(context),
    };
    update.add_name_servers.push(without_glue(&host));
    let answer = context.send(domain.sponsor, &update)?;
    context.expect_refused(&answer, rule);
    Ok(())
}

fn send_name_server(context: &mut Context<'_>, domain: &mut Domain, row: &Row) -> Outcome {
    let mut update = domain.update();
    let host = row.text("hostname");
    if row.text("createIfNeeded") == "true" {
        domains::ensure_host(context, domain.sponsor, host)?;
    }
    match row.text("action") {
        "add" => update.add_name_servers.push(without_glue(host)),
        _ => update.remove_name_servers.push(without_glue(host)),
    }
    let mut command = update.to_node();
    if !row.text("ipType").is_empty() {
        let address = Node::new("domain:hostAddr")
            .attribute("ip", row.text("ipType"))
            .text(row.text("ip"));
        command.walk(&mut |node| {
            if node.local == "hostAttr" {
                node.children.push(address.clone());
            }
        });
        for server in &mut update.add_name_servers {
            server.addresses = Vec::from_iter(address.text.parse().ok());
        }
    }
    let answer = context.send(domain.sponsor, &command)?;
    if answer.is_success() && *row.rule == rules::UNKNOWN_HOST {
        context.may_have_created(domain.sponsor, Kind::Host, host);
    }
    judge(context, domain, row, &update, &answer)
}

fn change_dnssec(context: &mut Context<'_>, domain: &mut Domain) -> Outcome {
    context.each_row(&DNSSEC, None, |context, row| {
        if !dnssec::is_for_interface(context, row) {
            return Ok(());
        }
        let mut update = domain.update();
        let record = dnssec::of_row(context, row);
        let action = row.text("action");
        let change = Node::new(&format!("secDNS:{action}")).with(record.clone());
        let command = update.with_extensions(vec![Node::new("secDNS:update").with(change)]);
        match action {
            "add" => update.add_dnssec.extend(DnssecData::read(&record)),
            _ => update.remove_dnssec.extend(DnssecData::read(&record)),
        }
        let answer = context.send(domain.sponsor, &command)?;
        judge(context, domain, row, &update, &answer)
    })?;

    // ICANN's table adds and removes a valid DS record, but no valid key.
    if context.inputs.dnssec_interface == DnssecInterface::KeyData {
        context.attempt("a valid key, added and removed", |context| {
            let mut update = domain.update();
            update.add_dnssec.push(dnssec::valid(context));
            apply(context, domain, &update)?;
            update.remove_dnssec = std::mem::take(&mut update.add_dnssec);
            apply(context, domain, &update)
        })?;
    }
    Ok(())
}

fn change_contacts(context: &mut Context<'_>, domain: &mut Domain) -> Outcome {
    let sponsor = domain.sponsor;
    if domains::has_contacts(context, sponsor) {
        context.attempt("a new registrant", |context| {
            let mut update = domain.update();
            update.registrant = Some(contacts::create(context, sponsor)?.id);
            apply(context, domain, &update)
        })?;

        let unknown = contacts::draft(context, sponsor)?.id;
        let mut as_registrant = domain.update();
        as_registrant.registrant = Some(unknown.clone());
        let mut as_contact = domain.update();
        as_contact.add_contacts.push(Contact {
            role: "tech".to_owned(),
            id: unknown.clone(),
        });
        for (role, update) in [("registrant", as_registrant), ("contact", as_contact)] {
            context.step(format!("a {role} that does not exist"));
            let answer = context.send(sponsor, &update)?;
            if !context.expect_refused(&answer, &rules::UNKNOWN_CONTACT) {
                context.may_have_created(sponsor, Kind::Contact, &unknown);
            }
        }
    }
    Ok(())
}

fn update_as_other_registrar(context: &mut Context<'_>, domain: &mut Domain) -> Outcome {
    context.step("an update by another registrar");
    let mut update = domain.update();
    update.add_statuses.push("clientHold".to_owned());
    let answer = context.send(domain.sponsor.other(), &update)?;
    if context.expect_refused(&answer, &COMMAND_SUCCEEDED) {
        context.expect_code(&answer, &[ResultCode::AUTHORIZATION_ERROR], &COMMAND_FAILED);
    }
    Ok(())
}

/// Sends a valid update, and checks its effect.
fn apply(context: &mut Context<'_>, domain: &mut Domain, update: &Update) -> Outcome {
    let answer = context.must(domain.sponsor, update)?;
    domain.confirm(context, update, &answer)
}

/// Judges the answer to a row, and the effect of `update` if it was accepted.
fn judge(
    context: &mut Context<'_>,
    domain: &mut Domain,
    row: &Row,
    update: &Update,
    answer: &Answer,
) -> Outcome {
    let is_right = context.judge(row, answer);
    if !answer.is_success() {
        Ok(())
    } else if is_right {
        domain.confirm(context, update, answer)
    } else {
        domain.restore(context, answer)
    }
}
