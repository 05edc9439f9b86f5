//! Reads a range of addresses as the RIRs write it.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::ops::RangeInclusive;

#[derive(Clone, Copy)]
pub(super) enum Family {
    V4,
    V6,
}

impl Family {
    pub fn of(address: IpAddr) -> Self {
        match address {
            IpAddr::V4(_) => Self::V4,
            IpAddr::V6(_) => Self::V6,
        }
    }

    /// Reads `first - last` or `prefix/length`, and returns the addresses as numbers.
    pub fn parse_range(self, range: &str) -> Option<RangeInclusive<u128>> {
        if let Some((first, last)) = range.split_once('-') {
            return Some(self.parse_address(first)?..=self.parse_address(last)?);
        }
        let (prefix, length) = range.split_once('/')?;
        let prefix = self.parse_address(prefix)?;
        let host_bits = self.bits().checked_sub(length.trim().parse().ok()?)?;
        let host_mask = u128::MAX.checked_shr(u128::BITS - host_bits).unwrap_or(0);
        Some((prefix & !host_mask)..=(prefix | host_mask))
    }

    fn bits(self) -> u32 {
        match self {
            Self::V4 => Ipv4Addr::BITS,
            Self::V6 => Ipv6Addr::BITS,
        }
    }

    fn parse_address(self, text: &str) -> Option<u128> {
        let text = text.trim();
        let address = match self {
            Self::V4 => {
                // LACNIC leaves out the zeros at the end, as in `192.0.2/24`.
                let missing_octets = 4usize.saturating_sub(text.split('.').count());
                let complete = format!("{text}{}", ".0".repeat(missing_octets));
                IpAddr::V4(complete.parse().ok()?)
            }
            Self::V6 => IpAddr::V6(text.parse().ok()?),
        };
        Some(to_number(address))
    }
}

pub(super) fn to_number(address: IpAddr) -> u128 {
    match address {
        IpAddr::V4(address) => address.to_bits().into(),
        IpAddr::V6(address) => address.to_bits(),
    }
}
