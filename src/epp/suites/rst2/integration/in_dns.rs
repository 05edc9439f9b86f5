//! integration-02: new domains show on each of the TLD's name servers.

use std::collections::BTreeSet;

use super::watch::{self, Awaited, Look, Terms};
use super::{HOUR, created, name_servers};
use crate::epp::client::route::Address;
use crate::epp::protocol::commands::domain;
use crate::epp::protocol::wire_name;
use crate::epp::suites::rst2::{Case, Context, Outcome, Tlds};
use crate::report::{Rule, Severity};
use crate::support::words::{clip, list};

pub(super) static CASE: Case = Case {
    id: "integration-02",
    summary: "New domains appear on every name server within an hour",
    rules: &[&name_servers::QUERY_FAILED, &MISSING, &watch::SEEN],
    tables: &[],
    tlds: Tlds::First,
    run,
};

static MISSING: Rule = Rule {
    code: "INTEGRATION_DOMAIN_NOT_PRESENT_IN_DNS",
    severity: Severity::Error,
    statement: "Within an hour of its crDate, every name server of the TLD delegates a new domain to the name servers that were sent.",
    source: "ICANN RST v2.0, integration-02",
    remedy: "Check how the zone is generated and distributed to the name servers.",
    cases: &[],
};

static TERMS: Terms = Terms {
    within: HOUR,
    missing: &MISSING,
    look_failed: &name_servers::QUERY_FAILED,
};

struct Delegation<'a> {
    server: Address,
    sent: &'a domain::Create,
}

fn run(context: &mut Context<'_>) -> Outcome {
    let registrations = created::in_each_tld(context)?;
    let mut awaited = Vec::new();
    for registration in &registrations {
        let sent = &registration.sent;
        for server in name_servers::addresses(registration.tld, context.inputs.dns_port) {
            awaited.push(Awaited {
                subject: format!("domain {} at {server}", sent.name),
                since: registration.objects[0].at,
                item: Delegation { server, sent },
            });
        }
    }
    watch::watch(context, &TERMS, awaited, look)?;
    Ok(())
}

fn look(context: &mut Context<'_>, delegation: &Delegation<'_>) -> Look {
    let Delegation { server, sent } = delegation;
    let hosts = sent.name_servers.iter();
    let wanted: BTreeSet<String> = hosts.map(|host| wire_name(&host.name)).collect();
    let found = match name_servers::referral(context, server, &wire_name(&sent.name)) {
        Err(error) => return name_servers::failed(server, &error),
        Ok(None) => "NXDOMAIN".to_owned(),
        Ok(Some(referral)) if referral.name_servers == wanted => return Look::Seen,
        Ok(Some(referral)) if referral.name_servers.is_empty() => "no NS records".to_owned(),
        Ok(Some(referral)) => clip(&list(&referral.name_servers, "and")).into_owned(),
    };
    let wanted = list(&wanted, "and");
    Look::NotYet(format!(
        "asked for the NS records; got {found}, not {wanted}"
    ))
}
