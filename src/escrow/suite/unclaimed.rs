//! Where rst2 shows an error for which ICANN has no code, or whose own case it skips.

use crate::report::Severity;
use crate::report::catalogue::Rule;
use crate::report::catalogue::envelope::{ALGORITHMS, ARCHIVE, ENCRYPTION, SIGNATURES};
use crate::report::catalogue::integrity::{COUNTS, HEADER, REPORT};
use crate::report::catalogue::names::NAMES;
use crate::report::catalogue::rst2::RST2;

/// The case on the files as a whole. It is never skipped once they were read.
pub(super) const LAST_RESORT: &str = "rde-04";

/// The case that is nearest to a rule's subject. `None` for a rule that needs no such place.
pub(super) fn nearest_case(rule: &'static Rule) -> Option<&'static str> {
    // A demand of rst2's own falls away with its case, and the report has a case in every suite.
    if rule.severity != Severity::Error || RST2.contains(&rule) || REPORT.contains(&rule) {
        return None;
    }
    let by_code = [
        ("RDE_WATERMARK_DATE_", "rde-01"),
        ("RDE_DOMAIN_", "rde-07"),
        ("RDE_UNAME_", "rde-07"),
        ("RDE_HOST_", "rde-08"),
        ("RDE_CONTACT_", "rde-09"),
        ("RDE_REGISTRAR_", "rde-10"),
        ("RDE_IDN_", "rde-11"),
        ("RDE_NNDN_", "rde-12"),
        ("RDE_EPP_PARAMS_", "rde-13"),
        ("RDE_POLICY_", "rde-14"),
    ];
    let by_family = [
        (NAMES, "rde-01"),
        (SIGNATURES, "rde-02"),
        (ALGORITHMS, "rde-03"),
        (ENCRYPTION, "rde-03"),
        (ARCHIVE, "rde-03"),
        (HEADER, "rde-05"),
        (COUNTS, "rde-06"),
    ];
    let of_code = by_code
        .iter()
        .find(|(start, _)| rule.code.starts_with(start));
    let of_family = by_family.iter().find(|(family, _)| family.contains(&rule));
    let nearest = of_code.map(|(_, case)| *case);
    Some(
        nearest
            .or(of_family.map(|(_, case)| *case))
            .unwrap_or(LAST_RESORT),
    )
}
