//! A small registry in memory, with EPP, DNS, Whois and RDAP. It knows nothing of any test's steps.

mod certificates;
mod client_config;
mod faults;
#[cfg(any(test, fuzzing))]
pub(crate) mod fuzzing;
mod handshake;
mod listen;
mod registry;
mod seeding;
mod server;
mod services;
mod state;

use std::io::{self, Write};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, TcpListener, UdpSocket};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::Duration;

use certificates::Certificates;
use client_config::Places;
pub(crate) use faults::Fault;
use openssl::ssl::SslAcceptor;
use server::Server;
pub(crate) use server::{Activity, Event, Sent};
use state::State;

use crate::Error;
use crate::epp::probe::rir::RIRS;
use crate::epp::protocol::DeadlineStream;
use crate::epp::suites::script::Script;
use crate::epp::suites::{Icann, Suite};
use crate::support::limits::Limits;
use crate::support::outfile;
use crate::support::settings::Settings;

const ICANN_SEEDS: &str = include_str!("../../../suites/icann-seeds.toml");
const CONFIG_FILE: &str = "epp.toml";
const CA_FILE: &str = "ca.pem";
const CLIENT_FILE: &str = "client.pem";

#[derive(Default)]
pub(crate) struct Options {
    /// Without one, the loopback addresses.
    pub address: Option<IpAddr>,
    /// EPP's port, or 0 for a free one.
    pub port: u16,
    pub faults: Vec<Fault>,
    pub host_attributes: bool,
    /// Further extensions to offer and accept.
    pub extensions: Vec<String>,
    pub limits: Limits,
    /// The shortened times that the configuration is to have.
    pub wait: Option<Duration>,
    pub keep_alive: Option<Duration>,
    /// Hears of everything that an EPP client does.
    pub events: Option<Sender<Event>>,
}

/// A running sandbox. It serves until the process ends.
pub(crate) struct Sandbox {
    pub config: PathBuf,
    /// Each service's name and address.
    pub services: Vec<(&'static str, SocketAddr)>,
}

impl Sandbox {
    /// Starts a registry for a suite, and writes what a client needs into `folder`. `settings` may
    /// override a script's accounts and variables.
    pub fn start(
        suite: &Suite,
        settings: &mut Settings,
        folder: &Path,
        options: Options,
    ) -> Result<Self, Error> {
        let script: &Script = match suite {
            Suite::Script(script) => script,
            Suite::Icann(_) => &Script::parse(ICANN_SEEDS).expect("the built-in seeds are sound"),
        };
        let (data, mut policy) = (script.data(settings), script.registry.clone());
        policy.host_attributes |= options.host_attributes;
        policy.extensions.extend(options.extensions.iter().cloned());
        let (registry, captured) = seeding::seed(script, &data, policy).map_err(Error::usage)?;
        let state = Arc::new(State::new(registry, options.faults.clone(), options.limits));

        let names: Vec<IpAddr> = [Ipv4Addr::LOCALHOST.into(), Ipv6Addr::LOCALHOST.into()]
            .into_iter()
            .chain(options.address)
            .collect();
        let certificates = Certificates::generate(&names)
            .map_err(|error| Error::system(format!("no certificates could be made: {error}")))?;
        let has_gateway = matches!(suite, Suite::Icann(Icann::Srsgw));
        let places = open(&state, &certificates.acceptor, has_gateway, &options)
            .map_err(|error| Error::system(format!("the sandbox cannot listen: {error}")))?;

        let config = client_config::configuration(suite, &places, &data, captured, &options);
        std::fs::create_dir_all(folder).map_err(|error| Error::file(folder, error))?;
        for (name, bytes) in [
            (CA_FILE, &certificates.ca_pem[..]),
            (CLIENT_FILE, &certificates.client_pem),
            (CONFIG_FILE, config.as_bytes()),
        ] {
            write_private(&folder.join(name), bytes)
                .map_err(|error| Error::file(&folder.join(name), error))?;
        }
        let ports = [
            ("EPP", Some(places.epp)),
            ("gateway", places.gateway),
            ("DNS", Some(places.dns)),
            ("Whois", Some(places.whois)),
            ("RDAP", Some(places.rdap)),
        ];
        Ok(Self {
            config: folder.join(CONFIG_FILE),
            services: ports
                .into_iter()
                .filter_map(|(name, port)| Some((name, places.at(port?))))
                .collect(),
        })
    }
}

/// Refuses a folder whose configuration a sandbox did not write, since it would be replaced.
pub(crate) fn check_folder(folder: &Path) -> Result<(), Error> {
    let is_ours = std::fs::read(folder.join(CONFIG_FILE))
        .is_ok_and(|bytes| bytes.starts_with(b"# The sandbox"));
    match [CONFIG_FILE, CA_FILE, CLIENT_FILE]
        .map(|name| folder.join(name))
        .into_iter()
        .find(|file| file.exists() && !is_ours)
    {
        Some(file) => Err(Error::file(
            &file,
            "is not a sandbox's, and would be replaced; name another folder",
        )),
        None => Ok(()),
    }
}

/// Starts every service.
fn open(
    state: &Arc<State>,
    acceptor: &SslAcceptor,
    has_gateway: bool,
    options: &Options,
) -> io::Result<Places> {
    let (address, most) = (
        options.address.unwrap_or(Ipv4Addr::LOCALHOST.into()),
        options.limits.connections,
    );
    let mut has_ipv6 = options.address.is_none();
    let mut epp = |port: u16, is_gateway: bool| -> io::Result<u16> {
        let second = |port: u16| {
            has_ipv6
                .then(|| TcpListener::bind((Ipv6Addr::LOCALHOST, port)))
                .transpose()
        };
        let (first, second) = listen::bind_both(address, port, second)?;
        let server = Server {
            state: Arc::clone(state),
            acceptor: acceptor.clone(),
            is_gateway,
            events: options.events.clone(),
        };
        // A machine without IPv6 still gets a sandbox.
        let (second, twin) = (second.ok().flatten(), server.clone());
        has_ipv6 &= second
            .map(|second| listen::serve(second, most, move |stream| twin.serve(stream)))
            .transpose()?
            .is_some();
        listen::serve(first, most, move |stream| server.serve(stream))
    };
    let (epp, gateway) = (
        epp(options.port, false)?,
        has_gateway.then(|| epp(0, true)).transpose()?,
    );
    let serve = |listener: TcpListener, handle: fn(&State, DeadlineStream) -> io::Result<()>| {
        let state = Arc::clone(state);
        listen::serve(listener, most, move |stream| handle(&state, stream))
    };
    let free = || TcpListener::bind((address, 0));
    let (tcp, udp) = listen::bind_both(address, 0, |port| UdpSocket::bind((address, port)))?;
    services::dns::serve_udp(Arc::clone(state), udp?)?;
    let rirs = RIRS.into_iter().filter(|_| has_gateway).map(|(name, _)| {
        let state = Arc::clone(state);
        Ok((
            name,
            listen::serve(free()?, most, move |stream| {
                services::rir::serve(name, &state, stream)
            })?,
        ))
    });
    let reachable: IpAddr = match address {
        IpAddr::V4(Ipv4Addr::UNSPECIFIED) => Ipv4Addr::LOCALHOST.into(),
        IpAddr::V6(Ipv6Addr::UNSPECIFIED) => Ipv6Addr::LOCALHOST.into(),
        other => other,
    };
    Ok(Places {
        addresses: [reachable]
            .into_iter()
            .chain(has_ipv6.then_some(Ipv6Addr::LOCALHOST.into()))
            .collect(),
        epp,
        gateway,
        dns: serve(tcp, services::dns::serve_tcp)?,
        whois: serve(free()?, services::whois::serve)?,
        rdap: serve(free()?, services::rdap::serve)?,
        rirs: rirs.collect::<io::Result<_>>()?,
    })
}

/// Writes a file whole, for its owner alone.
fn write_private(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut draft = tempfile::NamedTempFile::new_in(outfile::folder_of(path))?;
    draft.write_all(bytes)?;
    draft
        .persist(path)
        .map(drop)
        .map_err(|failure| failure.error)
}
