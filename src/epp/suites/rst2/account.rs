//! Names the accounts that a case can use.

/// One of ICANN's two registrars, at the primary server or at the gateway.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Account {
    First,
    Second,
    GatewayFirst,
    GatewaySecond,
}

impl Account {
    /// The other registrar at the same server.
    pub fn other(self) -> Self {
        match self {
            Self::First => Self::Second,
            Self::Second => Self::First,
            Self::GatewayFirst => Self::GatewaySecond,
            Self::GatewaySecond => Self::GatewayFirst,
        }
    }

    /// The same registrar at the primary server.
    pub fn on_primary(self) -> Self {
        match self {
            Self::First | Self::GatewayFirst => Self::First,
            Self::Second | Self::GatewaySecond => Self::Second,
        }
    }

    /// The same registrar at the gateway.
    pub fn on_gateway(self) -> Self {
        match self {
            Self::First | Self::GatewayFirst => Self::GatewayFirst,
            Self::Second | Self::GatewaySecond => Self::GatewaySecond,
        }
    }

    pub fn is_gateway(self) -> bool {
        self == self.on_gateway()
    }
}
