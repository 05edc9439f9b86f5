//! srsgw-10: a host that is deleted at the gateway goes from the primary.

use super::primary::{self, DeleteRules};
use super::{CHECK_GATEWAY, CHECK_SYNCHRONISATION, REGISTRAR};
use crate::epp::protocol::ResultCode;
use crate::epp::protocol::commands::host;
use crate::epp::suites::rst2::rules::COMMAND_FAILED;
use crate::epp::suites::rst2::{Case, Context, Outcome, Tlds, hosts};
use crate::report::{Rule, Severity};

pub(super) static CASE: Case = Case {
    id: "srsgw-10",
    summary: "A host deleted at the gateway disappears from the primary",
    rules: &[&REFUSED, &STILL_EXISTS],
    tables: &[],
    tlds: Tlds::First,
    run,
};

static REFUSED: Rule = Rule {
    code: "SRSGW_EPP_HOST_DELETE_FAILED",
    severity: Severity::Error,
    statement: "The gateway answers the delete of an unused host with 1000.",
    source: "ICANN RST v2.0, srsgw-10",
    remedy: CHECK_GATEWAY,
    cases: &[],
};

static STILL_EXISTS: Rule = Rule {
    code: "SRSGW_EPP_HOST_DELETE_OBJECT_STILL_EXISTS",
    severity: Severity::Error,
    statement: "Within 30 seconds of a host's deletion, the primary answers an info with 2303.",
    source: "ICANN RST v2.0, srsgw-10",
    remedy: CHECK_SYNCHRONISATION,
    cases: &[],
};

fn run(context: &mut Context<'_>) -> Outcome {
    context.needs_host_objects()?;
    context.step("create at the gateway");
    let name = hosts::external_name(context);
    let create = host::Create {
        name: name.clone(),
        addresses: Vec::new(),
    };
    let created = context.send(REGISTRAR, &create)?;
    if !context.expect_code(&created, &[ResultCode::SUCCESS], &COMMAND_FAILED) {
        return Ok(());
    }

    let delete = host::Delete { name: name.clone() };
    let info = host::Info { name };
    let rules = DeleteRules {
        refused: &REFUSED,
        still_exists: &STILL_EXISTS,
    };
    primary::check_delete(context, REGISTRAR, &delete, &info, &rules)
}
