//! The rules on policies, which make optional elements required (RFC 9022 §5.8).
//!
//! A policy is two XPath expressions: each node that its `scope` selects must have its `element`.

pub(super) mod evaluation;

use super::xpath::{Anchor, Flaw, Parser, Path};
use super::{ChainFindings, Dataset};
use crate::escrow::cases::{integrity, rst2};
use crate::escrow::content::metadata::Policy;
use crate::escrow::content::object::{Kind, Model};
use crate::escrow::index::Cause;
use crate::report::Reported::In;
use crate::report::{Coverage, Detail, Rule, Severity};
use crate::support::words::{clip, quote};

pub(crate) static RULES: &[&Rule] = &[&POLICY_INVALID, &POLICY_UNSUPPORTED, &POLICY_PREFIX];

pub(super) struct PolicyOutcome {
    /// `Done` if there are policies, and none is beyond the XPath that we evaluate.
    pub coverage: Coverage,
    /// The line of a policy that requires a registrant.
    pub registrant_line: Option<u64>,
}

/// A policy that holds for the current deposit.
struct PolicyInForce<'a> {
    policy: &'a Policy,
    file: &'a str,
    /// Whether it stands in an earlier deposit.
    is_inherited: bool,
}

/// A policy's two expressions, each as the alternatives of a union.
#[derive(Hash)]
struct Paths {
    scope: Vec<Path>,
    element: Vec<Path>,
}

static POLICY_INVALID: Rule = Rule {
    code: "RDE_POLICY_OBJECT_INVALID",
    severity: Severity::Error,
    statement: "A policy names only elements of the approved schemas, with prefixes that can be resolved.",
    source: "RFC 9022 §5.8.1",
    remedy: "Write a policy like scope=\"//rde:deposit/rde:contents/rdeDomain:domain\" element=\"rdeDomain:registrant\".",
    cases: &[In(&integrity::POLICY), In(&rst2::RDE_14)],
};

static POLICY_UNSUPPORTED: Rule = Rule {
    code: "RDE_POLICY_NOT_EVALUATED",
    severity: Severity::Warning,
    statement: "rdecheck can evaluate the policy's XPath. It supports names, *, / and //, and unions of such paths. Any other XPath leaves the case incomplete.",
    source: "RFC 9022 §5.8.1",
    remedy: "Write the scope as a plain path from the root, or check this policy by other means.",
    cases: &[In(&integrity::POLICY), In(&rst2::RDE_14)],
};

pub(super) fn check(dataset: &Dataset<'_>, findings: &mut ChainFindings<'_>) -> PolicyOutcome {
    let policies = policies_in_force(dataset);
    let mut outcome = PolicyOutcome {
        coverage: Coverage::Done,
        registrant_line: None,
    };
    if policies.is_empty() {
        outcome.coverage = Coverage::Inapplicable("the deposit has no policy".to_owned());
    }
    for in_force in policies {
        let policy = in_force.policy;
        match apply(dataset, &in_force, findings) {
            Ok(Requirement::Registrant) => outcome.registrant_line = Some(policy.line),
            Ok(Requirement::Other) => {}
            Err(Flaw::Invalid(reason)) => {
                let message = format!("the policy cannot be applied: {}", clip(&reason));
                in_force.report(&POLICY_INVALID, message, findings);
            }
            Err(Flaw::Unsupported) => {
                let scope = quote(&policy.scope);
                let element = quote(&policy.element);
                let message = format!("cannot evaluate scope={scope} element={element}");
                in_force.report(&POLICY_UNSUPPORTED, message, findings);
                outcome.coverage = Coverage::Unable("a policy could not be evaluated".to_owned());
            }
        }
    }
    outcome
}

/// The deposit's own policies or, if it has none, those that it inherits.
fn policies_in_force<'a>(dataset: &Dataset<'a>) -> Vec<PolicyInForce<'a>> {
    let manifest = dataset.manifest;
    let inherited = &dataset.standing.inherited;
    let is_inherited = manifest.policies.is_empty();
    let (policies, file) = if is_inherited {
        (&inherited.policies, &inherited.policy_file)
    } else {
        (&manifest.policies, &manifest.file)
    };
    policies
        .iter()
        .map(|policy| PolicyInForce {
            policy,
            file,
            is_inherited,
        })
        .collect()
}

/// What a policy requires, as far as other rules care.
enum Requirement {
    Registrant,
    Other,
}

fn apply(
    dataset: &Dataset<'_>,
    in_force: &PolicyInForce<'_>,
    findings: &mut ChainFindings<'_>,
) -> Result<Requirement, Flaw> {
    let paths = parse(dataset, in_force, findings)?;
    let selection = evaluation::check(dataset, in_force, &paths, findings)?;
    let names_registrant = paths.element.iter().all(|path| path.ends_in("registrant"));
    // Without XML domains there is nothing to select, and the scope is taken on trust.
    let has_xml_domains = dataset.manifest.count(Kind::Domain, Some(Model::Xml)) > 0;
    if names_registrant && (selection.reaches_objects || !has_xml_domains) {
        Ok(Requirement::Registrant)
    } else {
        Ok(Requirement::Other)
    }
}

static POLICY_PREFIX: Rule = Rule {
    code: "RDE_POLICY_PREFIX_UNDECLARED",
    severity: Severity::Warning,
    statement: "A policy's prefixes are declared on it or on an element around it. For an undeclared prefix, rdecheck assumes the namespace that RFC 9022 uses.",
    source: "RFC 9022 §5.8.1",
    remedy: "Declare the prefix on the policy or on the root element.",
    cases: &[In(&integrity::POLICY)],
};

fn parse(
    dataset: &Dataset<'_>,
    in_force: &PolicyInForce<'_>,
    findings: &mut ChainFindings<'_>,
) -> Result<Paths, Flaw> {
    let policy = in_force.policy;
    let mut parser = Parser::new(&policy.prefixes, dataset.schema);
    let paths = Paths::parse(policy, &mut parser);
    // An inherited policy's prefixes were reported with its own deposit.
    if !in_force.is_inherited {
        for prefix in parser.assumed_prefixes() {
            let message = format!(
                "the prefix {prefix} is not declared; RFC 9022's namespace for it is assumed"
            );
            findings.own.add(&POLICY_PREFIX, in_force.detail(message));
        }
    }
    paths
}

impl Paths {
    fn parse(policy: &Policy, parser: &mut Parser<'_>) -> Result<Self, Flaw> {
        Ok(Self {
            scope: parser.union(&policy.scope, Anchor::Absolute)?,
            element: parser.union(&policy.element, Anchor::Relative)?,
        })
    }
}

impl PolicyInForce<'_> {
    /// Reports a fault of the policy itself. A deposit that states the policy has it as its own.
    fn report(&self, rule: &'static Rule, message: String, findings: &mut ChainFindings<'_>) {
        let since = findings.trace(Cause::new((rule.code, self.wording())));
        let detail = || self.detail(message);
        if self.is_inherited {
            findings.add_since(since, rule, self.wording(), detail);
        } else {
            findings.own.add_of_kind(rule, self.wording(), detail);
        }
    }

    /// What tells it from other policies.
    fn wording(&self) -> [&str; 2] {
        [&self.policy.scope, &self.policy.element]
    }

    /// A finding about the policy itself.
    fn detail(&self, message: String) -> Detail {
        Detail::new(message)
            .file(self.file)
            .line(self.policy.line)
            .object("policy".to_owned())
    }
}
