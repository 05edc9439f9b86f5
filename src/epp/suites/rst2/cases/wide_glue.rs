//! epp-26: where all glue is published, a registrar cannot put any below another's domain.

use crate::epp::config::policy::GluePolicy;
use crate::epp::suites::rst2::{Account, Case, Context, Outcome, Stop, Tlds, domains, hosts};
use crate::report::{Rule, Severity};

pub(super) static CASE: Case = Case {
    id: "epp-26",
    summary: "With a wide glue policy, only a domain's sponsor can add glue below it",
    rules: &[&GLUE_ACCEPTED],
    tables: &[],
    tlds: Tlds::First,
    run,
};

static GLUE_ACCEPTED: Rule = Rule {
    code: "EPP_SERVER_ACCEPTS_INTERNAL_HOST_WITH_GLUE",
    severity: Severity::Error,
    statement: "Under a wide glue policy, a host with addresses cannot be created below another registrar's domain.",
    source: "RST v2.0 epp-26",
    remedy: "Refuse the create with 2201, since its addresses would be published in the DNS.",
    cases: &[],
};

fn run(context: &mut Context<'_>) -> Outcome {
    context.needs_host_objects()?;
    if context.inputs.glue_policy == GluePolicy::Narrow {
        return Err(Stop::Inapplicable("dns.gluePolicy is narrow".to_owned()));
    }
    context.step("create a domain");
    let domain = domains::create(context, Account::First)?.name;

    hosts::expect_foreign_glue_refused(context, &domain, &GLUE_ACCEPTED)
}
