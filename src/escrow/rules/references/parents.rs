//! The rules that a child row has its object, and a host under the TLD its domain.

use crate::escrow::cases::{integrity, rst2};
use crate::escrow::content::object::Kind;
use crate::escrow::index::{Cause, Entry, enclosing_names};
use crate::escrow::rules::syntax::is_under;
use crate::escrow::rules::{ChainFindings, Dataset};
use crate::report::Reported::{ErrorAs, In};
use crate::report::{Rule, Severity};

pub(crate) static RULES: &[&Rule] = &[&ROW_WITHOUT_PARENT, &HOST_WITHOUT_DOMAIN];

/// Tells whether the entry has the parent that it needs.
pub(super) fn check(
    dataset: &Dataset<'_>,
    entry: &Entry<'_>,
    findings: &mut ChainFindings<'_>,
) -> bool {
    if !entry.is_object() {
        return check_row(dataset, entry, findings);
    }
    entry.head.kind != Kind::Host || check_host(dataset, entry, findings)
}

static ROW_WITHOUT_PARENT: Rule = Rule {
    code: "RDE_CSV_ROW_WITHOUT_PARENT",
    severity: Severity::Error,
    statement: "Each row of a child table, such as domainStatuses, belongs to an object in the parent table.",
    source: "RFC 9022 §4.6.1",
    remedy: "Export all tables from the same snapshot, with the same filter.",
    cases: &[
        In(&integrity::REFERENCES),
        ErrorAs(&rst2::RDE_04, "RDE_INVALID_CSV"),
    ],
};

fn check_row(dataset: &Dataset<'_>, row: &Entry<'_>, findings: &mut ChainFindings<'_>) -> bool {
    let index = dataset.index;
    let has_parent = index.has(row.head.kind, row.head.owner);
    if !has_parent {
        // Such a row does not join the registry, so no later deposit inherits it.
        findings
            .own
            .add_of_kind(&ROW_WITHOUT_PARENT, row.head.kind, || {
                let parent = index.label(row);
                let whole = dataset.noun();
                let message = format!("the row belongs to {parent}, which is not in {whole}");
                index.detail(row, message)
            });
    }
    has_parent
}

static HOST_WITHOUT_DOMAIN: Rule = Rule {
    code: "RDE_HOST_HAS_MISSING_DOMAIN",
    severity: Severity::Warning,
    statement: "A host under the TLD belongs to an escrowed domain.",
    source: "RFC 5732 §1.1",
    remedy: "Escrow the host's domain. If it no longer exists, delete or rename its hosts.",
    cases: &[In(&integrity::REFERENCES)],
};

fn check_host(dataset: &Dataset<'_>, host: &Entry<'_>, findings: &mut ChainFindings<'_>) -> bool {
    let index = dataset.index;
    let name = index.name(host);
    let is_internal = dataset.tld.is_some_and(|tld| is_under(name, tld));
    let is_sound = !is_internal || enclosing_names(name).any(|domain| index.has_domain(domain));
    if !is_sound {
        let onset = findings.trace(Cause::about(host.head.owner, HOST_WITHOUT_DOMAIN.code));
        findings.add_since(onset.max(host.epoch), &HOST_WITHOUT_DOMAIN, (), || {
            let whole = dataset.noun();
            let message = format!("the host is under the TLD, but its domain is not in {whole}");
            index.detail(host, message)
        });
    }
    is_sound
}
