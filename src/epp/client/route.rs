//! How a node reaches a server: directly, from a source address, or through a SOCKS5 proxy.

use std::fmt;
use std::io;
use std::net::{IpAddr, SocketAddr, ToSocketAddrs};
use std::time::{Duration, Instant};

use socket2::{Domain, Socket, Type};

use super::{Failure, socks5};
use crate::epp::protocol::{DeadlineStream, is_host_name, is_timeout};
use crate::report::{Rule, Severity};
use crate::support::words::duration;

pub(super) static RULES: &[&Rule] = &[&NAME_UNRESOLVED, &UNREACHABLE];

pub(crate) static NAME_UNRESOLVED: Rule = Rule {
    code: "EPP_DNS_RESOLUTION_ERROR",
    severity: Severity::Error,
    statement: "The server's name resolves to an address of the IP version under test.",
    source: "ICANN RST EPP §5",
    remedy: "Correct the name, or give the address itself.",
    cases: &[],
};

pub(crate) static UNREACHABLE: Rule = Rule {
    code: "EPP_SERVICE_PORT_UNREACHABLE",
    severity: Severity::Error,
    statement: "The server accepts a TCP connection from each node (a place that rdecheck connects from).",
    source: "RFC 5734 §2",
    remedy: "Check the address and port, and that the firewall lets the node through.",
    cases: &[],
};

/// An IP address or a host name, and a port.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Address {
    pub host: String,
    pub port: u16,
    /// The family of the address, or that which a name is to be resolved to, if that matters.
    pub family: Option<Family>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Family {
    V4,
    V6,
}

/// A place from which the tests connect.
#[derive(Debug, Clone, Default)]
pub(crate) struct Route {
    pub name: String,
    pub region: Option<&'static str>,
    pub sources: Vec<IpAddr>,
    pub proxy: Option<Address>,
}

impl Family {
    pub const BOTH: [Self; 2] = [Self::V4, Self::V6];

    pub fn of(ip: IpAddr) -> Self {
        match ip {
            IpAddr::V4(_) => Self::V4,
            IpAddr::V6(_) => Self::V6,
        }
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::V4 => "IPv4",
            Self::V6 => "IPv6",
        })
    }
}

impl Address {
    /// Reads `host`, `host:port` or `[v6]:port`.
    pub fn parse(text: &str, default_port: u16) -> Option<Self> {
        let is_bare_ip = text.trim_matches(['[', ']']).parse::<IpAddr>().is_ok();
        let (host, port) = match text.rsplit_once(':') {
            Some((host, port)) if !is_bare_ip => (host, port.parse().ok()?),
            _ => (text, default_port),
        };
        let host = host
            .trim_matches(['[', ']'])
            .trim_end_matches('.')
            .to_ascii_lowercase();
        let family = host.parse().ok().map(Family::of);
        (family.is_some() || is_server_name(&host)).then_some(Self { host, port, family })
    }

    /// The first address that fits. IPv4 comes before IPv6.
    pub fn resolve(&self) -> io::Result<SocketAddr> {
        Ok(self.look_up()?[0])
    }

    /// The same for a case, to which a name without an address is a finding.
    pub fn resolve_or_fail(&self) -> Result<SocketAddr, Failure> {
        Ok(self.resolve_all()?[0])
    }

    /// All addresses that fit, of which there is at least one.
    pub fn resolve_all(&self) -> Result<Vec<SocketAddr>, Failure> {
        self.look_up().map_err(|error| {
            Failure::new(
                &NAME_UNRESOLVED,
                format!("{} cannot be resolved: {error}", self.host),
            )
        })
    }

    fn look_up(&self) -> io::Result<Vec<SocketAddr>> {
        let mut all: Vec<SocketAddr> = (&*self.host, self.port).to_socket_addrs()?.collect();
        all.sort_by_key(SocketAddr::is_ipv6);
        all.retain(|address| self.may_be(Family::of(address.ip())));
        if all.is_empty() {
            return Err(io::Error::other("it has no address of that IP version"));
        }
        Ok(all)
    }

    /// Whether it is of this family, or is a name that may be resolved to either.
    pub fn may_be(&self, family: Family) -> bool {
        self.family.is_none_or(|own| own == family)
    }

    /// A plain connection from this machine, with `allowed` for all that is done with it.
    pub fn connect(&self, allowed: Duration) -> io::Result<DeadlineStream> {
        open(self.resolve()?, &[], Instant::now() + allowed)
    }
}

impl From<SocketAddr> for Address {
    fn from(address: SocketAddr) -> Self {
        Self {
            host: address.ip().to_string(),
            port: address.port(),
            family: Some(Family::of(address.ip())),
        }
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.host.contains(':') {
            write!(f, "[{}]:{}", self.host, self.port)
        } else {
            write!(f, "{}:{}", self.host, self.port)
        }
    }
}

impl Route {
    /// Whether the node can connect over this family at all.
    pub fn reaches(&self, address: &Address) -> bool {
        self.proxy.is_some()
            || self.sources.is_empty()
            || self
                .sources
                .iter()
                .any(|source| Some(Family::of(*source)) == address.family)
    }

    pub fn connect(&self, address: &Address, allowed: Duration) -> Result<DeadlineStream, Failure> {
        let deadline = Instant::now() + allowed;
        let target = address.resolve_or_fail()?;
        let failed = |what: String, error: io::Error| {
            let cause = match error.kind() {
                io::ErrorKind::ConnectionRefused => "was refused".to_owned(),
                _ if is_timeout(&error) => format!("timed out after {}", duration(allowed)),
                _ => format!("failed: {error}"),
            };
            Failure::new(&UNREACHABLE, format!("the connection to {what} {cause}"))
        };
        let Some(proxy) = &self.proxy else {
            return open(target, &self.sources, deadline)
                .map_err(|error| failed(address.to_string(), error));
        };
        let stream = proxy
            .resolve()
            .and_then(|proxy| open(proxy, &self.sources, deadline));
        let mut stream = stream.map_err(|error| failed(format!("the proxy {proxy}"), error))?;
        socks5::connect(&mut stream, target)
            .map_err(|error| failed(format!("{address} through the proxy {proxy}"), error))?;
        Ok(stream)
    }
}

/// A server's name may be a single label, as a container's is. If its last label starts with a
/// digit, it is a mistyped address.
fn is_server_name(host: &str) -> bool {
    let last_label = host.rsplit('.').next().unwrap_or(host);
    is_host_name(&format!("{host}.x")) && !last_label.starts_with(|c: char| c.is_ascii_digit())
}

/// Connects from the first of `sources` that is of the target's family, if there is one.
fn open(target: SocketAddr, sources: &[IpAddr], deadline: Instant) -> io::Result<DeadlineStream> {
    let socket = Socket::new(Domain::for_address(target), Type::STREAM, None)?;
    if let Some(source) = sources
        .iter()
        .find(|source| source.is_ipv6() == target.is_ipv6())
    {
        socket
            .bind(&SocketAddr::new(*source, 0).into())
            .map_err(|error| {
                io::Error::other(format!(
                    "the source address {source} cannot be used: {error}"
                ))
            })?;
    }
    socket.connect_timeout(
        &target.into(),
        deadline
            .saturating_duration_since(Instant::now())
            .max(Duration::from_millis(1)),
    )?;
    socket.set_tcp_nodelay(true)?;
    Ok(DeadlineStream {
        stream: socket.into(),
        deadline,
    })
}
