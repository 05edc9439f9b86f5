//! What a deposit's name or its first lines say of its place among the others.

use chrono::NaiveDate;

use crate::escrow::config::setup::Setup;
use crate::escrow::content::metadata::Header;
use crate::escrow::deposit::Deposit;
use crate::escrow::deposit::name::DepositType;
use crate::escrow::deposit::timestamp::Timestamp;
use crate::escrow::deposit::tld::a_label;
use crate::escrow::examine::peek::{Until, peek};

/// A deposit, with what its name or its first lines say of its place.
pub(super) struct Placed {
    pub deposit: Deposit,
    pub tld: Option<String>,
    pub date: Option<NaiveDate>,
    /// Read only where the names do not settle the order.
    pub watermark: Option<Timestamp>,
    pub deposit_type: DepositType,
    pub revision: u64,
    /// Read only where the name does not tell enough, as is `prev_id`.
    pub id: Option<String>,
    pub prev_id: Option<String>,
}

/// What the revisions of one deposit have in common.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Slot {
    date: Option<NaiveDate>,
    watermark: Option<Timestamp>,
    deposit_type: DepositType,
}

impl Placed {
    pub fn by_name(deposit: Deposit) -> Self {
        let name = deposit.name.clone();
        Self {
            deposit,
            tld: name.tld,
            date: name.date,
            watermark: None,
            deposit_type: name.deposit_type.unwrap_or(DepositType::Full),
            revision: name.revision.unwrap_or(0),
            id: None,
            prev_id: None,
        }
    }

    pub fn place_by_content(&mut self, setup: &Setup) {
        let start = peek(&self.deposit, setup, Until::Header);
        let stated_tld = start.headers.first().and_then(Header::tld);
        self.tld = (stated_tld.and_then(a_label))
            .or(setup.tld.clone())
            .or(self.tld.take());
        self.watermark = start.watermark.as_deref().and_then(Timestamp::parse);
        self.date = self.watermark.and_then(Timestamp::day);
        self.deposit_type = start.stated_type().unwrap_or(self.deposit_type);
        self.revision = start.resend;
        self.id = start.id;
        self.prev_id = start.prev_id;
    }

    /// Reads what tells the order of deposits whose names have the same day.
    pub fn read_start(&mut self, setup: &Setup) {
        let start = peek(&self.deposit, setup, Until::Watermark);
        self.watermark = start.watermark.as_deref().and_then(Timestamp::parse);
        self.id = start.id;
        self.prev_id = start.prev_id;
    }

    /// A deposit that is made again may have a new watermark, but keeps its id or its prevId.
    pub fn supersedes(&self, other: &Self) -> bool {
        let has_same_id = self.id.is_some() && self.id == other.id;
        let has_same_prev_id = self.prev_id.is_some() && self.prev_id == other.prev_id;
        self.revision > other.revision
            && self.date.is_some()
            && self.date == other.date
            && self.deposit_type == other.deposit_type
            && (self.slot() == other.slot() || has_same_id || has_same_prev_id)
    }

    pub fn slot(&self) -> Slot {
        Slot {
            date: self.date,
            watermark: self
                .watermark
                .filter(|_| !self.deposit.name.is_conventional()),
            deposit_type: self.deposit_type,
        }
    }
}
