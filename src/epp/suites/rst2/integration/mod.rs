//! The cases of the integration suite.

use super::Case;

pub(super) static CASES: &[&Case] = &[];
