//! The steps that the approval and the rejection of a transfer share.

use chrono::{DateTime, Utc};

use super::{PROCESSING_TIME, create, is_account, password, settled, try_info};
use crate::epp::protocol::SECURE_AUTH_INFO;
use crate::epp::protocol::commands::domain::{
    AuthInfo, InfoData, Period, Transfer, TransferOperation, Update,
};
use crate::epp::suites::rst2::rules::COMMAND_FAILED;
use crate::epp::suites::rst2::{Account, Answer, Context, Outcome, Stop};
use crate::report::{Rule, Severity};
use crate::support::words::{list, quote};

pub(crate) static STRONG_PASSWORD_REFUSED: Rule = Rule {
    code: "EPP_TRANSFER_SERVER_REJECTS_SECURE_AUTHINFO",
    severity: Severity::Error,
    statement: "If the server offers RFC 9154, a sponsor can set a password of 128 bits or more.",
    source: "ICANN RST v2.0, epp-19 and epp-20",
    remedy: "Accept long random passwords of any printable ASCII characters (RFC 9154 §4.1).",
    cases: &[],
};

pub(crate) static WRONG_PASSWORD: Rule = Rule {
    code: "EPP_TRANSFER_SERVER_ACCEPTS_INCORRECT_AUTHINFO",
    severity: Severity::Error,
    statement: "A transfer request with a wrong password is refused.",
    source: "ICANN RST v2.0, epp-19 and epp-20",
    remedy: "Compare the password with the domain's, and answer 2202.",
    cases: &[],
};

pub(crate) static WRONG_STATUS: Rule = Rule {
    code: "EPP_TRANSFER_INFO_RESPONSE_MISSING_OR_INVALID_STATUS_CODE",
    severity: Severity::Error,
    statement: "A domain has the status pendingTransfer from a transfer request until its approval or rejection.",
    source: "ICANN RST v2.0, epp-19 and epp-20",
    remedy: "Set and clear the status within 120 seconds of each command.",
    cases: &[],
};

pub(crate) const LOSING: Account = Account::First;
pub(crate) const GAINING: Account = Account::Second;
/// The period of a valid request.
pub(crate) const YEARS: u8 = 1;

/// A new domain of the losing registrar, with a password.
pub(crate) struct Domain {
    pub name: String,
    pub password: String,
    /// The expiry before any transfer.
    pub expires: Option<DateTime<Utc>>,
}

impl Domain {
    pub fn create(context: &mut Context<'_>) -> Outcome<Self> {
        context.step("a domain to transfer");
        let name = create(context, LOSING)?.name;

        context.step("a strong password");
        let password = password(context, LOSING)?;
        let answer = set_password(context, &name, &password)?;
        let rule = if context.offers(LOSING, SECURE_AUTH_INFO)? {
            &STRONG_PASSWORD_REFUSED
        } else {
            &COMMAND_FAILED
        };
        if !context.expect_accepted(&answer, rule) {
            return Err(Stop::Reported);
        }
        let expires = settled(context, LOSING, &name, &answer)?.expires;
        Ok(Self {
            name,
            password,
            expires,
        })
    }

    /// The valid request.
    pub fn request(&self) -> Transfer {
        Transfer {
            period: Some(Period::Years(YEARS)),
            auth_info: Some(AuthInfo::own(&self.password)),
            ..Transfer::of(TransferOperation::Request, &self.name)
        }
    }

    pub fn request_with_wrong_password(&mut self, context: &mut Context<'_>) -> Outcome {
        context.step("a request with a wrong password");
        let mut request = self.request();
        request.auth_info = Some(AuthInfo::own(&password(context, GAINING)?));
        self.refuse(context, &request, &WRONG_PASSWORD)
    }

    /// Sends a request that must be refused. If it is not, the case goes on with a new domain.
    pub fn refuse(
        &mut self,
        context: &mut Context<'_>,
        request: &Transfer,
        rule: &'static Rule,
    ) -> Outcome {
        let answer = context.send(GAINING, request)?;
        context.expect_refused(&answer, rule);
        if answer.is_success() {
            *self = Self::create(context)?;
        }
        Ok(())
    }

    /// Sends the valid request, and waits for `pendingTransfer`. A refusal is reported under `rule`.
    pub fn start_transfer(&self, context: &mut Context<'_>, rule: &'static Rule) -> Outcome {
        context.step("a valid request");
        let answer = context.send(GAINING, &self.request())?;
        if !context.expect_accepted(&answer, rule) {
            return Err(Stop::Reported);
        }
        let shown = self.watch(context, |_, shown| Ok(is_pending(shown)))?;
        if !is_pending(&shown) {
            report_statuses(context, &answer, &shown, "pendingTransfer");
        }
        Ok(())
    }

    /// Asks info until `is_done` holds or the time is up, and returns what it showed last.
    pub fn watch(
        &self,
        context: &mut Context<'_>,
        mut is_done: impl FnMut(&mut Context<'_>, &InfoData) -> Outcome<bool>,
    ) -> Outcome<InfoData> {
        let mut last = None;
        context.wait_for(PROCESSING_TIME, |context| {
            last = self.sponsors_view(context)?;
            match &last {
                Some(shown) => Ok(is_done(context, shown)?.then_some(())),
                None => Ok(None),
            }
        })?;
        last.ok_or_else(|| {
            let message = format!(
                "neither registrar gets info on {}; ICANN wants its sponsor to get it",
                self.name
            );
            Stop::failed(&COMMAND_FAILED, message)
        })
    }

    /// A server may refuse info to all but the sponsor, or show others less (RFC 5731 §3.1.2).
    fn sponsors_view(&self, context: &mut Context<'_>) -> Outcome<Option<InfoData>> {
        match try_info(context, LOSING, &self.name)? {
            Some(shown) if is_sponsor(context, &shown, LOSING) => Ok(Some(shown)),
            partial => Ok(try_info(context, GAINING, &self.name)?.or(partial)),
        }
    }
}

pub(crate) fn set_password(
    context: &mut Context<'_>,
    name: &str,
    password: &str,
) -> Outcome<Answer> {
    let update = Update {
        password: Some(password.to_owned()),
        ..Update::of(name)
    };
    context.send(LOSING, &update)
}

pub(crate) fn is_pending(domain: &InfoData) -> bool {
    domain.has_status("pendingTransfer")
}

pub(crate) fn is_sponsor(context: &Context<'_>, domain: &InfoData, account: Account) -> bool {
    is_account(context, domain.sponsor.as_deref(), account)
}

/// Reports that another registrar than `wanted` sponsors the domain after `answer`.
pub(crate) fn report_sponsor(
    context: &mut Context<'_>,
    rule: &'static Rule,
    answer: &Answer,
    shown: &InfoData,
    wanted: Account,
) {
    let message = format!(
        "{}; info then shows the sponsor {}; ICANN wants {}",
        answer.describe(),
        quote(shown.sponsor.as_deref().unwrap_or_default()),
        quote(&context.inputs.registrar(wanted).id)
    );
    context.report(rule, message);
}

pub(crate) fn report_statuses(
    context: &mut Context<'_>,
    answer: &Answer,
    shown: &InfoData,
    wanted: &str,
) {
    let statuses = if shown.statuses.is_empty() {
        "no status".to_owned()
    } else {
        list(&shown.statuses, "and")
    };
    let message = format!(
        "{}; info then shows {statuses}; ICANN wants {wanted}",
        answer.describe()
    );
    context.report(&WRONG_STATUS, message);
}
