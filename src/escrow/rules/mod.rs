//! The rules on what a deposit holds: records in, findings out, one file per family.

pub(crate) mod chain;
mod counts;
mod header;
mod occurrences;
mod policy;
mod references;
pub(crate) mod rst2;
mod syntax;
mod traits;
mod uniqueness;
mod values;
mod xpath;

use std::borrow::Cow;
use std::collections::BTreeMap;

use self::chain::{Chain, Inherited, Standing};
use super::content::Manifest;
use super::content::object::{Field, Kind, Origin, Record, Role, Sink};
use super::moment::Moment;
use super::name::Class;
use super::registry::{Intake, Registry, Space};
use super::setup::Setup;
use super::suite::Suite;
use crate::relay::side_by_side;
use crate::report::{Findings, Reach};
use crate::words::clip;

/// From here on, the rules on the whole registry are worth a second thread.
const MANY_OBJECTS: usize = 2000;
/// Keeps the report short. Further sponsors count under a key that is too long for a registrar's id.
const MOST_SPONSORS: usize = 10_000;
const OTHER_SPONSORS: &str = "all other registrars";

/// Takes one deposit's records, and then judges them as a whole.
pub(crate) struct Rules<'a> {
    setup: &'a Setup,
    chain: &'a mut Chain,
    /// `None` before the deposit has begun, and throughout if no chosen suite has such rules.
    standing: Option<Standing>,
    intake: Intake,
    watermark: Option<Moment>,
    sponsors: hashbrown::HashMap<String, u64>,
}

/// A deposit that has been read, on top of those before it.
struct Dataset<'a> {
    setup: &'a Setup,
    manifest: &'a Manifest,
    registry: &'a Registry,
    inherited: &'a Inherited,
    class: Class,
    tld: Option<&'a str>,
}

/// How far each family of rules that can fall short was checked.
#[derive(Clone)]
pub(crate) struct Reaches {
    pub counts: Reach,
    pub references: Reach,
    pub policy: Reach,
    pub chain: Reach,
    pub rst2: Option<rst2::Profile>,
}

impl<'a> Rules<'a> {
    pub fn new(setup: &'a Setup, chain: &'a mut Chain) -> Self {
        Self {
            setup,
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
        class: Class,
        tld: Option<&str>,
        findings: &mut Findings,
    ) -> Option<Reaches> {
        let standing = self.standing?;
        self.intake.flush(&mut self.chain.registry);
        let dataset = Dataset {
            setup: self.setup,
            manifest,
            registry: &self.chain.registry,
            inherited: &standing.inherited,
            class,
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
                let reach = Reach::Unable(format!("this needs the whole registry, but {gap}"));
                (reach.clone(), reach)
            }
            None => {
                references::check(&dataset, &mut of_references);
                (counts::check(&dataset, &mut of_references), Reach::Done)
            }
        };
        let is_large = self.setup.threads > 1 && dataset.registry.len(Space::Roid) > MANY_OBJECTS;
        let ((policy, registrant_policy), (counts, references)) = if is_large {
            side_by_side(first, second)
        } else {
            (first(), second())
        };
        findings.append(of_references);
        let rst2 = (self.setup.runs(Suite::Rst2) && class == Class::Full)
            .then(|| rst2::check(&dataset, registrant_policy, findings));
        let reaches = Reaches {
            counts,
            references,
            policy,
            chain: standing.link.clone(),
            rst2,
        };
        self.chain.extend(subject, manifest, standing);
        Some(reaches)
    }
}

impl Sink for Rules<'_> {
    fn begin(&mut self, manifest: &Manifest, findings: &mut Findings) {
        if self.setup.runs(Suite::Integrity) || self.setup.runs(Suite::Rst2) {
            self.standing = Some(self.chain.link(manifest, findings));
            self.watermark = manifest.watermark.as_deref().and_then(Moment::parse);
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
        if record.role == Role::Object && self.setup.runs(Suite::Rst2) {
            rst2::check_record(record, &self.setup.rst2, findings);
        }
        self.intake.push(
            &mut self.chain.registry,
            record,
            traits::of(record, self.watermark),
        );
    }
}
