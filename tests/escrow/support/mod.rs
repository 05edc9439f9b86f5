//! The helpers that the tests of deposits share. Those that EPP's tests need too are in the kit.

mod deposits;
pub mod keys;
pub mod packing;
mod runs;
mod verdicts;
mod xml;
pub mod xmllint;

pub use deposits::*;
pub use runs::*;
pub use verdicts::Judge;
pub use xml::*;
