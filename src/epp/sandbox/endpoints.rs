//! Starts each of the sandbox's services on its port, and records where they can be reached.

use std::io;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, TcpListener, UdpSocket};
use std::sync::Arc;

use openssl::ssl::SslAcceptor;

use super::Options;
use super::listen::{self, ANY_PORT};
use super::server::{Role, Server};
use super::services::{dns, rdap, rir, whois};
use super::state::State;
use crate::epp::probe::rir::RIRS;
use crate::epp::protocol::DeadlineStream;

/// A function that serves one connection.
type Service = fn(&State, DeadlineStream) -> io::Result<()>;

/// Which servers a suite needs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    RegistryOnly,
    /// The registry has a gateway in front of it, whose address five RIRs can be asked about.
    WithGateway,
}

/// Where the services can be reached. The numbers are ports.
pub(super) struct Endpoints {
    /// One address of each family. All services have the first, and only EPP has the second.
    pub addresses: Vec<IpAddr>,
    pub epp: u16,
    pub gateway: Option<u16>,
    pub gateway_rdap: Option<u16>,
    pub dns: u16,
    pub whois: u16,
    pub rdap: u16,
    pub rirs: Vec<RirEndpoint>,
}

pub(super) struct RirEndpoint {
    pub name: &'static str,
    pub port: u16,
}

impl Endpoints {
    /// Starts every service.
    pub fn open(
        state: &Arc<State>,
        acceptor: &SslAcceptor,
        layout: Layout,
        options: &Options,
    ) -> io::Result<Self> {
        let mut launcher = Launcher {
            state,
            acceptor,
            options,
            address: options.address.unwrap_or(Ipv4Addr::LOCALHOST.into()),
            has_ipv6_loopback: options.address.is_none(),
        };
        let epp = launcher.start_epp(options.port, Role::Registry)?;
        let mut gateway = None;
        let mut gateway_rdap = None;
        let mut rirs = Vec::new();
        if layout == Layout::WithGateway {
            gateway = Some(launcher.start_epp(ANY_PORT, Role::Gateway)?);
            gateway_rdap = Some(launcher.start(rdap::serve_gateway)?);
            for (name, _) in RIRS {
                let port = launcher.start_rir(name)?;
                rirs.push(RirEndpoint { name, port });
            }
        }
        Ok(Self {
            addresses: launcher.reachable_addresses(),
            epp,
            gateway,
            gateway_rdap,
            dns: launcher.start_dns()?,
            whois: launcher.start(whois::serve)?,
            rdap: launcher.start(rdap::serve)?,
            rirs,
        })
    }

    pub fn address(&self, port: u16) -> SocketAddr {
        SocketAddr::new(self.addresses[0], port)
    }

    /// The services to tell the user of.
    pub fn named_addresses(&self) -> Vec<(&'static str, SocketAddr)> {
        let mut services = vec![("EPP", self.address(self.epp))];
        if let Some(port) = self.gateway {
            services.push(("gateway", self.address(port)));
        }
        services.push(("DNS", self.address(self.dns)));
        services.push(("Whois", self.address(self.whois)));
        services.push(("RDAP", self.address(self.rdap)));
        if let Some(port) = self.gateway_rdap {
            services.push(("gateway's RDAP", self.address(port)));
        }
        services
    }
}

/// Starts services on one address. Each of its `start` methods returns the port.
struct Launcher<'a> {
    state: &'a Arc<State>,
    acceptor: &'a SslAcceptor,
    options: &'a Options,
    address: IpAddr,
    /// Whether EPP is served on `::1` too.
    has_ipv6_loopback: bool,
}

impl Launcher<'_> {
    fn start_epp(&mut self, port: u16, role: Role) -> io::Result<u16> {
        let (listener, ipv6_listener) = listen::bind_both(self.address, port, |port| {
            if self.has_ipv6_loopback {
                TcpListener::bind((Ipv6Addr::LOCALHOST, port)).map(Some)
            } else {
                Ok(None)
            }
        })?;
        match ipv6_listener {
            Ok(Some(listener)) => {
                self.serve_epp(listener, role)?;
            }
            // A machine without IPv6 still gets a sandbox.
            Ok(None) | Err(_) => self.has_ipv6_loopback = false,
        }
        self.serve_epp(listener, role)
    }

    fn serve_epp(&self, listener: TcpListener, role: Role) -> io::Result<u16> {
        let server = Server {
            state: Arc::clone(self.state),
            acceptor: self.acceptor.clone(),
            role,
            events: self.options.events.clone(),
        };
        let max_connections = self.options.limits.connections;
        listen::serve(listener, max_connections, move |stream| {
            server.serve(stream)
        })
    }

    fn start_dns(&self) -> io::Result<u16> {
        let bind_udp = |port| UdpSocket::bind((self.address, port));
        let (tcp, udp) = listen::bind_both(self.address, ANY_PORT, bind_udp)?;
        dns::serve_udp(Arc::clone(self.state), udp?)?;
        self.serve(tcp, dns::serve_tcp)
    }

    fn start_rir(&self, name: &'static str) -> io::Result<u16> {
        let listener = TcpListener::bind((self.address, ANY_PORT))?;
        let state = Arc::clone(self.state);
        let max_connections = self.options.limits.connections;
        listen::serve(listener, max_connections, move |stream| {
            rir::serve(name, &state, stream)
        })
    }

    /// Starts a service on a free TCP port.
    fn start(&self, service: Service) -> io::Result<u16> {
        self.serve(TcpListener::bind((self.address, ANY_PORT))?, service)
    }

    fn serve(&self, listener: TcpListener, service: Service) -> io::Result<u16> {
        let state = Arc::clone(self.state);
        let max_connections = self.options.limits.connections;
        listen::serve(listener, max_connections, move |stream| {
            service(&state, stream)
        })
    }

    /// A client cannot connect to a wildcard address, so it is given the loopback address instead.
    fn reachable_addresses(&self) -> Vec<IpAddr> {
        let first = match self.address {
            IpAddr::V4(Ipv4Addr::UNSPECIFIED) => Ipv4Addr::LOCALHOST.into(),
            IpAddr::V6(Ipv6Addr::UNSPECIFIED) => Ipv6Addr::LOCALHOST.into(),
            other => other,
        };
        let mut addresses = vec![first];
        if self.has_ipv6_loopback {
            addresses.push(Ipv6Addr::LOCALHOST.into());
        }
        addresses
    }
}
