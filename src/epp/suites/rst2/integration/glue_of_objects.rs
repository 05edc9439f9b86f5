//! integration-04: under the narrow policy, only the host objects that a domain uses get glue.

use chrono::Utc;

use super::glue::{self, Glue};
use super::watch::{self, Terms};
use super::{HOUR, REGISTRAR, name_servers};
use crate::epp::protocol::HostModel;
use crate::epp::protocol::commands::domain;
use crate::epp::suites::rst2::{Case, Context, Outcome, Tlds, domains, hosts};
use crate::report::{Rule, Severity};

pub(super) static CASE: Case = Case {
    id: "integration-04",
    summary: "Only linked host objects get glue",
    rules: &[
        &name_servers::QUERY_FAILED,
        &MISSING,
        &UNEXPECTED,
        &watch::SEEN,
    ],
    tables: &[],
    tlds: Tlds::First,
    run,
};

static MISSING: Rule = Rule {
    code: "INTEGRATION_LINKED_HOST_OBJECTS_NOT_OBSERVED",
    severity: Severity::Error,
    statement: "Within an hour, every name server returns glue for each subordinate host that a domain uses.",
    source: "ICANN RST v2.0, integration-04",
    remedy: "Publish A and AAAA records for each subordinate name server.",
    cases: &[],
};

static UNEXPECTED: Rule = Rule {
    code: "INTEGRATION_UNLINKED_HOST_OBJECTS_OBSERVED",
    severity: Severity::Error,
    statement: "No name server returns glue for a host that no domain uses.",
    source: "ICANN RST v2.0, integration-04",
    remedy: "Leave unlinked hosts out of the zone, or set dns.gluePolicy to wide.",
    cases: &[],
};

static TERMS: Terms = Terms {
    within: HOUR,
    missing: &MISSING,
    look_failed: &name_servers::QUERY_FAILED,
};

const LINKED_HOSTS: usize = 2;

fn run(context: &mut Context<'_>) -> Outcome {
    glue::needs_narrow_policy(context, HostModel::Objects)?;
    let name = context.domain_name();
    let create = domains::draft(context, REGISTRAR, &name)?;
    domains::submit(context, REGISTRAR, &create)?;
    let servers = glue::subordinate_hosts(context, &name, LINKED_HOSTS + 1);
    for server in &servers {
        hosts::create(context, REGISTRAR, &server.name, &server.addresses)?;
    }
    let (linked, unlinked) = servers.split_at(LINKED_HOSTS);
    let update = domain::Update {
        host_model: HostModel::Objects,
        add_name_servers: linked.to_vec(),
        ..domain::Update::of(&name)
    };
    context.must(REGISTRAR, &update)?;

    let expected = Glue {
        domain: &name,
        hosts: linked,
    };
    let forbidden = Glue {
        domain: &name,
        hosts: unlinked,
    };
    for server in expected.await_everywhere(context, &TERMS, Utc::now())? {
        forbidden.check_absent(context, &server, &UNEXPECTED);
    }
    Ok(())
}
