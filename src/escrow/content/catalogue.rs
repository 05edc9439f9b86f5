//! The rules of this folder, and what their errors mean for the checks that come after them.
//!
//! An error is taken to have cost us records, unless its file is listed here as milder. So a new
//! rule is treated like the others in its file, and a new file can only make us too careful.

use super::{csv, faults, files, manifest, profile};
use crate::report::{Findings, Rule, Severity};

/// The rules of this folder, by the file that checks them.
pub(crate) static CATALOGUE: &[&[&Rule]] = &[
    csv::definition::RULES,
    csv::misnamed::RULES,
    csv::malformed::RULES,
    csv::row_faults::RULES,
    csv::checksum::RULES,
    csv::encoding::RULES,
    csv::xml_model::RULES,
    manifest::checks::RULES,
    profile::RULES,
    manifest::parser::RULES,
    faults::RULES,
    files::RULES,
];

/// The files whose errors leave every record as the registry meant it.
static RECORDS_ARE_RELIABLE: &[&[&Rule]] = &[
    csv::xml_model::RULES,
    manifest::checks::RULES,
    profile::RULES,
];

/// The files whose errors make the content invalid, but keep no CSV file from being read.
static FILES_ARE_READ: &[&[&Rule]] = &[
    csv::misnamed::RULES,
    csv::malformed::RULES,
    csv::row_faults::RULES,
    csv::checksum::RULES,
    manifest::parser::RULES,
    faults::RULES,
];

/// Whether the XML or a CSV file is not valid, so that the records cannot be relied on.
pub(crate) fn is_invalid(findings: &Findings) -> bool {
    findings.any(invalidates)
}

/// Whether a CSV file could not be read, so that its records are missing.
pub(crate) fn lacks_csv_files(findings: &Findings) -> bool {
    findings.any(|rule| invalidates(rule) && !is_listed(rule, FILES_ARE_READ))
}

fn invalidates(rule: &'static Rule) -> bool {
    rule.severity == Severity::Error
        && is_listed(rule, CATALOGUE)
        && !is_listed(rule, RECORDS_ARE_RELIABLE)
}

fn is_listed(rule: &'static Rule, files: &[&[&'static Rule]]) -> bool {
    files.iter().any(|rules| rules.contains(&rule))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::Detail;

    fn finding_of(rule: &'static Rule) -> Findings {
        let mut findings = Findings::new(1);
        findings.add(rule, Detail::new("a finding"));
        findings
    }

    #[test]
    fn only_a_file_that_was_not_read_is_lacking() {
        let codes: Vec<&str> = CATALOGUE
            .concat()
            .into_iter()
            .filter(|rule| lacks_csv_files(&finding_of(rule)))
            .map(|rule| rule.code)
            .collect();
        assert_eq!(
            codes,
            [
                "RDE_INVALID_CSV_DEFINITION",
                "RDE_INVALID_CSV",
                "RDE_MISSING_FILES"
            ]
        );
    }

    #[test]
    fn a_limit_makes_the_content_invalid_and_an_unapproved_extension_does_not() {
        assert!(is_invalid(&finding_of(&faults::CONTENT_LIMIT)));
        assert!(!is_invalid(&finding_of(&profile::UNAPPROVED_EXTENSION)));
    }
}
