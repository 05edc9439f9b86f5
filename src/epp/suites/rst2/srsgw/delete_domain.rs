//! srsgw-08: the deletion of a domain at the gateway shows at the primary.

use super::{CHECK_GATEWAY, CHECK_SYNCHRONISATION, REGISTRAR, primary};
use crate::epp::protocol::ResultCode;
use crate::epp::protocol::commands::domain::{self, InfoData};
use crate::epp::suites::rst2::{Answer, Case, Context, Outcome, Tlds, domains};
use crate::report::{Rule, Severity};

pub(super) static CASE: Case = Case {
    id: "srsgw-08",
    summary: "A domain deleted at the gateway is gone or in redemption at the primary",
    rules: &[&REFUSED, &NOT_DELETED, &NOT_IN_REDEMPTION],
    tables: &[],
    tlds: Tlds::First,
    run,
};

static REFUSED: Rule = Rule {
    code: "SRSGW_DOMAIN_DELETE_FAILED",
    severity: Severity::Error,
    statement: "The gateway accepts the deletion of a domain.",
    source: "ICANN RST v2.0, srsgw-08",
    remedy: CHECK_GATEWAY,
    cases: &[],
};

static NOT_DELETED: Rule = Rule {
    code: "SRSGW_DOMAIN_DELETE_DOMAIN_NOT_PENDINGDELETE",
    severity: Severity::Error,
    statement: "Within 30 seconds of a deletion, the domain is gone from the primary. If the delete was answered with 1001, it may be pendingDelete instead.",
    source: "ICANN RST v2.0, srsgw-08",
    remedy: CHECK_SYNCHRONISATION,
    cases: &[],
};

static NOT_IN_REDEMPTION: Rule = Rule {
    code: "SRSGW_DOMAIN_DELETE_RGP_STATUS_NOT_REDEMPTIONPERIOD",
    severity: Severity::Error,
    statement: "If the primary still has a deleted domain, the domain is in its redemptionPeriod.",
    source: "ICANN RST v2.0, srsgw-08",
    remedy: "Purge the domain, or show redemptionPeriod in rgp:infData (RFC 3915).",
    cases: &[],
};

const PENDING_DELETE: &str = "pendingDelete";
const REDEMPTION_PERIOD: &str = "redemptionPeriod";

fn run(context: &mut Context<'_>) -> Outcome {
    let name = domains::create(context, REGISTRAR)?.name;
    let info = domain::Info::of(&name);
    context.step("info at the primary");
    primary::await_object(context, REGISTRAR.on_primary(), &info)?;

    context.step("delete at the gateway");
    let deleted = primary::submit(context, REGISTRAR, &domain::Delete { name }, &REFUSED)?;
    let may_remain = deleted.code == ResultCode::PENDING;

    context.step("info at the primary, after the delete");
    let answer = primary::watch(context, REGISTRAR.on_primary(), &info, |answer| {
        primary::is_absent(answer)
            || (may_remain && is_pending_delete(answer) && is_in_redemption(answer))
    })?;
    if primary::is_absent(&answer) {
        return Ok(());
    }
    let found = answer.describe();
    if !may_remain {
        let fault = format!("{found}; ICANN wants 2303, since the delete got 1000");
        primary::report_late(context, &NOT_DELETED, &fault);
        return Ok(());
    }
    let lacks =
        |status: &str| format!("{found}, without {status}; ICANN wants that status, or 2303");
    if !is_pending_delete(&answer) {
        primary::report_late(context, &NOT_DELETED, &lacks(PENDING_DELETE));
    }
    if !is_in_redemption(&answer) {
        primary::report_late(context, &NOT_IN_REDEMPTION, &lacks(REDEMPTION_PERIOD));
    }
    Ok(())
}

fn is_pending_delete(answer: &Answer) -> bool {
    InfoData::read(answer).is_some_and(|data| data.has_status(PENDING_DELETE))
}

fn is_in_redemption(answer: &Answer) -> bool {
    InfoData::read(answer).is_some_and(|data| data.has_grace_status(REDEMPTION_PERIOD))
}
