//! The cases of the EPP suite, a file each.

mod greeting;

use super::Case;

pub(super) static CASES: &[&Case] = &[
    // The service.
    &greeting::CASE,
    // Contacts and hosts.

    // Domains.
];
