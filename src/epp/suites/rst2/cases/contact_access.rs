//! epp-08: a registrar can neither read nor change another's contact.

use crate::epp::protocol::commands::contact;
use crate::epp::suites::rst2::{Case, Context, Outcome, Tlds, contacts};
use crate::report::{Rule, Severity};

pub(super) static CASE: Case = Case {
    id: "epp-08",
    summary: "Only its sponsor can read or update a contact",
    rules: &[&INFO_ACCEPTED, &UPDATE_ACCEPTED],
    tables: &[],
    tlds: Tlds::First,
    run,
};

static INFO_ACCEPTED: Rule = Rule {
    code: "EPP_CONTACT_INFO_RESPONSE_NOT_REJECTED",
    severity: Severity::Error,
    statement: "An info command on another registrar's contact is refused, unless it gives the contact's password.",
    source: "RST v2.0 epp-08; RFC 5733 §3.1.2",
    remedy: "Answer with 2201. Do not return part of the contact's data.",
    cases: &[],
};

static UPDATE_ACCEPTED: Rule = Rule {
    code: "EPP_CONTACT_UPDATE_RESPONSE_NOT_REJECTED",
    severity: Severity::Error,
    statement: "An update of another registrar's contact is refused.",
    source: "RST v2.0 epp-08; RFC 5733 §3.2",
    remedy: "Answer with 2201 unless the client sponsors the contact.",
    cases: &[],
};

fn run(context: &mut Context<'_>) -> Outcome {
    let sponsor = context.needs_contacts()?;
    context.step("create a contact");
    let id = contacts::create(context, sponsor)?.id;

    context.step("read it as the other registrar");
    let answer = context.send(sponsor.other(), &contact::Info { id: id.clone() })?;
    context.expect_refused(&answer, &INFO_ACCEPTED);

    context.step("update it as the other registrar");
    let update = contacts::change(context, sponsor, &id);
    let answer = context.send(sponsor.other(), &update)?;
    context.expect_refused(&answer, &UPDATE_ACCEPTED);
    Ok(())
}
