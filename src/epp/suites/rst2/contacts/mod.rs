//! Makes valid contacts, with every element that the server supports and no personal data.

mod field;
mod rules;
mod stored;

pub(super) use field::Field;
pub(super) use rules::{FIELD_COUNT, Operation};
pub(super) use stored::{Sent, StorageRules, check_stored};

use super::{Account, Context, Outcome, pending};
use crate::epp::protocol::SECURE_AUTH_INFO;
use crate::epp::protocol::commands::contact::{self, Phone, PostalForm, PostalInfo};

/// Values that fit one another, since a server may check a postal code against its country.
struct Place {
    city: &'static str,
    province: &'static str,
    postal_code: &'static str,
    country: &'static str,
    /// With two more digits, it is a number that is reserved for fiction.
    phone_prefix: &'static str,
}

const FIRST_PLACE: Place = Place {
    city: "Sacramento",
    province: "CA",
    postal_code: "95814",
    country: "US",
    phone_prefix: "+1.91655501",
};

/// It differs from the first in every value, so that an update that is ignored shows.
const SECOND_PLACE: Place = Place {
    city: "Toronto",
    province: "ON",
    postal_code: "M5H 2N2",
    country: "CA",
    phone_prefix: "+1.41655501",
};

/// The types of `<postalInfo>` that the server supports. There is at least one.
pub(super) fn postal_forms(context: &Context<'_>) -> Vec<PostalForm> {
    [PostalForm::International, PostalForm::Local]
        .into_iter()
        .filter(|form| context.inputs.postal_types.contains(&form.name()))
        .collect()
}

/// A valid `create` under a fresh id. Nothing is sent.
pub(super) fn draft(context: &mut Context<'_>, account: Account) -> Outcome<contact::Create> {
    // RFC 9154 §4.1: an object is created without authorization information.
    let password = if context.offers(account, SECURE_AUTH_INFO)? {
        String::new()
    } else {
        context.random.password(16)
    };
    Ok(contact::Create {
        id: context.random.chars(14),
        postal_infos: vec![postal_info(context, account, &FIRST_PLACE)],
        voice: phone(context, account, "voice", &FIRST_PLACE),
        fax: phone(context, account, "fax", &FIRST_PLACE),
        email: email(context),
        password,
    })
}

/// Creates a contact as a case's set-up, and returns what was sent.
pub(super) fn create(context: &mut Context<'_>, account: Account) -> Outcome<contact::Create> {
    let create = draft(context, account)?;
    submit(context, account, &create)?;
    Ok(create)
}

/// Sends a `create` as a case's set-up.
pub(super) fn submit(
    context: &mut Context<'_>,
    account: Account,
    create: &contact::Create,
) -> Outcome {
    let answer = context.must(account, create)?;
    let id = create.id.clone();
    pending::await_creation(context, account, &answer, &contact::Info { id })
}

/// An update that gives a new value to every supported element of a [`draft`].
pub(super) fn change(context: &mut Context<'_>, account: Account, id: &str) -> contact::Update {
    contact::Update {
        id: id.to_owned(),
        postal_infos: vec![postal_info(context, account, &SECOND_PLACE)],
        voice: phone(context, account, "voice", &SECOND_PLACE),
        fax: phone(context, account, "fax", &SECOND_PLACE),
        email: Some(email(context)),
        ..contact::Update::default()
    }
}

fn postal_info(context: &mut Context<'_>, account: Account, place: &Place) -> PostalInfo {
    let server = context.inputs.server(account);
    let optional = |element: &str, value: String| server.supports(element).then_some(value);
    let street = format!(
        "{} {} Street",
        context.random.number(1..=999),
        word(context)
    );
    PostalInfo {
        form: postal_forms(context)[0],
        name: format!("Test {}", word(context)),
        organization: optional("org", format!("{} Testing", word(context))),
        streets: Vec::from_iter(optional("street", street)),
        city: place.city.to_owned(),
        province: optional("sp", place.province.to_owned()),
        postal_code: optional("pc", place.postal_code.to_owned()),
        country: place.country.to_owned(),
    }
}

fn phone(
    context: &mut Context<'_>,
    account: Account,
    element: &str,
    place: &Place,
) -> Option<Phone> {
    let server = context.inputs.server(account);
    let number = format!("{}{:02}", place.phone_prefix, context.random.number(0..=99));
    let extension = context.random.number(1000..=9999).to_string();
    let has_extension = server.supports(&format!("{element}:ext"));
    server.supports(element).then_some(Phone {
        number,
        extension: has_extension.then_some(extension),
    })
}

fn email(context: &mut Context<'_>) -> String {
    format!("{}@example.com", context.random.chars(12))
}

/// A capitalised word. It has no digits, which a server may refuse in a name.
fn word(context: &mut Context<'_>) -> String {
    let letters: Vec<char> = ('a'..='z').collect();
    let mut word = context.random.pick(&letters).to_uppercase().to_string();
    word.extend((0..7).map(|_| *context.random.pick(&letters)));
    word
}
