//! The rule that what a policy requires is there.
//!
//! A policy may stand after the objects that it governs. The index therefore keeps each object's
//! outline: the names of its elements and attributes. A deposit has few distinct outlines, and a
//! policy is evaluated once for each.

use super::{Paths, PolicyInForce};
use crate::escrow::cases::{integrity, rst2};
use crate::escrow::content::object::Kind;
use crate::escrow::content::outline::ObjectOutline;
use crate::escrow::index::{Cause, Entry, ObjectIndex};
use crate::escrow::rules::xpath::{Flaw, Node, Path};
use crate::escrow::rules::{ChainFindings, Dataset};
use crate::report::Reported::{ErrorAs, In};
use crate::report::{Rule, Severity};
use crate::support::words::{clip, quote};

pub(crate) static RULES: &[&Rule] = &[&POLICY_SELECTS_NOTHING, &POLICY_BROKEN];

/// The elements of a deposit outside `contents`, of which there are no outlines.
const OUTSIDE_CONTENTS: [&str; 4] = ["watermark", "rdeMenu", "deletes", "delete"];

/// What a policy's scope has selected.
pub(super) struct Selection {
    /// Whether it selects an object, or something inside one.
    pub reaches_objects: bool,
}

/// What a policy says of the objects that have one outline.
#[derive(Default)]
struct Verdict {
    /// The scope selects the object, or something inside it.
    is_selected: bool,
    /// Something so selected lacks the required element.
    is_broken: bool,
    /// If the scope selects `contents` itself: whether this object is, or has, what it requires.
    satisfies_contents: Option<bool>,
    /// The object has an element of the name that the scope ends in.
    has_last_step: bool,
}

static POLICY_SELECTS_NOTHING: Rule = Rule {
    code: "RDE_POLICY_SELECTS_NOTHING",
    severity: Severity::Warning,
    statement: "A policy's scope selects something, if the deposit has the element that the scope ends in.",
    source: "RFC 9022 §5.8.1",
    remedy: "Check each step of the scope's path. Objects are under /rde:deposit/rde:contents.",
    cases: &[In(&integrity::POLICY)],
};

pub(super) fn check(
    dataset: &Dataset<'_>,
    in_force: &PolicyInForce<'_>,
    paths: &Paths,
    findings: &mut ChainFindings<'_>,
) -> Result<Selection, Flaw> {
    let leaves_contents = |path: &Path| OUTSIDE_CONTENTS.iter().any(|local| path.has_step(local));
    if paths.scope.iter().any(leaves_contents) {
        return Err(Flaw::Unsupported);
    }
    let mut verdicts = Vec::new();
    for outline in dataset.index.outlines() {
        verdicts.push(match ObjectOutline::read(outline, dataset.schema) {
            Some(object) => judge(&object, paths)?,
            // Policies do not govern CSV rows.
            None => Verdict::default(),
        });
    }

    let reaches_objects = verdicts.iter().any(|verdict| verdict.is_selected);
    let reaches_contents = verdicts
        .iter()
        .any(|verdict| verdict.satisfies_contents.is_some());
    let has_last_step = verdicts.iter().any(|verdict| verdict.has_last_step);
    if has_last_step && !reaches_objects && !reaches_contents {
        let scope = quote(&in_force.policy.scope);
        let message = format!("the scope {scope} selects nothing");
        in_force.report(&POLICY_SELECTS_NOTHING, message, findings);
    }
    check_contents(dataset.index, in_force, &verdicts, findings);
    check_objects(dataset.index, in_force, paths, &verdicts, findings);
    Ok(Selection { reaches_objects })
}

/// Evaluates a policy on a deposit that holds nothing but `object`.
fn judge(object: &ObjectOutline<'_>, paths: &Paths) -> Result<Verdict, Flaw> {
    let document = Node::Document(object.root);
    let has_element = |node| {
        let mut alternatives = paths.element.iter();
        alternatives.any(|path| !path.select(object, node).is_empty())
    };
    let mut verdict = Verdict::default();
    for path in &paths.scope {
        for node in path.select(object, document) {
            match node {
                Node::Inside(_) => {
                    verdict.is_selected = true;
                    verdict.is_broken = verdict.is_broken || !has_element(node);
                }
                Node::Contents(_) => verdict.satisfies_contents = Some(has_element(node)),
                Node::Document(_) | Node::Deposit(_) => return Err(Flaw::Unsupported),
            }
        }
        // A scope with a predicate may rightly select nothing.
        if !path.has_predicate() && path.last_step_occurs_below(document) {
            verdict.has_last_step = true;
        }
    }
    Ok(verdict)
}

static POLICY_BROKEN: Rule = Rule {
    code: "RDE_POLICY_ELEMENT_MISSING",
    severity: Severity::Error,
    statement: "Everything that a policy's scope selects has the element that the policy requires.",
    source: "RFC 9022 §5.8, §8",
    remedy: "Add the element. If the registry does not require it, remove the policy.",
    cases: &[
        In(&integrity::POLICY),
        ErrorAs(&rst2::RDE_14, "RDE_POLICY_OBJECT_MISSING_OBJECTS"),
    ],
};

/// A policy on `contents` itself is met by any one object of the registry.
fn check_contents(
    index: &ObjectIndex,
    in_force: &PolicyInForce<'_>,
    verdicts: &[Verdict],
    findings: &mut ChainFindings<'_>,
) {
    let is_in_doubt = verdicts
        .iter()
        .any(|verdict| verdict.satisfies_contents == Some(false));
    // An outline outlives the objects that had it, so the objects themselves are asked.
    let satisfies =
        |entry: Entry<'_>| verdicts[entry.head.outline as usize].satisfies_contents == Some(true);
    if is_in_doubt && index.is_rebuilt() && !index.entries().any(satisfies) {
        in_force.report(&POLICY_BROKEN, describe_breach(in_force), findings);
    }
}

fn check_objects(
    index: &ObjectIndex,
    in_force: &PolicyInForce<'_>,
    paths: &Paths,
    verdicts: &[Verdict],
    findings: &mut ChainFindings<'_>,
) {
    if !verdicts.iter().any(|verdict| verdict.is_broken) {
        return;
    }
    let in_force_since = findings.trace(Cause::new(paths));
    for object in index.objects() {
        // A deposit's own policy governs the whole registry. An inherited one has already been
        // applied to the objects of earlier deposits.
        let is_governed = index.is_current(&object)
            || (!in_force.is_inherited && object.head.kind != Kind::Other);
        if is_governed && verdicts[object.head.outline as usize].is_broken {
            let since = in_force_since.max(object.epoch);
            findings.add_since(since, &POLICY_BROKEN, in_force.wording(), || {
                index.detail(&object, describe_breach(in_force))
            });
        }
    }
}

fn describe_breach(in_force: &PolicyInForce<'_>) -> String {
    let element = clip(&in_force.policy.element);
    let scope = clip(&in_force.policy.scope);
    format!("{element} is missing, which the policy for {scope} requires")
}
