//! The suite `rst2-srsgw`: what is done at a gateway must show at the primary registry.

mod canonical_json;
mod connectivity;
mod create_contact;
mod create_domain;
mod create_host;
mod delete_contact;
mod delete_domain;
mod delete_host;
#[cfg(any(test, fuzzing))]
pub(super) mod fuzzing;
mod primary;
mod rdap;
mod rdap_domain;
mod rdap_name_server;
mod rdap_registrar;
mod renew_domain;
mod transfer_domain;
mod update_contact;
mod update_host;

use super::{Account, Case, Context, Outcome, Stop};
use crate::epp::config::policy::DataModel;

pub(super) static CASES: &[&Case] = &[
    &connectivity::CASE,
    &create_host::CASE,
    &create_contact::CASE,
    &create_domain::CASE,
    &renew_domain::CASE,
    &transfer_domain::CASE,
    &delete_domain::CASE,
    &update_host::CASE,
    &delete_host::CASE,
    &update_contact::CASE,
    &delete_contact::CASE,
    &rdap_domain::CASE,
    &rdap_name_server::CASE,
    &rdap_registrar::CASE,
];

/// The account at the gateway that the cases use, unless they need contacts.
const REGISTRAR: Account = Account::GatewayFirst;

const CHECK_GATEWAY: &str = "Read the gateway's reason in the transcript, and check that the srsgw inputs describe the gateway's policy.";
const CHECK_SYNCHRONISATION: &str =
    "Pass each change on to the primary registry within 30 seconds, with all its values.";

/// The account at the gateway that has contacts. Without one, the case does not apply.
fn registrar_with_contacts(context: &Context<'_>) -> Outcome<Account> {
    [REGISTRAR, REGISTRAR.other()]
        .into_iter()
        .find(|account| context.inputs.registrar(*account).data_model == DataModel::Maximum)
        .ok_or_else(|| Stop::Inapplicable("the gateway's data model is minimum".to_owned()))
}
