//! The cases of the EPP suite, a file each.

mod approve_transfer;
mod authentication;
mod check_contact;
mod check_domain;
mod check_host;
mod connectivity;
mod consistency;
mod contact_access;
mod create_contact;
mod create_domain;
mod create_host;
mod delete_contact;
mod delete_domain;
mod delete_host;
mod glueless_host;
mod greeting;
mod host_access;
mod linked_objects;
mod reject_transfer;
mod rename_host;
mod renew_domain;
mod subordinate_host;
mod update_contact;
mod update_domain;
mod update_host;
mod wide_glue;

use super::Case;

pub(super) static CASES: &[&Case] = &[
    // The service.
    &connectivity::CASE,
    &greeting::CASE,
    &authentication::CASE,
    &consistency::CASE,
    // Contacts and hosts.
    &check_domain::CASE,
    &check_host::CASE,
    &check_contact::CASE,
    &create_contact::CASE,
    &contact_access::CASE,
    &update_contact::CASE,
    &delete_contact::CASE,
    &create_host::CASE,
    &host_access::CASE,
    &update_host::CASE,
    &linked_objects::CASE,
    &rename_host::CASE,
    &delete_host::CASE,
    &subordinate_host::CASE,
    &wide_glue::CASE,
    &glueless_host::CASE,
    // Domains.
    &create_domain::CASE,
    &update_domain::CASE,
    &renew_domain::CASE,
    &approve_transfer::CASE,
    &reject_transfer::CASE,
    &delete_domain::CASE,
];
