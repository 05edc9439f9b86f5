//! Checks with `info` that a server has stored what a contact's `create` or `update` sent.

use super::{Field, Operation};
use crate::epp::protocol::ResultCode;
use crate::epp::protocol::commands::contact::{self, InfoData, Phone, PostalInfo};
use crate::epp::protocol::message::Response;
use crate::epp::suites::rst2::{Account, Answer, Context, Outcome, pending};
use crate::report::Rule;
use crate::support::words::quote;

/// The values that a command has sent.
pub(crate) struct Sent<'a> {
    id: &'a str,
    postal_infos: &'a [PostalInfo],
    voice: Option<&'a Phone>,
    fax: Option<&'a Phone>,
    email: Option<&'a str>,
}

/// The rules on the `info` that follows a `create` or an `update`.
pub(crate) struct StorageRules {
    pub info_refused: &'static Rule,
    pub operation: Operation,
}

/// A value that was sent, beside what `info` shows in its place.
struct Value {
    field: Field,
    sent: String,
    shown: Option<String>,
}

/// Reports each value of the accepted `command` that `info` does not show.
pub(crate) fn check_stored(
    context: &mut Context<'_>,
    account: Account,
    command: &Answer,
    sent: &Sent<'_>,
    rules: &StorageRules,
) -> Outcome {
    let info = contact::Info {
        id: sent.id.to_owned(),
    };
    let is_stored = |shown: &Response| sent.values(shown).iter().all(Value::is_stored);
    let shown = pending::info_after(context, account, command, &info, is_stored)?;
    if !context.expect_code(&shown, &[ResultCode::SUCCESS], rules.info_refused) {
        return Ok(());
    }
    for value in sent.values(&shown) {
        if !value.is_stored() {
            let message = format!(
                "sent {} in {} of contact {}; info shows {}; ICANN wants the value that was sent",
                quote(&value.sent),
                value.field.describe(),
                sent.id,
                value
                    .shown
                    .as_deref()
                    .map_or("none".to_owned(), |shown| quote(shown).to_string()),
            );
            context.report(rules.operation.not_stored(value.field), message);
        }
    }
    Ok(())
}

impl<'a> From<&'a contact::Create> for Sent<'a> {
    fn from(create: &'a contact::Create) -> Self {
        Self {
            id: &create.id,
            postal_infos: &create.postal_infos,
            voice: create.voice.as_ref(),
            fax: create.fax.as_ref(),
            email: Some(&create.email),
        }
    }
}

impl<'a> From<&'a contact::Update> for Sent<'a> {
    fn from(update: &'a contact::Update) -> Self {
        Self {
            id: &update.id,
            postal_infos: &update.postal_infos,
            voice: update.voice.as_ref(),
            fax: update.fax.as_ref(),
            email: update.email.as_deref(),
        }
    }
}

impl Sent<'_> {
    fn values(&self, response: &Response) -> Vec<Value> {
        let Some(shown) = InfoData::read(response) else {
            return Vec::from_iter(Value::of(Field::Id, Some(self.id), None));
        };
        let mut values = vec![
            Value::of(Field::Id, Some(self.id), Some(&shown.id)),
            Value::of(Field::Email, self.email, Some(&shown.email)),
        ];
        for sent in self.postal_infos {
            match shown.postal_infos.iter().find(|its| its.form == sent.form) {
                Some(shown) => values.extend(postal_values(sent, shown)),
                None => values.push(Value::of(Field::PostalType, Some(sent.form.name()), None)),
            }
        }
        let voice = shown.voice.as_ref();
        let fax = shown.fax.as_ref();
        values.extend([
            Value::of(Field::Voice, number(self.voice), number(voice)),
            Value::of(
                Field::VoiceExtension,
                extension(self.voice),
                extension(voice),
            ),
            Value::of(Field::Fax, number(self.fax), number(fax)),
            Value::of(Field::FaxExtension, extension(self.fax), extension(fax)),
        ]);
        values.into_iter().flatten().collect()
    }
}

impl Value {
    /// `None` if nothing was sent.
    fn of(field: Field, sent: Option<&str>, shown: Option<&str>) -> Option<Self> {
        Some(Self {
            field,
            sent: sent?.to_owned(),
            shown: shown.filter(|shown| !shown.is_empty()).map(str::to_owned),
        })
    }

    /// A server may change the case of a value whose case means nothing.
    fn is_stored(&self) -> bool {
        self.shown.as_ref().is_some_and(|shown| match self.field {
            Field::Id | Field::Country | Field::Email => shown.eq_ignore_ascii_case(&self.sent),
            _ => *shown == self.sent,
        })
    }
}

fn postal_values(sent: &PostalInfo, shown: &PostalInfo) -> [Option<Value>; 7] {
    [
        Value::of(Field::Name, Some(&sent.name), Some(&shown.name)),
        Value::of(
            Field::Organization,
            sent.organization.as_deref(),
            shown.organization.as_deref(),
        ),
        Value::of(
            Field::Street,
            street(sent).as_deref(),
            street(shown).as_deref(),
        ),
        Value::of(Field::City, Some(&sent.city), Some(&shown.city)),
        Value::of(
            Field::Province,
            sent.province.as_deref(),
            shown.province.as_deref(),
        ),
        Value::of(
            Field::PostalCode,
            sent.postal_code.as_deref(),
            shown.postal_code.as_deref(),
        ),
        Value::of(Field::Country, Some(&sent.country), Some(&shown.country)),
    ]
}

/// The lines of the street as one text. Some servers always show three, and leave the rest empty.
fn street(postal_info: &PostalInfo) -> Option<String> {
    let mut lines = postal_info.streets.clone();
    lines.retain(|line| !line.is_empty());
    (!lines.is_empty()).then(|| lines.join(", "))
}

fn number(phone: Option<&Phone>) -> Option<&str> {
    Some(&phone?.number)
}

fn extension(phone: Option<&Phone>) -> Option<&str> {
    phone?.extension.as_deref()
}
