//! The rules on what a deposit holds: records in, findings out.
//!
//! The work has two parts. [`RecordChecks`] judges one record by itself. It has no state, so any
//! thread can run it, in any order. [`Rules`] does what needs the deposit's order: it enters the
//! records into the chain's index, and at the end runs the rules that read that index.

pub(crate) mod chain;
mod counts;
mod dataset;
mod header;
mod inheritance;
mod occurrences;
mod policy;
pub(crate) mod rebuilt;
mod record;
mod references;
pub(crate) mod refusals;
pub(crate) mod rst2;
mod syntax;
mod uniqueness;
mod values;
mod xpath;

use self::dataset::Dataset;
pub(crate) use self::dataset::RuleCoverage;
use self::inheritance::ChainFindings;
use self::record::RecordChecks;
use crate::escrow::config::setup::RuleOptions;
use crate::escrow::content::Manifest;
use crate::escrow::content::object::{Origin, Record, Role, Sink};
use crate::escrow::deposit::name::DepositType;
use crate::escrow::index::{Chain, Intake, Standing};
use crate::report::{Findings, Rule};
use crate::xml::Schema;

/// The rules of this folder, by the file that checks them.
pub(crate) static CATALOGUE: &[&[&Rule]] = &[
    chain::RULES,
    rebuilt::RULES,
    counts::stated::RULES,
    counts::missing::RULES,
    header::RULES,
    occurrences::RULES,
    policy::RULES,
    policy::evaluation::RULES,
    references::objects::RULES,
    references::registrars::RULES,
    references::parents::RULES,
    references::deletions::RULES,
    rst2::object_types::RULES,
    rst2::required_objects::RULES,
    rst2::iana::RULES,
    rst2::domains::RULES,
    rst2::registrars::RULES,
    rst2::idn_tables::RULES,
    rst2::epp_params::RULES,
    rst2::registrant::RULES,
    rst2::profile::RULES,
    rst2::unchecked::RULES,
    uniqueness::RULES,
    uniqueness::sponsors::RULES,
    values::required::RULES,
    values::names::RULES,
    values::addresses::RULES,
    values::statuses::RULES,
    values::dates::RULES,
    values::postal::RULES,
    values::deposit::RULES,
];

/// Takes one deposit's records in their order, and then judges them as a whole.
pub(crate) struct Rules<'a> {
    options: &'a RuleOptions,
    schema: &'a Schema,
    chain: &'a mut Chain,
    intake: Intake,
    /// `None` until the start of the deposit has been read.
    begun: Option<Begun<'a>>,
}

/// What follows from a deposit's root element and watermark.
struct Begun<'a> {
    standing: Standing,
    record_checks: RecordChecks<'a>,
}

impl<'a> Rules<'a> {
    pub fn new(options: &'a RuleOptions, schema: &'a Schema, chain: &'a mut Chain) -> Self {
        Self {
            options,
            schema,
            chain,
            intake: Intake::default(),
            begun: None,
        }
    }

    /// Runs the rules that need all records, and adds the deposit to its chain. The result is
    /// `None` if the deposit never began.
    pub fn finish(
        mut self,
        subject: &str,
        manifest: &Manifest,
        deposit_type: DepositType,
        tld: Option<&str>,
        findings: &mut Findings,
    ) -> Option<RuleCoverage> {
        let standing = self.begun?.standing;
        self.intake.flush(&mut self.chain.index);
        let dataset = Dataset {
            schema: self.schema,
            manifest,
            index: &self.chain.index,
            standing: &standing,
            deposit_type,
            tld,
        };
        let outcome = dataset.check(self.options, findings);
        self.chain
            .complete(subject, manifest, standing, outcome.onsets);
        Some(outcome.coverage)
    }
}

impl Sink for Rules<'_> {
    fn begin(&mut self, manifest: &Manifest, findings: &mut Findings) {
        self.begun = Some(Begun {
            standing: chain::link(self.chain, manifest, findings),
            record_checks: RecordChecks::new(self.options, manifest),
        });
    }

    fn origin(&mut self, origin: &Origin) {
        if self.begun.is_some() {
            self.intake.flush(&mut self.chain.index);
            self.chain.index.start_file(origin);
        }
    }

    fn record(&mut self, record: &Record<'_>, findings: &mut Findings) {
        let Some(begun) = &self.begun else {
            return;
        };
        let index = &mut self.chain.index;
        if record.role == Role::Deletion {
            self.intake.flush(index);
            references::deletions::apply(index, record, findings);
        } else {
            let flags = begun.record_checks.check(record, findings);
            self.intake.push(index, record, flags);
        }
    }
}
