//! The ways in which the sandbox can be told to misbehave.

use std::str::FromStr;
use std::time::Duration;

use crate::support::settings::parse_duration;
use crate::support::words::list;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Fault {
    /// With the start of the operations that it strikes, such as `domain create`.
    Frame(Mischief, String),
    NoGlue,
    NoIpv6Glue,
    WrongDs,
    /// A view of the registry is this far behind it.
    Lag(View, Duration),
    SlowWhois,
    HideExtensions,
    GatewayDiverges,
    OtherCountry,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Mischief {
    /// The command is not carried out, and is answered with this code.
    Code(u16),
    Stall,
    Drip,
    Close,
    Invalid,
    WrongId,
    Oversize,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum View {
    Dns,
    /// Whois and RDAP.
    Directory,
    Gateway,
}

const MISCHIEF: [(&str, Mischief); 7] = [
    ("code", Mischief::Code(2400)),
    ("stall", Mischief::Stall),
    ("drip", Mischief::Drip),
    ("close", Mischief::Close),
    ("invalid", Mischief::Invalid),
    ("cltrid", Mischief::WrongId),
    ("oversize", Mischief::Oversize),
];

const PLAIN: [(&str, Fault); 10] = [
    ("no-glue", Fault::NoGlue),
    ("no-ipv6-glue", Fault::NoIpv6Glue),
    ("wrong-ds", Fault::WrongDs),
    ("stale-dns", Fault::Lag(View::Dns, Duration::MAX)),
    ("stale-whois", Fault::Lag(View::Directory, Duration::MAX)),
    ("slow-whois", Fault::SlowWhois),
    ("hide-extensions", Fault::HideExtensions),
    ("gateway-lags", Fault::Lag(View::Gateway, Duration::MAX)),
    ("gateway-diverges", Fault::GatewayDiverges),
    ("other-country", Fault::OtherCountry),
];

/// Whether the words are the start of an operation, so that a fault on them can strike.
fn is_operation(words: &str) -> bool {
    matches!(
        words.split(' ').collect::<Vec<&str>>()[..],
        ["greeting" | "login" | "logout" | "poll" | "domain" | "host" | "contact"]
            | ["poll", "req" | "ack"]
            | ["domain", "renew"]
            | [
                "domain" | "host" | "contact",
                "check" | "info" | "create" | "update" | "delete"
            ]
            | ["domain" | "contact", "transfer"]
            | [
                "domain" | "contact",
                "transfer",
                "request" | "query" | "approve" | "reject" | "cancel"
            ]
    )
}

impl FromStr for Fault {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim().to_lowercase();
        let (name, value) = text
            .split_once('=')
            .map_or((&*text, None), |(name, value)| (name, Some(value)));
        let frame = name.split_once(':').and_then(|(kind, operation)| {
            let (operation, (_, mischief)) = (
                operation.replace('-', " "),
                MISCHIEF.into_iter().find(|(its, _)| *its == kind)?,
            );
            is_operation(&operation).then_some(Self::Frame(mischief, operation))
        });
        match (
            frame.or_else(|| {
                PLAIN
                    .into_iter()
                    .find(|(its, _)| *its == name)
                    .map(|(_, fault)| fault)
            }),
            value,
        ) {
            (Some(fault), None) => Ok(fault),
            (Some(Self::Lag(view, _)), Some(time)) => Ok(Self::Lag(view, parse_duration(time)?)),
            (Some(Self::Frame(Mischief::Code(_), operation)), Some(code)) => Ok(Self::Frame(
                Mischief::Code(
                    code.parse()
                        .map_err(|_| format!("{code} is no result code"))?,
                ),
                operation,
            )),
            (Some(_), Some(_)) => Err(format!("{name} takes no value")),
            (None, _) => Err(format!(
                "a fault is {}; or KIND:COMMAND, such as stall:domain-create, where KIND is {}",
                list(PLAIN.map(|(name, _)| name), "or"),
                list(MISCHIEF.map(|(name, _)| name), "or")
            )),
        }
    }
}
