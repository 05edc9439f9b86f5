//! The integrity suite on the XML model, one file per family of rules.

mod classes;
mod counts;
mod extensions;
mod facts;
mod header;
pub mod policy;
pub mod references;
mod reserved_tld;
pub mod support;
mod uniqueness;
mod values;
