//! The suite `rst2-integration`: what is made over EPP must show in RDAP, DNS and the deposits.

mod created;
mod glue;
mod glue_of_attributes;
mod glue_of_objects;
mod in_deposit;
mod in_dns;
mod in_rdap;
mod name_servers;
mod watch;

use std::time::Duration;

use super::{Account, Case};

pub(super) static CASES: &[&Case] = &[
    &in_rdap::CASE,
    &in_dns::CASE,
    &in_deposit::CASE,
    &glue_of_objects::CASE,
    &glue_of_attributes::CASE,
];

const REGISTRAR: Account = Account::First;
const HOUR: Duration = Duration::from_secs(3600);

pub(super) fn opens_deposits(case: &Case) -> bool {
    case.id == in_deposit::CASE.id
}
