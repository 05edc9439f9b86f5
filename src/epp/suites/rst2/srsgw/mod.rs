//! The cases of the gateway suite.

use super::Case;

pub(super) static CASES: &[&Case] = &[];
