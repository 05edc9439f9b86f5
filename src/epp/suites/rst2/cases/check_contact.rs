//! epp-06: `check` tells unused, registered and invalid contact ids apart.

use crate::epp::protocol::commands::check::Check;
use crate::epp::suites::rst2::availability::{self, Known};
use crate::epp::suites::rst2::{Case, Context, Outcome, Tlds};
use crate::report::{Rule, Severity};

pub(super) static CASE: Case = Case {
    id: "epp-06",
    summary: "A check command shows which contact ids are available",
    rules: &[&UNUSED, &REGISTERED, &INVALID],
    tables: &[],
    tlds: Tlds::First,
    run,
};

static UNUSED: Rule = Rule {
    code: "EPP_CONTACT_CHECK_VALID_CONTACT_ID_INCORRECT_AVAIL",
    severity: Severity::Error,
    statement: "A check shows a valid contact id that is not in use as available.",
    source: "RST v2.0 epp-06; RFC 5733 §3.1.1",
    remedy: "Answer with the id that was asked for, and avail set to 1.",
    cases: &[],
};

static REGISTERED: Rule = Rule {
    code: "EPP_CONTACT_CHECK_REGISTERED_CONTACT_ID_INCORRECT_AVAIL",
    severity: Severity::Error,
    statement: "A check shows a contact id that is in use as not available.",
    source: "RST v2.0 epp-06; RFC 5733 §3.1.1",
    remedy: "Answer with avail set to 0. Make sure that all of epp.registeredContacts exist.",
    cases: &[],
};

static INVALID: Rule = Rule {
    code: "EPP_CONTACT_CHECK_INVALID_CONTACT_ID_INCORRECT_AVAIL",
    severity: Severity::Error,
    statement: "A check shows an invalid contact id as not available, or is refused with 2001, 2004 or 2005.",
    source: "RST v2.0 epp-06; RFC 5733 §3.1.1",
    remedy: "Check the syntax of the id before looking it up. If you refuse the command, use only 2001, 2004 or 2005.",
    cases: &[],
};

/// An id has 3 to 16 characters (`clIDType` of RFC 5730 §4.2).
const INVALID_LENGTHS: [usize; 2] = [2, 17];

fn run(context: &mut Context<'_>) -> Outcome {
    let account = context.needs_contacts()?;
    for length in INVALID_LENGTHS {
        let check = Check::Contact(context.random.chars(length));
        availability::expect(context, account, &check, Known::Invalid, &INVALID)?;
    }
    for id in &context.inputs.registered_contacts {
        let check = Check::Contact(id.clone());
        availability::expect(context, account, &check, Known::Registered, &REGISTERED)?;
    }
    let check = Check::Contact(context.random.chars(14));
    availability::expect(context, account, &check, Known::Unused, &UNUSED)
}
