//! epp-25: a registrar gets no hold on a host below another's domain.

use crate::epp::protocol::commands::host::{self, InfoData};
use crate::epp::protocol::message::Response;
use crate::epp::suites::rst2::{Account, Case, Context, Outcome, Tlds, domains, hosts, pending};
use crate::report::{Rule, Severity};
use crate::support::words::quote;

pub(super) static CASE: Case = Case {
    id: "epp-25",
    summary: "A host below a domain belongs to the domain's sponsor",
    rules: &[&GLUE_ACCEPTED, &OTHER_SPONSOR],
    tables: &[],
    tlds: Tlds::First,
    run,
};

static GLUE_ACCEPTED: Rule = Rule {
    code: "EPP_UNEXPECTED_HOST_CREATE_SUCCESS",
    severity: Severity::Error,
    statement: "A host with addresses cannot be created below another registrar's domain.",
    source: "RST v2.0 epp-25",
    remedy: "Refuse the create with 2201 unless the client sponsors the domain.",
    cases: &[],
};

static OTHER_SPONSOR: Rule = Rule {
    code: "EPP_HOST_CREATE_INCORRECT_CLID",
    severity: Severity::Error,
    statement: "If a host is created below another registrar's domain, that registrar becomes the host's sponsor.",
    source: "RST v2.0 epp-25",
    remedy: "Refuse the create, or give the host to the domain's sponsor.",
    cases: &[],
};

fn run(context: &mut Context<'_>) -> Outcome {
    context.needs_host_objects()?;
    context.step("create a domain");
    let domain = domains::create(context, Account::First)?.name;

    hosts::expect_foreign_glue_refused(context, &domain, &GLUE_ACCEPTED)?;

    context.step("create a host without addresses below it, as the other registrar");
    let create = host::Create {
        name: format!("ns2.{domain}"),
        addresses: Vec::new(),
    };
    let answer = context.send(Account::Second, &create)?;
    if !answer.is_success() {
        return Ok(());
    }
    let info = host::Info { name: create.name };
    let shown = pending::info_after(
        context,
        Account::First,
        &answer,
        &info,
        Response::is_success,
    )?;
    if !context.expect_accepted(&shown, &OTHER_SPONSOR) {
        return Ok(());
    }
    let wanted = &context.inputs.registrar(Account::First).id;
    let sponsor = InfoData::read(&shown)
        .map(|data| data.sponsor)
        .unwrap_or_default();
    if !sponsor.eq_ignore_ascii_case(wanted) {
        let message = format!(
            "{}; info shows the sponsor {}; ICANN wants {}, who sponsors the domain",
            answer.describe(),
            quote(&sponsor),
            quote(wanted)
        );
        context.report(&OTHER_SPONSOR, message);
    }
    Ok(())
}
