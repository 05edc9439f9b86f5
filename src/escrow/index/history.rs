//! Remembers since which deposit of a chain each of the registry's faults has stood.

use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::sync::Arc;

use super::state::{ABSENT, Epoch};

/// What the deposits that the current one builds on have left unmended.
#[derive(Clone, Default)]
pub(crate) struct History {
    /// What the report calls each of those deposits.
    subjects: BTreeMap<Epoch, Arc<str>>,
    /// The causes that stood after the last of them.
    onsets: Arc<Onsets>,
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
pub(crate) struct Onsets(HashMap<u64, Vec<Epoch>>);

impl History {
    /// The earlier deposit since which a cause has stood, if it stood after the last one.
    pub fn onset(&self, cause: Cause) -> Option<Epoch> {
        let by_name = self.onsets.0.get(&cause.family)?;
        let epoch = *by_name.get(cause.name as usize)?;
        (epoch != ABSENT).then_some(epoch)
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
        let by_name = self.0.entry(cause.family).or_default();
        let name = cause.name as usize;
        if by_name.len() <= name {
            by_name.resize(name + 1, ABSENT);
        }
        by_name[name] = onset;
    }

    /// Takes over the causes that other rules have found. No two rules share a family.
    pub fn append(&mut self, other: Self) {
        self.0.extend(other.0);
    }
}
