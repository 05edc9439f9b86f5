//! epp-19: a transfer needs the password and a valid period, and its approval moves the domain.

use crate::epp::protocol::commands::domain::{
    AuthInfo, Info, InfoData, Period, Transfer, TransferOperation,
};
use crate::epp::protocol::{ResultCode, SECURE_AUTH_INFO};
use crate::epp::suites::rst2::domains::transfer::{self, Domain, GAINING, LOSING, YEARS};
use crate::epp::suites::rst2::domains::{self, expiry};
use crate::epp::suites::rst2::{Answer, Case, Context, Outcome, Tlds};
use crate::report::{Rule, Severity};

pub(super) static CASE: Case = Case {
    id: "epp-19",
    summary: "An approved transfer moves the domain to the gaining registrar",
    rules: &[
        &REQUEST_FAILED,
        &WEAK_PASSWORD,
        &INVALID_PERIOD,
        &NOT_PROCESSED,
        &UNEXPECTED_EXPIRY,
        &NO_GRACE_STATUS,
        &PASSWORD_KEPT,
        &transfer::STRONG_PASSWORD_REFUSED,
        &transfer::WRONG_PASSWORD,
        &transfer::WRONG_STATUS,
    ],
    tables: &[],
    tlds: Tlds::First,
    run,
};

static REQUEST_FAILED: Rule = Rule {
    code: "EPP_DOMAIN_TRANSFER_REQUEST_FAILED",
    severity: Severity::Error,
    statement: "A transfer request with the right password and a valid period is accepted.",
    source: "ICANN RST v2.0, epp-19",
    remedy: "Let new domains be transferred in the test environment: lift any 60-day lock.",
    cases: &[],
};

static WEAK_PASSWORD: Rule = Rule {
    code: "EPP_TRANSFER_SERVER_ACCEPTS_INSECURE_AUTHINFO",
    severity: Severity::Error,
    statement: "If the server offers RFC 9154, a sponsor cannot set a weak password.",
    source: "ICANN RST v2.0, epp-19",
    remedy: "Refuse a password of under 128 bits with 2202 (RFC 9154 §5.2).",
    cases: &[],
};

static INVALID_PERIOD: Rule = Rule {
    code: "EPP_TRANSFER_SERVER_ACCEPTS_INVALID_PERIOD",
    severity: Severity::Error,
    statement: "A transfer cannot move the expiry date more than 10 years into the future.",
    source: "ICANN RST v2.0, epp-19",
    remedy: "Refuse such a request. Do not shorten its period instead.",
    cases: &[],
};

static NOT_PROCESSED: Rule = Rule {
    code: "EPP_TRANSFER_NOT_PROCESSED",
    severity: Severity::Error,
    statement: "Within 120 seconds of an approval, the gaining registrar sponsors the domain.",
    source: "ICANN RST v2.0, epp-19",
    remedy: "Carry out an approved transfer at once.",
    cases: &[],
};

static UNEXPECTED_EXPIRY: Rule = Rule {
    code: "EPP_TRANSFER_INFO_RESPONSE_UNEXPECTED_EXPIRY_DATE",
    severity: Severity::Error,
    statement: "A transfer adds its period to the expiry date.",
    source: "ICANN RST v2.0, epp-19",
    remedy: "Add the period of the request when the transfer is carried out.",
    cases: &[],
};

static NO_GRACE_STATUS: Rule = Rule {
    code: "EPP_TRANSFER_INFO_RESPONSE_MISSING_OR_INVALID_RGP_STATUS",
    severity: Severity::Error,
    statement: "A transferred domain has the grace status transferPeriod.",
    source: "ICANN RST v2.0, epp-19",
    remedy: "Show transferPeriod in rgp:infData (RFC 3915).",
    cases: &[],
};

static PASSWORD_KEPT: Rule = Rule {
    code: "EPP_TRANSFER_INFO_RESPONSE_AUTHINFO_NOT_RESET",
    severity: Severity::Error,
    statement: "If the server offers RFC 9154, a transfer unsets the domain's password.",
    source: "ICANN RST v2.0, epp-19",
    remedy: "Unset the password when the transfer is carried out (RFC 9154 §5.4).",
    cases: &[],
};

/// With the year that a new domain has, this period ends eleven years ahead.
const TOO_LONG: Period = Period::Years(10);

/// What info tells of the password that the transfer was requested with.
#[derive(PartialEq)]
enum OldPassword {
    Works,
    Reset,
    Unknown,
}

fn run(context: &mut Context<'_>) -> Outcome {
    let mut domain = Domain::create(context)?;
    let is_secure = context.offers(LOSING, SECURE_AUTH_INFO)?;
    if is_secure {
        set_weak_password(context, &domain)?;
    }
    domain.request_with_wrong_password(context)?;

    context.step("a request that would move the expiry eleven years ahead");
    let mut request = domain.request();
    request.period = Some(TOO_LONG);
    domain.refuse(context, &request, &INVALID_PERIOD)?;

    domain.start_transfer(context, &REQUEST_FAILED)?;

    context.step("the approval");
    let approval = Transfer::of(TransferOperation::Approve, &domain.name);
    let answer = context.must(LOSING, &approval)?;
    let shown =
        domain.watch(context, |context, shown| {
            let is_moved = transfer::is_sponsor(context, shown, GAINING)
                && !transfer::is_pending(shown)
                && shown.has_grace_status("transferPeriod");
            Ok(is_moved
                && !(is_secure && old_password(context, &domain, shown)? == OldPassword::Works))
        })?;
    if !transfer::is_sponsor(context, &shown, GAINING) {
        transfer::report_sponsor(context, &NOT_PROCESSED, &answer, &shown, GAINING);
        return Ok(());
    }
    check_moved(context, &domain, &answer, &shown);
    if is_secure {
        check_reset(context, &domain, &shown)?;
    }
    Ok(())
}

fn set_weak_password(context: &mut Context<'_>, domain: &Domain) -> Outcome {
    context.step("a weak password of 8 characters");
    let weak = domains::weak_password(context);
    let answer = transfer::set_password(context, &domain.name, &weak)?;
    context.expect_refused(&answer, &WEAK_PASSWORD);
    if answer.is_success() {
        domains::settled(context, LOSING, &domain.name, &answer)?;
        let answer = transfer::set_password(context, &domain.name, &domain.password)?;
        domains::settled(context, LOSING, &domain.name, &answer)?;
    }
    Ok(())
}

fn check_moved(context: &mut Context<'_>, domain: &Domain, answer: &Answer, shown: &InfoData) {
    let exchange = answer.describe();
    if transfer::is_pending(shown) {
        transfer::report_statuses(context, answer, shown, "no pendingTransfer");
    }
    if !shown.has_grace_status("transferPeriod") {
        let fault = domains::lacks_grace(shown, "transferPeriod");
        context.report(&NO_GRACE_STATUS, format!("{exchange}; {fault}"));
    }
    let fault = match domain.expires {
        Some(before) => expiry::fault(before, YEARS, shown.expires),
        None => {
            Some("info showed no valid <exDate> before the transfer; ICANN wants one".to_owned())
        }
    };
    if let Some(fault) = fault {
        context.report(&UNEXPECTED_EXPIRY, format!("{exchange}; {fault}"));
    }
}

fn check_reset(context: &mut Context<'_>, domain: &Domain, shown: &InfoData) -> Outcome {
    context.step("the old password after the transfer");
    match old_password(context, domain, shown)? {
        OldPassword::Reset => {}
        OldPassword::Works => {
            let message = format!(
                "info on {} still shows or accepts the old password; ICANN wants it reset",
                domain.name
            );
            context.report(&PASSWORD_KEPT, message);
        }
        // A request to transfer the domain back is the only other command that takes the password.
        OldPassword::Unknown => {
            let answer = context.send(LOSING, &domain.request())?;
            if context.expect_refused(&answer, &PASSWORD_KEPT) && !is_about_password(&answer) {
                let exchange = answer.describe();
                context.unchecked(format!(
                    "it is not known whether the password was reset: {exchange}"
                ));
            }
        }
    }
    Ok(())
}

/// RFC 9154 §5.3: info hides the password, but tells another registrar whether one is right.
fn old_password(
    context: &mut Context<'_>,
    domain: &Domain,
    shown: &InfoData,
) -> Outcome<OldPassword> {
    if shown.password.as_ref() == Some(&domain.password) {
        return Ok(OldPassword::Works);
    }
    let wrong_password = domains::password(context, LOSING)?;
    let mut ask_with = |password: &str| {
        let mut info = Info::of(&domain.name);
        info.auth_info = Some(AuthInfo::own(password));
        context.send(LOSING, &info)
    };
    let answer = ask_with(&domain.password)?;
    Ok(if answer.code == ResultCode::INVALID_AUTH_INFO {
        OldPassword::Reset
    } else if answer.is_success() && !ask_with(&wrong_password)?.is_success() {
        OldPassword::Works
    } else {
        OldPassword::Unknown
    })
}

/// Whether a request was refused for its password, and not for a lock after the transfer.
fn is_about_password(answer: &Answer) -> bool {
    [
        ResultCode::INVALID_AUTH_INFO,
        ResultCode::AUTHORIZATION_ERROR,
    ]
    .contains(&answer.code)
}
