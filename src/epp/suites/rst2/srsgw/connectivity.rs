//! srsgw-01: the gateway takes a login on each of its addresses.

use super::REGISTRAR;
use crate::epp::client::route::Family;
use crate::epp::suites::rst2::{Case, Context, Outcome, Tlds};
use crate::report::{Rule, Severity};

pub(super) static CASE: Case = Case {
    id: "srsgw-01",
    summary: "The gateway accepts a login over IPv4 and IPv6",
    rules: &[&FAMILY_NOT_TESTED],
    tables: &[],
    tlds: Tlds::First,
    run,
};

static FAMILY_NOT_TESTED: Rule = Rule {
    code: "SRSGW_ADDRESS_FAMILY_NOT_TESTED",
    severity: Severity::Note,
    statement: "If the gateway has no reachable IPv4 or IPv6 address, the report says so.",
    source: "ICANN RST v2.0, srsgw-01",
    remedy: "",
    cases: &[],
};

fn run(context: &mut Context<'_>) -> Outcome {
    let addresses = context.addresses(REGISTRAR)?;
    for family in Family::BOTH {
        let mut families = addresses.iter().map(|address| Family::of(address.ip()));
        if !families.any(|reached| reached == family) {
            let note = format!("the gateway has no {family} address that could be reached");
            context.report(&FAMILY_NOT_TESTED, note);
        }
    }
    for address in addresses {
        context.attempt(format!("login at {address}"), |context| {
            context.use_address(REGISTRAR, address);
            context.login(REGISTRAR)
        })?;
    }
    Ok(())
}
