//! The counts for which ICANN refuses a report. A report repeats its deposit's header.

use std::collections::HashSet;
use std::fmt;

use super::syntax::is_under;
use crate::escrow::content::metadata::{Count, Header};
use crate::escrow::content::object::{Kind, Model, StandardObject};
use crate::escrow::deposit::tld::a_label;
use crate::support::words::{clip, quote};

/// One reason for ICANN to refuse a report.
pub(crate) struct Refusal {
    pub reason: Reason,
    pub line: u64,
    message: String,
}

/// Each reason has the number of ICANN's result code.
#[derive(Clone, Copy, PartialEq, Hash)]
pub(crate) enum Reason {
    FutureDate = 2004,
    Version = 2005,
    OtherTld = 2202,
    NoDomainCount = 2203,
    FullDepositDue = 2205,
    BothDomainModels = 2206,
    NoTld = 2209,
    RcdnOutsideTld = 2210,
    RepeatedCount = 2211,
    InvalidRcdn = 2212,
}

impl Refusal {
    pub fn new(reason: Reason, line: u64, message: impl Into<String>) -> Self {
        Self {
            reason,
            line,
            message: message.into(),
        }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let code = self.reason as u16;
        write!(formatter, "{} (ICANN's result code {code})", self.message)
    }
}

/// Why ICANN would refuse a report with this header's counts.
pub(crate) fn of_counts(header: &Header) -> Vec<Refusal> {
    let mut refusals: Vec<Refusal> = Vec::new();
    let mut seen = HashSet::new();
    for count in &header.counts {
        refusals.extend(of_rcdn(count, header));
        if !seen.insert(count.identity()) {
            let message = format!("{}{} is counted twice", clip(&count.uri), count.scope());
            refusals.push(Refusal::new(Reason::RepeatedCount, count.line, message));
        }
    }
    refusals.extend(of_domain_counts(header));
    refusals
}

/// Domains must be counted in exactly one model.
fn of_domain_counts(header: &Header) -> Option<Refusal> {
    let domain_count = |model: Model| {
        let mut counts = header.counts.iter();
        counts.find(|count| count.domain_model() == Some(model))
    };
    match (domain_count(Model::Xml), domain_count(Model::Csv)) {
        (None, None) => {
            let message = "neither rdeDomain nor csvDomain is counted";
            Some(Refusal::new(Reason::NoDomainCount, header.line, message))
        }
        (Some(xml), Some(csv)) => {
            let message = "both rdeDomain and csvDomain are counted";
            let line = xml.line.max(csv.line);
            Some(Refusal::new(Reason::BothDomainModels, line, message))
        }
        _ => None,
    }
}

/// An rcdn must be a valid name, and be the TLD or lie under it.
fn of_rcdn(count: &Count, header: &Header) -> Option<Refusal> {
    let rcdn = count.rcdn.as_deref()?;
    if a_label(rcdn).as_deref() != Some(rcdn) {
        let message = format!(
            "the rcdn {} does not consist of valid LDH labels or A-labels",
            quote(rcdn)
        );
        return Some(Refusal::new(Reason::InvalidRcdn, count.line, message));
    }
    let tld = header.tld()?.trim_matches('.').to_ascii_lowercase();
    if rcdn == tld || is_under(rcdn, &tld) {
        return None;
    }
    let message = format!("the rcdn {rcdn} is outside the TLD {}", clip(&tld));
    Some(Refusal::new(Reason::RcdnOutsideTld, count.line, message))
}

/// A deposit's header without the counts that ICANN refuses, as far as nothing is lost by that:
/// repetitions and zeros. A missing count of domains is added if `domains` knows their number.
pub(crate) fn acceptable_header(header: &Header, domains: Option<u64>) -> Header {
    let mut seen = HashSet::new();
    let mut counts = Vec::new();
    for count in &header.counts {
        let is_refused_zero = count.value == 0 && of_rcdn(count, header).is_some();
        if !is_refused_zero && seen.insert((count.identity(), count.value)) {
            counts.push(count.clone());
        }
    }
    match counted_domain_model(&counts) {
        Some(model) => counts.retain(|count| {
            let is_of_other_model = count.domain_model().is_some_and(|its| its != model);
            count.value != 0 || !is_of_other_model
        }),
        None => counts.extend(domains.and_then(domain_count)),
    }
    Header {
        counts,
        ..header.clone()
    }
}

/// The model in which some domains are counted or, if all such counts are 0, that of the first.
fn counted_domain_model(counts: &[Count]) -> Option<Model> {
    for model in [Model::Xml, Model::Csv] {
        let has_domains = |count: &Count| count.domain_model() == Some(model) && count.value != 0;
        if counts.iter().any(has_domains) {
            return Some(model);
        }
    }
    counts.iter().find_map(Count::domain_model)
}

fn domain_count(domains: u64) -> Option<Count> {
    let uri = Kind::Domain.namespace(Model::Xml)?;
    Some(Count::new(uri, domains.try_into().ok()?))
}

impl Count {
    /// A count of all objects of a namespace, which stands in no file.
    pub fn new(uri: &str, value: i64) -> Self {
        Self {
            line: 0,
            uri: uri.to_owned(),
            rcdn: None,
            registrar: None,
            value,
        }
    }

    /// What no two counts of a report may have in common.
    pub(super) fn identity(&self) -> (&str, Option<&str>, Option<&str>) {
        (&self.uri, self.rcdn.as_deref(), self.registrar.as_deref())
    }

    /// The model of the domains that it counts, if it counts domains.
    fn domain_model(&self) -> Option<Model> {
        let StandardObject { kind, model } = StandardObject::of(&self.uri)?;
        (kind == Kind::Domain).then_some(model)
    }
}
