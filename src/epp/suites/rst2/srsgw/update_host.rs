//! srsgw-09: the update of a host at the gateway shows at the primary.

use super::{CHECK_GATEWAY, CHECK_SYNCHRONISATION, REGISTRAR, primary};
use crate::epp::protocol::commands::host;
use crate::epp::suites::rst2::{Case, Context, Outcome, Tlds, hosts};
use crate::report::{Rule, Severity};

pub(super) static CASE: Case = Case {
    id: "srsgw-09",
    summary: "A host updated at the gateway is the same at the primary",
    rules: &[&REFUSED, &DIFFERS],
    tables: &[],
    tlds: Tlds::First,
    run,
};

static REFUSED: Rule = Rule {
    code: "SRSGW_EPP_HOST_UPDATE_FAILED",
    severity: Severity::Error,
    statement: "The gateway accepts a valid update of a host.",
    source: "ICANN RST v2.0, srsgw-09",
    remedy: CHECK_GATEWAY,
    cases: &[],
};

static DIFFERS: Rule = Rule {
    code: "SRSGW_EPP_HOST_UPDATE_INFO_RESPONSES_DIFFER",
    severity: Severity::Error,
    statement: "Within 30 seconds of a host's update, the primary's response to an info is identical to the gateway's.",
    source: "ICANN RST v2.0, srsgw-09",
    remedy: CHECK_SYNCHRONISATION,
    cases: &[],
};

fn run(context: &mut Context<'_>) -> Outcome {
    context.needs_host_objects()?;
    // Only a subordinate host has addresses to change.
    let old_addresses = hosts::addresses(context);
    let name = hosts::create_internal(context, REGISTRAR, &old_addresses)?;
    let info = host::Info { name: name.clone() };

    context.step("update at the gateway");
    let update = host::Update {
        name,
        add_addresses: hosts::other_addresses(context, &old_addresses),
        remove_addresses: old_addresses,
        add_statuses: vec!["clientDeleteProhibited".to_owned()],
        ..host::Update::default()
    };
    primary::submit(context, REGISTRAR, &update, &REFUSED)?;
    primary::check_updated(context, REGISTRAR, &info, &DIFFERS)
}
