//! Remembers since which deposit of a chain each of the registry's faults has stood.

use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::sync::Arc;

use super::log::Place;
use super::state::{ABSENT, Epoch};

/// What the deposits that the current one builds on have left unmended.
#[derive(Clone, Default)]
pub(crate) struct History {
    /// What the report calls each of those deposits.
    subjects: BTreeMap<Epoch, Arc<str>>,
    /// The causes that stood after the last of them.
    onsets: Arc<Onsets>,
}

/// All the entries of a registry that lack something that they refer to.
pub(crate) struct FaultyEntries {
    /// The TLD by which they were judged.
    pub tld: Option<String>,
    /// Each with its line, in the order of the log.
    pub places: Vec<(Place, u64)>,
}

/// What makes objects faulty, such as a contact that is missing. Many faults may share one.
#[derive(Clone, Copy)]
pub(crate) struct Cause {
    /// A hash of whatever describes it.
    family: u64,
    /// The number of the name that it is about, or 0 if it is about none.
    name: u32,
}

/// The deposit since which each cause has stood without a break.
///
/// It is empty for a sound registry. A family of causes takes at most two bytes a name.
#[derive(Default)]
pub(crate) struct Onsets {
    by_family: HashMap<u64, Vec<Epoch>>,
    /// `None` if they are not known, or too many to keep.
    pub faulty_entries: Option<FaultyEntries>,
}

impl History {
    /// The earlier deposit since which a cause has stood, if it stood after the last one.
    pub fn onset(&self, cause: Cause) -> Option<Epoch> {
        let by_name = self.onsets.by_family.get(&cause.family)?;
        let epoch = *by_name.get(cause.name as usize)?;
        (epoch != ABSENT).then_some(epoch)
    }

    /// Whether a cause like this one, about whatever name, stood after the last deposit.
    pub fn has_any_like(&self, cause: Cause) -> bool {
        self.onsets.by_family.contains_key(&cause.family)
    }

    /// The entries whose references were faulty after the last deposit, if they are known.
    pub fn faulty_entries(&self) -> Option<&FaultyEntries> {
        self.onsets.faulty_entries.as_ref()
    }

    /// What the report calls an earlier deposit. The current one is not among them.
    pub fn subject(&self, epoch: Epoch) -> Option<&str> {
        self.subjects.get(&epoch).map(Arc::as_ref)
    }

    /// Adds a deposit. A cause that is not among its `onsets` has been mended, and is forgotten.
    pub(super) fn add(&mut self, epoch: Epoch, subject: &str, onsets: Onsets) {
        self.subjects.insert(epoch, subject.into());
        self.onsets = Arc::new(onsets);
    }
}

impl Cause {
    /// `description` is anything that tells it from other causes, and is the same in every deposit.
    pub fn new(description: impl Hash) -> Self {
        Self::about(0, description)
    }

    /// A cause that lies in one name, given by its number in a `Space`.
    pub fn about(name: u32, description: impl Hash) -> Self {
        let family = BuildHasherDefault::<DefaultHasher>::default().hash_one(description);
        Self { family, name }
    }
}

impl Onsets {
    pub fn insert(&mut self, cause: Cause, onset: Epoch) {
        let by_name = self.by_family.entry(cause.family).or_default();
        let name = cause.name as usize;
        if by_name.len() <= name {
            by_name.resize(name + 1, ABSENT);
        }
        by_name[name] = onset;
    }

    /// Takes over the causes that other rules have found. No two rules share a family.
    pub fn append(&mut self, other: Self) {
        self.by_family.extend(other.by_family);
        self.faulty_entries = self.faulty_entries.take().or(other.faulty_entries);
    }
}
