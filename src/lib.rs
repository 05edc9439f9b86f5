//! Checks a domain registry's data escrow deposits (RFC 8909, RFC 9022): options in, a report out.
//!
//! ```
//! use rdecheck::escrow::{self, Options};
//! use rdecheck::report::{Format, Verdict};
//!
//! let mut options = Options::default();
//! options.tld = Some("example".to_owned());
//! let report = escrow::validate(&["testdata/example.xml"], &options)?;
//!
//! assert_eq!(report.verdict, Verdict::Pass);
//! assert_eq!(report.runs[0].cases[0].id, "DataEscrowFileName01");
//! report.write(Format::Json, &mut std::io::stdout())?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A faulty deposit gives a report that fails. An [`Error`] means that nothing could be checked.
//! Packing and the EPP tests are offered by the `rdecheck` command only.

mod bridge;
#[doc(hidden)]
pub mod cli;
mod epp;
pub mod escrow;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzzing;
pub mod report;
mod support;
mod xml;

pub use support::error::{Error, ErrorKind};
