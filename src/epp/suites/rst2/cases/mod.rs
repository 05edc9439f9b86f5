//! The cases of the EPP suite, a file each.

mod approve_transfer;
mod check_contact;
mod check_domain;
mod check_host;
mod contact_access;
mod create_contact;
mod create_domain;
mod delete_contact;
mod delete_domain;
mod greeting;
mod reject_transfer;
mod renew_domain;
mod update_contact;
mod update_domain;

use super::Case;

pub(super) static CASES: &[&Case] = &[
    // The service.
    &greeting::CASE,
    // Contacts and hosts.
    &check_domain::CASE,
    &check_host::CASE,
    &check_contact::CASE,
    &create_contact::CASE,
    &contact_access::CASE,
    &update_contact::CASE,
    &delete_contact::CASE,
    // Domains.
    &create_domain::CASE,
    &update_domain::CASE,
    &renew_domain::CASE,
    &approve_transfer::CASE,
    &reject_transfer::CASE,
    &delete_domain::CASE,
];
