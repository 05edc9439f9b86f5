//! The rules on the header's counts (RFC 9022 §5.9.1).
//!
//! A count names a namespace. It may be narrowed to the names under an `rcdn`, and to the objects
//! of one `registrarId`. Each count must be right, and each object must be covered by a count.

mod census;
pub(super) mod missing;
pub(super) mod stated;
mod tally;

use self::census::Census;
use super::{ChainFindings, Dataset};
use crate::report::Coverage;

pub(super) fn check(dataset: &Dataset<'_>, findings: &mut ChainFindings<'_>) -> Coverage {
    let Some(header) = dataset.manifest.headers.first() else {
        return Coverage::Blocked("the deposit has no header".to_owned());
    };
    let mut census = Census::new(dataset);
    let coverage = stated::check(&mut census, header, findings);
    missing::check(&census, header, &mut findings.own);
    coverage
}
