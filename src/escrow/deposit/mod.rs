//! What is known of a deposit before it is opened: its files, their names, and dates.

pub(crate) mod clock;
pub(crate) mod discover;
pub(crate) mod magic;
pub(crate) mod name;
pub(crate) mod timestamp;
use crate::report::Rule;

/// The rules of this folder, by the file that checks them.
pub(crate) static CATALOGUE: &[&[&Rule]] = &[name::RULES];
