//! What a record says of its object, as bits.
//!
//! In the CSV model an object is spread over the rows of several files. A rule that needs all of
//! them reads the merged flags of those rows, and so holds for both models.

use bitflags::bitflags;

use crate::escrow::content::object::{Field, Record, Value};
use crate::escrow::deposit::timestamp::Timestamp;

bitflags! {
    /// What an object has. The common flags come first, since low bits take less room in the log.
    #[derive(Clone, Copy, Default, PartialEq)]
    pub(crate) struct Flags: u32 {
        const STATUS_OK = 1;
        /// Any status but `ok` and `linked`.
        const STATUS_NOT_OK = 1 << 1;
        const STATUS_LINKED = 1 << 2;
        const REGISTRANT = 1 << 3;
        const HOST_OBJECTS = 1 << 4;
        const POSTAL_INT = 1 << 5;
        const POSTAL_LOC = 1 << 6;
        /// Two postal addresses of the same type.
        const POSTAL_TWICE = 1 << 7;
        const HOST_ATTRIBUTES = 1 << 8;
        const IP_ADDRESS = 1 << 9;
        /// An expiry date that is not after the watermark.
        const EXPIRED = 1 << 10;
        const PENDING_DELETE = 1 << 11;
        const PENDING_TRANSFER = 1 << 12;
        const PENDING_UPDATE = 1 << 13;
        const PENDING_RENEW = 1 << 14;
        const PENDING_CREATE = 1 << 15;
        const DELETE_PROHIBITED = 1 << 16;
        const TRANSFER_PROHIBITED = 1 << 17;
        const UPDATE_PROHIBITED = 1 << 18;
        const RENEW_PROHIBITED = 1 << 19;
        const CREATE_PROHIBITED = 1 << 20;
        const DS_DATA = 1 << 21;
        /// A DNSSEC key that is not part of a DS record.
        const KEY_ALONE = 1 << 22;
        const RGP_STATUS = 1 << 23;
        const TRANSFER = 1 << 24;
        const DISCLOSURE = 1 << 25;

        const ANY_STATUS = Self::STATUS_OK.bits()
            | Self::STATUS_NOT_OK.bits()
            | Self::STATUS_LINKED.bits();
        const ANY_POSTAL = Self::POSTAL_INT.bits() | Self::POSTAL_LOC.bits();
    }
}

/// Something that a status can call pending, or prohibit.
pub(crate) struct Action {
    /// As it is spelt in `pendingDelete` and `clientDeleteProhibited`.
    pub name: &'static str,
    pub pending: Flags,
    pub prohibited: Flags,
}

pub(crate) const ACTIONS: &[Action] = &[
    Action {
        name: "Delete",
        pending: Flags::PENDING_DELETE,
        prohibited: Flags::DELETE_PROHIBITED,
    },
    Action {
        name: "Transfer",
        pending: Flags::PENDING_TRANSFER,
        prohibited: Flags::TRANSFER_PROHIBITED,
    },
    Action {
        name: "Update",
        pending: Flags::PENDING_UPDATE,
        prohibited: Flags::UPDATE_PROHIBITED,
    },
    Action {
        name: "Renew",
        pending: Flags::PENDING_RENEW,
        prohibited: Flags::RENEW_PROHIBITED,
    },
    Action {
        name: "Create",
        pending: Flags::PENDING_CREATE,
        prohibited: Flags::CREATE_PROHIBITED,
    },
];

impl Flags {
    pub fn of(record: &Record<'_>, watermark: Option<Timestamp>) -> Self {
        let mut flags = Self::empty();
        for value in record.values {
            flags = flags.merge(Self::of_value(value, record, watermark));
        }
        flags
    }

    /// The flags of two parts of one object. It notes a type of postal address that both have.
    pub(super) fn merge(self, other: Self) -> Self {
        if (self & other).intersects(Self::ANY_POSTAL) {
            self | other | Self::POSTAL_TWICE
        } else {
            self | other
        }
    }

    fn of_value(value: &Value<'_>, record: &Record<'_>, watermark: Option<Timestamp>) -> Self {
        match value.field {
            Field::Status => Self::of_status(value.text),
            Field::RgpStatus => Self::RGP_STATUS,
            Field::Registrant => Self::REGISTRANT,
            Field::KeyTag => Self::DS_DATA,
            Field::KeyFlags if record.get(Field::KeyTag).is_none() => Self::KEY_ALONE,
            Field::TransferRequester => Self::TRANSFER,
            Field::DiscloseFlag => Self::DISCLOSURE,
            Field::HostByName | Field::HostByRoid => Self::HOST_OBJECTS,
            Field::HostAttribute => Self::HOST_ATTRIBUTES,
            Field::Address | Field::AddressV4 | Field::AddressV6 => Self::IP_ADDRESS,
            Field::PostalType if value.text == "int" => Self::POSTAL_INT,
            Field::PostalType => Self::POSTAL_LOC,
            Field::Expires if has_expired(value.text, watermark) => Self::EXPIRED,
            _ => Self::empty(),
        }
    }

    fn of_status(status: &str) -> Self {
        match status {
            "ok" => Self::STATUS_OK,
            "linked" => Self::STATUS_LINKED,
            _ => Self::STATUS_NOT_OK | Self::of_action(status).unwrap_or_default(),
        }
    }

    /// The flag of a status that calls an action pending, or prohibits it.
    fn of_action(status: &str) -> Option<Self> {
        let find = |name: &str| ACTIONS.iter().find(|action| action.name == name);
        if let Some(action) = status.strip_prefix("pending").and_then(find) {
            return Some(action.pending);
        }
        // The other prefix, `server`, has the same length.
        let name = status.strip_suffix("Prohibited")?.get("client".len()..)?;
        Some(find(name)?.prohibited)
    }
}

fn has_expired(expiry: &str, watermark: Option<Timestamp>) -> bool {
    match (Timestamp::parse(expiry), watermark) {
        (Some(expiry), Some(watermark)) => expiry <= watermark,
        _ => false,
    }
}
