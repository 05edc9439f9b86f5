//! Reads a contact or a host back after a command, which the server may have left pending.

use super::domains::PROCESSING_TIME;
use super::{Account, Answer, Context, Outcome, Stop};
use crate::epp::protocol::ResultCode;
use crate::epp::protocol::commands::Command;
use crate::epp::protocol::message::Response;

/// Sends `info` once the accepted `command` has taken effect.
///
/// After 1001 that is when no action is pending and the response `is_done`. A server that never
/// gets there is judged by its last response, unless that still shows a pending action.
pub(super) fn info_after(
    context: &mut Context<'_>,
    account: Account,
    command: &Answer,
    info: &impl Command,
    is_done: impl Fn(&Response) -> bool,
) -> Outcome<Answer> {
    if command.code != ResultCode::PENDING {
        return context.send(account, info);
    }
    let done = context.wait_for(PROCESSING_TIME, |context| {
        let shown = context.send(account, info)?;
        Ok((!is_pending(&shown) && is_done(&shown)).then_some(shown))
    })?;
    if let Some(shown) = done {
        return Ok(shown);
    }
    let shown = context.send(account, info)?;
    if is_pending(&shown) {
        let reason = format!("the action is still pending: {}", command.describe());
        return Err(Stop::Unable(reason));
    }
    Ok(shown)
}

/// Waits for an object whose accepted `create` is pending, since it cannot be used before.
pub(super) fn await_creation(
    context: &mut Context<'_>,
    account: Account,
    create: &Answer,
    info: &impl Command,
) -> Outcome {
    if create.code == ResultCode::PENDING
        && !info_after(context, account, create, info, Response::is_success)?.is_success()
    {
        let reason = format!("the object never appeared: {}", create.describe());
        return Err(Stop::Unable(reason));
    }
    Ok(())
}

fn is_pending(info: &Response) -> bool {
    info.result_data()
        .flat_map(|data| data.all("status"))
        .any(|status| matches!(status.get("s"), Some("pendingCreate" | "pendingUpdate")))
}
