//! srsgw-04: a domain that is created at the gateway shows at the primary.

use super::primary::{self, CreateRules};
use super::{CHECK_GATEWAY, CHECK_SYNCHRONISATION, REGISTRAR};
use crate::epp::protocol::commands::domain;
use crate::epp::suites::rst2::{Case, Context, Outcome, Tlds, domains};
use crate::report::{Rule, Severity};

pub(super) static CASE: Case = Case {
    id: "srsgw-04",
    summary: "A domain created at the gateway is the same at the primary",
    rules: &[&REFUSED, &NOT_FOUND, &DIFFERS],
    tables: &[],
    tlds: Tlds::Each,
    run,
};

static REFUSED: Rule = Rule {
    code: "SRSGW_DOMAIN_CREATE_FAILED",
    severity: Severity::Error,
    statement: "The gateway accepts the create of a valid domain.",
    source: "ICANN RST v2.0, srsgw-04",
    remedy: CHECK_GATEWAY,
    cases: &[],
};

static NOT_FOUND: Rule = Rule {
    code: "SRSGW_DOMAIN_CREATE_OBJECT_NOT_FOUND_WITHIN_DEADLINE",
    severity: Severity::Error,
    statement: "The primary has a new domain within 30 seconds.",
    source: "ICANN RST v2.0, srsgw-04",
    remedy: CHECK_SYNCHRONISATION,
    cases: &[],
};

static DIFFERS: Rule = Rule {
    code: "SRSGW_DOMAIN_CREATE_OBJECT_HAS_MISSING_OR_INVALID_PROPERTIES",
    severity: Severity::Error,
    statement: "The gateway and the primary give identical responses to an info on a new domain.",
    source: "ICANN RST v2.0, srsgw-04",
    remedy: CHECK_SYNCHRONISATION,
    cases: &[],
};

fn run(context: &mut Context<'_>) -> Outcome {
    let name = context.domain_name();
    let mut create = domains::draft(context, REGISTRAR, &name)?;
    create.name_servers = domains::name_servers(context, REGISTRAR)?;
    let info = domain::Info::of(&name);
    let rules = CreateRules {
        refused: &REFUSED,
        not_found: &NOT_FOUND,
        differs: &DIFFERS,
    };
    primary::check_create(context, REGISTRAR, &create, &info, &rules)
}
