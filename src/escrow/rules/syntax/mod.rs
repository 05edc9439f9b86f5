//! The syntax of domain names, e-mail addresses and country codes.

mod country;
mod email;
mod name;

pub(super) use self::country::is_country;
pub(super) use self::email::is_email;
pub(super) use self::name::{is_under, name_fault};
