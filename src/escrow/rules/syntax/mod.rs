//! The syntax of domain names, e-mail addresses and country codes.

mod name;

pub(super) use self::name::{is_under, name_fault};
pub(super) use crate::support::country::is_country;
pub(super) use crate::support::email::is_email;
