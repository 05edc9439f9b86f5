//! epp-20: a rejected transfer leaves the domain with its sponsor.

use crate::epp::protocol::commands::domain::{Transfer, TransferOperation};
use crate::epp::suites::rst2::domains::transfer::{self, Domain, LOSING};
use crate::epp::suites::rst2::rules::COMMAND_FAILED;
use crate::epp::suites::rst2::{Case, Context, Outcome, Tlds};
use crate::report::{Rule, Severity};

pub(super) static CASE: Case = Case {
    id: "epp-20",
    summary: "A rejected transfer leaves the domain with its sponsor",
    rules: &[
        &TRANSFERRED,
        &transfer::STRONG_PASSWORD_REFUSED,
        &transfer::WRONG_PASSWORD,
        &transfer::WRONG_STATUS,
    ],
    tables: &[],
    tlds: Tlds::First,
    run,
};

static TRANSFERRED: Rule = Rule {
    code: "EPP_TRANSFER_SERVER_PROCESSED_REJECTED_TRANSFER",
    severity: Severity::Error,
    statement: "After a transfer is rejected, the domain has the same sponsor as before.",
    source: "ICANN RST v2.0, epp-20",
    remedy: "End the pending transfer, and change nothing else.",
    cases: &[],
};

/// ICANN gives this case no code for a weak password or a long period, so epp-19 alone sends those.
fn run(context: &mut Context<'_>) -> Outcome {
    let mut domain = Domain::create(context)?;
    domain.request_with_wrong_password(context)?;
    domain.start_transfer(context, &COMMAND_FAILED)?;

    context.step("the rejection");
    let rejection = Transfer::of(TransferOperation::Reject, &domain.name);
    let answer = context.must(LOSING, &rejection)?;
    let shown = domain.watch(context, |_, shown| Ok(!transfer::is_pending(shown)))?;
    if !transfer::is_sponsor(context, &shown, LOSING) {
        transfer::report_sponsor(context, &TRANSFERRED, &answer, &shown, LOSING);
    }
    if transfer::is_pending(&shown) {
        transfer::report_statuses(context, &answer, &shown, "no pendingTransfer");
    }
    Ok(())
}
