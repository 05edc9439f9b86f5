//! epp-05: `check` tells unused, registered and invalid host names apart.

use crate::epp::protocol::commands::check::Check;
use crate::epp::suites::rst2::availability::{self, Known};
use crate::epp::suites::rst2::{Account, Case, Context, Outcome, Tlds, hosts};
use crate::report::{Rule, Severity};

pub(super) static CASE: Case = Case {
    id: "epp-05",
    summary: "A check command shows which host names are available",
    rules: &[&UNUSED, &REGISTERED, &INVALID],
    tables: &[],
    tlds: Tlds::Each,
    run,
};

static UNUSED: Rule = Rule {
    code: "EPP_HOST_CHECK_VALID_HOST_INCORRECT_AVAIL",
    severity: Severity::Error,
    statement: "A check shows a valid host name that is not in use as available.",
    source: "RST v2.0 epp-05; RFC 5732 §3.1.1",
    remedy: "Answer with the name that was asked for, and avail set to 1.",
    cases: &[],
};

static REGISTERED: Rule = Rule {
    code: "EPP_HOST_CHECK_REGISTERED_HOST_INCORRECT_AVAIL",
    severity: Severity::Error,
    statement: "A check shows a host name that is in use as not available.",
    source: "RST v2.0 epp-05; RFC 5732 §3.1.1",
    remedy: "Answer with avail set to 0. Make sure that all of epp.registeredNameservers exist.",
    cases: &[],
};

static INVALID: Rule = Rule {
    code: "EPP_HOST_CHECK_INVALID_HOST_INCORRECT_AVAIL",
    severity: Severity::Error,
    statement: "A check shows an invalid host name as not available, or is refused with 2001, 2004 or 2005.",
    source: "RST v2.0 epp-05; RFC 5732 §3.1.1",
    remedy: "Check the syntax of the name before looking it up. If you refuse the command, use only 2001, 2004 or 2005.",
    cases: &[],
};

fn run(context: &mut Context<'_>) -> Outcome {
    context.needs_host_objects()?;
    // These names are external, since a server may call a host unavailable that lacks its domain.
    let unused = hosts::external_name(context);
    for label in availability::invalid_labels(context) {
        let check = Check::Host(format!("{label}.{unused}"));
        availability::expect(context, Account::First, &check, Known::Invalid, &INVALID)?;
    }
    let registered = context
        .tld
        .registered_name_server
        .clone()
        .expect("host objects need epp.registeredNameservers");
    let check = Check::Host(registered);
    availability::expect(
        context,
        Account::First,
        &check,
        Known::Registered,
        &REGISTERED,
    )?;
    let check = Check::Host(unused);
    availability::expect(context, Account::First, &check, Known::Unused, &UNUSED)
}
