//! The sets in which names and ids are numbered.

use std::borrow::Cow;

use super::ObjectIndex;
use crate::escrow::content::metadata::canonical_number;
use crate::escrow::content::object::{Field, Kind};

/// A set of names or ids that are numbered together, from 0. A number means nothing without its
/// space: domain 3 and contact 3 are unrelated.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Space {
    /// The keys of one kind of object. A host can be renamed, so its key is its ROID.
    Key(Kind),
    HostName,
    /// The ROIDs of all kinds of object.
    Roid,
    /// The IANA ids of registrars.
    Gurid,
}

const KEY_SPACES: usize = Kind::ALL.len();

impl Space {
    pub(super) const COUNT: usize = KEY_SPACES + 3;

    /// Every space, in the order of their positions.
    pub(super) fn all() -> [Self; Self::COUNT] {
        let others = [Self::HostName, Self::Roid, Self::Gurid];
        std::array::from_fn(|position| match Kind::ALL.get(position) {
            Some(kind) => Self::Key(*kind),
            None => others[position - KEY_SPACES],
        })
    }

    /// Its place in an array that has an item for each space.
    #[inline]
    pub(super) fn position(self) -> usize {
        match self {
            Self::Key(kind) => kind as usize,
            Self::HostName => KEY_SPACES,
            Self::Roid => KEY_SPACES + 1,
            Self::Gurid => KEY_SPACES + 2,
        }
    }

    /// The space of what `field` names in an object of `kind`, if the field is kept as a link.
    #[inline]
    pub fn of(kind: Kind, field: Field) -> Option<Self> {
        Some(match field {
            Field::Key if kind != Kind::Host => return None,
            Field::Key | Field::HostByName => Self::HostName,
            Field::Roid => Self::Roid,
            Field::Gurid | Field::SponsorByGurid => Self::Gurid,
            Field::Registrant | Field::Contact => Self::Key(Kind::Contact),
            Field::HostByRoid => Self::Key(Kind::Host),
            Field::OriginalName => Self::Key(Kind::Domain),
            Field::IdnTable => Self::Key(Kind::IdnTable),
            Field::Sponsor
            | Field::Creator
            | Field::Updater
            | Field::TransferRequester
            | Field::TransferActor => Self::Key(Kind::Registrar),
            _ => return None,
        })
    }

    /// `text` in the form in which it is compared: domain and host names in lower case, numbers
    /// without leading zeros, and ids as they are.
    #[inline(always)]
    pub(super) fn canonical(self, text: &str) -> Cow<'_, str> {
        let has_capitals = || {
            text.bytes()
                .fold(false, |has, byte| has | byte.is_ascii_uppercase())
        };
        match self {
            Self::Gurid => canonical_number(text).into(),
            Self::Key(Kind::Domain | Kind::Nndn) | Self::HostName if has_capitals() => {
                text.to_ascii_lowercase().into()
            }
            _ => text.into(),
        }
    }
}

/// A value for each name of each space, for a rule that marks or counts names.
#[derive(Clone, Default)]
pub(crate) struct PerName<T>([Vec<T>; Space::COUNT]);

impl<T: Copy> PerName<T> {
    pub fn new(index: &ObjectIndex, initial: T) -> Self {
        Self(Space::all().map(|space| vec![initial; index.len(space)]))
    }

    /// Gives the default value to the names that the index has gained.
    pub(super) fn grow(&mut self, index: &ObjectIndex)
    where
        T: Default,
    {
        for (values, space) in self.0.iter_mut().zip(Space::all()) {
            values.resize(index.len(space), T::default());
        }
    }

    #[inline]
    pub fn get(&self, space: Space, id: u32) -> T {
        self.0[space.position()][id as usize]
    }

    #[inline]
    pub fn get_mut(&mut self, space: Space, id: u32) -> &mut T {
        &mut self.0[space.position()][id as usize]
    }
}
