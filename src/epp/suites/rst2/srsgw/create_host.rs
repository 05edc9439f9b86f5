//! srsgw-02: a host that is created at the gateway shows at the primary.

use super::primary::{self, CreateRules};
use super::{CHECK_GATEWAY, CHECK_SYNCHRONISATION, REGISTRAR};
use crate::epp::protocol::commands::host;
use crate::epp::suites::rst2::{Case, Context, Outcome, Tlds, hosts};
use crate::report::{Rule, Severity};

pub(super) static CASE: Case = Case {
    id: "srsgw-02",
    summary: "A host created at the gateway is the same at the primary",
    rules: &[&REFUSED, &NOT_FOUND, &DIFFERS],
    tables: &[],
    tlds: Tlds::First,
    run,
};

static REFUSED: Rule = Rule {
    code: "SRSGW_HOST_CREATE_FAILED",
    severity: Severity::Error,
    statement: "The gateway accepts the create of a valid host.",
    source: "ICANN RST v2.0, srsgw-02",
    remedy: CHECK_GATEWAY,
    cases: &[],
};

static NOT_FOUND: Rule = Rule {
    code: "SRSGW_HOST_CREATE_OBJECT_NOT_FOUND_WITHIN_DEADLINE",
    severity: Severity::Error,
    statement: "The primary has a new host within 30 seconds.",
    source: "ICANN RST v2.0, srsgw-02",
    remedy: CHECK_SYNCHRONISATION,
    cases: &[],
};

static DIFFERS: Rule = Rule {
    code: "SRSGW_HOST_CREATE_OBJECT_HAS_MISSING_OR_INVALID_PROPERTIES",
    severity: Severity::Error,
    statement: "The gateway and the primary give identical responses to an info on a new host.",
    source: "ICANN RST v2.0, srsgw-02",
    remedy: CHECK_SYNCHRONISATION,
    cases: &[],
};

fn run(context: &mut Context<'_>) -> Outcome {
    context.needs_host_objects()?;
    let name = hosts::external_name(context);
    let create = host::Create {
        name: name.clone(),
        addresses: Vec::new(),
    };
    let info = host::Info { name };
    let rules = CreateRules {
        refused: &REFUSED,
        not_found: &NOT_FOUND,
        differs: &DIFFERS,
    };
    primary::check_create(context, REGISTRAR, &create, &info, &rules)
}
