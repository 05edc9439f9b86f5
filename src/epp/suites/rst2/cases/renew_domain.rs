//! epp-18: a renewal adds its period, up to ten years ahead.

use chrono::{DateTime, Datelike, TimeDelta, Utc};

use crate::epp::protocol::commands::domain::{InfoData, Period, Renew};
use crate::epp::suites::rst2::domains::{self, expiry};
use crate::epp::suites::rst2::{Account, Answer, Case, Context, Outcome, Stop, Tlds};
use crate::report::{Rule, Severity};

pub(super) static CASE: Case = Case {
    id: "epp-18",
    summary: "A renewal adds its period, up to ten years ahead",
    rules: &[
        &INVALID_PERIOD,
        &WRONG_DATE,
        &UNEXPECTED_EXPIRY,
        &NO_GRACE_STATUS,
    ],
    tables: &[],
    tlds: Tlds::First,
    run,
};

static INVALID_PERIOD: Rule = Rule {
    code: "EPP_RENEW_SERVER_ACCEPTS_INVALID_PERIOD",
    severity: Severity::Error,
    statement: "A renewal cannot move the expiry date more than 10 years into the future.",
    source: "ICANN RST v2.0, epp-18",
    remedy: "Refuse such a renewal with 2004 or 2306. Do not shorten its period instead.",
    cases: &[],
};

static WRONG_DATE: Rule = Rule {
    code: "EPP_RENEW_SERVER_ACCEPTS_INVALID_CURRENT_EXPIRY_DATE",
    severity: Severity::Error,
    statement: "A renewal with a wrong curExpDate is refused.",
    source: "ICANN RST v2.0, epp-18",
    remedy: "Compare curExpDate with the day on which the domain expires (RFC 5731 §3.2.3).",
    cases: &[],
};

static UNEXPECTED_EXPIRY: Rule = Rule {
    code: "EPP_RENEW_INFO_RESPONSE_UNEXPECTED_EXPIRY_DATE",
    severity: Severity::Error,
    statement: "A renewal adds its period to the expiry date. A refused renewal leaves the date unchanged.",
    source: "ICANN RST v2.0, epp-18",
    remedy: "Add the period to the current expiry, in calendar years.",
    cases: &[],
};

static NO_GRACE_STATUS: Rule = Rule {
    code: "EPP_RENEW_INFO_RESPONSE_MISSING_OR_INVALID_RGP_STATUS",
    severity: Severity::Error,
    statement: "A renewed domain has the grace status renewPeriod.",
    source: "ICANN RST v2.0, epp-18",
    remedy: "Show renewPeriod in rgp:infData (RFC 3915), also during the add grace period.",
    cases: &[],
};

const SPONSOR: Account = Account::First;
/// It is not 1, so that a server that adds its default period is found out.
const YEARS: u8 = 2;
const MOST_YEARS: i32 = 10;

fn run(context: &mut Context<'_>) -> Outcome {
    context.step("a domain to renew");
    let name = domains::create(context, SPONSOR)?.name;
    let mut expires = expiry_of(&domains::info(context, SPONSOR, &name)?)?;
    let renew = |expires: DateTime<Utc>, years| Renew {
        name: name.clone(),
        current_expiry: expires.date_naive(),
        period: Some(Period::Years(years)),
    };

    context.step("a renewal with a wrong current expiry");
    let wrong_date = renew(expires + TimeDelta::weeks(1), 1);
    expires = refuse(context, &wrong_date, expires, &WRONG_DATE)?;

    context.step("a valid renewal");
    let answer = context.must(SPONSOR, &renew(expires, YEARS))?;
    let shown = domains::settled(context, SPONSOR, &name, &answer)?;
    check_expiry(context, &answer, expires, YEARS, &shown);
    if !shown.has_grace_status("renewPeriod") {
        let message = format!(
            "{}; {}",
            answer.describe(),
            domains::lacks_grace(&shown, "renewPeriod")
        );
        context.report(&NO_GRACE_STATUS, message);
    }
    expires = shown.expires.ok_or(Stop::Reported)?;

    context.step("a renewal that would move the expiry eleven years ahead");
    let registered = expires.year() - shown.created.unwrap_or_else(Utc::now).year();
    let years = (MOST_YEARS + 1 - registered).clamp(1, MOST_YEARS) as u8;
    refuse(context, &renew(expires, years), expires, &INVALID_PERIOD)?;
    Ok(())
}

/// Sends a renewal that must be refused and change nothing. Returns the expiry after it.
fn refuse(
    context: &mut Context<'_>,
    renew: &Renew,
    expires: DateTime<Utc>,
    rule: &'static Rule,
) -> Outcome<DateTime<Utc>> {
    let answer = context.send(SPONSOR, renew)?;
    let is_refused = context.expect_refused(&answer, rule);
    let shown = domains::settled(context, SPONSOR, &renew.name, &answer)?;
    if is_refused {
        check_expiry(context, &answer, expires, 0, &shown);
    }
    Ok(shown.expires.unwrap_or(expires))
}

fn check_expiry(
    context: &mut Context<'_>,
    answer: &Answer,
    before: DateTime<Utc>,
    years: u8,
    shown: &InfoData,
) {
    if let Some(fault) = expiry::fault(before, years, shown.expires) {
        context.report(
            &UNEXPECTED_EXPIRY,
            format!("{}; {fault}", answer.describe()),
        );
    }
}

fn expiry_of(domain: &InfoData) -> Outcome<DateTime<Utc>> {
    let message = "info on a new domain shows no valid <exDate>; ICANN wants one";
    domain
        .expires
        .ok_or_else(|| Stop::failed(&UNEXPECTED_EXPIRY, message))
}
