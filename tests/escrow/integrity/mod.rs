//! The integrity suite on the XML model, one file per family of rules.

mod counts;
mod deposit_types;
mod extensions;
mod facts;
mod header;
mod policy;
pub mod references;
mod reserved_tld;
mod uniqueness;
mod values;
