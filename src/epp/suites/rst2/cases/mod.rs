//! The cases of the EPP suite, a file each.

mod check_contact;
mod check_domain;
mod check_host;
mod contact_access;
mod create_contact;
mod delete_contact;
mod greeting;
mod update_contact;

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
];
