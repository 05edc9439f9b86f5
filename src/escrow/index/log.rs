//! An append-only log of records, packed as variable-length integers: about 25 bytes an object.

use crate::escrow::content::object::{Field, Kind, Origin, Role};

/// The fields that a link can have, by their number in the log.
pub(super) const LINKED: [Field; 15] = [
    Field::Key,
    Field::Roid,
    Field::Gurid,
    Field::Registrant,
    Field::Contact,
    Field::HostByName,
    Field::HostByRoid,
    Field::IdnTable,
    Field::Sponsor,
    Field::SponsorByGurid,
    Field::Creator,
    Field::Updater,
    Field::TransferRequester,
    Field::TransferActor,
    Field::OriginalName,
];

/// The number of a deposit in its chain, from 1.
pub(crate) type Epoch = u16;

#[derive(Clone, Default)]
pub(super) struct Log {
    segments: Vec<Segment>,
    links: Vec<u8>,
}

/// The records of one file.
#[derive(Clone)]
struct Segment {
    origin: Origin,
    epoch: Epoch,
    bytes: Vec<u8>,
    last_line: u64,
    /// False for a child table.
    has_objects: bool,
}

/// An object, or a row of a child table.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    pub origin: &'a Origin,
    pub epoch: Epoch,
    pub head: Head,
    links: &'a [u8],
}

#[derive(Clone, Copy)]
pub(crate) struct Head {
    pub kind: Kind,
    pub role: Role,
    pub line: u64,
    /// The object's number among those of its kind.
    pub owner: u32,
    pub flags: u32,
    pub outline: u32,
}

/// A value that names something, by its number among such things.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub field: Field,
    pub target: u32,
    pub line: u64,
}

impl Log {
    pub fn start(&mut self, origin: &Origin, epoch: Epoch) {
        self.segments.push(Segment {
            origin: origin.clone(),
            epoch,
            bytes: Vec::new(),
            last_line: 0,
            has_objects: false,
        });
    }

    /// Adds a link to the entry that `push` will complete, which starts at line `base`.
    pub fn link(&mut self, link: Link, base: u64) {
        put(
            &mut self.links,
            link.line.saturating_sub(base) << 4 | link.field as u64,
        );
        put(&mut self.links, link.target.into());
    }

    pub fn push(&mut self, head: Head) {
        let segment = self
            .segments
            .last_mut()
            .expect("a file is announced before its records");
        let tag = (head.kind as u64) << 1 | u64::from(head.role == Role::Child);
        segment.has_objects |= head.role == Role::Object;
        let step = head
            .line
            .wrapping_sub(std::mem::replace(&mut segment.last_line, head.line));
        for number in [
            tag,
            step,
            head.owner.into(),
            head.flags.into(),
            head.outline.into(),
            self.links.len() as u64,
        ] {
            put(&mut segment.bytes, number);
        }
        segment.bytes.append(&mut self.links);
    }

    /// Forgets the deposits after `epoch`.
    pub fn rewind(&mut self, epoch: Epoch) {
        self.segments.retain(|segment| segment.epoch <= epoch);
    }

    /// The entries of deposit `since` and of those after it.
    pub fn entries(&self, since: Epoch) -> impl Iterator<Item = Entry<'_>> {
        Self::read(
            self.segments
                .iter()
                .filter(move |segment| segment.epoch >= since),
        )
    }

    /// The same without child rows.
    pub fn objects(&self, since: Epoch) -> impl Iterator<Item = Entry<'_>> {
        Self::read(
            self.segments
                .iter()
                .filter(move |segment| segment.epoch >= since && segment.has_objects),
        )
        .filter(Entry::is_object)
    }

    fn read<'a>(segments: impl Iterator<Item = &'a Segment>) -> impl Iterator<Item = Entry<'a>> {
        segments.flat_map(|segment| {
            let (mut bytes, mut line) = (&segment.bytes[..], 0u64);
            std::iter::from_fn(move || {
                let tag = take(&mut bytes)?;
                line = line.wrapping_add(take(&mut bytes)?);
                let (kind, role) = (
                    Kind::ALL[tag as usize >> 1],
                    if tag & 1 == 1 {
                        Role::Child
                    } else {
                        Role::Object
                    },
                );
                let (owner, flags, outline) = (
                    take(&mut bytes)? as u32,
                    take(&mut bytes)? as u32,
                    take(&mut bytes)? as u32,
                );
                let length = take(&mut bytes)? as usize;
                let head = Head {
                    kind,
                    role,
                    line,
                    owner,
                    flags,
                    outline,
                };
                Some(Entry {
                    origin: &segment.origin,
                    epoch: segment.epoch,
                    head,
                    links: bytes.split_off(..length)?,
                })
            })
        })
    }
}

impl<'a> Entry<'a> {
    pub fn links(&self) -> impl Iterator<Item = Link> + use<'a> {
        let (mut bytes, base) = (self.links, self.head.line);
        std::iter::from_fn(move || {
            let (tag, target) = (take(&mut bytes)?, take(&mut bytes)? as u32);
            Some(Link {
                field: LINKED[tag as usize & 15],
                target,
                line: base + (tag >> 4),
            })
        })
    }

    pub fn link(&self, field: Field) -> Option<Link> {
        self.links().find(|link| link.field == field)
    }

    pub fn is_object(&self) -> bool {
        self.head.role == Role::Object
    }
}

fn put(bytes: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

fn take(bytes: &mut &[u8]) -> Option<u64> {
    let (mut number, mut shift) = (0, 0);
    loop {
        let byte = *bytes.split_off_first()?;
        number |= u64::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return Some(number);
        }
        shift += 7;
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_linked_field_is_found_again_by_its_number() {
        for (number, field) in super::LINKED.into_iter().enumerate() {
            assert_eq!(field as usize, number);
        }
    }
}
