//! The result codes of RFC 5730 §3.

use std::fmt;
use std::num::ParseIntError;
use std::str::FromStr;

use serde::Deserialize;

/// The code of a `<result>`. It is no enum, because a faulty server may send any number, and the
/// report must be able to quote it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(transparent)]
pub(crate) struct ResultCode(u16);

impl ResultCode {
    pub const SUCCESS: Self = Self(1000);
    pub const PENDING: Self = Self(1001);
    pub const NO_MESSAGES: Self = Self(1300);
    pub const MESSAGE_WAITING: Self = Self(1301);
    pub const SESSION_ENDED: Self = Self(1500);
    pub const UNKNOWN_COMMAND: Self = Self(2000);
    pub const SYNTAX_ERROR: Self = Self(2001);
    pub const USE_ERROR: Self = Self(2002);
    pub const PARAMETER_MISSING: Self = Self(2003);
    pub const VALUE_RANGE_ERROR: Self = Self(2004);
    pub const VALUE_SYNTAX_ERROR: Self = Self(2005);
    pub const UNIMPLEMENTED_VERSION: Self = Self(2100);
    pub const UNIMPLEMENTED_COMMAND: Self = Self(2101);
    pub const UNIMPLEMENTED_OPTION: Self = Self(2102);
    pub const UNIMPLEMENTED_EXTENSION: Self = Self(2103);
    pub const BILLING_FAILURE: Self = Self(2104);
    pub const NOT_RENEWABLE: Self = Self(2105);
    pub const NOT_TRANSFERABLE: Self = Self(2106);
    pub const AUTHENTICATION_ERROR: Self = Self(2200);
    pub const AUTHORIZATION_ERROR: Self = Self(2201);
    pub const INVALID_AUTH_INFO: Self = Self(2202);
    pub const PENDING_TRANSFER: Self = Self(2300);
    pub const NOT_PENDING_TRANSFER: Self = Self(2301);
    pub const OBJECT_EXISTS: Self = Self(2302);
    pub const OBJECT_DOES_NOT_EXIST: Self = Self(2303);
    pub const STATUS_PROHIBITS: Self = Self(2304);
    pub const ASSOCIATION_PROHIBITS: Self = Self(2305);
    pub const POLICY_ERROR: Self = Self(2306);
    pub const UNIMPLEMENTED_OBJECT: Self = Self(2307);
    pub const DATA_POLICY_VIOLATION: Self = Self(2308);
    pub const COMMAND_FAILED: Self = Self(2400);
    pub const FAILED_AND_CLOSING: Self = Self(2500);
    pub const AUTHENTICATION_ERROR_AND_CLOSING: Self = Self(2501);
    pub const SESSION_LIMIT_EXCEEDED: Self = Self(2502);

    pub fn is_success(self) -> bool {
        self < Self::UNKNOWN_COMMAND
    }

    /// Whether the first digit is one of the two that EPP has: 1 for a success, 2 for a failure.
    pub fn is_in_range(self) -> bool {
        (1000..3000).contains(&self.0)
    }

    /// Whether it is a failure after which the server closes the connection.
    pub fn is_fatal(self) -> bool {
        self >= Self::FAILED_AND_CLOSING
    }
}

impl From<u16> for ResultCode {
    fn from(number: u16) -> Self {
        Self(number)
    }
}

impl FromStr for ResultCode {
    type Err = ParseIntError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.parse().map(Self)
    }
}

impl fmt::Display for ResultCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
