//! The objects of a registry as a chain of deposits rebuilds it (RFC 8909 §5.2), reduced to what
//! the rules need.
//!
//! Records enter through an [`Intake`], the [`ObjectIndex`] holds them, and a [`Chain`] knows which
//! deposits they came from. Nothing here reports a finding.

mod chain;
mod deletion;
mod flags;
mod history;
mod intake;
mod interner;
mod log;
mod objects;
mod rows;
mod space;
mod sponsors;
mod state;
mod totals;

pub(crate) use self::chain::{Chain, Gap, Member, Position, StandIn, Standing};
pub(crate) use self::flags::{ACTIONS, Flags};
pub(crate) use self::history::{Cause, FaultyEntries, History, Onsets};
pub(crate) use self::intake::Intake;
pub(crate) use self::log::{Entry, Link};
pub(crate) use self::objects::ObjectIndex;
pub(crate) use self::rows::WholeObject;
pub(crate) use self::space::{PerName, Space};
pub(crate) use self::sponsors::{DomainsPerRegistrar, Sponsor, SponsorList};
pub(crate) use self::state::Epoch;
pub(crate) use self::totals::{Totals, enclosing_names};
