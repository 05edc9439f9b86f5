//! What one record says of its object, as bits, for rules that need all of an object's rows.

use crate::escrow::content::object::{Field, Kind, Record, Role};
use crate::escrow::deposit::timestamp::Timestamp;
use crate::escrow::index::{Entry, ObjectIndex, Space};

pub(super) const OK: u32 = 1;
/// Any status but `ok` and `linked`.
pub(super) const NOT_OK: u32 = 1 << 1;
const LINKED: u32 = 1 << 2;
pub(super) const ANY_STATUS: u32 = OK | NOT_OK | LINKED;
pub(super) const REGISTRANT: u32 = 1 << 3;
pub(super) const HOST_OBJECTS: u32 = 1 << 4;
const POSTAL_INT: u32 = 1 << 5;
const POSTAL_LOC: u32 = 1 << 6;
pub(super) const ANY_POSTAL: u32 = POSTAL_INT | POSTAL_LOC;
pub(super) const POSTAL_TWICE: u32 = 1 << 7;
pub(super) const HOST_ATTRIBUTES: u32 = 1 << 8;
pub(super) const ADDRESS: u32 = 1 << 9;
pub(super) const EXPIRED: u32 = 1 << 10;
// The bits 11 to 20 are those of `pending` and `prohibited`.
pub(super) const DS_DATA: u32 = 1 << 21;
/// A DNSSEC key that is not part of a DS record.
pub(super) const KEY_ALONE: u32 = 1 << 22;
const RGP_STATUS: u32 = 1 << 23;
const TRANSFER: u32 = 1 << 24;
const DISCLOSURE: u32 = 1 << 25;

/// How many child rows an object has of each sort that the XML model bounds, up to 255.
#[derive(Clone, Copy, Default)]
pub(super) struct RowCounts {
    pub statuses: u8,
    pub addresses: u8,
    pub transfers: u8,
    pub disclosures: u8,
}

impl RowCounts {
    fn add(&mut self, row: u32) {
        let count = |number: &mut u8, is_one: bool| *number = number.saturating_add(is_one.into());
        // A status is repeated for each RGP status, so such rows do not tell how many there are.
        count(
            &mut self.statuses,
            row & ANY_STATUS != 0 && row & RGP_STATUS == 0,
        );
        count(&mut self.addresses, row & ANY_POSTAL != 0);
        count(&mut self.transfers, row & TRANSFER != 0);
        count(&mut self.disclosures, row & DISCLOSURE != 0);
    }
}

/// What can be pending and prohibited. Each has a bit for either, in this order.
pub(super) const ACTIONS: [&str; 5] = ["Delete", "Transfer", "Update", "Renew", "Create"];

pub(super) const fn pending(action: usize) -> u32 {
    1 << (11 + action)
}

pub(super) const fn prohibited(action: usize) -> u32 {
    1 << (16 + action)
}

pub(super) fn of(record: &Record<'_>, watermark: Option<Timestamp>) -> u32 {
    record.values.iter().fold(0, |flags, value| {
        merge(
            flags,
            match value.field {
                Field::Status => status(value.text),
                Field::RgpStatus => RGP_STATUS,
                Field::Registrant => REGISTRANT,
                Field::KeyTag => DS_DATA,
                Field::KeyFlags if record.get(Field::KeyTag).is_none() => KEY_ALONE,
                Field::TransferRequester => TRANSFER,
                Field::DiscloseFlag => DISCLOSURE,
                Field::HostByName | Field::HostByRoid => HOST_OBJECTS,
                Field::HostAttribute => HOST_ATTRIBUTES,
                Field::Address | Field::AddressV4 | Field::AddressV6 => ADDRESS,
                Field::PostalType if value.text == "int" => POSTAL_INT,
                Field::PostalType => POSTAL_LOC,
                Field::Expires
                    if Timestamp::parse(value.text)
                        .zip(watermark)
                        .is_some_and(|(expiry, now)| expiry <= now) =>
                {
                    EXPIRED
                }
                _ => 0,
            },
        )
    })
}

/// The current deposit's objects, each with the traits of all its rows.
pub(super) fn objects(registry: &ObjectIndex) -> impl Iterator<Item = (Entry<'_>, u32)> {
    objects_with_rows(registry).map(|(entry, flags, _)| (entry, flags))
}

/// The same with the numbers of those rows.
pub(super) fn objects_with_rows(
    registry: &ObjectIndex,
) -> impl Iterator<Item = (Entry<'_>, u32, RowCounts)> {
    let mut of_rows: [Vec<(u32, RowCounts)>; Kind::ALL.len()] = Default::default();
    for head in registry
        .current()
        .map(|entry| entry.head)
        .filter(|head| head.role == Role::Child)
    {
        let all = &mut of_rows[head.kind as usize];
        all.resize(registry.len(Space::Key(head.kind)), Default::default());
        let (flags, counts) = &mut all[head.owner as usize];
        *flags = merge(*flags, head.flags);
        counts.add(head.flags);
    }
    registry.current_objects().map(move |entry| {
        let of_rows = of_rows[entry.head.kind as usize].get(entry.head.owner as usize);
        let (flags, counts) = of_rows.copied().unwrap_or_default();
        (entry, merge(entry.head.flags, flags), counts)
    })
}

fn merge(one: u32, other: u32) -> u32 {
    one | other
        | if one & other & ANY_POSTAL != 0 {
            POSTAL_TWICE
        } else {
            0
        }
}

fn status(name: &str) -> u32 {
    let action = |name: &str| ACTIONS.iter().position(|action| *action == name);
    match name {
        "ok" => OK,
        "linked" => LINKED,
        _ => {
            let pending = name.strip_prefix("pending").and_then(action).map(pending);
            let prohibited = || {
                name.strip_suffix("Prohibited")?
                    .get("client".len()..)
                    .and_then(action)
                    .map(prohibited)
            };
            NOT_OK | pending.or_else(prohibited).unwrap_or(0)
        }
    }
}
