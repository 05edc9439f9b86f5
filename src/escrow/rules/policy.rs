//! The rule that what a policy requires is there (RFC 9022 §5.8).
//!
//! A policy may stand after the objects that it governs. Each object is therefore remembered by
//! its outline, of which a deposit has few, and a policy is evaluated once per outline.

use super::Dataset;
use super::xpath::{Flaw, Node, Parser, Path};
use crate::escrow::cases::{integrity, rst2};
use crate::escrow::content::metadata::Policy;
use crate::escrow::content::object::{Kind, Model};
use crate::escrow::content::outline::ObjectOutline;
use crate::escrow::index::Entry;
use crate::report::Reported::{ErrorAs, In};
use crate::report::{Coverage, Detail, Findings, Rule, Severity};
use crate::support::words::{clip, quote};

pub(crate) static RULES: &[&Rule] = &[
    &POLICY_BROKEN,
    &POLICY_INVALID,
    &POLICY_UNSUPPORTED,
    &POLICY_SELECTS_NOTHING,
    &POLICY_PREFIX,
];

static POLICY_BROKEN: Rule = Rule {
    code: "RDE_POLICY_ELEMENT_MISSING",
    severity: Severity::Error,
    statement: "Whatever a policy's scope selects has the element that the policy requires.",
    source: "RFC 9022 §5.8, §8",
    remedy: "Escrow the element, or drop a policy that the registry does not keep.",
    cases: &[
        In(&integrity::POLICY),
        ErrorAs(&rst2::RDE_14, "RDE_POLICY_OBJECT_MISSING_OBJECTS"),
    ],
};

static POLICY_INVALID: Rule = Rule {
    code: "RDE_POLICY_OBJECT_INVALID",
    severity: Severity::Error,
    statement: "A policy names elements of the profile, by prefixes that can be resolved.",
    source: "RFC 9022 §5.8.1",
    remedy: "Write a policy like scope=\"//rde:deposit/rde:contents/rdeDomain:domain\" element=\"rdeDomain:registrant\".",
    cases: &[In(&integrity::POLICY), In(&rst2::RDE_14)],
};

pub(crate) static POLICY_UNSUPPORTED: Rule = Rule {
    code: "RDE_POLICY_NOT_EVALUATED",
    severity: Severity::Warning,
    statement: "rdecheck evaluates paths of names, *, / and //, and unions of them. Any other XPath leaves the case incomplete.",
    source: "RFC 9022 §5.8.1",
    remedy: "Write the scope as a plain path from the root, or check this policy by other means.",
    cases: &[In(&integrity::POLICY), In(&rst2::RDE_14)],
};

static POLICY_SELECTS_NOTHING: Rule = Rule {
    code: "RDE_POLICY_SELECTS_NOTHING",
    severity: Severity::Warning,
    statement: "A scope that ends in an element of the deposit leads to that element.",
    source: "RFC 9022 §5.8.1",
    remedy: "Check the steps of the path: objects stand at /rde:deposit/rde:contents.",
    cases: &[In(&integrity::POLICY)],
};

static POLICY_PREFIX: Rule = Rule {
    code: "RDE_POLICY_PREFIX_UNDECLARED",
    severity: Severity::Warning,
    statement: "A policy's prefixes are declared where it stands. Otherwise those usual in RFC 9022 are assumed.",
    source: "RFC 9022 §5.8.1",
    remedy: "Declare the prefix on the policy or on the root element.",
    cases: &[In(&integrity::POLICY)],
};

/// Whether every policy could be evaluated, and the line of one that requires a registrant.
pub(super) fn check(dataset: &Dataset<'_>, findings: &mut Findings) -> (Coverage, Option<u64>) {
    let (manifest, inherited) = (dataset.manifest, dataset.inherited);
    // A deposit's own policies govern the whole registry; inherited ones have seen the rest of it.
    let is_own = !manifest.policies.is_empty();
    let (policies, file) = if is_own {
        (&manifest.policies, &manifest.file)
    } else {
        (&inherited.policies, &inherited.policy_file)
    };
    if policies.is_empty() {
        return (
            Coverage::Inapplicable("the deposit has no policy".to_owned()),
            None,
        );
    }
    let objects = || {
        dataset.registry.objects().filter(|entry| {
            dataset.registry.is_current(entry) || (is_own && entry.head.kind != Kind::Other)
        })
    };
    let (mut coverage, mut registrant) = (Coverage::Done, None);
    for policy in policies {
        let at = |message: String| {
            Detail::new(message)
                .file(file)
                .line(policy.line)
                .object("policy".to_owned())
        };
        let mut parser = Parser {
            prefixes: &policy.prefixes,
            schema: dataset.schema,
            assumed: Vec::new(),
        };
        let paths = parser
            .union(&policy.scope, true)
            .and_then(|scope| Ok((scope, parser.union(&policy.element, false)?)));
        for prefix in parser.assumed.iter().filter(|_| is_own) {
            findings.add(
                &POLICY_PREFIX,
                at(format!(
                    "the prefix {prefix} is not declared; it is taken as RFC 9022 uses it"
                )),
            );
        }
        let outcome = paths.and_then(|(scope, element)| {
            let binds_objects =
                evaluate(dataset, policy, &scope, &element, &objects, &at, findings)?;
            if element.iter().all(|path| path.ends_in("registrant"))
                && (binds_objects || manifest.count(Kind::Domain, Some(Model::Xml)) == 0)
            {
                registrant = Some(policy.line);
            }
            Ok(())
        });
        match outcome {
            Ok(()) => {}
            Err(Flaw::Invalid(reason)) => findings.add(
                &POLICY_INVALID,
                at(format!("the policy cannot be applied: {}", clip(&reason))),
            ),
            Err(Flaw::Unsupported) => {
                findings.add(
                    &POLICY_UNSUPPORTED,
                    at(format!(
                        "cannot evaluate scope={} element={}",
                        quote(&policy.scope),
                        quote(&policy.element)
                    )),
                );
                coverage = Coverage::Unable("a policy could not be evaluated".to_owned());
            }
        }
    }
    (coverage, registrant)
}

/// Tells whether the scope selects an object, or something inside one.
fn evaluate<'r, I: Iterator<Item = Entry<'r>>>(
    dataset: &Dataset<'r>,
    policy: &Policy,
    scope: &[Path],
    element: &[Path],
    objects: &dyn Fn() -> I,
    at: &dyn Fn(String) -> Detail,
    findings: &mut Findings,
) -> Result<bool, Flaw> {
    let (mut selects, mut could_mean) = (false, false);
    let (mut broken, mut in_contents, mut binds_objects) = (Vec::new(), Vec::new(), false);
    for outline in dataset.registry.outlines() {
        let Some(object) = ObjectOutline::read(outline, dataset.schema) else {
            broken.push(false);
            in_contents.push(None);
            continue;
        };
        let document = Node::Document(object.root);
        let is_met = |node| {
            element
                .iter()
                .any(|path| !path.select(&object, node).is_empty())
        };
        let (mut is_broken, mut meets) = (false, None);
        for node in scope.iter().flat_map(|path| path.select(&object, document)) {
            selects = true;
            match node {
                Node::Inside(_) => (binds_objects, is_broken) = (true, is_broken || !is_met(node)),
                Node::Contents(_) => meets = Some(is_met(node)),
                Node::Document(_) | Node::Deposit(_) => return Err(Flaw::Unsupported),
            }
        }
        // A scope with a predicate may well select nothing.
        could_mean |= scope
            .iter()
            .any(|path| !path.has_predicate() && path.could_mean(document));
        broken.push(is_broken);
        in_contents.push(meets);
    }
    // The outlines cover only what stands in `contents`.
    if scope.iter().any(|path| {
        ["watermark", "rdeMenu", "deletes", "delete"]
            .iter()
            .any(|local| path.passes(local))
    }) {
        return Err(Flaw::Unsupported);
    }
    if could_mean && !selects {
        findings.add(
            &POLICY_SELECTS_NOTHING,
            at(format!(
                "the scope {} selects nothing",
                quote(&policy.scope)
            )),
        );
    }
    let message = || {
        format!(
            "{} is missing, which the policy for {} requires",
            clip(&policy.element),
            clip(&policy.scope)
        )
    };
    // An outline outlives the objects that had it, so only those that stand can meet the policy.
    let meets = |entry: Entry| in_contents[entry.head.outline as usize] == Some(true);
    if in_contents.contains(&Some(false))
        && dataset.registry.is_rebuilt()
        && !dataset.registry.entries().any(meets)
    {
        findings.add(&POLICY_BROKEN, at(message()));
    }
    for entry in broken
        .contains(&true)
        .then(objects)
        .into_iter()
        .flatten()
        .filter(|entry| broken[entry.head.outline as usize])
    {
        findings.add_with(&POLICY_BROKEN, || {
            dataset.registry.detail(&entry, None, message())
        });
    }
    Ok(binds_objects)
}
