//! How a node reaches a server: directly, from a source address, or through a SOCKS5 proxy.

use std::fmt;
use std::io::{self, Read, Write};
use std::net::{IpAddr, SocketAddr, ToSocketAddrs};
use std::time::{Duration, Instant};

use socket2::{Domain, Socket, Type};

use crate::epp::client::Failure;
use crate::epp::client::rules::{NAME_UNRESOLVED, UNREACHABLE};
use crate::epp::protocol::{DeadlineStream, is_host_name, is_timeout};
use crate::support::words::duration;

/// An IP address or a host name, and a port.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Address {
    pub host: String,
    pub port: u16,
    /// Whether a name is to be resolved to IPv6 or to IPv4, if that matters.
    pub is_v6: Option<bool>,
}

/// A place from which the tests connect.
#[derive(Debug, Clone, Default)]
pub(crate) struct Route {
    pub name: String,
    pub region: Option<&'static str>,
    pub sources: Vec<IpAddr>,
    pub proxy: Option<Address>,
}

impl Address {
    /// Reads `host`, `host:port` or `[v6]:port`.
    pub fn parse(text: &str, default_port: u16) -> Option<Self> {
        let (host, port) = match (
            text.trim_matches(['[', ']']).parse::<IpAddr>(),
            text.rsplit_once(':'),
        ) {
            (Err(_), Some((host, port))) => (host, port.parse().ok()?),
            _ => (text, default_port),
        };
        let host = host
            .trim_matches(['[', ']'])
            .trim_end_matches('.')
            .to_ascii_lowercase();
        // A name may be a single label, as a container's is. One that ends in a number is a mistyped address.
        let is_name = is_host_name(&format!("{host}.x"))
            && host
                .rsplit('.')
                .next()
                .is_some_and(|last| !last.starts_with(|c: char| c.is_ascii_digit()));
        let is_v6 = host.parse::<IpAddr>().ok().map(|ip| ip.is_ipv6());
        (is_name || is_v6.is_some()).then_some(Self { host, port, is_v6 })
    }

    pub fn resolve(&self) -> io::Result<SocketAddr> {
        let mut all: Vec<SocketAddr> = (&*self.host, self.port).to_socket_addrs()?.collect();
        all.sort_by_key(SocketAddr::is_ipv6);
        let fits = |address: &SocketAddr| self.is_v6.is_none_or(|is_v6| is_v6 == address.is_ipv6());
        all.into_iter()
            .find(fits)
            .ok_or_else(|| io::Error::other("it has no address of that family"))
    }

    /// A plain connection from this machine, with `allowed` for all that is done with it.
    pub fn connect(&self, allowed: Duration) -> io::Result<DeadlineStream> {
        open(self.resolve()?, &[], Instant::now() + allowed)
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
                .any(|source| Some(source.is_ipv6()) == address.is_v6)
    }

    pub fn connect(&self, address: &Address, allowed: Duration) -> Result<DeadlineStream, Failure> {
        let deadline = Instant::now() + allowed;
        let target = address.resolve().map_err(|error| {
            Failure::new(
                &NAME_UNRESOLVED,
                format!("{} cannot be resolved: {error}", address.host),
            )
        })?;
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
        socks5(&mut stream, target)
            .map_err(|error| failed(format!("{address} through the proxy {proxy}"), error))?;
        Ok(stream)
    }
}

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

/// RFC 1928, without authentication.
fn socks5(stream: &mut DeadlineStream, target: SocketAddr) -> io::Result<()> {
    fn receive<const N: usize>(stream: &mut DeadlineStream) -> io::Result<[u8; N]> {
        let mut bytes = [0; N];
        match stream.read_exact(&mut bytes) {
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
                Err(io::Error::other("the proxy closed the connection"))
            }
            outcome => outcome.map(|()| bytes),
        }
    }
    stream.write_all(&[5, 1, 0])?;
    match receive(stream)? {
        [5, 0] => {}
        [5, _] => return Err(io::Error::other("the proxy asks for authentication")),
        _ => return Err(io::Error::other("the proxy does not speak SOCKS5")),
    }
    let address = match target.ip() {
        IpAddr::V4(ip) => [&[1][..], &ip.octets()].concat(),
        IpAddr::V6(ip) => [&[4][..], &ip.octets()].concat(),
    };
    stream.write_all(&[&[5, 1, 0][..], &address, &target.port().to_be_bytes()].concat())?;
    let length = match receive(stream)? {
        [5, 0, _, 1] => 4,
        [5, 0, _, 4] => 16,
        [5, 0, _, 3] => usize::from(receive::<1>(stream)?[0]),
        [5, 5, ..] => return Err(io::ErrorKind::ConnectionRefused.into()),
        [5, 3 | 4, ..] => return Err(io::ErrorKind::HostUnreachable.into()),
        [_, reply, ..] => return Err(io::Error::other(format!("the proxy's reply is {reply}"))),
    };
    stream.read_exact(&mut vec![0; length + 2])
}
