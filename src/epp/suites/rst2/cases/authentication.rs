//! epp-03: a login needs the right id, the right password and the right certificate.

use std::net::SocketAddr;

use crate::epp::client::tls::{TLS_FAILED, Tls};
use crate::epp::client::{CONNECTION_CLOSED, Failure, NO_GREETING};
use crate::epp::protocol::commands;
use crate::epp::suites::rst2::{Account, Answer, Case, Context, Outcome, Stop, Tlds};
use crate::report::{Rule, Severity};

pub(super) static CASE: Case = Case {
    id: "epp-03",
    summary: "A login succeeds only with the registrar's id, password and certificate",
    rules: &[&REFUSED, &ACCEPTED],
    tables: &[],
    tlds: Tlds::First,
    run,
};

const SOURCE: &str = "ICANN RST v2.0, epp-03";
/// The most characters that RFC 5730 allows in an id and in a password.
const CREDENTIAL_LENGTH: usize = 16;

#[derive(Clone, Copy)]
struct Credentials<'a> {
    id: &'a str,
    password: &'a str,
    tls: &'a Tls,
}

enum Reply {
    Answered(Answer),
    /// The handshake failed or the connection was closed, in these words.
    TurnedAway(String),
}

fn run(context: &mut Context<'_>) -> Outcome {
    let address = context.addresses(Account::First)?[0];
    let registrar = context.inputs.registrar(Account::First);
    let right = Credentials {
        id: &registrar.id,
        password: &registrar.password,
        tls: registrar.tls(),
    };
    // A refusal proves nothing unless the right credentials work, and it may lock the account.
    context.step("a login with the right credentials");
    must_log_in(context, address, right)?;

    let id = &context.random.chars(CREDENTIAL_LENGTH);
    let password = &context.random.password(CREDENTIAL_LENGTH);
    let imitation = right.tls.with_imitated_certificate()?;
    let others = context.inputs.registrar(Account::Second).tls();
    let anonymous = right.tls.without_certificate()?;
    let with_tls = |tls| Credentials { tls, ..right };
    let mut wrong = vec![
        ("an unknown id", Credentials { id, ..right }),
        ("a wrong password", Credentials { password, ..right }),
        ("a self-signed certificate", with_tls(&imitation)),
        ("no certificate", with_tls(&anonymous)),
    ];
    if others.has_same_certificate(right.tls) {
        context
            .unchecked("the other registrar's certificate was not tried: EppClientKeyPairPem2 does not give a different one");
    } else {
        wrong.push(("the other registrar's certificate", with_tls(others)));
    }
    for (fault, credentials) in wrong {
        context.attempt(format!("a login with {fault}"), |context| {
            if let Reply::Answered(answer) = log_in(context, address, credentials)? {
                context.expect_refused(&answer, &ACCEPTED);
            }
            Ok(())
        })?;
    }

    context.step("a login with the right credentials, after the wrong ones");
    must_log_in(context, address, right)
}

fn must_log_in(context: &mut Context<'_>, address: SocketAddr, right: Credentials<'_>) -> Outcome {
    match log_in(context, address, right)? {
        Reply::Answered(answer) if context.expect_accepted(&answer, &REFUSED) => Ok(()),
        Reply::Answered(_) => Err(Stop::Reported),
        Reply::TurnedAway(words) => {
            let message = format!(
                "tried to log in as {}; {words}; ICANN wants it accepted",
                right.id
            );
            Err(Stop::failed(&REFUSED, message))
        }
    }
}

/// Tries one login, on a connection of its own.
fn log_in(context: &mut Context<'_>, address: SocketAddr, with: Credentials<'_>) -> Outcome<Reply> {
    let mut session = match context.connect(address, with.tls) {
        Ok(session) => session,
        Err(Stop::Failed(failure)) => return turned_away(failure),
        Err(stop) => return Err(stop),
    };
    let server = context.inputs.server(Account::First);
    let login = server.login(with.id, with.password, session.greeting())?;
    let outcome = session.command(login, context.wire);
    context.record_flaws();
    let answer = match outcome {
        Ok(response) => Answer {
            sent: format!("login as {}", with.id),
            response,
        },
        Err(failure) => return turned_away(failure),
    };
    context.check_for_internal_error(&answer);
    if answer.is_success() {
        let _ = session.command(commands::logout(), context.wire);
    }
    Ok(Reply::Answered(answer))
}

/// A failure is a refusal only if the server has ended the handshake or the connection.
fn turned_away(failure: Failure) -> Outcome<Reply> {
    if [&TLS_FAILED, &NO_GREETING, &CONNECTION_CLOSED].contains(&failure.rule) {
        Ok(Reply::TurnedAway(failure.message))
    } else {
        Err(Stop::Failed(failure))
    }
}

static REFUSED: Rule = Rule {
    code: "EPP_LOGIN_UNEXPECTEDLY_FAILED",
    severity: Severity::Error,
    statement: "A login with the registrar's id, password and certificate succeeds, even after five refused logins.",
    source: SOURCE,
    remedy: "Check epp.clid01, epp.pwd01 and EppClientKeyPairPem, and that failed logins have not locked the account.",
    cases: &[],
};

static ACCEPTED: Rule = Rule {
    code: "EPP_LOGIN_UNEXPECTEDLY_SUCCEEDED",
    severity: Severity::Error,
    statement: "A login with a wrong id or password, or without that registrar's own certificate, is refused.",
    source: SOURCE,
    remedy: "Require a client certificate. At login, check that it belongs to the registrar who logs in.",
    cases: &[],
};
