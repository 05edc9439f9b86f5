//! srsgw-13: both RDAP services give the same answer for a domain.

use super::{REGISTRAR, rdap};
use crate::epp::suites::rst2::{Case, Context, Outcome, Tlds, domains};

pub(super) static CASE: Case = Case {
    id: "srsgw-13",
    summary: "The gateway's RDAP shows a domain exactly as the primary's RDAP does",
    rules: rdap::RULES,
    tables: &[],
    tlds: Tlds::Each,
    run,
};

fn run(context: &mut Context<'_>) -> Outcome {
    let name = domains::create(context, REGISTRAR)?.name;
    rdap::compare(context, "domain", &name)
}
