//! srsgw-05: a renewal at the gateway shows at the primary.

use super::{CHECK_GATEWAY, CHECK_SYNCHRONISATION, REGISTRAR, primary};
use crate::epp::protocol::DOMAIN;
use crate::epp::protocol::commands::domain::{self, InfoData, Period};
use crate::epp::suites::rst2::rules::COMMAND_FAILED;
use crate::epp::suites::rst2::{Answer, Case, Context, Outcome, Stop, Tlds, domains};
use crate::report::{Rule, Severity};
use crate::support::words::quote;

pub(super) static CASE: Case = Case {
    id: "srsgw-05",
    summary: "A domain renewed at the gateway has the same expiry at the primary",
    rules: &[&REFUSED, &NOT_UPDATED, &WRONG_EXPIRY],
    tables: &[],
    tlds: Tlds::First,
    run,
};

static REFUSED: Rule = Rule {
    code: "SRSGW_DOMAIN_RENEW_FAILED",
    severity: Severity::Error,
    statement: "The gateway accepts the renewal of a domain.",
    source: "ICANN RST v2.0, srsgw-05",
    remedy: CHECK_GATEWAY,
    cases: &[],
};

static NOT_UPDATED: Rule = Rule {
    code: "SRSGW_DOMAIN_RENEW_OBJECT_NOT_UPDATED_WITHIN_DEADLINE",
    severity: Severity::Error,
    statement: "Within 30 seconds of a renewal, the primary has a new expiry date.",
    source: "ICANN RST v2.0, srsgw-05",
    remedy: CHECK_SYNCHRONISATION,
    cases: &[],
};

static WRONG_EXPIRY: Rule = Rule {
    code: "SRSGW_DOMAIN_RENEW_INCORRECT_EXPIRY_DATE",
    severity: Severity::Error,
    statement: "After a renewal, exDate is identical at the gateway and at the primary.",
    source: "ICANN RST v2.0, srsgw-05",
    remedy: CHECK_SYNCHRONISATION,
    cases: &[],
};

fn run(context: &mut Context<'_>) -> Outcome {
    let name = domains::create(context, REGISTRAR)?.name;
    let Some(old_expiry) = domains::info(context, REGISTRAR, &name)?.expires else {
        let message = format!("the gateway's info on {name} has no exDate, which a renewal needs");
        return Err(Stop::failed(&COMMAND_FAILED, message));
    };

    context.step("renew at the gateway");
    let renew = domain::Renew {
        name: name.clone(),
        current_expiry: old_expiry.date_naive(),
        period: Some(Period::Years(1)),
    };
    primary::submit(context, REGISTRAR, &renew, &REFUSED)?;
    let info = domain::Info::of(&name);
    let at_gateway = context.must(REGISTRAR, &info)?;
    let wanted = expiry(&at_gateway);

    context.step("info at the primary");
    let is_renewed = |answer: &Answer| {
        InfoData::read(answer).is_some_and(|data| data.expires != Some(old_expiry))
    };
    let is_identical = |answer: &Answer| wanted.is_some() && expiry(answer) == wanted;
    let at_primary = primary::watch(context, REGISTRAR.on_primary(), &info, |answer| {
        is_renewed(answer) && is_identical(answer)
    })?;
    let found = format!(
        "{}, with {}",
        at_primary.describe(),
        show(expiry(&at_primary))
    );
    if !is_renewed(&at_primary) {
        let fault = format!("{found}; ICANN wants the renewal to show");
        primary::report_late(context, &NOT_UPDATED, &fault);
    } else if !is_identical(&at_primary) {
        let fault = format!(
            "{found}; ICANN wants the same as at the gateway, which gave {}",
            show(wanted)
        );
        primary::report_late(context, &WRONG_EXPIRY, &fault);
    }
    Ok(())
}

/// The `exDate` as it is written.
fn expiry(answer: &Answer) -> Option<&str> {
    let data = answer
        .result_data()
        .find(|data| data.is(DOMAIN, "infData"))?;
    data.value("exDate")
}

fn show(expiry: Option<&str>) -> String {
    expiry.map_or("no exDate".to_owned(), |date| {
        format!("the exDate {}", quote(date))
    })
}
