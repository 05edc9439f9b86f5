//! Joins the EPP side to the escrow side, neither of which uses the other.
//!
//! Each file implements, with `crate::escrow`, one trait that `crate::epp` declares.

mod opening;
mod sealing;

pub(crate) use opening::DepositOpener;
pub(crate) use sealing::DepositSealer;
