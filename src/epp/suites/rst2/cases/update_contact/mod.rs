//! epp-09: a valid update of a contact is stored, and an invalid one is refused.

mod rules;

use crate::epp::protocol::ResultCode;
use crate::epp::protocol::commands::contact::{self, InfoData, PostalForm};
use crate::epp::protocol::message::Response;
use crate::epp::suites::rst2::contacts::{self, Field, Sent};
use crate::epp::suites::rst2::statuses::StatusChange;
use crate::epp::suites::rst2::{Account, Case, Context, Outcome, Row, Table, Tlds, pending};
use crate::report::Rule;

pub(super) static CASE: Case = Case {
    id: "epp-09",
    summary: "Only valid updates of a contact are accepted",
    rules: &rules::RULES,
    tables: &[&POSTAL_INFO, &OTHER_VALUES, &STATUSES],
    tlds: Tlds::First,
    run,
};

static POSTAL_INFO: Table = Table {
    name: "epp-09-postalinfo-data",
    text: include_str!("../../tables/epp-09-postalinfo-data.toml"),
};

static OTHER_VALUES: Table = Table {
    name: "epp-09-other-data",
    text: include_str!("../../tables/epp-09-other-data.toml"),
};

static STATUSES: Table = Table {
    name: "epp-09-status-data",
    text: include_str!("../../tables/epp-09-status-data.toml"),
};

/// Each table has a contact of its own, so that what one wrongly stores does not fail the next.
fn run(context: &mut Context<'_>) -> Outcome {
    let account = context.needs_contacts()?;
    for form in contacts::postal_forms(context) {
        let step = format!(
            "create a contact with an address of the type {}",
            form.name()
        );
        context.attempt(step, |context| update_postal_info(context, account, form))?;
    }

    context.step("create a contact for its numbers and e-mail address");
    let id = contacts::create(context, account)?.id;
    context.each_row(&OTHER_VALUES, None, |context, row| {
        let mut update = contacts::change(context, account, &id);
        update.postal_infos.clear();
        send_row(context, account, &update, row)
    })?;

    context.step("create a contact for its statuses");
    let id = contacts::create(context, account)?.id;
    context.each_row(&STATUSES, None, |context, row| {
        update_status(context, account, &id, row)
    })
}

fn update_postal_info(context: &mut Context<'_>, account: Account, form: PostalForm) -> Outcome {
    let mut create = contacts::draft(context, account)?;
    create.postal_infos[0].form = form;
    contacts::submit(context, account, &create)?;

    let mut postal_infos = contacts::change(context, account, &create.id).postal_infos;
    postal_infos[0].form = form;
    let update = contact::Update {
        id: create.id,
        postal_infos,
        ..contact::Update::default()
    };
    context.each_row(&POSTAL_INFO, None, |context, row| {
        send_row(context, account, &update, row)
    })?;

    // The case's text and its codes name these values, but its table has no rows for them.
    for (field, length, rule) in [
        (Field::Province, 256, &rules::INVALID_SP),
        (Field::PostalCode, 17, &rules::INVALID_PC),
    ] {
        context.attempt(
            format!("{} with {length} characters", field.describe()),
            |context| {
                let value = context.random.mixed(length);
                send_invalid(context, account, &update, field, &value, rule)
            },
        )?;
    }
    Ok(())
}

fn send_row(
    context: &mut Context<'_>,
    account: Account,
    update: &contact::Update,
    row: &Row,
) -> Outcome {
    if let Some((field, value)) = Field::tested_by(row) {
        return send_invalid(context, account, update, field, value, row.rule);
    }
    let answer = context.send(account, update)?;
    if context.judge(row, &answer) {
        contacts::check_stored(
            context,
            account,
            &answer,
            &Sent::from(update),
            &rules::STORAGE,
        )?;
    }
    Ok(())
}

/// Sends an update that is valid but for one value, unless the server lacks that element.
fn send_invalid(
    context: &mut Context<'_>,
    account: Account,
    update: &contact::Update,
    field: Field,
    value: &str,
    rule: &'static Rule,
) -> Outcome {
    if let Some(command) = field.replace(update, value) {
        let answer = context.send(account, &command)?;
        context.expect_refused(&answer, rule);
    }
    Ok(())
}

fn update_status(context: &mut Context<'_>, account: Account, id: &str, row: &Row) -> Outcome {
    let change = StatusChange::of(row);
    let update = contact::Update {
        id: id.to_owned(),
        add_statuses: change.added(),
        remove_statuses: change.removed(),
        ..contact::Update::default()
    };
    let answer = context.send(account, &update)?;
    if !context.judge(row, &answer) || !row.is_accepted {
        return Ok(());
    }
    let fault = |shown: &Response| change.fault(InfoData::read(shown).map(|data| data.statuses));
    let info = contact::Info { id: update.id };
    let shown = pending::info_after(context, account, &answer, &info, |shown| {
        fault(shown).is_none()
    })?;
    if context.expect_code(&shown, &[ResultCode::SUCCESS], &rules::INFO_REFUSED)
        && let Some(fault) = fault(&shown)
    {
        context.report(
            &rules::STATUS_NOT_STORED,
            format!("{}; {fault}", answer.describe()),
        );
    }
    Ok(())
}
