//! epp-04: `check` tells unused, registered and invalid domain names apart.

use crate::epp::protocol::commands::check::Check;
use crate::epp::suites::rst2::availability::{self, Known};
use crate::epp::suites::rst2::{Account, Case, Context, Outcome, Stop, Tlds};
use crate::report::{Rule, Severity};

pub(super) static CASE: Case = Case {
    id: "epp-04",
    summary: "A check command shows which domain names are available",
    rules: &[&UNUSED, &REGISTERED, &INVALID],
    tables: &[],
    tlds: Tlds::Each,
    run,
};

static UNUSED: Rule = Rule {
    code: "EPP_DOMAIN_CHECK_VALID_DOMAIN_INCORRECT_AVAIL",
    severity: Severity::Error,
    statement: "A check shows a valid domain name that is not in use as available.",
    source: "RST v2.0 epp-04; RFC 5731 §3.1.1",
    remedy: "Answer with the name that was asked for, and avail set to 1.",
    cases: &[],
};

static REGISTERED: Rule = Rule {
    code: "EPP_DOMAIN_CHECK_REGISTERED_DOMAIN_INCORRECT_AVAIL",
    severity: Severity::Error,
    statement: "A check shows a domain name that is in use as not available.",
    source: "RST v2.0 epp-04; RFC 5731 §3.1.1",
    remedy: "Answer with avail set to 0. Make sure that all of epp.registeredNames exist.",
    cases: &[],
};

static INVALID: Rule = Rule {
    code: "EPP_DOMAIN_CHECK_INVALID_DOMAIN_INCORRECT_AVAIL",
    severity: Severity::Error,
    statement: "A check shows an invalid domain name as not available, or is refused with 2001, 2004 or 2005.",
    source: "RST v2.0 epp-04; RFC 5731 §3.1.1",
    remedy: "Check the syntax of the name before looking it up. If you refuse the command, use only 2001, 2004 or 2005.",
    cases: &[],
};

fn run(context: &mut Context<'_>) -> Outcome {
    let tld = context.tld;
    if tld.is_idn_only {
        return Err(Stop::Inapplicable(format!("{} has only IDNs", tld.name)));
    }
    for label in availability::invalid_labels(context) {
        let check = Check::Domain(format!("{label}.{}", tld.name));
        availability::expect(context, Account::First, &check, Known::Invalid, &INVALID)?;
    }
    let registered = tld
        .registered_name
        .clone()
        .expect("the suite needs epp.registeredNames");
    let check = Check::Domain(registered);
    availability::expect(
        context,
        Account::First,
        &check,
        Known::Registered,
        &REGISTERED,
    )?;
    let check = Check::Domain(context.domain_name());
    availability::expect(context, Account::First, &check, Known::Unused, &UNUSED)
}
