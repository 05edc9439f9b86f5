//! The state of a chain of deposits: which ones it has, and whether they rebuild the registry.

use std::fmt;

use super::history::{History, Onsets};
use super::objects::{Base, Extent, ObjectIndex};

use crate::escrow::content::metadata::Policy;
use crate::escrow::content::object::{Kind, StandardObject};
use crate::escrow::content::{Manifest, ObjectType};
use crate::escrow::deposit::name::DepositType;

/// A registry's deposits from one full deposit on, and the objects that they add up to.
///
/// A deposit joins in three steps: `begin`, its records into the index, and `complete`. One that
/// cannot be read joins by `interrupt`.
#[derive(Clone, Default)]
pub(crate) struct Chain {
    pub index: ObjectIndex,
    /// The full deposit, or an unreadable first deposit that may have been one.
    full: Option<Member>,
    last: Option<Member>,
    /// The ids of the deposits so far, with `None` for one that could not be read.
    ids: Vec<Option<String>>,
}

/// A deposit that later ones may build on.
#[derive(Clone)]
pub(crate) struct Member {
    /// What the report calls it.
    pub subject: String,
    /// `None` if it could not be read.
    pub stamp: Option<Stamp>,
    /// What the next deposit takes over from it.
    standing: Standing,
}

#[derive(Clone)]
pub(crate) struct Stamp {
    pub id: String,
    pub watermark: String,
    /// For a full deposit, the id of a deposit of changes that has the same watermark.
    pub twin_id: Option<String>,
}

/// Where a deposit is in its chain, and what it inherits there.
#[derive(Clone)]
pub(crate) struct Standing {
    pub position: Position,
    pub inherited: Inherited,
}

#[derive(Clone)]
pub(crate) enum Position {
    /// The deposit holds the whole registry.
    Full,
    /// The full deposit and this many later ones, of which it is the last, rebuild the registry.
    Rebuilt { later_deposits: u64 },
    /// Only its own changes are known.
    AfterGap(Gap),
}

/// Why the registry cannot be rebuilt. It holds for the deposits that build on this one too.
#[derive(Clone)]
pub(crate) enum Gap {
    NoFullDeposit,
    NoPrevId,
    /// The `prevId` or the watermark does not fit the deposit before.
    BrokenLink {
        to: String,
    },
    Unreadable {
        subject: String,
    },
    PartlyRead {
        subject: String,
    },
}

/// What earlier deposits have said, which holds until a later one says otherwise.
#[derive(Clone, Default)]
pub(crate) struct Inherited {
    pub has_epp_params: bool,
    pub policies: Vec<Policy>,
    /// The file in which `policies` stand.
    pub policy_file: String,
    pub stand_ins: Vec<StandIn>,
    pub history: History,
}

/// An extension's object that takes the place of a standard one.
#[derive(Clone)]
pub(crate) struct StandIn {
    pub namespace: String,
    pub kind: Kind,
}

impl Chain {
    pub fn full(&self) -> Option<&Member> {
        self.full.as_ref()
    }

    pub fn last(&self) -> Option<&Member> {
        self.last.as_ref()
    }

    /// Whether a deposit of the chain may have this id. One that could not be read may have any.
    pub fn may_have_id(&self, id: &str) -> bool {
        self.ids
            .iter()
            .any(|known| known.as_ref().is_none_or(|known| known == id))
    }

    /// Readies the index for a deposit's records. `gap` is what is wrong with the deposit's own
    /// link to the one before it.
    pub fn begin(&mut self, deposit_type: DepositType, gap: Option<Gap>) -> Standing {
        if deposit_type.is_whole() {
            return self.restart(Position::Full);
        }
        let Some(last) = &self.last else {
            return self.restart(Position::AfterGap(Gap::NoFullDeposit));
        };
        let (base, base_member) = match &self.full {
            Some(full) if deposit_type == DepositType::Incr => (Base::Full, full),
            _ => (Base::Previous, last),
        };
        let standing = match gap {
            Some(gap) => Standing::alone(Position::AfterGap(gap)),
            None => base_member.standing.next(),
        };
        self.index.advance(base, standing.position.extent());
        standing
    }

    /// Adds a deposit whose records are all in the index. `onsets` are what it leaves unmended.
    pub fn complete(
        &mut self,
        subject: &str,
        manifest: &Manifest,
        mut standing: Standing,
        onsets: Onsets,
    ) {
        let inherited = &mut standing.inherited;
        inherited.update(manifest);
        inherited.history.add(self.index.epoch, subject, onsets);
        let stamp = match (&manifest.id, &manifest.watermark) {
            (Some(id), Some(watermark)) => Some(Stamp {
                id: id.clone(),
                watermark: watermark.clone(),
                twin_id: None,
            }),
            _ => None,
        };
        let member = Member {
            subject: subject.to_owned(),
            stamp,
            standing,
        };
        self.ids.push(manifest.id.clone());
        if member.is_full() {
            self.full = Some(member.clone());
        }
        self.last = Some(member);
    }

    /// Lets the next `prevId` name the last deposit by its twin's id too. Both describe the registry
    /// at one moment, so either is the deposit before the next.
    pub fn add_twin(&mut self, id: &str) {
        if let Some(stamp) = self.last.as_mut().and_then(|last| last.stamp.as_mut()) {
            stamp.twin_id = Some(id.to_owned());
            self.ids.push(Some(id.to_owned()));
        }
    }

    /// Adds a deposit that could not be read, and that the later ones therefore cannot build on.
    pub fn interrupt(&mut self, subject: &str) {
        let gap = Gap::Unreadable {
            subject: subject.to_owned(),
        };
        let member = Member {
            subject: subject.to_owned(),
            stamp: None,
            standing: Standing::alone(Position::AfterGap(gap)),
        };
        self.ids.push(None);
        if self.last.is_none() {
            self.full = Some(member.clone());
        }
        self.last = Some(member);
    }

    /// Keeps later deposits from building on the last one, since some of its records are missing.
    pub fn distrust_last(&mut self) {
        let Some(last) = &mut self.last else {
            return;
        };
        let was_full = last.is_full();
        let subject = last.subject.clone();
        last.standing.position = Position::AfterGap(Gap::PartlyRead { subject });
        if was_full {
            self.full = Some(last.clone());
        }
    }

    /// How many domains the registry has after the last deposit, if it could be rebuilt.
    pub fn domains(&self) -> Option<u64> {
        if let Position::AfterGap(_) = self.last.as_ref()?.standing.position {
            return None;
        }
        Some(self.index.state.domains)
    }

    fn restart(&mut self, position: Position) -> Standing {
        *self = Self::default();
        self.index.restart(position.extent());
        Standing::alone(position)
    }
}

impl Member {
    fn is_full(&self) -> bool {
        matches!(self.standing.position, Position::Full)
    }
}

impl Standing {
    /// The standing of a deposit that inherits nothing.
    fn alone(position: Position) -> Self {
        Self {
            position,
            inherited: Inherited::default(),
        }
    }

    /// The standing of a deposit that has a sound link to this one.
    fn next(&self) -> Self {
        let later_deposits = match self.position {
            Position::Full => 1,
            Position::Rebuilt { later_deposits } => later_deposits + 1,
            Position::AfterGap(_) => return Self::alone(self.position.clone()),
        };
        Self {
            position: Position::Rebuilt { later_deposits },
            inherited: self.inherited.clone(),
        }
    }
}

impl Position {
    fn extent(&self) -> Extent {
        match self {
            Self::Full | Self::Rebuilt { .. } => Extent::WholeRegistry,
            Self::AfterGap(_) => Extent::CurrentDeposit,
        }
    }
}

impl fmt::Display for Gap {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoFullDeposit => write!(out, "the full deposit before this one was not given"),
            Self::NoPrevId => write!(out, "the deposit has no prevId"),
            Self::BrokenLink { to } => write!(out, "the link to {to} is broken"),
            Self::Unreadable { subject } => {
                write!(
                    out,
                    "{subject}, on which this deposit builds, could not be read"
                )
            }
            Self::PartlyRead { subject } => {
                write!(
                    out,
                    "{subject}, on which this deposit builds, could be read only in part"
                )
            }
        }
    }
}

impl Inherited {
    fn update(&mut self, manifest: &Manifest) {
        self.has_epp_params |= !manifest.epp_params.is_empty();
        if !manifest.policies.is_empty() {
            self.policies = manifest.policies.clone();
            self.policy_file = manifest.file.clone();
        }
        for stand_in in manifest.object_types.iter().filter_map(StandIn::of) {
            let is_same = |known: &StandIn| known.namespace == stand_in.namespace;
            if !self.stand_ins.iter().any(is_same) {
                self.stand_ins.push(stand_in);
            }
        }
    }
}

impl StandIn {
    /// `None` for a standard object, and for an extension's object that stands in for none.
    pub fn of(object_type: &ObjectType) -> Option<Self> {
        let kind = object_type.standard?.kind;
        let is_extension = StandardObject::of(&object_type.namespace).is_none();
        is_extension.then(|| Self {
            namespace: object_type.namespace.clone(),
            kind,
        })
    }
}
