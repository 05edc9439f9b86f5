//! The rules that an object's statuses do not exclude each other.

use crate::escrow::cases::{integrity, rst2};
use crate::escrow::content::object::Kind;
use crate::escrow::index::{ACTIONS, Flags, ObjectIndex, WholeObject};
use crate::report::Reported::{ErrorIn, In};
use crate::report::{Findings, Rule, Severity};
use crate::support::words::list;

pub(crate) static RULES: &[&Rule] = &[
    &DOMAIN_HAS_INVALID_STATUS,
    &HOST_HAS_INVALID_STATUS,
    &CONTACT_HAS_INVALID_STATUS,
];

const ESCROW_AS_EPP: &str = "Escrow the statuses that an EPP info command would show.";

static DOMAIN_HAS_INVALID_STATUS: Rule = Rule {
    code: "RDE_DOMAIN_HAS_INVALID_STATUS",
    severity: Severity::Warning,
    statement: "A domain has no combination of statuses that EPP forbids.",
    source: "RFC 5731 §2.3",
    remedy: ESCROW_AS_EPP,
    cases: &[In(&integrity::VALUES), ErrorIn(&rst2::RDE_07)],
};

static HOST_HAS_INVALID_STATUS: Rule = Rule {
    code: "RDE_HOST_HAS_INVALID_STATUS",
    severity: Severity::Warning,
    statement: "A host has no combination of statuses that EPP forbids.",
    source: "RFC 5732 §2.3",
    remedy: ESCROW_AS_EPP,
    cases: &[In(&integrity::VALUES), ErrorIn(&rst2::RDE_08)],
};

static CONTACT_HAS_INVALID_STATUS: Rule = Rule {
    code: "RDE_CONTACT_HAS_INVALID_STATUS",
    severity: Severity::Warning,
    statement: "A contact has no combination of statuses that EPP forbids.",
    source: "RFC 5733 §2.2",
    remedy: ESCROW_AS_EPP,
    cases: &[In(&integrity::VALUES)],
};

pub(super) fn check(index: &ObjectIndex, object: &WholeObject<'_>, findings: &mut Findings) {
    let rule = match object.kind() {
        Kind::Domain => &DOMAIN_HAS_INVALID_STATUS,
        Kind::Host => &HOST_HAS_INVALID_STATUS,
        Kind::Contact => &CONTACT_HAS_INVALID_STATUS,
        _ => return,
    };
    if let Some(message) = conflict(object.flags) {
        findings.add_of_kind(rule, &message, || index.detail(&object.entry, &message));
    }
}

/// Describes the first combination of statuses that EPP forbids.
fn conflict(flags: Flags) -> Option<String> {
    if flags.contains(Flags::STATUS_OK | Flags::STATUS_NOT_OK) {
        return Some("the status ok is combined with another".to_owned());
    }
    let pending = ACTIONS
        .iter()
        .filter(|action| flags.contains(action.pending));
    for action in pending.clone() {
        if flags.contains(action.prohibited) {
            let name = action.name;
            return Some(format!(
                "pending{name} is combined with client{name}Prohibited or server{name}Prohibited"
            ));
        }
    }
    if pending.clone().count() > 1 {
        let statuses = pending.map(|action| format!("pending{}", action.name));
        return Some(format!("{} exclude each other", list(statuses, "and")));
    }
    None
}
