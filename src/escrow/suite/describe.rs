//! The escrow cases as `rdecheck explain` describes them.

use super::{Families, REPORT_CASE, integrity, pdt, rst2};
use crate::report::catalogue::ESCROW;
use crate::report::reference::CaseInfo;

pub(crate) fn cases() -> Vec<CaseInfo> {
    let mut cases: Vec<CaseInfo> = Vec::new();
    for (ids, families, _) in &pdt::STEPS {
        cases.extend(ids.iter().map(|id| describe("pdt", id, families)));
    }
    cases.dedup_by(|one, other| one.id == other.id);
    let integrity = [integrity::ENVELOPE, integrity::CONTENT]
        .into_iter()
        .chain(integrity::CASES.map(|(id, families, _)| (id, families)));
    cases.extend(integrity.map(|(id, families)| describe("integrity", id, families)));
    cases.extend(rst2::CASES.iter().map(|case| {
        CaseInfo {
            suite: "rst2".to_owned(),
            id: case.id.to_owned(),
            summary: case.summary.to_owned(),
            source: format!("ICANN RST v2.0, {}", case.id),
            rules: ESCROW
                .iter()
                .flat_map(|family| **family)
                .filter_map(|rule| {
                    case.claim(rule)
                        .or(case.warning(rule))
                        .map(|(code, severity)| (*rule, code, severity))
                })
                .collect(),
        }
    }));
    cases.push(describe("validate --report", REPORT_CASE.0, REPORT_CASE.1));
    cases
}

fn describe(suite: &str, id: &str, families: Families) -> CaseInfo {
    let of = if id.ends_with("02") {
        "differential"
    } else {
        "full"
    };
    let (summary, source) = match id.trim_end_matches(char::is_numeric) {
        "DataEscrowFileName" => (
            &*format!("The names of a {of} deposit's parts and signatures"),
            "",
        ),
        "DataEscrowVerify" => (
            &*format!("A {of} deposit's signatures, parts, encryption and archive"),
            "",
        ),
        "DataEscrowProfile" => ("That only approved namespaces are used", ""),
        "DataEscrowContent" => (
            &*format!("A {of} deposit's XML and CSV files, by the profile and by its name"),
            "",
        ),
        "Envelope" => (
            "Names, signatures, encryption and archive, where pdt does not check them",
            "ICANN PDT, Data Escrow",
        ),
        "Content" => (
            "The XML and CSV files, where pdt does not check them",
            "RFC 8909 §5; RFC 9022 §5",
        ),
        "IntegrityHeader" => (
            "Header, menu, watermark, EPP parameters and models",
            "RFC 9022 §2, §5.7, §5.9",
        ),
        "IntegrityCounts" => (
            "That the header's counts are right and complete",
            "RFC 9022 §5.9, §8",
        ),
        "IntegrityUniqueness" => (
            "That no name, id or ROID stands twice",
            "RFC 8909 §5.2; RFC 9022 §8",
        ),
        "IntegrityReferences" => (
            "That every object that is named is there",
            "RFC 9022 §4.6.1, §8",
        ),
        "IntegrityPolicy" => ("That what a policy requires is there", "RFC 9022 §5.8, §8"),
        "IntegrityValues" => ("Names, addresses, dates and statuses", "RFC 9022 §4, §5"),
        "IntegrityChain" => (
            "That each deposit builds on the one before it",
            "RFC 8909 §5.1, §5.2",
        ),
        _ => (
            "That the registry's report agrees with its deposit",
            "draft-lozano-icann-registry-interfaces",
        ),
    };
    CaseInfo {
        suite: suite.to_owned(),
        id: id.to_owned(),
        summary: summary.to_owned(),
        source: if source.is_empty() {
            format!("ICANN PDT, Data Escrow, {id}")
        } else {
            source.to_owned()
        },
        rules: families
            .iter()
            .flat_map(|family| **family)
            .map(|rule| (*rule, rule.code, rule.severity))
            .collect(),
    }
}
