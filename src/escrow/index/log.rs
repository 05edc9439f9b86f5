//! An append-only log of records, packed as variable-length integers: about 25 bytes an object.
//!
//! An entry is six numbers and then its links. The numbers are its kind and role, the distance
//! from the line of the entry before, its owner, its flags, its outline, and the length of its
//! links in bytes. A link is two numbers: its line and field, and its target.

use super::flags::Flags;
use super::space::Space;
use super::state::Epoch;
use crate::escrow::content::object::{Field, Kind, Origin, Role};

/// The fields that a link can have, by their number in the log.
const LINKED_FIELDS: [Field; 15] = [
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

/// The lowest bits of a link's first number are its field.
const FIELD_BITS: u32 = 4;
const FIELD_MASK: u64 = (1 << FIELD_BITS) - 1;
/// The lowest bit of an entry's first number marks a child row.
const CHILD_BIT: u64 = 1;

/// Each byte of a number holds seven of its bits, the lowest first.
const BITS_PER_BYTE: u32 = 7;
/// The eighth bit says that another byte follows.
const MORE_BYTES: u8 = 1 << BITS_PER_BYTE;

#[derive(Clone, Default)]
pub(super) struct Log {
    segments: Vec<Segment>,
    /// The links of the entry that is being written.
    pending_links: Vec<u8>,
}

/// The records of one file.
#[derive(Clone)]
struct Segment {
    origin: Origin,
    epoch: Epoch,
    bytes: Vec<u8>,
    last_line: u64,
    /// False for a child table, which a search for objects can therefore skip.
    has_objects: bool,
    /// False for an XML file, which a search for child rows can therefore skip.
    has_child_rows: bool,
}

/// An object, or a row of a child table, as it is read back from the log.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    pub origin: &'a Origin,
    /// The deposit that it stands in.
    pub epoch: Epoch,
    pub head: Head,
    pub place: Place,
    links: &'a [u8],
}

/// Where an entry starts in the log.
#[derive(Clone, Copy)]
// Without padding, a row of the totals takes a third less memory.
#[repr(Rust, packed(4))]
pub(crate) struct Place {
    segment: u32,
    offset: usize,
}

/// What is kept of a record, apart from its links.
#[derive(Clone, Copy)]
pub(crate) struct Head {
    pub kind: Kind,
    pub role: Role,
    pub line: u64,
    /// The number of the object's key or, for a child row, that of its parent's.
    pub owner: u32,
    pub flags: Flags,
    /// The number of its outline, by which policies are evaluated.
    pub outline: u32,
}

/// A value that names something, such as a domain's registrant.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub field: Field,
    /// The number of the name in the field's `Space`.
    pub target: u32,
    pub line: u64,
}

impl Log {
    pub fn start_file(&mut self, origin: &Origin, epoch: Epoch) {
        self.segments.push(Segment {
            origin: origin.clone(),
            epoch,
            bytes: Vec::new(),
            last_line: 0,
            has_objects: false,
            has_child_rows: false,
        });
    }

    /// Adds a link to the entry that `add_entry` will complete.
    #[inline]
    pub fn add_link(&mut self, link: Link, entry_line: u64) {
        let distance = link.line.saturating_sub(entry_line);
        write_number(
            &mut self.pending_links,
            (distance << FIELD_BITS) | link.field as u64,
        );
        write_number(&mut self.pending_links, link.target.into());
    }

    #[inline]
    pub fn add_entry(&mut self, head: Head) {
        let segment = self
            .segments
            .last_mut()
            .expect("a file is announced before its records");
        let role = if head.role == Role::Child {
            CHILD_BIT
        } else {
            0
        };
        let numbers = [
            ((head.kind as u64) << 1) | role,
            head.line.wrapping_sub(segment.last_line),
            head.owner.into(),
            head.flags.bits().into(),
            head.outline.into(),
            self.pending_links.len() as u64,
        ];
        for number in numbers {
            write_number(&mut segment.bytes, number);
        }
        segment.bytes.append(&mut self.pending_links);
        segment.last_line = head.line;
        segment.has_objects |= head.role == Role::Object;
        segment.has_child_rows |= head.role == Role::Child;
    }

    /// Forgets the deposits after `epoch`.
    pub fn rewind(&mut self, epoch: Epoch) {
        self.segments.retain(|segment| segment.epoch <= epoch);
    }

    /// The objects and child rows of the deposit `since`, and of those after it.
    pub fn entries(&self, since: Epoch) -> impl Iterator<Item = Entry<'_>> {
        self.readers(since).flatten()
    }

    /// The objects of the deposit `since`, and of those after it.
    pub fn objects(&self, since: Epoch) -> impl Iterator<Item = Entry<'_>> {
        self.readers(since)
            .filter(|reader| reader.segment.has_objects)
            .flatten()
            .filter(Entry::is_object)
    }

    /// The child rows of the deposit `since`, and of those after it.
    pub fn child_rows(&self, since: Epoch) -> impl Iterator<Item = Entry<'_>> {
        self.readers(since)
            .filter(|reader| reader.segment.has_child_rows)
            .flatten()
            .filter(|entry| !entry.is_object())
    }

    /// One entry. Its line is not right, since that is counted from the entry before.
    pub fn entry_without_line(&self, place: Place) -> Entry<'_> {
        let entry = self.reader(place).next();
        entry.expect("a place is that of an entry")
    }

    fn readers(&self, since: Epoch) -> impl Iterator<Item = SegmentReader<'_>> {
        let first = self
            .segments
            .partition_point(|segment| segment.epoch < since);
        (first as u32..self.segments.len() as u32)
            .map(|segment| self.reader(Place { segment, offset: 0 }))
    }

    fn reader(&self, from: Place) -> SegmentReader<'_> {
        let segment = &self.segments[from.segment as usize];
        SegmentReader {
            segment,
            number: from.segment,
            unread: &segment.bytes[from.offset..],
            line: 0,
        }
    }
}

struct SegmentReader<'a> {
    segment: &'a Segment,
    number: u32,
    unread: &'a [u8],
    line: u64,
}

impl<'a> Iterator for SegmentReader<'a> {
    type Item = Entry<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Entry<'a>> {
        let place = Place {
            segment: self.number,
            offset: self.segment.bytes.len() - self.unread.len(),
        };
        let bytes = &mut self.unread;
        let kind_and_role = read_number(bytes)?;
        self.line = self.line.wrapping_add(read_number(bytes)?);
        let owner = read_number(bytes)? as u32;
        let flags = Flags::from_bits_retain(read_number(bytes)? as u32);
        let outline = read_number(bytes)? as u32;
        let links_length = read_number(bytes)? as usize;
        let links = bytes.split_off(..links_length)?;

        let is_child = kind_and_role & CHILD_BIT != 0;
        let head = Head {
            kind: Kind::ALL[kind_and_role as usize >> 1],
            role: if is_child { Role::Child } else { Role::Object },
            line: self.line,
            owner,
            flags,
            outline,
        };
        Some(Entry {
            origin: &self.segment.origin,
            epoch: self.segment.epoch,
            head,
            place,
            links,
        })
    }
}

impl<'a> Entry<'a> {
    pub fn links(&self) -> impl Iterator<Item = Link> + use<'a> {
        let mut bytes = self.links;
        let entry_line = self.head.line;
        std::iter::from_fn(move || {
            let line_and_field = read_number(&mut bytes)?;
            let target = read_number(&mut bytes)? as u32;
            Some(Link {
                field: LINKED_FIELDS[(line_and_field & FIELD_MASK) as usize],
                target,
                line: entry_line.wrapping_add(line_and_field >> FIELD_BITS),
            })
        })
    }

    /// Its links to other objects, each with the space of its target. Its own names are none.
    pub fn references(&self) -> impl Iterator<Item = (Link, Space)> + use<'a> {
        let kind = self.head.kind;
        self.links().filter_map(move |link| match link.field {
            Field::Key | Field::Roid | Field::Gurid => None,
            field => Some((link, Space::of(kind, field)?)),
        })
    }

    /// Its first link of this field.
    #[inline]
    pub fn link(&self, field: Field) -> Option<Link> {
        self.links().find(|link| link.field == field)
    }

    #[inline]
    pub fn is_object(&self) -> bool {
        self.head.role == Role::Object
    }
}

#[inline(always)]
fn write_number(bytes: &mut Vec<u8>, mut number: u64) {
    while number >= u64::from(MORE_BYTES) {
        bytes.push(number as u8 | MORE_BYTES);
        number >>= BITS_PER_BYTE;
    }
    bytes.push(number as u8);
}

#[inline(always)]
fn read_number(bytes: &mut &[u8]) -> Option<u64> {
    // Most numbers take one byte.
    let first = *bytes.split_off_first()?;
    if first & MORE_BYTES == 0 {
        return Some(first.into());
    }
    let mut number = u64::from(first & !MORE_BYTES);
    let mut shift = BITS_PER_BYTE;
    loop {
        let byte = *bytes.split_off_first()?;
        number |= u64::from(byte & !MORE_BYTES) << shift;
        if byte & MORE_BYTES == 0 {
            return Some(number);
        }
        shift += BITS_PER_BYTE;
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_linked_field_is_found_again_by_its_number() {
        for (number, field) in super::LINKED_FIELDS.into_iter().enumerate() {
            assert_eq!(field as usize, number);
        }
    }
}
