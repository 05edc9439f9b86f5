//! The rule that what a deposit deletes was in the registry.

use crate::escrow::cases::integrity;
use crate::escrow::content::object::{Field, Record, Value};
use crate::escrow::index::ObjectIndex;
use crate::report::Reported::In;
use crate::report::{Findings, Rule, Severity};

pub(crate) static RULES: &[&Rule] = &[&DELETED_OBJECT_MISSING];

static DELETED_OBJECT_MISSING: Rule = Rule {
    code: "RDE_DELETED_OBJECT_MISSING",
    severity: Severity::Warning,
    statement: "A deposit deletes only objects that exist in the registry rebuilt from the earlier deposits.",
    source: "RFC 8909 §5.1.3",
    remedy: "Check the name, and check that no earlier deposit left the object out. An object that was created and deleted between two deposits needs no delete.",
    cases: &[In(&integrity::REFERENCES)],
};

/// Applies a deletion, and warns if the registry is known and has no such object.
pub(crate) fn apply(index: &mut ObjectIndex, deletion: &Record<'_>, findings: &mut Findings) {
    let existed = index.delete(deletion);
    if !existed
        && index.has_history()
        && let Some(label) = deletion.label()
    {
        findings.add_of_kind(&DELETED_OBJECT_MISSING, deletion.kind, || {
            let message = format!("{label} is deleted, but is not in the rebuilt registry");
            deletion.detail(name_of(deletion).as_ref(), message)
        });
    }
}

/// The value by which a deletion names its object.
fn name_of<'a>(deletion: &Record<'a>) -> Option<Value<'a>> {
    let fields = [Field::Key, Field::Roid, Field::Gurid];
    fields.into_iter().find_map(|field| deletion.get(field))
}
