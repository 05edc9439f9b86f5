//! The rule that each count in the header has the right value.

use std::collections::HashMap;

use super::census::Census;
use crate::escrow::cases::{integrity, rst2};
use crate::escrow::content::metadata::{Count, EPP_PARAMS, Header};
use crate::escrow::content::object::{Kind, StandardObject};
use crate::escrow::deposit::name::DepositType;
use crate::escrow::index::Cause;
use crate::escrow::rules::ChainFindings;
use crate::report::Reported::In;
use crate::report::{Coverage, Rule, Severity};
use crate::support::words::clip;

pub(crate) static RULES: &[&Rule] = &[&COUNT_MISMATCH];

static COUNT_MISMATCH: Rule = Rule {
    code: "RDE_OBJECT_COUNT_MISMATCH",
    severity: Severity::Error,
    statement: "Each count in the header equals the number of such objects in the registry. A count with rcdn or registrarId covers only the matching objects.",
    source: "RFC 9022 §5.9.1, §8",
    remedy: "Take the counts from the same snapshot as the objects. In a differential deposit, count the whole registry, not just the changes.",
    cases: &[In(&integrity::COUNTS), In(&rst2::RDE_06)],
};

pub(super) fn check<'a>(
    census: &mut Census<'a>,
    header: &'a Header,
    findings: &mut ChainFindings<'_>,
) -> Coverage {
    let dataset = census.dataset;
    let sums = Sums::new(census, header);
    let mut coverage = Coverage::Done;
    for count in &header.counts {
        // A thin deposit may repeat the registry's counts of what it leaves out.
        if dataset.deposit_type == DepositType::Thin && is_left_out(census, count) {
            continue;
        }
        match judge(census, &sums, count) {
            Judgement::Right => {}
            Judgement::Wrong { actual } => report_wrong(census, count, actual, findings),
            Judgement::Unknown => {
                coverage = Coverage::Unable(format!(
                    "the count of {} was not checked: rdecheck cannot tell which objects this extension counts",
                    clip(&count.uri)
                ));
            }
        }
    }
    coverage
}

/// A count that is off by as much as in the deposit before has inherited its fault.
fn report_wrong(census: &Census<'_>, count: &Count, actual: u64, findings: &mut ChainFindings<'_>) {
    let dataset = census.dataset;
    let surplus = i128::from(count.value) - i128::from(actual);
    let since = findings.trace(Cause::new((COUNT_MISMATCH.code, count.identity(), surplus)));
    // There may be a count for each of a thousand registrars, and they are all made in one way.
    let kind = (&count.uri, &count.rcdn, count.registrar.is_some());
    findings.add_since(since, &COUNT_MISMATCH, kind, || {
        let counted = describe(count, census.kind_of(count));
        let whole = dataset.noun();
        let message = format!("the header counts {counted}, but {whole} holds {actual}");
        dataset.manifest.at(count.line, message)
    });
}

enum Judgement {
    Right,
    Wrong { actual: u64 },
    Unknown,
}

fn judge<'a>(census: &mut Census<'a>, sums: &Sums<'a>, count: &'a Count) -> Judgement {
    let Some(actual) = census.actual(count) else {
        return Judgement::Unknown;
    };
    let siblings = sums.of_siblings(census, count);
    if !siblings.is_empty() && census.includes_other_namespaces(count) {
        let total = siblings.into_iter().fold(Sum::of(count), Sum::plus);
        if total == Sum(Some(actual)) {
            return Judgement::Right;
        }
        // The standard count may be the total, and the extension's a part of it. The index cannot
        // tell which objects belong to that part.
        let is_extension = StandardObject::of(&count.uri).is_none();
        if is_extension {
            return Judgement::Unknown;
        }
    }
    if u64::try_from(count.value) == Ok(actual) {
        Judgement::Right
    } else {
        Judgement::Wrong { actual }
    }
}

/// Whether a count is about objects that a thin deposit may leave out, and this one has none.
fn is_left_out(census: &Census<'_>, count: &Count) -> bool {
    let manifest = census.dataset.manifest;
    match census.kind_of(count) {
        Some(Kind::Domain | Kind::Registrar) => false,
        Some(kind) => manifest.count(kind, None) == 0,
        None => count.uri == EPP_PARAMS && manifest.epp_params.is_empty(),
    }
}

/// What a count says, such as `2 domains of registrar 9`.
fn describe(count: &Count, kind: Option<Kind>) -> String {
    let plural = if count.value == 1 { "" } else { "s" };
    let objects = match kind {
        Some(kind) => format!("{}{plural}", kind.noun()),
        None => format!("object{plural} of {}", clip(&count.uri)),
    };
    format!("{} {objects}{}", count.value, count.scope())
}

/// The header's counts, added up by subject and then by namespace.
///
/// One kind of object can be counted under several namespaces: those of both models, or an
/// extension's. Counts that differ only in their namespace are siblings.
struct Sums<'a>(HashMap<Subject<'a>, HashMap<&'a str, Sum>>);

/// What a count is about, whatever its namespace.
#[derive(PartialEq, Eq, Hash)]
struct Subject<'a> {
    kind: Kind,
    rcdn: Option<&'a str>,
    registrar: Option<&'a str>,
}

/// A sum of counts. It has no value if one of them is negative, or if it overflows.
#[derive(Clone, Copy, PartialEq)]
struct Sum(Option<u64>);

impl<'a> Sums<'a> {
    fn new(census: &Census<'_>, header: &'a Header) -> Self {
        let mut sums = Self(HashMap::new());
        for count in &header.counts {
            if let Some(subject) = Subject::of(census, count) {
                let by_namespace = sums.0.entry(subject).or_default();
                let sum = by_namespace.entry(&count.uri).or_insert(Sum(Some(0)));
                *sum = sum.plus(Sum::of(count));
            }
        }
        sums
    }

    /// One sum for each other namespace under which the count's subject is counted.
    fn of_siblings(&self, census: &Census<'_>, count: &'a Count) -> Vec<Sum> {
        let Some(by_namespace) =
            Subject::of(census, count).and_then(|subject| self.0.get(&subject))
        else {
            return Vec::new();
        };
        by_namespace
            .iter()
            .filter(|(uri, _)| **uri != count.uri)
            .map(|(_, sum)| *sum)
            .collect()
    }
}

impl<'a> Subject<'a> {
    fn of(census: &Census<'_>, count: &'a Count) -> Option<Self> {
        Some(Self {
            kind: census.kind_of(count)?,
            rcdn: count.rcdn.as_deref(),
            registrar: count.registrar.as_deref(),
        })
    }
}

impl Sum {
    fn of(count: &Count) -> Self {
        Self(u64::try_from(count.value).ok())
    }

    fn plus(self, other: Self) -> Self {
        match (self.0, other.0) {
            (Some(one), Some(other)) => Self(one.checked_add(other)),
            _ => Self(None),
        }
    }
}
