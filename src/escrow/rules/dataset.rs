//! Runs the rules that need a whole deposit, once all of its records are in the index.

use super::policy::PolicyOutcome;
use super::{ChainFindings, chain, counts, header, policy, references, rst2, uniqueness, values};
use crate::escrow::config::setup::RuleOptions;
use crate::escrow::content::Manifest;
use crate::escrow::deposit::name::DepositType;
use crate::escrow::index::{ObjectIndex, Onsets, Position, Standing};
use crate::report::{Coverage, Findings};
use crate::support::parallel;
use crate::xml::Schema;

/// A deposit that has been read, on top of those before it.
pub(super) struct Dataset<'a> {
    pub schema: &'a Schema,
    pub manifest: &'a Manifest,
    pub index: &'a ObjectIndex,
    pub standing: &'a Standing,
    pub deposit_type: DepositType,
    /// The TLD as an A-label, if it is known.
    pub tld: Option<&'a str>,
}

/// What the rules yield, besides findings.
pub(super) struct DatasetOutcome {
    pub coverage: RuleCoverage,
    /// The causes of the faults that the next deposit may inherit.
    pub onsets: Onsets,
}

/// How far the rules got, for each family that cannot always be checked in full.
#[derive(Clone)]
pub(crate) struct RuleCoverage {
    pub counts: Coverage,
    pub references: Coverage,
    pub policy: Coverage,
    pub chain: Coverage,
    /// `None` if the rules of ICANN's v2.0 tests did not run.
    pub rst2: Option<rst2::Profile>,
}

/// How far the rules got that need the whole registry.
struct RegistryCoverage {
    counts: Coverage,
    references: Coverage,
}

impl Dataset<'_> {
    pub fn check(&self, options: &RuleOptions, findings: &mut Findings) -> DatasetOutcome {
        tracing::info!("checking the objects");
        // Each half has its own findings, so that their order does not depend on the threads.
        let mut deposit_findings = ChainFindings::new(self, findings);
        let mut registry_findings = ChainFindings::new(self, findings);
        let (policies, registry) = parallel::both(
            || self.check_deposit(options, &mut deposit_findings),
            || self.check_registry(&mut registry_findings),
        );
        deposit_findings.append(registry_findings);
        let onsets = deposit_findings.finish(findings);

        let profile = match &options.rst2 {
            Some(inputs) if self.deposit_type == DepositType::Full => {
                Some(rst2::check(self, inputs, &policies, findings))
            }
            _ => None,
        };
        let coverage = RuleCoverage {
            counts: registry.counts,
            references: registry.references,
            policy: policies.coverage,
            chain: chain::coverage(&self.standing.position),
            rst2: profile,
        };
        DatasetOutcome { coverage, onsets }
    }

    /// What a message calls all the objects in the index.
    pub fn noun(&self) -> &'static str {
        if self.index.has_history() {
            "the rebuilt registry"
        } else {
            "the deposit"
        }
    }

    /// Runs the rules that can be checked even if earlier deposits are missing.
    fn check_deposit(
        &self,
        options: &RuleOptions,
        findings: &mut ChainFindings<'_>,
    ) -> PolicyOutcome {
        header::check(self, options.clock, &mut findings.own);
        uniqueness::check(self.index, &self.standing.inherited.history, findings);
        values::check(self, &mut findings.own);
        policy::check(self, findings)
    }

    /// Runs the rules that need the whole registry, if it is known.
    fn check_registry(&self, findings: &mut ChainFindings<'_>) -> RegistryCoverage {
        if let Position::AfterGap(gap) = &self.standing.position {
            let unable = Coverage::Unable(format!("this needs the whole registry, but {gap}"));
            return RegistryCoverage {
                counts: unable.clone(),
                references: unable,
            };
        }
        references::check(self, findings);
        RegistryCoverage {
            counts: counts::check(self, findings),
            references: Coverage::Done,
        }
    }
}
