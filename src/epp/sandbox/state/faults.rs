//! The ways in which the sandbox can be told to misbehave, and their names for `--fault`.

use std::str::FromStr;
use std::time::Duration;

use crate::epp::protocol::ResultCode;
use crate::epp::sandbox::registry::Lapse;
use crate::support::settings::parse_duration;
use crate::support::words::list;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Fault {
    /// The answer to some EPP operations goes wrong.
    Response {
        kind: ResponseFault,
        /// How those operations start, such as `domain` or `domain create`.
        operation_prefix: String,
    },
    /// A view shows the registry as it was some time ago.
    Lag {
        view: View,
        by: Duration,
    },
    /// The registry gets one of its rules wrong.
    Lapse(Lapse),
    NoGlue,
    /// The zone has wide glue, whatever the policy says.
    WideGlue,
    NoIpv6Glue,
    /// The digests in the zone differ by one bit from those that were sent.
    WrongDs,
    /// Whois and RDAP answer too late.
    SlowWhois,
    /// The greeting lists no extensions.
    HideExtensions,
    /// The greeting lists an extension that IANA has not registered.
    UnregisteredExtension,
    /// A registrar can log in with the certificate of another.
    AnyCertificate,
    /// The gateway shows another `crID` than the registry.
    GatewayDiverges,
    /// The RIRs have the gateway's address in another country.
    OtherCountry,
}

/// What goes wrong with an EPP answer.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum ResponseFault {
    /// The command is not carried out, and is answered with this code.
    Code(ResultCode),
    /// The answer is never sent.
    Stall,
    /// The answer is sent slowly, one byte at a time.
    Drip,
    /// The connection is closed in the middle of the answer.
    Close,
    /// The answer breaks the schema.
    Invalid,
    /// The answer has another `clTRID` than the command.
    WrongTransactionId,
    /// The frame's header states the greatest possible length.
    Oversize,
}

/// A service that shows the registry's data, and that can lag behind it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum View {
    Dns,
    /// Whois and RDAP.
    Directory,
    Gateway,
    /// The answers to `info` at the registry's own EPP server.
    Primary,
    Escrow,
}

/// The faults that are written `KIND:COMMAND`.
const RESPONSE_FAULTS: [(&str, ResponseFault); 7] = [
    ("code", ResponseFault::Code(ResultCode::COMMAND_FAILED)),
    ("stall", ResponseFault::Stall),
    ("drip", ResponseFault::Drip),
    ("close", ResponseFault::Close),
    ("invalid", ResponseFault::Invalid),
    ("cltrid", ResponseFault::WrongTransactionId),
    ("oversize", ResponseFault::Oversize),
];

/// The faults that are written as a name alone.
const NAMED_FAULTS: &[(&str, Fault)] = &[
    ("no-glue", Fault::NoGlue),
    ("no-ipv6-glue", Fault::NoIpv6Glue),
    ("wrong-ds", Fault::WrongDs),
    ("stale-dns", Fault::endless_lag(View::Dns)),
    ("stale-whois", Fault::endless_lag(View::Directory)),
    ("slow-whois", Fault::SlowWhois),
    ("hide-extensions", Fault::HideExtensions),
    ("gateway-lags", Fault::endless_lag(View::Gateway)),
    ("gateway-diverges", Fault::GatewayDiverges),
    ("other-country", Fault::OtherCountry),
    ("wide-glue", Fault::WideGlue),
    ("stale-escrow", Fault::endless_lag(View::Escrow)),
    ("primary-lags", Fault::endless_lag(View::Primary)),
    ("unregistered-extension", Fault::UnregisteredExtension),
    ("any-certificate", Fault::AnyCertificate),
    ("loopback-glue", Fault::Lapse(Lapse::LoopbackGlue)),
    ("redundant-add", Fault::Lapse(Lapse::RedundantAdd)),
    ("remove-absent", Fault::Lapse(Lapse::RemoveAbsent)),
    ("implicit-hosts", Fault::Lapse(Lapse::ImplicitHosts)),
    ("either-host-model", Fault::Lapse(Lapse::EitherHostModel)),
    ("either-data-model", Fault::Lapse(Lapse::EitherDataModel)),
    ("fractional-period", Fault::Lapse(Lapse::FractionalPeriod)),
    ("any-key-flags", Fault::Lapse(Lapse::AnyKeyFlags)),
    ("no-apostrophe", Fault::Lapse(Lapse::NoApostrophe)),
    ("2306-for-2005", Fault::Lapse(Lapse::PolicyErrorForSyntax)),
    (
        "approval-needs-password",
        Fault::Lapse(Lapse::ApprovalNeedsPassword),
    ),
    ("weak-auth-info", Fault::Lapse(Lapse::WeakAuthInfo)),
    ("keeps-auth-info", Fault::Lapse(Lapse::KeepsAuthInfo)),
    ("foreign-hosts", Fault::Lapse(Lapse::ForeignHosts)),
    (
        "glueless-delegation",
        Fault::Lapse(Lapse::GluelessDelegation),
    ),
    ("delete-linked", Fault::Lapse(Lapse::DeleteLinked)),
    ("rename-shared-host", Fault::Lapse(Lapse::RenameSharedHost)),
];

impl FromStr for Fault {
    type Err = String;

    /// Reads `NAME` or `NAME=VALUE`, where the value is a lag's length or a result code.
    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim().to_lowercase();
        let Some((name, value)) = text.split_once('=') else {
            return Self::from_name(&text);
        };
        let mut fault = Self::from_name(name)?;
        match &mut fault {
            Self::Lag { by, .. } => *by = parse_duration(value)?,
            Self::Response {
                kind: ResponseFault::Code(code),
                ..
            } => {
                *code = value
                    .parse()
                    .map_err(|_| format!("{value} is not a result code"))?;
            }
            _ => return Err(format!("{name} takes no value")),
        }
        Ok(fault)
    }
}

impl Fault {
    const fn endless_lag(view: View) -> Self {
        Self::Lag {
            view,
            by: Duration::MAX,
        }
    }

    fn from_name(name: &str) -> Result<Self, String> {
        let fault = match name.split_once(':') {
            Some((kind, command)) => Self::for_command(kind, command),
            None => look_up(NAMED_FAULTS, name),
        };
        fault.ok_or_else(|| {
            format!(
                "a fault must be {}; or KIND:COMMAND, such as stall:domain-create, where KIND is {}",
                list(NAMED_FAULTS.iter().map(|(name, _)| name), "or"),
                list(RESPONSE_FAULTS.map(|(name, _)| name), "or")
            )
        })
    }

    fn for_command(kind: &str, command: &str) -> Option<Self> {
        let kind = look_up(&RESPONSE_FAULTS, kind)?;
        let operation_prefix = command.replace('-', " ");
        is_operation_prefix(&operation_prefix).then_some(Self::Response {
            kind,
            operation_prefix,
        })
    }
}

fn look_up<T: Clone>(table: &[(&str, T)], wanted: &str) -> Option<T> {
    let (_, value) = table.iter().find(|(name, _)| *name == wanted)?;
    Some(value.clone())
}

/// Whether any operation starts with these words. A fault on other words would have no effect.
fn is_operation_prefix(prefix: &str) -> bool {
    let words: Vec<&str> = prefix.split(' ').collect();
    matches!(
        words[..],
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
