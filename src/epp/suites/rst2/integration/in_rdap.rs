//! integration-01: new objects show in RDAP.

use super::HOUR;
use super::created::{self, Created};
use super::watch::{self, Awaited, Look, Terms};
use crate::epp::probe::Log;
use crate::epp::probe::deposits::ObjectName;
use crate::epp::probe::rdap_object::{FaultKind, Query};
use crate::epp::suites::rst2::{Case, Context, Outcome, Tlds};
use crate::report::{Rule, Severity};

pub(super) static CASE: Case = Case {
    id: "integration-01",
    summary: "New objects appear in RDAP within an hour",
    rules: &[&QUERY_FAILED, &MISSING, &watch::SEEN],
    tables: &[],
    tlds: Tlds::First,
    run,
};

static QUERY_FAILED: Rule = Rule {
    code: "INTEGRATION_RDAP_REQUEST_FAILED",
    severity: Severity::Warning,
    statement: "The RDAP server answers each query, with the object or with 404.",
    source: "ICANN RST v2.0, integration-01",
    remedy: "Check rdap.baseURLs, and that the server does not rate-limit this machine.",
    cases: &[],
};

static MISSING: Rule = Rule {
    code: "INTEGRATION_DOMAIN_NOT_PRESENT_IN_RDAP",
    severity: Severity::Error,
    statement: "RDAP answers with 200 for each new domain, host and contact within an hour of its crDate.",
    source: "ICANN RST v2.0, integration-01",
    remedy: "Check how soon RDAP learns of a change, and that it serves name servers and entities too.",
    cases: &[],
};

static TERMS: Terms = Terms {
    within: HOUR,
    missing: &MISSING,
    look_failed: &QUERY_FAILED,
};

fn run(context: &mut Context<'_>) -> Outcome {
    let mut awaited = Vec::new();
    for registration in created::in_each_tld(context)? {
        let base_url = registration.tld.rdap_url.as_ref();
        let base_url = base_url.expect("the inputs were checked");
        awaited.extend(registration.objects.iter().map(|object| Awaited {
            item: queries(base_url, object),
            subject: format!("{} in RDAP", object.name),
            since: object.at,
        }));
    }
    watch::watch(context, &TERMS, awaited, |context, queries| {
        look(context, queries)
    })?;
    Ok(())
}

/// The queries of which any one may find the object.
fn queries(base_url: &str, object: &Created) -> Vec<Query> {
    match &object.name {
        ObjectName::Domain(name) => vec![Query::new(base_url, "domain", name)],
        ObjectName::Host(name) => vec![Query::new(base_url, "nameserver", name)],
        // The registry chooses whether a contact's handle is its ROID or its id.
        ObjectName::Contact(id) => {
            let handles = object.roid.iter().chain([id]);
            handles
                .map(|handle| Query::new(base_url, "entity", handle))
                .collect()
        }
    }
}

fn look(context: &mut Context<'_>, queries: &[Query]) -> Look {
    let mut faults = Vec::new();
    for query in queries {
        match query.send(&mut Log::new(context.wire)) {
            Ok(_) => return Look::Seen,
            // This case asks only for the status 200.
            Err(fault) if fault.kind == FaultKind::MediaType => return Look::Seen,
            Err(fault) => faults.push(fault),
        }
    }
    let messages: Vec<&str> = faults.iter().map(|fault| &*fault.message).collect();
    let message = messages.join("; ");
    if faults.iter().all(|fault| fault.kind == FaultKind::NotFound) {
        return Look::NotYet(message);
    }
    let retry_after = faults.iter().filter_map(|fault| fault.retry_after).max();
    Look::Failed {
        message,
        retry_after,
    }
}
