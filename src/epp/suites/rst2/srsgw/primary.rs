//! Watches the primary registry for what was done at the gateway, and compares the two.

use std::time::Duration;

use crate::epp::protocol::commands::Command;
use crate::epp::protocol::{EPP, Node, ResultCode, fields};
use crate::epp::suites::rst2::rules::COMMAND_FAILED;
use crate::epp::suites::rst2::{Account, Answer, Context, Outcome, Stop};
use crate::report::Rule;
use crate::support::words::duration;

/// The time that a change has to reach the primary.
pub(super) const DELAY: Duration = Duration::from_secs(30);

/// The codes with which a case reports on a create.
pub(super) struct CreateRules {
    pub refused: &'static Rule,
    pub not_found: &'static Rule,
    pub differs: &'static Rule,
}

/// The codes with which a case reports on a delete.
pub(super) struct DeleteRules {
    pub refused: &'static Rule,
    pub still_exists: &'static Rule,
}

/// Sends the command under test to the gateway. A refusal ends the case.
pub(super) fn submit(
    context: &mut Context<'_>,
    account: Account,
    command: &impl Command,
    refused: &'static Rule,
) -> Outcome<Answer> {
    let answer = context.send(account, command)?;
    if !context.expect_accepted(&answer, refused) {
        return Err(Stop::Reported);
    }
    Ok(answer)
}

/// Repeats an `<info>` until its answer is as wanted or the time is up. Returns the last answer.
pub(super) fn watch(
    context: &mut Context<'_>,
    account: Account,
    info: &impl Command,
    is_wanted: impl Fn(&Answer) -> bool,
) -> Outcome<Answer> {
    let mut last = None;
    context.wait_for(DELAY, |context| {
        let answer = last.insert(context.send(account, info)?);
        Ok(is_wanted(answer).then_some(()))
    })?;
    Ok(last.expect("there is at least one try"))
}

/// Reports what a server still answers when the time is up.
pub(super) fn report_late(context: &mut Context<'_>, rule: &'static Rule, fault: &str) {
    let waited = duration(context.patience(DELAY));
    context.report(rule, format!("after {waited}: {fault}"));
}

/// Waits until a server has an object that a later step needs.
pub(super) fn await_object(
    context: &mut Context<'_>,
    account: Account,
    info: &impl Command,
) -> Outcome<Answer> {
    let answer = watch(context, account, info, |answer| answer.is_success())?;
    if !context.expect_code(&answer, &[ResultCode::SUCCESS], &COMMAND_FAILED) {
        return Err(Stop::Reported);
    }
    Ok(answer)
}

pub(super) fn is_absent(answer: &Answer) -> bool {
    answer.code == ResultCode::OBJECT_DOES_NOT_EXIST
}

/// Creates an object at the gateway, and checks that the primary shows the same.
pub(super) fn check_create(
    context: &mut Context<'_>,
    account: Account,
    create: &impl Command,
    info: &impl Command,
    rules: &CreateRules,
) -> Outcome {
    context.step("create at the gateway");
    let created = submit(context, account, create, rules.refused)?;
    let at_gateway = if created.code == ResultCode::PENDING {
        await_object(context, account, info)?
    } else {
        context.must(account, info)?
    };

    context.step("info at the primary");
    let primary = account.on_primary();
    let mut at_primary = context.send(primary, info)?;
    // Only an object that is not there yet gets more time.
    if is_absent(&at_primary) {
        let is_identical = |answer: &Answer| difference(&at_gateway, answer).is_none();
        at_primary = watch(context, primary, info, is_identical)?;
    }
    if context.expect_code(&at_primary, &[ResultCode::SUCCESS], rules.not_found)
        && let Some(difference) = difference(&at_gateway, &at_primary)
    {
        context.report(rules.differs, difference);
    }
    Ok(())
}

/// Checks that the primary comes to show an object as the gateway shows it now.
pub(super) fn check_updated(
    context: &mut Context<'_>,
    account: Account,
    info: &impl Command,
    differs: &'static Rule,
) -> Outcome {
    let at_gateway = context.must(account, info)?;
    context.step("info at the primary");
    let is_identical = |answer: &Answer| difference(&at_gateway, answer).is_none();
    let at_primary = watch(context, account.on_primary(), info, is_identical)?;
    if let Some(difference) = difference(&at_gateway, &at_primary) {
        report_late(context, differs, &difference);
    }
    Ok(())
}

/// Deletes a host or a contact at the gateway once the primary has it, and checks that it goes.
pub(super) fn check_delete(
    context: &mut Context<'_>,
    account: Account,
    delete: &impl Command,
    info: &impl Command,
    rules: &DeleteRules,
) -> Outcome {
    context.step("info at the primary");
    await_object(context, account.on_primary(), info)?;

    context.step("delete at the gateway");
    let deleted = context.send(account, delete)?;
    if !context.expect_code(&deleted, &[ResultCode::SUCCESS], rules.refused) {
        return Ok(());
    }

    context.step("info at the primary, after the delete");
    let answer = watch(context, account.on_primary(), info, is_absent)?;
    if !is_absent(&answer) {
        let fault = format!("{}; ICANN wants 2303", answer.describe());
        report_late(context, rules.still_exists, &fault);
    }
    Ok(())
}

/// How the answers of the two servers differ, if they do.
fn difference(at_gateway: &Answer, at_primary: &Answer) -> Option<String> {
    if !at_primary.is_success() {
        let answer = at_primary.describe();
        return Some(format!(
            "{answer}; ICANN wants the same response as the gateway's"
        ));
    }
    let gateway = comparable(&at_gateway.node);
    let primary = comparable(&at_primary.node);
    if gateway == primary {
        return None;
    }
    let mut faults = Vec::new();
    for fields::Difference { path, values } in fields::differences(&gateway, &primary) {
        let [at_gateway, at_primary] = values.map(|values| fields::show(&path, &values));
        faults.push(format!(
            "{path} is {at_gateway} at the gateway, but {at_primary} at the primary"
        ));
    }
    if faults.is_empty() {
        faults.push("the responses have their elements in different orders".to_owned());
    }
    Some(format!(
        "sent {} to both; {}; ICANN wants identical responses",
        at_primary.sent,
        faults.join("; ")
    ))
}

/// A response without the parts that belong to the session, and not to the object.
fn comparable(response: &Node) -> Node {
    let mut response = response.clone().without_xsi();
    response
        .children
        .retain(|child| !child.is(EPP, "trID") && !child.is(EPP, "msgQ"));
    response.walk(&mut |node| node.attributes.sort());
    response
}
