//! The cases of ICANN's older suites, a file each.

mod add_glue;
mod approve_transfer;
mod connectivity;
mod create_contact;
mod create_domain;
mod create_signed_domain;
mod delete_contact;
mod delete_domain;
mod delete_host;
mod gateway_address;
mod mandatory_extensions;
mod renew_domain;
mod request_transfer;
mod sign_domain;
mod update_contact;
mod update_host;

pub(super) use create_contact::read_contact;

use super::case::Case;

/// The cases in the order in which they run.
pub(super) static CASES: &[&Case] = &[
    &gateway_address::CASE,
    &connectivity::CASE,
    &create_domain::CASE,
    &add_glue::CASE,
    &create_signed_domain::CASE,
    &renew_domain::CASE,
    &request_transfer::CASE,
    &approve_transfer::CASE,
    &delete_domain::CASE,
    &create_contact::CASE,
    &delete_contact::CASE,
    &delete_host::CASE,
    &update_host::CASE,
    &update_contact::CASE,
    &sign_domain::CASE,
    &mandatory_extensions::CASE,
];
