//! Keys in the user's GnuPG home, which a key option names as `gnupg:ID`.
//!
//! gpg only exports the public halves ([`keyring`]). A secret half stays in gpg-agent, which is
//! asked for one session key or one signature at a time ([`agent`]).

mod agent;
mod assuan;
mod keyring;
mod programs;
mod refusal;
pub(crate) mod sexp;

use std::path::Path;

pub(crate) use self::agent::{Agent, AgentKey};
pub(super) use self::keyring::export;

const PREFIX: &str = "gnupg:";

/// The id, if a key option names a key in GnuPG and not a file.
pub(crate) fn id(option: &Path) -> Option<&str> {
    option.to_str()?.strip_prefix(PREFIX)
}
