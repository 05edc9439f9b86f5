//! The rules on what a deposit holds: records in, findings out, one file per family.

pub(crate) mod chain;
mod counts;
mod flags;
mod header;
mod occurrences;
mod policy;
mod references;
pub(crate) mod refusals;
pub(crate) mod rst2;
mod syntax;
mod uniqueness;
mod values;
mod xpath;

use std::borrow::Cow;
use std::collections::BTreeMap;

use self::chain::{Chain, Inherited, Standing};
use crate::escrow::config::rst2_inputs::Rst2Inputs;
use crate::escrow::config::setup::RuleOptions;
use crate::escrow::content::Manifest;
use crate::escrow::content::object::{Field, Kind, Origin, Record, Role, Sink};
use crate::escrow::deposit::name::DepositType;
use crate::escrow::deposit::timestamp::Timestamp;
use crate::escrow::index::{Intake, ObjectIndex, Space};
use crate::report::Rule;
use crate::report::{Coverage, Findings};
use crate::support::pipeline::side_by_side;
use crate::support::words::clip;
use crate::xml::Schema;

/// The rules of this folder, by the file that checks them.
pub(crate) static CATALOGUE: &[&[&Rule]] = &[
    chain::RULES,
    counts::RULES,
    header::RULES,
    occurrences::RULES,
    policy::RULES,
    references::RULES,
    rst2::RULES,
    uniqueness::RULES,
    values::RULES,
];

/// From here on, the rules on the whole registry are worth a second thread.
const MANY_OBJECTS: usize = 2000;
/// Keeps the report short. Further sponsors count under a key that is too long for a registrar's id.
const MOST_SPONSORS: usize = 10_000;
const OTHER_SPONSORS: &str = "all other registrars";

/// Takes one deposit's records, and then judges them as a whole.
pub(crate) struct Rules<'a> {
    options: Option<&'a RuleOptions>,
    schema: &'a Schema,
    chain: &'a mut Chain,
    /// `None` before the deposit has begun, and throughout if no chosen suite has such rules.
    standing: Option<Standing>,
    intake: Intake,
    watermark: Option<Timestamp>,
    sponsors: hashbrown::HashMap<String, u64>,
}

/// A deposit that has been read, on top of those before it.
struct Dataset<'a> {
    options: &'a RuleOptions,
    schema: &'a Schema,
    manifest: &'a Manifest,
    registry: &'a ObjectIndex,
    inherited: &'a Inherited,
    deposit_type: DepositType,
    tld: Option<&'a str>,
}

/// How far each family of rules that can fall short was checked.
#[derive(Clone)]
pub(crate) struct RuleCoverage {
    pub counts: Coverage,
    pub references: Coverage,
    pub policy: Coverage,
    pub chain: Coverage,
    pub rst2: Option<rst2::Profile>,
}

impl Dataset<'_> {
    fn rst2_inputs(&self) -> &Rst2Inputs {
        self.options
            .rst2
            .as_ref()
            .expect("the rules of rst2 run only with their inputs")
    }
}

impl<'a> Rules<'a> {
    pub fn new(options: Option<&'a RuleOptions>, schema: &'a Schema, chain: &'a mut Chain) -> Self {
        Self {
            options,
            schema,
            chain,
            standing: None,
            intake: Intake::default(),
            watermark: None,
            sponsors: hashbrown::HashMap::new(),
        }
    }

    pub fn domains_per_registrar(&self) -> BTreeMap<String, u64> {
        self.sponsors
            .iter()
            .map(|(sponsor, number)| (clip(sponsor).into_owned(), *number))
            .collect()
    }

    fn count_domain(&mut self, domain: &Record<'_>) {
        let by_gurid = || {
            domain
                .get(Field::SponsorByGurid)
                .map(|gurid| Cow::from(format!("IANA id {}", gurid.text)))
        };
        let Some(sponsor) = domain
            .get(Field::Sponsor)
            .map(|id| Cow::from(id.text))
            .or_else(by_gurid)
        else {
            return;
        };
        let is_listed =
            self.sponsors.len() < MOST_SPONSORS || self.sponsors.contains_key(&*sponsor);
        *self
            .sponsors
            .entry_ref(if is_listed { &*sponsor } else { OTHER_SPONSORS })
            .or_default() += 1;
    }

    /// Runs the rules that need all records, and adds the deposit to its chain.
    pub fn finish(
        mut self,
        subject: &str,
        manifest: &Manifest,
        deposit_type: DepositType,
        tld: Option<&str>,
        findings: &mut Findings,
    ) -> Option<RuleCoverage> {
        let standing = self.standing?;
        let options = self.options?;
        self.intake.flush(&mut self.chain.registry);
        let dataset = Dataset {
            options,
            schema: self.schema,
            manifest,
            registry: &self.chain.registry,
            inherited: &standing.inherited,
            deposit_type,
            tld,
        };
        tracing::info!("checking the objects");
        let mut of_references = findings.fresh();
        let mut first = || {
            header::check(&dataset, findings);
            uniqueness::check(&dataset, findings);
            values::check(&dataset, findings);
            policy::check(&dataset, findings)
        };
        let mut second = || match standing.gap() {
            Some(gap) => {
                let coverage =
                    Coverage::Unable(format!("this needs the whole registry, but {gap}"));
                (coverage.clone(), coverage)
            }
            None => {
                references::check(&dataset, &mut of_references);
                (counts::check(&dataset, &mut of_references), Coverage::Done)
            }
        };
        let is_large = options.threads > 1 && dataset.registry.len(Space::Roid) > MANY_OBJECTS;
        let ((policy, registrant_policy), (counts, references)) = if is_large {
            side_by_side(first, second)
        } else {
            (first(), second())
        };
        findings.append(of_references);
        let rst2 = (options.rst2.is_some() && deposit_type == DepositType::Full)
            .then(|| rst2::check(&dataset, registrant_policy, findings));
        let rule_coverage = RuleCoverage {
            counts,
            references,
            policy,
            chain: standing.link.clone(),
            rst2,
        };
        self.chain.extend(subject, manifest, standing);
        Some(rule_coverage)
    }
}

impl Sink for Rules<'_> {
    fn begin(&mut self, manifest: &Manifest, findings: &mut Findings) {
        if self.options.is_some() {
            self.standing = Some(self.chain.link(manifest, findings));
            self.watermark = manifest.watermark.as_deref().and_then(Timestamp::parse);
        }
    }

    fn origin(&mut self, origin: &Origin) {
        if self.standing.is_some() {
            self.intake.flush(&mut self.chain.registry);
            self.chain.registry.origin(origin);
        }
    }

    fn record(&mut self, record: &Record<'_>, findings: &mut Findings) {
        if (record.kind, record.role) == (Kind::Domain, Role::Object) {
            self.count_domain(record);
        }
        if self.standing.is_none() {
            return;
        }
        if record.role == Role::Deletion {
            self.intake.flush(&mut self.chain.registry);
            return references::delete(&mut self.chain.registry, record, findings);
        }
        values::check_record(record, self.watermark, findings);
        if record.role == Role::Object
            && let Some(inputs) = self.options.and_then(|options| options.rst2.as_ref())
        {
            rst2::check_record(record, inputs, findings);
        }
        self.intake.push(
            &mut self.chain.registry,
            record,
            flags::of(record, self.watermark),
        );
    }
}
