//! integration-05: under the narrow policy, host attributes get glue only in their own domain.

use chrono::Utc;

use super::glue::{self, Glue};
use super::watch::{self, Terms};
use super::{HOUR, REGISTRAR, name_servers};
use crate::epp::client::route::Address;
use crate::epp::protocol::{HostModel, wire_name};
use crate::epp::suites::rst2::{Case, Context, Outcome, Tlds, domains};
use crate::report::{Rule, Severity};

pub(super) static CASE: Case = Case {
    id: "integration-05",
    summary: "Host attributes get glue only below their own domain",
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
    code: "INTEGRATION_EXPECTED_GLUE_NOT_OBSERVED",
    severity: Severity::Error,
    statement: "Within an hour, every name server returns glue for each host attribute that is below its own domain.",
    source: "ICANN RST v2.0, integration-05",
    remedy: "Publish A and AAAA records for each subordinate name server.",
    cases: &[],
};

static UNEXPECTED: Rule = Rule {
    code: "INTEGRATION_UNEXPECTED_GLUE_OBSERVED",
    severity: Severity::Error,
    statement: "No name server returns glue for a host attribute that is below another domain.",
    source: "ICANN RST v2.0, integration-05",
    remedy: "Refuse or ignore such addresses, or set dns.gluePolicy to wide.",
    cases: &[],
};

static TERMS: Terms = Terms {
    within: HOUR,
    missing: &MISSING,
    look_failed: &name_servers::QUERY_FAILED,
};

const HOSTS_PER_DOMAIN: usize = 2;

fn run(context: &mut Context<'_>) -> Outcome {
    glue::needs_narrow_policy(context, HostModel::Attributes)?;
    let name = context.domain_name();
    let servers = glue::subordinate_hosts(context, &name, 2 * HOSTS_PER_DOMAIN);
    let (own, of_sibling) = servers.split_at(HOSTS_PER_DOMAIN);
    let mut create = domains::draft(context, REGISTRAR, &name)?;
    create.name_servers = own.to_vec();
    domains::submit(context, REGISTRAR, &create)?;
    let created = Utc::now();

    // The registry may refuse this domain, and so keep its glue out of the zone.
    let sibling = context.domain_name();
    let mut create = domains::draft(context, REGISTRAR.other(), &sibling)?;
    create.name_servers = of_sibling.to_vec();
    let has_sibling = context.send(REGISTRAR.other(), &create)?.is_success();

    let expected = Glue {
        domain: &name,
        hosts: own,
    };
    let forbidden = Glue {
        domain: &sibling,
        hosts: of_sibling,
    };
    let up_to_date = expected.await_everywhere(context, &TERMS, created)?;
    if has_sibling {
        await_delegation(context, &up_to_date, &sibling)?;
    }
    for server in &up_to_date {
        forbidden.check_absent(context, server, &UNEXPECTED);
    }
    Ok(())
}

/// A zone may have been made between the two creates, and then says nothing of the second.
/// It is no fault if that domain is never delegated.
fn await_delegation(context: &mut Context<'_>, servers: &[Address], domain: &str) -> Outcome {
    context.step(format!("domain {domain} in DNS"));
    context.wait_for(HOUR, |context| {
        let is_everywhere = servers.iter().all(|server| {
            let referral = name_servers::referral(context, server, &wire_name(domain));
            matches!(referral, Ok(Some(referral)) if !referral.name_servers.is_empty())
        });
        Ok(is_everywhere.then_some(()))
    })?;
    Ok(())
}
