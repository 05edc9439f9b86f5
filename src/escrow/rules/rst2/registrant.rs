//! The rules that a deposit requires a registrant if, and only if, the data model is maximum.
//!
//! The XML model requires one by a policy (rde-14), and the CSV model by `isRequired` (rde-15).

use super::AGREE_WITH_MODEL;
use crate::escrow::cases::rst2;
use crate::escrow::config::rst2_inputs::DataModel;
use crate::escrow::content::Manifest;
use crate::escrow::content::csv::Table;
use crate::escrow::content::object::{Field, Kind};
use crate::escrow::rules::policy::PolicyOutcome;
use crate::report::Reported::In;
use crate::report::{Coverage, Findings, Rule, Severity};

pub(crate) static RULES: &[&Rule] = &[
    &POLICY_OBJECT_MISSING,
    &POLICY_OBJECT_MISSING_OBJECTS,
    &POLICY_AGAINST_MODEL,
    &ISREQUIRED_ATTRIBUTE_IS_ABSENT,
    &ISREQUIRED_ATTRIBUTE_IS_FALSE,
    &ISREQUIRED_ATTRIBUTE_IS_TRUE,
];

/// Something in the deposit that contradicts the data model.
struct Contradiction {
    rule: &'static Rule,
    line: u64,
    what: &'static str,
}

pub(super) fn check(
    manifest: &Manifest,
    model: DataModel,
    policies: &PolicyOutcome,
    findings: &mut Findings,
) {
    let mut contradictions = Vec::from_iter(in_policies(manifest, model, policies));
    for table in &manifest.tables {
        if table.kind == Kind::Domain && table.is_counted {
            contradictions.extend(in_table(table, model));
        }
    }
    for Contradiction { rule, line, what } in contradictions {
        let message = format!("{what}, but the data model is {}", model.as_str());
        findings.add(rule, manifest.at(line, message));
    }
}

static POLICY_OBJECT_MISSING: Rule = Rule {
    code: "RDE_POLICY_OBJECT_MISSING",
    severity: Severity::Error,
    statement: "If the data model is maximum, the deposit has a policy.",
    source: "ICANN RST v2.0, rde-14",
    remedy: "Add a policy that requires rdeDomain:registrant.",
    cases: &[In(&rst2::RDE_14)],
};

static POLICY_OBJECT_MISSING_OBJECTS: Rule = Rule {
    code: "RDE_POLICY_OBJECT_MISSING_OBJECTS",
    severity: Severity::Warning,
    statement: "If the data model is maximum, a policy requires a registrant. ICANN accepts any policy, but only such a policy expresses that model.",
    source: "ICANN RST v2.0, rde-14",
    remedy: "Add a policy that requires rdeDomain:registrant.",
    cases: &[In(&rst2::RDE_14)],
};

static POLICY_AGAINST_MODEL: Rule = Rule {
    code: "RDE_POLICY_OBJECT_INVALID",
    severity: Severity::Error,
    statement: "If the data model is not maximum, no policy requires a registrant.",
    source: "ICANN RST v2.0, rde-14",
    remedy: AGREE_WITH_MODEL,
    cases: &[In(&rst2::RDE_14)],
};

fn in_policies(
    manifest: &Manifest,
    model: DataModel,
    policies: &PolicyOutcome,
) -> Option<Contradiction> {
    if model != DataModel::Maximum {
        return policies.registrant_line.map(|line| Contradiction {
            rule: &POLICY_AGAINST_MODEL,
            line,
            what: "the policy requires a registrant",
        });
    }
    if policies.registrant_line.is_some() {
        return None;
    }
    let Some(first) = manifest.policies.first() else {
        return Some(Contradiction {
            rule: &POLICY_OBJECT_MISSING,
            line: manifest.line,
            what: "the deposit has no policy",
        });
    };
    // A policy that could not be evaluated may be the one that requires a registrant.
    let all_were_evaluated = policies.coverage == Coverage::Done;
    all_were_evaluated.then_some(Contradiction {
        rule: &POLICY_OBJECT_MISSING_OBJECTS,
        line: first.line,
        what: "no policy requires a registrant",
    })
}

static ISREQUIRED_ATTRIBUTE_IS_ABSENT: Rule = Rule {
    code: "RDE_ISREQUIRED_ATTRIBUTE_IS_ABSENT",
    severity: Severity::Error,
    statement: "If the data model is maximum, the domain table's fRegistrant has the attribute isRequired.",
    source: "ICANN RST v2.0, rde-15",
    remedy: "Write <rdeCsv:fRegistrant isRequired=\"true\"/>.",
    cases: &[In(&rst2::RDE_15)],
};

static ISREQUIRED_ATTRIBUTE_IS_FALSE: Rule = Rule {
    code: "RDE_ISREQUIRED_ATTRIBUTE_IS_FALSE",
    severity: Severity::Error,
    statement: "If the data model is maximum, isRequired of the domain table's fRegistrant is true.",
    source: "ICANN RST v2.0, rde-15",
    remedy: "Write <rdeCsv:fRegistrant isRequired=\"true\"/>.",
    cases: &[In(&rst2::RDE_15)],
};

static ISREQUIRED_ATTRIBUTE_IS_TRUE: Rule = Rule {
    code: "RDE_ISREQUIRED_ATTRIBUTE_IS_TRUE",
    severity: Severity::Error,
    statement: "If the data model is not maximum, isRequired of the domain table's fRegistrant is absent or false.",
    source: "ICANN RST v2.0, rde-15",
    remedy: "Remove isRequired from fRegistrant.",
    cases: &[In(&rst2::RDE_15)],
};

fn in_table(domains: &Table, model: DataModel) -> Option<Contradiction> {
    let mut columns = domains.columns.iter();
    let column = columns.find(|column| column.meaning == Some(Field::Registrant));
    let line = column.map_or(domains.line, |column| column.line);
    let is_maximum = model == DataModel::Maximum;
    match column.and_then(|column| column.stated_required) {
        None if is_maximum => Some(Contradiction {
            rule: &ISREQUIRED_ATTRIBUTE_IS_ABSENT,
            line,
            what: "the domain table has no fRegistrant with isRequired",
        }),
        Some(false) if is_maximum => Some(Contradiction {
            rule: &ISREQUIRED_ATTRIBUTE_IS_FALSE,
            line,
            what: "isRequired of fRegistrant is false",
        }),
        Some(true) if !is_maximum => Some(Contradiction {
            rule: &ISREQUIRED_ATTRIBUTE_IS_TRUE,
            line,
            what: "isRequired of fRegistrant is true",
        }),
        _ => None,
    }
}
