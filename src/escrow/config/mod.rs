//! What a deposit is checked against: options, keys, the file of TLDs, and IANA's lists.

pub(crate) mod keys;
mod options;
pub(crate) mod rst2_inputs;
pub(crate) mod schedule;
pub(crate) mod setup;
pub(crate) mod tld_config;

pub(crate) use self::options::{DEFAULT_MAX_LOSS, Notifying};
pub use self::options::{Options, Suite};
