//! srsgw-14: both RDAP services give the same answer for a name server.

use super::{REGISTRAR, rdap};
use crate::epp::suites::rst2::{Case, Context, Outcome, Tlds, hosts};

pub(super) static CASE: Case = Case {
    id: "srsgw-14",
    summary: "The gateway's RDAP shows a name server exactly as the primary's RDAP does",
    rules: rdap::RULES,
    tables: &[],
    tlds: Tlds::Each,
    run,
};

fn run(context: &mut Context<'_>) -> Outcome {
    context.needs_host_objects()?;
    // A subordinate host belongs to this TLD, and so to its RDAP service.
    let addresses = hosts::addresses(context);
    let name = hosts::create_internal(context, REGISTRAR, &addresses)?;
    rdap::compare(context, "nameserver", &name)
}
