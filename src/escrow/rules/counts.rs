//! The rules on the header's counts (RFC 9022 §5.9.1).

use std::collections::HashMap;

use super::Dataset;
use super::syntax::is_under;
use crate::escrow::cases::{integrity, rst2};
use crate::escrow::content::ObjectType;
use crate::escrow::content::metadata::{Count, EPP_PARAMS, HEADER, POLICY};
use crate::escrow::content::object::{Field, Kind, StandardObject};
use crate::escrow::deposit::name::DepositType;
use crate::escrow::index::{Entry, ObjectIndex, Space};
use crate::report::Reported::In;
use crate::report::{Coverage, Findings, Rule, Severity};
use crate::support::words::{clip, count, number};

pub(crate) static RULES: &[&Rule] = &[&COUNT_MISMATCH, &NOT_COUNTED];

static COUNT_MISMATCH: Rule = Rule {
    code: "RDE_OBJECT_COUNT_MISMATCH",
    severity: Severity::Error,
    statement: "Each count in the header is the number of such objects in the registry, within its rcdn and registrarId.",
    source: "RFC 9022 §5.9.1, §8",
    remedy: "Count the objects as they are written, from the same snapshot. A differential deposit counts the whole registry.",
    cases: &[In(&integrity::COUNTS), In(&rst2::RDE_06)],
};

static NOT_COUNTED: Rule = Rule {
    code: "RDE_UNEXPECTED_OBJECT",
    severity: Severity::Error,
    statement: "The header counts every object that is present; header and policy need no count.",
    source: "RFC 9022 §5.9",
    remedy: "Add a count for these objects to the header.",
    cases: &[In(&integrity::COUNTS), In(&rst2::RDE_06)],
};

pub(super) fn check(dataset: &Dataset<'_>, findings: &mut Findings) -> Coverage {
    let (manifest, registry) = (dataset.manifest, dataset.registry);
    let Some(header) = manifest.headers.first() else {
        return Coverage::Blocked("the deposit has no header".to_owned());
    };
    let whole = if registry.has_history() {
        "the rebuilt registry"
    } else {
        "the deposit"
    };
    let (mut census, mut coverage) = (
        Census {
            dataset,
            by_rcdn: HashMap::new(),
        },
        Coverage::Done,
    );
    // One type can be counted under several namespaces: both models', or an extension's.
    let mut sums: HashMap<_, HashMap<&str, Option<u64>>> = HashMap::new();
    let add = |sum: Option<u64>, count: &Count| sum?.checked_add(count.value.try_into().ok()?);
    for (stated, kind) in header
        .counts
        .iter()
        .filter_map(|stated| Some((stated, census.kind_of(stated)?)))
    {
        let sum = sums
            .entry((Some(kind), &stated.rcdn, &stated.registrar))
            .or_default()
            .entry(&stated.uri)
            .or_insert(Some(0));
        *sum = add(*sum, stated);
    }
    for stated in &header.counts {
        let kind = census.kind_of(stated);
        // A thin deposit may repeat the registry's counts of what it leaves out.
        let is_left_out = match kind {
            Some(Kind::Domain | Kind::Registrar) => false,
            Some(kind) => manifest.count(kind, None) == 0,
            None => stated.uri == EPP_PARAMS && manifest.epp_params.is_empty(),
        };
        if dataset.deposit_type == DepositType::Thin && is_left_out {
            continue;
        }
        let actual = census.actual(stated, kind);
        let alike = sums.get(&(kind, &stated.rcdn, &stated.registrar));
        let siblings = || {
            alike
                .into_iter()
                .flatten()
                .filter(|(uri, _)| **uri != stated.uri)
                .map(|(_, sum)| *sum)
        };
        let sum = add(
            siblings().try_fold(0, |sum: u64, other| sum.checked_add(other?)),
            stated,
        );
        // Beside the standard count, an extension's is of a part that the registry cannot tell apart.
        let is_part = StandardObject::of(&stated.uri).is_none()
            && census.takes_in_siblings(stated)
            && siblings().next().is_some();
        let adds_up = |actual: u64| sum == Some(actual) && census.takes_in_siblings(stated);
        match actual.filter(|actual| !is_part || adds_up(*actual)) {
            None => {
                coverage = Coverage::Unable(format!(
                    "the count of {} was not checked: only its extension knows what it covers",
                    clip(&stated.uri)
                ))
            }
            Some(actual) if u64::try_from(stated.value) == Ok(actual) => {}
            Some(actual) if adds_up(actual) => {}
            Some(actual) => {
                let plural = if stated.value == 1 { "" } else { "s" };
                let what = kind
                    .map_or(format!("object{plural} of {}", clip(&stated.uri)), |kind| {
                        format!("{}{plural}", kind.noun())
                    });
                let under = stated
                    .rcdn
                    .as_ref()
                    .map(|rcdn| format!(" under {}", clip(rcdn)))
                    .unwrap_or_default();
                let of = stated
                    .registrar
                    .as_ref()
                    .map(|id| format!(" of registrar {}", clip(id)))
                    .unwrap_or_default();
                let message = format!(
                    "the header counts {} {what}{under}{of}, but {whole} holds {actual}",
                    stated.value
                );
                findings.add(&COUNT_MISMATCH, manifest.at(stated.line, message));
            }
        }
    }

    for kind in Kind::ALL.into_iter().filter(|kind| *kind != Kind::Other) {
        let object_types = || {
            manifest.object_types.iter().filter(|object_type| {
                object_type
                    .standard
                    .is_some_and(|standard| standard.kind == kind)
            })
        };
        let is_about_kind = |stated: &&Count| match registry.has_history() {
            true => census.kind_of(stated) == Some(kind),
            false => object_types()
                .any(|object_type| object_type.count > 0 && object_type.is_named_by(&stated.uri)),
        };
        let counts: Vec<&Count> = header.counts.iter().filter(is_about_kind).collect();
        let unanswered: u64 = object_types()
            .filter(|object_type| {
                !registry.has_history()
                    && !counts
                        .iter()
                        .any(|stated| object_type.is_named_by(&stated.uri))
            })
            .map(|object_type| object_type.count)
            .sum();
        let uncounted = if unanswered > 0 {
            unanswered
        } else {
            census.uncovered(kind, &counts)
        };
        if uncounted > 0 {
            let but = if counts.is_empty() || unanswered > 0 {
                "the header has no count for them"
            } else {
                "no count's rcdn and registrarId covers them"
            };
            findings.add(
                &NOT_COUNTED,
                manifest.at(
                    header.line,
                    format!("{whole} holds {}, but {but}", count(uncounted, kind.noun())),
                ),
            );
        }
    }
    let needs_count = |object_type: &&ObjectType| {
        object_type.standard.is_none()
            && object_type.count > 0
            && ![HEADER, POLICY].contains(&&*object_type.namespace)
    };
    for object_type in manifest
        .object_types
        .iter()
        .filter(needs_count)
        .filter(|object_type| {
            !header
                .counts
                .iter()
                .any(|stated| object_type.is_named_by(&stated.uri))
        })
    {
        let message = format!(
            "the deposit holds {} of {}, but the header has no count for them",
            number(object_type.count),
            object_type.namespace
        );
        findings.add(&NOT_COUNTED, manifest.at(header.line, message));
    }
    coverage
}

/// The namespace and the kind of an extension's object that stands in for a standard one.
pub(super) fn stand_in(object_type: &ObjectType) -> Option<(&str, Kind)> {
    let standard = object_type
        .standard
        .filter(|_| StandardObject::of(&object_type.namespace).is_none())?;
    Some((&object_type.namespace, standard.kind))
}

/// Objects by kind and by their sponsor's IANA id, which is empty where there is none.
type Tally<'a> = HashMap<(Kind, &'a str), u64>;

struct Census<'a> {
    dataset: &'a Dataset<'a>,
    by_rcdn: HashMap<Option<&'a str>, Tally<'a>>,
}

impl<'a> Census<'a> {
    /// The kind of standard object that a count is about.
    fn kind_of(&self, stated: &Count) -> Option<Kind> {
        let Dataset {
            manifest,
            inherited,
            ..
        } = self.dataset;
        let earlier = inherited
            .stand_ins
            .iter()
            .map(|(namespace, kind)| (&**namespace, *kind));
        let mut stand_ins = manifest
            .object_types
            .iter()
            .filter_map(stand_in)
            .chain(earlier);
        StandardObject::of(&stated.uri)
            .map(|standard| standard.kind)
            .or_else(|| {
                stand_ins
                    .find(|(namespace, _)| *namespace == stated.uri)
                    .map(|(_, kind)| kind)
            })
    }

    /// Whether `actual` includes objects of other namespaces. The registry keeps only their kind.
    fn takes_in_siblings(&self, stated: &'a Count) -> bool {
        let Dataset {
            manifest, registry, ..
        } = self.dataset;
        let is_foreign = |object_type: &ObjectType| {
            object_type.namespace != stated.uri && object_type.is_named_by(&stated.uri)
        };
        registry.has_history()
            || self.rcdn(stated).is_some()
            || stated.registrar.is_some()
            || manifest.object_types.iter().any(is_foreign)
    }

    /// The true value of a count, if it can be known.
    fn actual(&mut self, stated: &'a Count, kind: Option<Kind>) -> Option<u64> {
        let Dataset {
            manifest, registry, ..
        } = self.dataset;
        let (rcdn, registrar) = (self.rcdn(stated), stated.registrar.as_deref());
        let present: u64 = manifest
            .object_types
            .iter()
            .filter(|object_type| object_type.is_named_by(&stated.uri))
            .map(|object_type| object_type.count)
            .sum();
        match (kind, &*stated.uri) {
            (Some(_), _)
                if !registry.has_history()
                    && (present == 0 || (rcdn, registrar) == (None, None)) =>
            {
                Some(present)
            }
            (Some(kind), _) => {
                let tally = self
                    .by_rcdn
                    .entry(rcdn)
                    .or_insert_with(|| tally(registry, rcdn));
                Some(match registrar {
                    Some(registrar) => tally.get(&(kind, registrar)).copied().unwrap_or(0),
                    None => tally
                        .iter()
                        .filter(|((its, _), _)| *its == kind)
                        .map(|(_, number)| number)
                        .sum(),
                })
            }
            (None, EPP_PARAMS) => Some(present.max(self.dataset.inherited.epp_params.into())),
            (None, POLICY) if present == 0 => Some(self.dataset.inherited.policies.len() as u64),
            (None, HEADER | POLICY) => Some(present),
            (None, _) => {
                (!registry.has_history() && (rcdn, registrar) == (None, None)).then_some(present)
            }
        }
    }

    /// How many objects of a kind none of `counts` takes in.
    fn uncovered(&mut self, kind: Kind, counts: &[&'a Count]) -> u64 {
        let registry = self.dataset.registry;
        if counts
            .iter()
            .any(|stated| self.rcdn(stated).is_none() && stated.registrar.is_none())
        {
            return 0;
        }
        if counts.is_empty() && !registry.has_history() {
            return 0;
        }
        let mut scopes: HashMap<Option<&str>, Vec<Option<&str>>> = HashMap::new();
        for stated in counts {
            scopes
                .entry(self.rcdn(stated))
                .or_default()
                .push(stated.registrar.as_deref());
        }
        // Hosts and contacts that no domain uses belong to no rcdn, and so need no such count.
        if !matches!(kind, Kind::Domain | Kind::Nndn) && scopes.keys().any(Option::is_some) {
            return 0;
        }
        let sponsors = Sponsors::new(registry);
        let is_covered = |entry: &Entry| {
            let mut around = scopes
                .iter()
                .filter(|(rcdn, _)| rcdn.is_none_or(|rcdn| is_under(registry.name(entry), rcdn)));
            around.any(|(_, registrars)| {
                registrars.contains(&None) || registrars.contains(&Some(sponsors.of(entry)))
            })
        };
        registry
            .entries()
            .filter(|entry| entry.is_object() && entry.head.kind == kind && !is_covered(entry))
            .count() as u64
    }

    /// A count's rcdn, unless that is the whole TLD.
    fn rcdn(&self, stated: &'a Count) -> Option<&'a str> {
        stated
            .rcdn
            .as_deref()
            .filter(|rcdn| Some(*rcdn) != self.dataset.tld)
    }
}

/// Counts the names under `rcdn` and the objects that those use, or without it everything.
fn tally<'a>(registry: &'a ObjectIndex, rcdn: Option<&str>) -> Tally<'a> {
    let is_named_under =
        |entry: &Entry| rcdn.is_some_and(|rcdn| is_under(registry.name(entry), rcdn));
    let mut used: [Vec<bool>; Space::COUNT] =
        Space::all().map(|space| vec![false; rcdn.map_or(0, |_| registry.len(space))]);
    for entry in registry
        .entries()
        .take_while(|_| rcdn.is_some())
        .filter(|entry| {
            matches!(entry.head.kind, Kind::Domain | Kind::Nndn) && is_named_under(entry)
        })
    {
        // A variant does not bring its original under the rcdn.
        for link in entry
            .links()
            .filter(|link| link.field != Field::OriginalName)
        {
            if let Some(space) = Space::of(entry.head.kind, link.field) {
                used[space.index()][link.target as usize] = true;
            }
        }
    }
    let is_used = |entry: &Entry| {
        let by = |field: Field, space: Space| {
            entry
                .link(field)
                .is_some_and(|link| used[space.index()][link.target as usize])
        };
        used[Space::Key(entry.head.kind).index()][entry.head.owner as usize]
            || by(Field::Key, Space::HostName)
            || by(Field::Gurid, Space::Gurid)
    };
    let (sponsors, mut tally) = (Sponsors::new(registry), Tally::new());
    for entry in registry.objects() {
        let has_name = matches!(entry.head.kind, Kind::Domain | Kind::Nndn | Kind::Host);
        if rcdn.is_none() || (has_name && is_named_under(&entry)) || is_used(&entry) {
            *tally
                .entry((entry.head.kind, sponsors.of(&entry)))
                .or_default() += 1;
        }
    }
    tally
}

/// What a `registrarId` calls each registrar: its IANA id or, without one, its own id.
struct Sponsors<'a> {
    registry: &'a ObjectIndex,
    gurids: HashMap<u32, u32>,
}

impl<'a> Sponsors<'a> {
    fn new(registry: &'a ObjectIndex) -> Self {
        let registrars = registry
            .entries()
            .filter(|entry| entry.head.kind == Kind::Registrar);
        Self {
            registry,
            gurids: registrars
                .filter_map(|entry| Some((entry.head.owner, entry.link(Field::Gurid)?.target)))
                .collect(),
        }
    }

    fn of(&self, entry: &Entry<'_>) -> &'a str {
        let own = (entry.head.kind == Kind::Registrar).then_some(entry.head.owner);
        match own.or(entry.link(Field::Sponsor).map(|link| link.target)) {
            Some(registrar) => match self.gurids.get(&registrar) {
                Some(gurid) => self.registry.text(Space::Gurid, *gurid),
                None => self.registry.text(Space::Key(Kind::Registrar), registrar),
            },
            None => entry
                .link(Field::SponsorByGurid)
                .map_or("", |link| self.registry.text(Space::Gurid, link.target)),
        }
    }
}
