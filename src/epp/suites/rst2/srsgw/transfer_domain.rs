//! srsgw-06: a transfer at the gateway shows at the primary, step by step.

use super::{CHECK_GATEWAY, CHECK_SYNCHRONISATION, REGISTRAR, primary};
use crate::epp::protocol::ResultCode;
use crate::epp::protocol::commands::domain::{
    self, AuthInfo, InfoData, Transfer, TransferOperation,
};
use crate::epp::suites::rst2::{Answer, Case, Context, Outcome, Tlds, domains};
use crate::report::{Rule, Severity};
use crate::support::words::{list, quote};

pub(super) static CASE: Case = Case {
    id: "srsgw-06",
    summary: "A transfer at the gateway appears at the primary",
    rules: &[
        &REQUEST_REFUSED,
        &REQUEST_NOT_APPLIED,
        &NOT_PENDING,
        &APPROVAL_REFUSED,
        &STILL_PENDING,
        &APPROVAL_NOT_APPLIED,
        &WRONG_SPONSOR,
    ],
    tables: &[],
    tlds: Tlds::First,
    run,
};

static REQUEST_REFUSED: Rule = Rule {
    code: "SRSGW_DOMAIN_TRANSFER_REQUEST_FAILED",
    severity: Severity::Error,
    statement: "The gateway accepts a transfer request with the domain's password.",
    source: "ICANN RST v2.0, srsgw-06",
    remedy: CHECK_GATEWAY,
    cases: &[],
};

static REQUEST_NOT_APPLIED: Rule = Rule {
    code: "SRSGW_DOMAIN_TRANSFER_REQUEST_OBJECT_NOT_UPDATED_WITHIN_DEADLINE",
    severity: Severity::Error,
    statement: "Within 30 seconds of a transfer request that was answered with 1000, the primary shows the gaining registrar as the sponsor.",
    source: "ICANN RST v2.0, srsgw-06",
    remedy: CHECK_SYNCHRONISATION,
    cases: &[],
};

static NOT_PENDING: Rule = Rule {
    code: "SRSGW_DOMAIN_TRANSFER_REQUEST_OBJECT_NOT_PENDING_TRANSFER",
    severity: Severity::Error,
    statement: "Within 30 seconds of a transfer request that was answered with 1001, the primary shows the status pendingTransfer.",
    source: "ICANN RST v2.0, srsgw-06",
    remedy: CHECK_SYNCHRONISATION,
    cases: &[],
};

static APPROVAL_REFUSED: Rule = Rule {
    code: "SRSGW_DOMAIN_TRANSFER_APPROVAL_FAILED",
    severity: Severity::Error,
    statement: "The gateway accepts the losing registrar's approval of a pending transfer.",
    source: "ICANN RST v2.0, srsgw-06",
    remedy: CHECK_GATEWAY,
    cases: &[],
};

static STILL_PENDING: Rule = Rule {
    code: "SRSGW_DOMAIN_TRANSFER_APPROVAL_OBJECT_STILL_PENDING_TRANSFER",
    severity: Severity::Error,
    statement: "Within 30 seconds of an approval, the status pendingTransfer is gone at the primary.",
    source: "ICANN RST v2.0, srsgw-06",
    remedy: CHECK_SYNCHRONISATION,
    cases: &[],
};

static APPROVAL_NOT_APPLIED: Rule = Rule {
    code: "SRSGW_DOMAIN_TRANSFER_APPROVAL_OBJECT_NOT_UPDATED_WITHIN_DEADLINE",
    severity: Severity::Error,
    statement: "Within 30 seconds of an approval, the primary shows a new sponsor.",
    source: "ICANN RST v2.0, srsgw-06",
    remedy: CHECK_SYNCHRONISATION,
    cases: &[],
};

static WRONG_SPONSOR: Rule = Rule {
    code: "SRSGW_DOMAIN_TRANSFER_APPROVAL_OBJECT_HAS_INCORRECT_CLID",
    severity: Severity::Error,
    statement: "After an approval, the sponsor at the primary is epp.clid02.",
    source: "ICANN RST v2.0, srsgw-06",
    remedy: "Map srsgw.eppClid02 at the gateway to epp.clid02 at the primary.",
    cases: &[],
};

const PENDING_TRANSFER: &str = "pendingTransfer";

fn run(context: &mut Context<'_>) -> Outcome {
    let name = domains::create(context, REGISTRAR)?.name;
    let password = domains::password(context, REGISTRAR)?;
    let update = domain::Update {
        password: Some(password.clone()),
        ..domain::Update::of(&name)
    };
    context.must(REGISTRAR, &update)?;

    context.step("transfer request at the gateway");
    let request = Transfer {
        auth_info: Some(AuthInfo::own(&password)),
        ..Transfer::of(TransferOperation::Request, &name)
    };
    let requested = primary::submit(context, REGISTRAR.other(), &request, &REQUEST_REFUSED)?;

    context.step("info at the primary, after the request");
    let info = domain::Info::of(&name);
    if requested.code != ResultCode::PENDING {
        return check_transferred_at_once(context, &info);
    }
    let answer = primary::watch(context, REGISTRAR.on_primary(), &info, is_pending)?;
    if !is_pending(&answer) {
        report(context, &NOT_PENDING, &answer, PENDING_TRANSFER);
    }

    context.step("transfer approval at the gateway");
    let approval = Transfer::of(TransferOperation::Approve, &name);
    primary::submit(context, REGISTRAR, &approval, &APPROVAL_REFUSED)?;

    context.step("info at the primary, after the approval");
    check_approved(context, &info)
}

fn check_transferred_at_once(context: &mut Context<'_>, info: &domain::Info) -> Outcome {
    let gaining = REGISTRAR.other().on_primary();
    let wanted = &context.inputs.registrar(gaining).id;
    let is_transferred = |answer: &Answer| has_sponsor(answer, wanted);
    let answer = primary::watch(context, gaining, info, is_transferred)?;
    if !is_transferred(&answer) {
        report(
            context,
            &REQUEST_NOT_APPLIED,
            &answer,
            &format!("the sponsor {wanted}"),
        );
    }
    Ok(())
}

fn check_approved(context: &mut Context<'_>, info: &domain::Info) -> Outcome {
    let gaining = REGISTRAR.other().on_primary();
    let wanted = &context.inputs.registrar(gaining).id;
    let former = &context.inputs.registrar(gaining.other()).id;
    let answer = primary::watch(context, gaining, info, |answer| {
        has_sponsor(answer, wanted) && !is_pending(answer)
    })?;
    if is_pending(&answer) {
        report(
            context,
            &STILL_PENDING,
            &answer,
            "the transfer to be complete",
        );
    }
    if has_sponsor(&answer, wanted) {
        return Ok(());
    }
    let rule = if answer.is_success() && !has_sponsor(&answer, former) {
        &WRONG_SPONSOR
    } else {
        &APPROVAL_NOT_APPLIED
    };
    report(context, rule, &answer, &format!("the sponsor {wanted}"));
    Ok(())
}

fn has_sponsor(answer: &Answer, id: &str) -> bool {
    let sponsor = InfoData::read(answer).and_then(|data| data.sponsor);
    sponsor.is_some_and(|sponsor| sponsor.eq_ignore_ascii_case(id))
}

fn is_pending(answer: &Answer) -> bool {
    InfoData::read(answer).is_some_and(|data| data.has_status(PENDING_TRANSFER))
}

fn report(context: &mut Context<'_>, rule: &'static Rule, answer: &Answer, wanted: &str) {
    let mut fault = answer.describe();
    if let Some(data) = InfoData::read(answer) {
        let sponsor = quote(&data.sponsor.unwrap_or_default());
        let statuses = list(&data.statuses, "and");
        fault += &format!(", with the sponsor {sponsor} and the status {statuses}");
    }
    primary::report_late(context, rule, &format!("{fault}; ICANN wants {wanted}"));
}
