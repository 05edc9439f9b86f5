//! srsgw-15: both RDAP services give the same answer for a registrar.

use serde_json::Value;

use super::{REGISTRAR, rdap};
use crate::epp::suites::rst2::{Case, Context, Outcome, Stop, Tlds, domains};

pub(super) static CASE: Case = Case {
    id: "srsgw-15",
    summary: "The gateway's RDAP shows a registrar exactly as the primary's RDAP does",
    rules: rdap::RULES,
    tables: &[],
    tlds: Tlds::First,
    run,
};

fn run(context: &mut Context<'_>) -> Outcome {
    let name = domains::create(context, REGISTRAR)?.name;
    let domain = rdap::domain_at_primary(context, &name)?;
    let Some(handle) = registrar_handle(&domain) else {
        let message = format!(
            "the primary's answer for {name} names no registrar; \
             ICANN wants an entity with the role registrar and a handle"
        );
        return Err(Stop::failed(&rdap::QUERY_FAILED, message));
    };
    rdap::compare(context, "entity", handle)
}

fn registrar_handle(domain: &Value) -> Option<&str> {
    let is_registrar = |entity: &&Value| {
        let roles = entity["roles"].as_array();
        roles.is_some_and(|roles| roles.iter().any(|role| role == "registrar"))
    };
    let registrar = domain["entities"].as_array()?.iter().find(is_registrar)?;
    registrar["handle"]
        .as_str()
        .filter(|handle| !handle.is_empty())
}
