//! Checks a domain registry's data escrow deposits (RFC 8909, RFC 9022), and its EPP server.

#[doc(hidden)]
pub mod cli;
mod epp;
mod error;
pub mod escrow;
mod limits;
mod outfile;
mod relay;
pub mod report;
mod settings;
mod userfile;
mod words;
mod xml;

pub use error::Error;
