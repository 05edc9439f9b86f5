//! Finds out what a count is about, and what its value should be.

use std::collections::HashMap;

use super::tally::Tally;
use crate::escrow::content::ObjectType;
use crate::escrow::content::metadata::{Count, EPP_PARAMS, HEADER, POLICY};
use crate::escrow::content::object::{Kind, StandardObject};
use crate::escrow::index::StandIn;
use crate::escrow::rules::Dataset;

/// The true numbers of a dataset's objects.
///
/// There are two sources. The manifest counts one deposit's elements by namespace. The index
/// knows the whole registry, with names and sponsors, but only the kind of each object.
pub(super) struct Census<'a> {
    pub dataset: &'a Dataset<'a>,
    /// Those of this deposit, and then those of earlier ones.
    stand_ins: Vec<StandIn>,
    /// The tallies made so far, by their rcdn. Each takes a pass over the index.
    tallies: HashMap<Option<&'a str>, Tally<'a>>,
}

impl<'a> Census<'a> {
    pub fn new(dataset: &'a Dataset<'a>) -> Self {
        let own = dataset.manifest.object_types.iter().filter_map(StandIn::of);
        let earlier = dataset.standing.inherited.stand_ins.iter().cloned();
        Self {
            dataset,
            stand_ins: own.chain(earlier).collect(),
            tallies: HashMap::new(),
        }
    }

    /// The kind of standard object that a count is about.
    pub fn kind_of(&self, count: &Count) -> Option<Kind> {
        if let Some(standard) = StandardObject::of(&count.uri) {
            return Some(standard.kind);
        }
        let stand_in = self
            .stand_ins
            .iter()
            .find(|stand_in| stand_in.namespace == count.uri)?;
        Some(stand_in.kind)
    }

    /// A count's rcdn, unless that is the whole TLD.
    pub fn rcdn<'c>(&self, count: &'c Count) -> Option<&'c str> {
        count
            .rcdn
            .as_deref()
            .filter(|rcdn| Some(*rcdn) != self.dataset.tld)
    }

    /// Whether a count is about only some of the objects of its namespace.
    pub fn is_narrowed(&self, count: &Count) -> bool {
        self.rcdn(count).is_some() || count.registrar.is_some()
    }

    /// The true value of a count, if it can be known.
    pub fn actual(&mut self, count: &'a Count) -> Option<u64> {
        let index = self.dataset.index;
        let object_types = self.dataset.manifest.object_types.iter();
        let in_deposit: u64 = object_types
            .filter(|object_type| object_type.is_named_by(&count.uri))
            .map(|object_type| object_type.count)
            .sum();
        let Some(kind) = self.kind_of(count) else {
            return self.actual_without_kind(count, in_deposit);
        };
        if !index.has_history() && (in_deposit == 0 || !self.is_narrowed(count)) {
            return Some(in_deposit);
        }
        let rcdn = self.rcdn(count);
        let tally = self
            .tallies
            .entry(rcdn)
            .or_insert_with(|| Tally::new(index, rcdn));
        Some(tally.count(kind, count.registrar.as_deref()))
    }

    /// Whether `actual` includes objects of the same kind from other namespaces.
    pub fn includes_other_namespaces(&self, count: &Count) -> bool {
        let Dataset {
            manifest, index, ..
        } = self.dataset;
        let stands_in = |object_type: &ObjectType| {
            object_type.namespace != count.uri && object_type.is_named_by(&count.uri)
        };
        index.has_history()
            || self.is_narrowed(count)
            || manifest.object_types.iter().any(stands_in)
    }

    /// The true value of a count of objects that the index cannot tell apart.
    fn actual_without_kind(&self, count: &Count, in_deposit: u64) -> Option<u64> {
        let inherited = &self.dataset.standing.inherited;
        match count.uri.as_str() {
            EPP_PARAMS => Some(in_deposit.max(inherited.has_epp_params.into())),
            POLICY if in_deposit == 0 => Some(inherited.policies.len() as u64),
            HEADER | POLICY => Some(in_deposit),
            // Only an extension knows which of its objects a deposit replaces, or an rcdn covers.
            _ if self.dataset.index.has_history() || self.is_narrowed(count) => None,
            _ => Some(in_deposit),
        }
    }
}
