//! epp-07: a valid contact is created and stored, and one with any invalid value is refused.

mod rules;

use crate::epp::protocol::commands::contact;
use crate::epp::suites::rst2::contacts::{self, Field, Sent};
use crate::epp::suites::rst2::rules::COMMAND_SUCCEEDED;
use crate::epp::suites::rst2::{Account, Case, Context, Outcome, Table, Tlds};
use crate::report::Rule;

pub(super) static CASE: Case = Case {
    id: "epp-07",
    summary: "Only valid contacts are created",
    rules: &rules::RULES,
    tables: &[&TABLE],
    tlds: Tlds::First,
    run,
};

static TABLE: Table = Table {
    name: "epp-07-data",
    text: include_str!("../../tables/epp-07-data.toml"),
};

fn run(context: &mut Context<'_>) -> Outcome {
    let account = context.needs_contacts()?;
    context.each_row(&TABLE, None, |context, row| match Field::tested_by(row) {
        Some((field, value)) => create_invalid(context, account, field, value, row.rule),
        None => {
            let create = contacts::draft(context, account)?;
            create_valid(context, account, &create)
        }
    })?;

    // ICANN draws the type and the name at random, so a run of its own may meet these.
    for form in contacts::postal_forms(context).into_iter().skip(1) {
        context.attempt(
            format!("an address of the type {}", form.name()),
            |context| {
                let mut create = contacts::draft(context, account)?;
                create.postal_infos[0].form = form;
                create_valid(context, account, &create)
            },
        )?;
    }
    context.attempt("a name with an apostrophe", |context| {
        let mut create = contacts::draft(context, account)?;
        create.postal_infos[0].name = "Test O'Example".to_owned();
        create_valid(context, account, &create)
    })?;

    // The case's text or its codes name these values, but its table has no rows for them.
    for (field, length, rule) in [
        (Field::Name, 256, &rules::INVALID_NAME),
        (Field::Province, 256, &COMMAND_SUCCEEDED),
        (Field::PostalCode, 17, &COMMAND_SUCCEEDED),
        (Field::Fax, 0, &rules::EMPTY_FAX),
    ] {
        context.attempt(
            format!("{} with {length} characters", field.describe()),
            |context| {
                let value = context.random.mixed(length);
                create_invalid(context, account, field, &value, rule)
            },
        )?;
    }
    Ok(())
}

fn create_valid(context: &mut Context<'_>, account: Account, create: &contact::Create) -> Outcome {
    let answer = context.send(account, create)?;
    if context.expect_accepted(&answer, &rules::INFO_REFUSED) {
        contacts::check_stored(
            context,
            account,
            &answer,
            &Sent::from(create),
            &rules::STORAGE,
        )?;
    }
    Ok(())
}

/// Sends a contact that is valid but for one value, unless the server lacks that element.
fn create_invalid(
    context: &mut Context<'_>,
    account: Account,
    field: Field,
    value: &str,
    rule: &'static Rule,
) -> Outcome {
    let create = contacts::draft(context, account)?;
    if let Some(command) = field.replace(&create, value) {
        let answer = context.send(account, &command)?;
        context.expect_refused(&answer, rule);
    }
    Ok(())
}
