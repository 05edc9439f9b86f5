//! Judges the answers to `check`, which are alike for domains, hosts and contacts.

use super::{Account, Answer, Context, Outcome};
use crate::epp::protocol::ResultCode;
use crate::epp::protocol::commands::check::Check;
use crate::report::Rule;

/// The refusals that may answer the check of an invalid name or id.
const SYNTAX_ERRORS: [ResultCode; 3] = [
    ResultCode::SYNTAX_ERROR,
    ResultCode::VALUE_RANGE_ERROR,
    ResultCode::VALUE_SYNTAX_ERROR,
];

/// What a name or id is known to be.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Known {
    Unused,
    Registered,
    Invalid,
}

/// Sends a `check`, and reports `rule` unless the answer fits what is known.
pub(super) fn expect(
    context: &mut Context<'_>,
    account: Account,
    check: &Check,
    known: Known,
    rule: &'static Rule,
) -> Outcome {
    let adjective = match known {
        Known::Unused => "unused",
        Known::Registered => "registered",
        Known::Invalid => "invalid",
    };
    context.attempt(
        format!("check the {adjective} {}", check.key()),
        |context| {
            let answer = match known {
                Known::Invalid => context.send(account, check)?,
                Known::Unused | Known::Registered => context.must(account, check)?,
            };
            if answer.is_success() {
                judge(context, check, &answer, known, rule);
            } else {
                context.expect_code(&answer, &SYNTAX_ERRORS, rule);
            }
            Ok(())
        },
    )
}

/// Labels that break RFC 1123 §2.1, each in another way.
pub(super) fn invalid_labels(context: &mut Context<'_>) -> [String; 4] {
    let random = &mut context.random;
    [
        format!("-{}", random.chars(12)),
        format!("{}-", random.chars(12)),
        format!("{}!{}", random.chars(6), random.chars(6)),
        random.chars(64),
    ]
}

fn judge(
    context: &mut Context<'_>,
    check: &Check,
    answer: &Answer,
    known: Known,
    rule: &'static Rule,
) {
    let wanted = known == Known::Unused;
    let shown = match check.availability(answer) {
        Some(shown) if shown == wanted => return,
        Some(shown) => format!("avail is {shown}"),
        None => "the response has no avail for it".to_owned(),
    };
    let message = format!(
        "{}, and {shown}; ICANN wants avail to be {wanted}",
        answer.describe()
    );
    context.report(rule, message);
}
