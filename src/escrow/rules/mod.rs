//! The rules on what a deposit holds: records in, findings out.
//!
//! The work has two parts. [`CheckedRecords`] judges each record by itself, on any thread and in
//! any order. [`Rules`] does what needs the deposit's order: it enters the records into the chain's
//! index, and at the end runs the rules that read that index.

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
pub(crate) use self::record::CheckedRecords;
use crate::escrow::config::setup::RuleOptions;
use crate::escrow::content::Manifest;
use crate::escrow::content::object::{Origin, Record, Role};
use crate::escrow::deposit::name::DepositType;
use crate::escrow::index::{Chain, Standing};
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
    /// `None` until the start of the deposit has been read.
    begun: Option<Begun<'a>>,
}

/// What follows from a deposit's root element and watermark.
struct Begun<'a> {
    standing: Standing,
    /// The records that have come one by one, and are not in the index yet.
    pending: CheckedRecords<'a>,
}

impl<'a> Rules<'a> {
    pub fn new(options: &'a RuleOptions, schema: &'a Schema, chain: &'a mut Chain) -> Self {
        Self {
            options,
            schema,
            chain,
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
        self.flush();
        let standing = self.begun?.standing;
        self.chain.index.update_totals();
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

    /// Links the deposit to its chain. It comes before any record.
    pub fn begin(&mut self, manifest: &Manifest, findings: &mut Findings) {
        self.begun = Some(Begun {
            standing: chain::link(self.chain, manifest, findings),
            pending: CheckedRecords::new(self.options, manifest),
        });
        if self.schema.has_fast_path() {
            self.chain.index.start_totals();
        }
    }

    /// Announces the file that the next records come from.
    pub fn origin(&mut self, origin: &Origin) {
        if self.begun.is_some() {
            self.flush();
            self.chain.index.start_file(origin);
        }
    }

    pub fn record(&mut self, record: &Record<'_>, findings: &mut Findings) {
        let Some(begun) = &mut self.begun else {
            return;
        };
        if record.role == Role::Deletion {
            self.flush();
            references::deletions::apply(&mut self.chain.index, record, findings);
            return;
        }
        begun.pending.add(record, findings);
        if begun.pending.intake.is_full() {
            self.flush();
        }
    }

    /// An empty batch for another thread to fill, if the deposit has begun.
    pub fn new_batch(&self) -> Option<CheckedRecords<'a>> {
        Some(self.begun.as_ref()?.pending.fresh())
    }

    /// Takes the next records at once, with `line_offset` added to their lines.
    pub fn append(&mut self, mut batch: CheckedRecords<'_>, line_offset: u64) {
        self.flush();
        batch.intake.flush(&mut self.chain.index, line_offset);
    }

    fn flush(&mut self) {
        if let Some(begun) = &mut self.begun {
            begun.pending.intake.flush(&mut self.chain.index, 0);
        }
    }
}
